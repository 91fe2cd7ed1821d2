"""How long the kernel takes to translate a long Metal shader."""

import statistics
import time
from pathlib import Path

import report

from mantis_diff import MantisDiff

DEMOS = Path(__file__).parents[1] / "test" / "kernel" / "metal" / "demos"


def long_metal_shader():
    """Five of the tests' demos, each in a namespace, and their sum."""
    parts, calls = [], []
    for index, name in enumerate(("temple", "path-tracer", "ocean", "fractals", "voxels")):
        text = (DEMOS / f"{name}.metal").read_text()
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
