"""Whole processes: the command line against idiff and odiff, and the import."""

import os
import shutil
import statistics
import subprocess
import sys
import time

import pairs
import PIL.Image
import report

PAIRS = 100
# A small parent, since a child's peak memory starts from its parent's.
TIMER = """
import resource, subprocess, sys, time
start = time.perf_counter()
done = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
seconds = time.perf_counter() - start
print(done.returncode, seconds, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"""
# What each returns for images that differ.
DIFFERENT = {"mantis-diff": 1, "idiff": 2, "odiff": 22}


def run(command):
    printed = subprocess.check_output([sys.executable, "-c", TIMER, *map(str, command)], text=True)
    status, seconds, peak = map(float, printed.split())
    if status != DIFFERENT.get(command[0], 0):
        raise SystemExit(f"{command} ended with status {status:.0f}")
    return {"seconds": seconds, "bytes": peak * (1 if sys.platform == "darwin" else 1024)}


def in_turns(commands, runs):
    """Each command's medians. They take turns, so that a busy spell hits all alike."""
    rounds = [[run(command) for command in commands] for _ in range(runs + 1)][1:]
    return [
        {key: statistics.median(one[key] for one in results) for key in results[0]}
        for results in zip(*rounds, strict=True)
    ]


def command_line(folder):
    a, b, out = (folder / name for name in ("a.png", "b.png", "d.png"))
    for path, pixels in zip((a, b), pairs.load(folder, "1080p", "uint8"), strict=True):
        PIL.Image.fromarray(pixels).save(path)
        path.with_suffix("").mkdir()
        for index in range(PAIRS):
            os.link(path, path.with_suffix("") / f"{index}.png")
    # Whether a diff is written, and which pixels count, are set as near ours as each allows.
    peers = {"idiff": ["-abs", "-o", out, a, b], "odiff": [a, b, out, "--threshold=0"]}
    peers = {name: [name, *args] for name, args in peers.items() if shutil.which(name)}
    report.race_heading("Whole processes, 1080p 8-bit PNG")
    ours, *others = in_turns([["mantis-diff", a, b, "-o", out], *peers.values()], 9)
    for name, theirs in zip(peers, others, strict=True):
        report.race(
            "two files to a diff file", name, ours, theirs, 1.3 if name == "idiff" else None
        )

    [ours] = in_turns([["mantis-diff", folder / "a", folder / "b"]], 3)
    for name in peers:
        start = time.perf_counter()
        for index in range(PAIRS):
            files = (folder / side / f"{index}.png" for side in "ab")
            subprocess.run(
                [name, *files, *["--threshold=0"] * (name == "odiff")], capture_output=True
            )
        theirs = {"seconds": time.perf_counter() - start}
        bar = 3 if name == "idiff" else None
        report.race(f"{PAIRS} pairs, no pictures", f"{name} in a loop", ours, theirs, bar)


def imports(_folder):
    lines = ["import numpy, ipywidgets", "import mantis_diff", "from mantis_diff import MantisDiff"]
    theirs, *ours = in_turns([[sys.executable, "-c", line] for line in lines], 11)
    report.race_heading("Importing")
    for line, result, bar in zip(lines[1:], ours, (1 / 1.2, None), strict=True):
        report.race(f"`{line}`", f"`{lines[0]}`", result, theirs, bar)
