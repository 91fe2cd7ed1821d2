"""Time and memory over a sequence of frames."""

import time

import numpy as np
import PIL.Image
import psutil
import report

from mantis_diff import MantisDiff

COUNT, HEIGHT, WIDTH = 1000, 720, 1280


def _folders(root):
    """Distinct frames as BMP, so that the time is ours and not a decoder's."""
    base = np.random.default_rng(0).integers(0, 200, (HEIGHT, WIDTH, 3), np.uint8)
    (root / "frames").mkdir()
    for index in range(COUNT):
        PIL.Image.fromarray(np.roll(base, index, 1)).save(root / "frames" / f"{index}.bmp")
    return base, root / "frames"


def frames(root):
    reference, folder = _folders(root)
    process = psutil.Process()
    report.heading(f"{COUNT} frames of 720p", "Work", "Time", "Memory after 300, 600 and 1000")
    widget, sizes = MantisDiff(reference, folder), []
    start = time.perf_counter()
    for widget.frame in range(COUNT):
        widget.capture()
        if widget.frame + 1 in (300, 600, COUNT):
            everyone = [process, *process.children()]
            sizes.append(report.megabytes(sum(one.memory_info().rss for one in everyone)))
    seconds = time.perf_counter() - start
    report.row("stepping to each, and capturing it", report.duration(seconds), ", ".join(sizes))
    start = time.perf_counter()
    widget.table()
    seconds, size = time.perf_counter() - start, process.memory_info().rss
    report.row("`table`, in the kernel alone", report.duration(seconds), report.megabytes(size))
