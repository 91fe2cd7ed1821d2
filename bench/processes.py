"""Files and whole processes: the command line, batches, and the time to start."""

import json
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import cv2
import numpy as np
import pairs
import peers
import report
from timing import IS_QUICK, in_turns

from mantis_diff import compare_many
from mantis_diff.parallel import usable_cores
from presets import NAMED, shader_of

PAIRS = 4 if IS_QUICK else 100
FLOAT_PAIRS = 2 if IS_QUICK else 20  # Each takes 50 MB of disk.
ROUNDS = 7
# Which pixels count is set as near to ours as each tool allows.
TOOLS = {"idiff": ["idiff"], "odiff": ["odiff", "--threshold=0"]}
# What each returns for images that differ.
DIFFERENT = {"mantis-diff": 1, "idiff": 2, "odiff": 22}
FIRST_PICTURE = f"""
import sys, numpy, mantis_diff
mantis_diff.render(*numpy.load(sys.argv[1]), preset={NAMED[0]!r})"""


def run(*command):
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode != DIFFERENT.get(command[0], 0):
        raise SystemExit(f"{command} ended with status {done.returncode}:\n{done.stderr}")


def _on_all_cores(task, *lists):
    with ThreadPoolExecutor(usable_cores()) as pool:
        return list(pool.map(task, *lists))


def _write_pairs(folder, dtype, suffix, count):
    return [
        pairs.write_sequence(folder / f"{side}{suffix}", image, count, suffix)
        for side, image in zip("ab", pairs.load(folder, "1080p", dtype), strict=True)
    ]


def _psnr_and_ssim(kind, a_files, b_files):
    def ours():
        rows = compare_many(zip(a_files, b_files, strict=True), metrics=["ssim"])
        return [(row["psnr"], row["ssim"]) for row in rows]

    def with_opencv(*paths):
        a, b = (cv2.imread(path, cv2.IMREAD_UNCHANGED) for path in paths)
        return peers.opencv_psnr(a, b), peers.opencv_ssim(a, b)

    theirs = partial(_on_all_cores, with_opencv, a_files, b_files)
    times = in_turns(ours, theirs, agree=partial(np.allclose, atol=1e-3))
    work = f"{len(a_files)} pairs to PSNR and SSIM, {kind}"
    report.race(work, "OpenCV on as many threads", *times, 1.2)


def _command_line(kind, names, a_files, b_files):
    tools = {name: TOOLS[name] for name in names if shutil.which(name)}
    a, b = a_files[0], b_files[0]
    out = a.parents[1] / f"diff{a.suffix}"
    writing = {"idiff": ["-abs", "-o", out, a, b], "odiff": [a, b, out]}
    ours, *others = in_turns(
        partial(run, "mantis-diff", a, b, "-o", out),
        *(partial(run, *command, *writing[name]) for name, command in tools.items()),
        least_rounds=ROUNDS,
    )
    for name, theirs in zip(tools, others, strict=True):
        report.race(f"the command line: two files to a diff file, {kind}", name, ours, theirs)

    ours = partial(run, "mantis-diff", a.parent, b.parent)
    plain, explained, *others = in_turns(
        partial(ours, "--no-explain"),
        ours,
        *(partial(_on_all_cores, partial(run, *one), a_files, b_files) for one in tools.values()),
    )
    work = f"the command line: {len(a_files)} failing pairs, {kind}"
    for name, theirs in zip(tools, others, strict=True):
        peer = f"{name}, one process for each core"
        report.race(f"{work}, with `--no-explain`", peer, plain, theirs)
        report.race(f"{work}, each explained", peer, explained, theirs)


def files(folder):
    report.race_heading("Files, 1080p")
    pngs = _write_pairs(folder, "uint8", ".png", PAIRS)
    _psnr_and_ssim("8-bit PNG", *pngs)
    _psnr_and_ssim("float32 TIFF", *_write_pairs(folder, "float32", ".tif", FLOAT_PAIRS))
    _command_line("8-bit PNG", ["idiff", "odiff"], *pngs)
    _command_line("float32 EXR", ["idiff"], *_write_pairs(folder, "float32", ".exr", FLOAT_PAIRS))


def start(folder):
    python = partial(partial, run, sys.executable)
    pair, shader = pairs.file_of(folder, "64 x 64"), folder / "shader.json"
    shader.write_text(json.dumps(shader_of(NAMED[0], *np.load(pair))))
    report.race_heading("A new process")
    bare = Path(__file__).with_name("bare_wgpu.py")
    times = in_turns(python("-c", FIRST_PICTURE, pair), python(bare, pair, shader), least_rounds=5)
    report.race("its first shader picture, 64 x 64", "a bare wgpu script", *times, 0.8)
    lines = ["from mantis_diff import MantisDiff", "import numpy, ipywidgets"]
    times = in_turns(*(python("-c", line) for line in lines), least_rounds=ROUNDS)
    report.race(*(f"`{line}`" for line in lines), *times)
