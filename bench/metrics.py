"""Metrics of two arrays, against OpenCV and flip-evaluator."""

import math
from functools import partial

import pairs
import peers
import report
from timing import in_turns

from mantis_diff import compare

are_close = partial(math.isclose, abs_tol=1e-3)


def _ours(name, a, b):
    wanted = [] if name == "psnr" else [name]
    return lambda: getattr(compare(a, b, metrics=wanted), name)


def metrics(folder):
    report.race_heading("Metrics of two arrays")
    races = [
        ("psnr", "`compare`", "1080p", "`cv2.PSNR`, which gives one number", None),
        ("ssim", "SSIM", "1080p", "OpenCV's blurs", 1.2),
        ("ssim", "SSIM", "256 x 256", "OpenCV's blurs", 1),
        ("flip", "FLIP", "1080p", "flip-evaluator", 1),
    ]
    theirs = {
        "psnr": lambda a, b: partial(peers.opencv_psnr, a, b),
        "ssim": lambda a, b: partial(peers.opencv_ssim, a, b),
        "flip": peers.flip_evaluator,
    }
    for name, work, size, peer, bar in races:
        for dtype in pairs.DTYPES:
            a, b = pairs.load(folder, size, dtype)
            times = in_turns(_ours(name, a, b), theirs[name](a, b), agree=are_close)
            report.race(f"{work}, {size}, {dtype}", peer, *times, bar)
