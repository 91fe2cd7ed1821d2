"""The other presets in the kernel, against a bare wgpu script that runs the same shader."""

import re
from functools import partial
from itertools import product

import numpy as np
import pairs
import report
from pictures import SCALE, are_alike
from timing import IS_QUICK, in_turns

import mantis_diff
from mantis_diff import MantisDiff, render
from mantis_diff.rendering import picture, planner
from mantis_diff.rendering.renderer import renderer

BAR = 0.8
NAMED = ("heatmap", "lightness")
"""These get rows of their own."""

SAMPLE_LIGHT = """
fn sample_light(image: texture_2d<f32>, nearest: sampler, uv: vec2f, level: f32) -> vec4f {
  let c = textureSampleLevel(image, nearest, uv, level);
  let upper = pow((c.rgb + 0.055) / 1.055, vec3f(2.4));
  return vec4f(select(upper, c.rgb / 12.92, c.rgb <= vec3f(0.04045)), c.a);
}"""


def shader_of(preset, a, b, *, is_exact=True):
    """The preset and the library functions that it calls. None if it needs more than one draw.

    Unless `is_exact`, the adapter takes the sRGB curve off 8-bit images and puts it back.
    """
    is_8_bit = a.dtype == np.uint8
    widget = MantisDiff(a, b, preset=preset, scale=SCALE)
    job = picture.picture_job(
        widget.render_settings(), widget.pair(), a.dtype if is_exact else "float32"
    )
    plan = planner.call("planJob", job, renderer.adapter()["limits"])
    if any(one["module"] != "shader" and "decode" not in one["module"] for one in plan["passes"]):
        return None
    # A script knows whether its values are linear, so it has no branch for that.
    code = plan["modules"]["shader"].replace("mantis_switches.linearized != 0u", "true")
    if is_8_bit and is_exact:
        code = code.replace("textureSampleLevel(", "sample_light(") + SAMPLE_LIGHT
    used = [
        int(at)
        for at, name in re.findall(r"@binding\((\d+)\) var(?:<uniform>)? (\w+)", code)
        if len(re.findall(rf"\b{name}\b", code)) > 1
    ]
    words = {buffer["id"]: buffer.get("words") for buffer in plan["buffers"]}
    bound = {one["layout"]["binding"]: one["id"] for one in plan["passes"][-1]["bindings"]}
    eight_bits = "rgba8unorm" if is_exact else "rgba8unorm-srgb"
    return {
        "code": code,
        "format": eight_bits if is_8_bit else "rgba32float",
        "uniforms": [(at, words[bound[at]]) for at in used if bound[at] in words],
        "samplers": [at for at in used if bound[at] is None],
        "images": [at for at in used if bound[at] and bound[at] not in words],
    }


def _mostly_alike(ours, theirs):
    """A shader with a threshold or a hash may turn the last bit of a value into another colour."""
    rows = [are_alike(*pair) for pair in zip(ours, theirs, strict=True)]
    return np.mean(rows) > 0.5


def _race(preset, a, b, shader, **options):
    import bare_wgpu

    ours = partial(render, a, b, preset=preset, scale=SCALE)
    return in_turns(ours, partial(bare_wgpu.drawer(shader, a), a, b), **options)


def _race_captures(preset, a, b):
    """The times for a widget that is given new arrays, and for one that already has them."""
    import bare_wgpu

    widget = MantisDiff(a, b, preset=preset, scale=SCALE)
    draw = bare_wgpu.drawer(shader_of(preset, a, b), a)

    def of_new_arrays():
        widget.update(image_a=a, image_b=b)
        return widget.capture()

    return {
        "of new arrays": in_turns(of_new_arrays, partial(draw, a, b), agree=_mostly_alike),
        "again": in_turns(widget.capture, draw, agree=_mostly_alike),
    }


def _ranked_times(a, b):
    """Our time and the script's for each preset, from our worst to our best."""
    others = [name for name in mantis_diff.presets if name != planner.constant("DEFAULT_PRESET")]
    shaders = {name: shader_of(name, a, b) for name in (NAMED if IS_QUICK else others)}
    times, raced_long = {}, set()

    def race(name, is_long):
        seconds = 3 if is_long else 0
        times[name] = _race(name, a, b, shaders[name], agree=_mostly_alike, seconds=seconds)
        raced_long.update([name] * is_long)

    def speed_up(name):
        return times[name][1] / times[name][0]

    for name in filter(shaders.get, shaders):
        race(name, is_long=name in NAMED)
    # The worst of many short races is mostly bad luck, so a preset must be worst in a long one.
    while (worst := min(times, key=speed_up)) not in raced_long:
        race(worst, is_long=True)
    return {name: times[name] for name in sorted(times, key=speed_up)}


def presets(folder):
    report.race_heading("Other presets, from arrays to an RGBA array, 1080p")
    peer = "a bare wgpu script"
    for dtype in pairs.DTYPES:
        times = _ranked_times(*pairs.load(folder, "1080p", dtype))
        for name in NAMED:
            report.race(f"`{name}`, {dtype}", peer, *times[name], BAR)
        ranked = list(times)
        for rank, name in (("middle", ranked[len(ranked) // 2]), ("worst", ranked[0])):
            report.race(f"the {rank} of {len(ranked)}: `{name}`, {dtype}", peer, *times[name], BAR)
    for dtype, name in product(pairs.DTYPES, NAMED):
        for case, times in _race_captures(name, *pairs.load(folder, "1080p", dtype)).items():
            report.race(f"`capture` {case}: `{name}`, {dtype}", peer, *times, BAR)
    a, b = pairs.load(folder, "1080p")
    for name in NAMED:
        times = _race(name, a, b, shader_of(name, a, b, is_exact=False))
        report.race(f"`{name}`, uint8", "the same with the adapter's inexact sRGB", *times)
