"""Times one contender in a process of its own, and prints its median and peak memory as JSON.

Each contender takes the pair and gives the call to time. Ours take arrays, so every call uploads
and measures afresh; only `capture` keeps its images, as its row says.
"""

import json
import statistics
import sys
import time

import numpy as np
import pairs
import psutil

import mantis_diff

SECONDS, LEAST_RUNS, MOST_RUNS = 2, 3, 31


def capture(a, b):
    widget = mantis_diff.MantisDiff(a, b)

    def call():
        widget.scale += 0.125
        return widget.capture(via="kernel")

    return call


def numpy_diff(a, b):
    if a.dtype == np.float32:
        return lambda: np.abs(a - b) * np.float32(2)

    def call():
        one, other = (pairs.decode(x.astype(np.float32) / 255) for x in (a, b))
        return (pairs.encode((np.abs(one - other) * 2).clip(0, 1)) * 255 + 0.5).astype(np.uint8)

    return call


def compare(a, b):
    return lambda: mantis_diff.compare(a, b)


def skimage_psnr(a, b):
    from skimage.metrics import peak_signal_noise_ratio

    return lambda: peak_signal_noise_ratio(a, b, data_range=255 if a.dtype == np.uint8 else 1)


def ssim(a, b):
    return lambda: mantis_diff.compare(a, b, metrics=["ssim"])


def skimage_ssim(a, b):
    from skimage.metrics import structural_similarity

    options = {"gaussian_weights": True, "use_sample_covariance": False, "channel_axis": -1}
    peak = 255 if a.dtype == np.uint8 else 1
    return lambda: structural_similarity(a, b, data_range=peak, **options)


def flip(a, b):
    return lambda: mantis_diff.compare(a, b, metrics=["flip"])


def flip_evaluator(a, b):
    from flip_evaluator import evaluate

    if a.dtype == np.uint8:
        a, b = (x.astype(np.float32) / 255 for x in (a, b))
        return lambda: evaluate(a, b, "LDR", applyMagma=False)
    return lambda: evaluate(a, b, "HDR", applyMagma=False)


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


def measure(call):
    call()
    times = []
    while len(times) < LEAST_RUNS or (sum(times) < SECONDS and len(times) < MOST_RUNS):
        start = time.perf_counter()
        call()
        times.append(time.perf_counter() - start)
    return {"seconds": statistics.median(times), "bytes": peak_bytes()}


if __name__ == "__main__":
    name, *where = sys.argv[1:]
    print(json.dumps(measure(globals()[name](*pairs.load(*where)))))
