"""Prints what browser.mjs measures in a real JupyterLab."""

import json
import statistics
import subprocess
from pathlib import Path

import pairs
import report
from timing import IS_QUICK

RUNS = 1 if IS_QUICK else 9


def browser(folder):
    script = Path(__file__).with_suffix(".mjs")
    files = [pairs.file_of(folder, "1080p", dtype) for dtype in pairs.DTYPES]
    printed = subprocess.check_output(["node", script, str(RUNS), *files], text=True)
    found = json.loads(printed.splitlines()[-1])
    report.race_heading(f"In JupyterLab, to the finished picture, 1080p, {found['adapter']}")
    for work, peer, names, bar in (
        *(
            (
                f"running a cell, {x}",
                "matplotlib, three images",
                (f"ours, {x}", f"matplotlib, {x}"),
                1,
            )
            for x in pairs.DTYPES
        ),
        ("a step to the next frame", "a change of scale", ("frame", "scale of frame"), 0.67),
        ("a step to a candidate", "a change of scale", ("candidate", "scale of candidate"), 0.67),
    ):
        report.race(work, peer, *(statistics.median(found[name]) for name in names), bar)
    report.heading("Costs in JupyterLab", "What", "Measured", "Bar")
    moved, built, start = found["bytesSent"], found["pipelinesBuilt"], found["startBytes"] / 1000
    cost = f"{moved} image bytes, {built} pipelines"
    report.row("changed settings", cost, report.verdict("none", moved == built == 0))
    report.row(
        "JavaScript at start, gzipped", f"{start:.1f} KB", report.verdict("30 KB", start < 30)
    )
    for what, sizes in found["memory"].items():
        report.row(what, " then ".join(map(report.megabytes, sizes)), "")
