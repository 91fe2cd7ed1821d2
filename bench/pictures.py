"""The default diff in the kernel, against NumPy."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pairs
import peers
import report
from timing import in_turns

from mantis_diff import MantisDiff, render
from mantis_diff.parallel import usable_cores

SCALE = 2


def are_alike(ours, theirs):
    """At most one 8-bit step apart, or as near as float32 arithmetic in another order comes."""
    step = 1 if ours.dtype == np.uint8 else 1e-4
    return ours.dtype == theirs.dtype and np.allclose(ours.astype(np.float32), theirs, 1e-4, step)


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
                agree=are_alike,
            )
        report.race(f"`render`, {dtype}", "NumPy", rendered, plain, 1)
        report.race(f"`capture`, {dtype}", "NumPy", captured, plain, 1)
        report.race(f"`render`, {dtype}", "NumPy in strips, on all cores", rendered, threaded)
