"""The benchmark: `npm run bench`, or `npm run bench -- PART ...` for some of its parts."""

import compileall
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from functools import cache
from pathlib import Path

import pairs
import processes
import report

import frames
from mantis_diff import MantisDiff
from mantis_diff.rendering.renderer import renderer

HERE = Path(__file__).parent
# Ours, the peer, their titles, and the speed-ups to reach at 1080p for 8-bit and for float32.
RACES = [
    ("capture", "numpy_diff", "`capture` after a new scale", "NumPy", 3, None),
    ("compare", "skimage_psnr", "`compare`", "scikit-image PSNR", 1.5, 1),
    ("ssim", "skimage_ssim", "SSIM", "scikit-image", 3, None),
    ("flip", "flip_evaluator", "FLIP", "flip-evaluator", 1, 1),
]


def output_of(*command):
    return json.loads(subprocess.check_output(command, text=True).splitlines()[-1])


@cache
def contend(name, folder, size, dtype):
    pairs.load(folder, size, dtype)
    # Some machines pin OpenBLAS to an old, slow kernel, which would handicap NumPy's side.
    for variable in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"):
        os.environ.pop(variable, None)
    return output_of(sys.executable, HERE / "contenders.py", name, folder, size, dtype)


def kernel(folder):
    for size in ("1080p", "4K"):
        report.race_heading(f"In the kernel, {size}")
        for ours, peer, work, peer_title, *bars in RACES:
            for dtype, bar in zip(("uint8", "float32"), bars, strict=True):
                results = (contend(name, folder, size, dtype) for name in (ours, peer))
                report.race(f"{work}, {dtype}", peer_title, *results, size == "1080p" and bar)


def scaling(folder):
    report.heading(
        "Ten times the pixels, 8-bit", "Work", "0.83 MP", "8.3 MP", "Time", "Bar", "Memory"
    )
    for name, _, work, *_ in RACES:
        small, large = (contend(name, folder, size, "uint8") for size in ("4K/10", "4K"))
        ratio = large["seconds"] / small["seconds"]
        times = (report.duration(one["seconds"]) for one in (small, large))
        memory = f"{large['bytes'] / small['bytes']:.1f}x"
        report.row(work, *times, f"{ratio:.1f}x", report.verdict("12x", ratio <= 12), memory)


def long_metal_shader():
    """Five of the tests' demos, each in a namespace, and their sum."""
    parts, calls = [], []
    for index, name in enumerate(("temple", "path-tracer", "ocean", "fractals", "voxels")):
        text = (HERE.parent / "test" / "kernel" / "metal" / "demos" / f"{name}.metal").read_text()
        parts.append(f"namespace d{index} {{\n{text.replace('main()', 'draw(VertexInOut frag)')}}}")
        calls.append(f"half4(d{index}::draw(frag))")
    return "\n".join([*parts, f"fragment half4 main() {{ return {' + '.join(calls)}; }}"])


def metal(_folder):
    source = long_metal_shader()
    widget, times = MantisDiff(), []
    for run in range(5):
        widget.shader = f"{source}\n// {run}"
        start = time.perf_counter()
        assert widget.wgsl
        times.append(time.perf_counter() - start)
    seconds = statistics.median(times)
    report.heading("Metal, in the kernel's engine", "Work", "Time", "Bar")
    work = f"translating {len(source.splitlines())} lines"
    report.row(work, report.duration(seconds), report.verdict("1 s", seconds < 1))


def browser(folder):
    pairs.load(folder, "1080p", "uint8")
    found = output_of("node", HERE / "browser.mjs", folder / "1080p-uint8.npy")
    report.race_heading(f"In JupyterLab, 1080p 8-bit, on {found['adapter']}")
    for name, end, bar in (("ours", "first pixels", 1), ("filtered", "the filtered picture", None)):
        times = ({"seconds": statistics.median(found[key])} for key in (name, "matplotlib"))
        report.race(f"running a cell to {end}", "matplotlib, three images", *times, bar)
    report.heading("Costs in JupyterLab", "What", "Measured", "Bar")
    moved, built, start = found["bytesSent"], found["pipelinesBuilt"], found["startBytes"] / 1000
    cost = f"{moved} image bytes, {built} pipelines"
    report.row("changed settings", cost, report.verdict("none", moved == built == 0))
    report.row(
        "JavaScript at start, gzipped", f"{start:.1f} KB", report.verdict("30 KB", start < 30)
    )
    for what, sizes in found["memory"].items():
        report.row(what, " then ".join(map(report.megabytes, sizes)), "")


PARTS = {
    part.__name__: part
    for part in (
        kernel,
        scaling,
        frames.frames,
        processes.command_line,
        processes.imports,
        metal,
        browser,
    )
}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(PARTS):
        raise SystemExit(f"There is no part {unknown.pop()!r}. Choose from {', '.join(PARTS)}.")
    # As pip does for an installed package, and has done for the peers.
    compileall.compile_dir(HERE.parent / "jupyterlab_ext" / "mantis_diff", quiet=1)
    print(f"Adapter: {renderer.adapter_name()}. Cores: {os.cpu_count()}.")
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[1:] or PARTS:
            PARTS[name](Path(scratch))
