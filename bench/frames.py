"""Memory over a sequence of frames that is too long to keep."""

import os

import pairs
import psutil
import report
from timing import IS_QUICK

from mantis_diff import MantisDiff

COUNTS = (3, 6, 10) if IS_QUICK else (300, 600, 1000)


def frames(folder):
    reference, image = pairs.load(folder, "720p")
    # Links to one file spare 3 GB of disk. Each is still read and kept as a frame of its own.
    [first] = pairs.write_sequence(folder / "frames", image, 1, ".bmp")
    for index in range(1, COUNTS[-1]):
        os.link(first, first.with_stem(str(index)))
    report.heading("Stepping through 720p frames, with a capture of each", "Frames", "Memory")
    process = psutil.Process()

    def size():
        return sum(one.memory_info().rss for one in (process, *process.children()))

    before, widget = size(), MantisDiff(reference, first.parent)
    for widget.frame in range(COUNTS[-1]):
        widget.capture()
        if widget.frame + 1 in COUNTS:
            report.row(str(widget.frame + 1), f"{report.megabytes(size() - before)} more")
    widget.close()
