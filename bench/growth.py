"""How time and peak memory grow with the job. Each job runs this file as a process of its own."""

import json
import subprocess
import sys
from functools import partial
from pathlib import Path

import numpy as np
import pairs
import psutil
import report
from timing import IS_QUICK, in_turns

from mantis_diff import MantisDiff, compare, render

# Ten times, with room for the noise and for images that no longer fit in the CPU's cache.
MOST_GROWTH = 12
FRAMES, CANDIDATES = (2, 1) if IS_QUICK else (30, 3)


def _of_pixels(function, **options):
    return lambda pair: partial(function, *np.load(pair), **options)


def _step_through(pair, folder, count):
    widget = MantisDiff(np.load(pair)[0], [f"{folder}/{index}.bmp" for index in range(count)])
    for widget.frame in range(count):
        widget.capture()
    widget.table()
    widget.close()


def _select_each(pair, folder, count):
    candidates = {str(index): f"{folder}/{index}.bmp" for index in range(count)}
    widget = MantisDiff(np.load(pair)[0], candidates=candidates)
    for widget.selected in candidates:
        widget.capture()
    widget.table()
    widget.close()


# Each takes the job's arguments, and gives the call to time.
OF_PIXELS = {
    "the default diff": _of_pixels(render),
    "`heatmap`": _of_pixels(render, preset="heatmap"),
    "`compare`": _of_pixels(compare),
    "SSIM": _of_pixels(compare, metrics=["ssim"]),
    "FLIP": _of_pixels(compare, metrics=["flip"]),
}
JOBS = OF_PIXELS | {
    "frames": partial(partial, _step_through),
    "candidates": partial(partial, _select_each),
}


def peak_bytes():
    """The high-water marks of this process and its renderer; off Linux, their present size."""
    total = 0
    for process in (psutil.Process(), *psutil.Process().children()):
        if psutil.LINUX:
            with open(f"/proc/{process.pid}/status") as status:
                total += next(int(row.split()[1]) for row in status if "VmHWM" in row) * 1024
        else:
            total += process.memory_info().rss
    return total


def _row(title, job, *sizes):
    def measure(arguments):
        command = [sys.executable, Path(__file__), json.dumps([job, *arguments], default=str)]
        return json.loads(subprocess.check_output(command + ["--quick"] * IS_QUICK))

    times, peaks = zip(*map(measure, sizes), strict=True)
    growths = [large / small for small, large in (times, peaks)]
    report.row(
        title,
        " to ".join(map(report.duration, times)),
        f"{growths[0]:.1f}x",
        " to ".join(map(report.megabytes, peaks)),
        f"{growths[1]:.1f}x",
        report.verdict(f"{MOST_GROWTH}x", max(growths) <= MOST_GROWTH),
    )


def growth(folder):
    report.heading("Ten times the job, 8-bit", "Work", "Time", "Growth", "Memory", "Growth", "Bar")
    small, large = (pairs.file_of(folder, size) for size in ("tenth of 4K", "4K"))
    for job in OF_PIXELS:
        _row(f"{job}, 0.83 to 8.3 megapixels", job, [small], [large])
    pair, files = pairs.file_of(folder, "360p"), folder / "sequence"
    pairs.write_sequence(files, np.load(pair)[1], 10 * FRAMES, ".bmp")
    for job, count in (("frames", FRAMES), ("candidates", CANDIDATES)):
        title = f"a capture of each and `table`, {count} to {10 * count} {job} of 360p"
        _row(title, job, [pair, files, count], [pair, files, 10 * count])


if __name__ == "__main__":
    name, *arguments = json.loads(sys.argv[1])
    [seconds] = in_turns(JOBS[name](*arguments), seconds=0.5)
    print(json.dumps([seconds, peak_bytes()]))
