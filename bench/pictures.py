"""Pictures in the kernel: the default diff against NumPy, and other presets against wgpu alone."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pairs
import peers
import report
from timing import in_turns

from mantis_diff import MantisDiff, render
from mantis_diff.parallel import usable_cores
from mantis_diff.rendering import picture, planner
from mantis_diff.rendering.renderer import renderer

SCALE = 2
PRESETS = ("heatmap", "lightness")


def _are_alike(ours, theirs):
    """On average, since an adapter's own sRGB curve is not exact."""
    step = 1 if ours.dtype == np.uint8 else 1e-5
    return ours.dtype == theirs.dtype and np.abs(ours.astype(np.float32) - theirs).mean() < step


def diff(folder):
    report.race_heading("The default diff as an RGBA array, 1080p")
    for dtype in pairs.DTYPES:
        a, b = pairs.load(folder, "1080p", dtype)
        with ThreadPoolExecutor(usable_cores()) as pool:
            rendered, captured, plain, threaded = in_turns(
                partial(render, a, b, scale=SCALE),
                MantisDiff(a, b, scale=SCALE).capture,
                peers.numpy_diff(a, b, SCALE),
                peers.numpy_diff(a, b, SCALE, pool),
                agree=_are_alike,
            )
        report.race(f"`render`, {dtype}", "NumPy", rendered, plain, 1)
        report.race(f"`capture`, {dtype}", "NumPy", captured, plain, 1)
        report.race(f"`render`, {dtype}", "NumPy in strips, on all cores", rendered, threaded)


def shader_of(preset, a, b):
    """The preset with the library functions that it calls, and none of our decoding or encoding."""
    widget = MantisDiff(a, b, preset=preset, scale=SCALE)
    job = picture.picture_job(widget.render_settings(), widget.pair(), "float32")
    plan = planner.call("planJob", job, renderer.adapter()["limits"])
    last = plan["passes"][-1]
    code, words = (
        plan["modules"][last["module"]],
        {x["id"]: x.get("words") for x in plan["buffers"]},
    )
    uniforms = [
        (one["layout"]["binding"], words[one["id"]])
        for one in last["bindings"]
        if one["id"] in words and f"@binding({one['layout']['binding']})" in code
    ]
    return {"code": code, "uniforms": uniforms}


def presets(folder):
    import bare_wgpu

    report.race_heading("Other presets, from arrays to an RGBA array, 1080p")
    for preset in PRESETS:
        for dtype in pairs.DTYPES:
            a, b = pairs.load(folder, "1080p", dtype)
            times = in_turns(
                partial(render, a, b, preset=preset, scale=SCALE),
                partial(bare_wgpu.drawer(shader_of(preset, a, b), a), a, b),
                agree=_are_alike,
            )
            report.race(f"`{preset}`, {dtype}", "a bare wgpu script", *times, 0.8)
