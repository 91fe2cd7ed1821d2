"""The kernel's side of the checks in checks.ts. Files in the working folder tell what happened."""

import json
import time
from pathlib import Path

import numpy as np

from mantis_diff import MantisDiff


def picture(color, size):
    """One colour, but for a noisy first and last row that would show a lost or shifted byte."""
    pixels = np.full((*size, 3), color, "uint8")
    pixels[[0, -1]] = np.random.default_rng(color).integers(0, 256, (2, size[1], 3))
    return pixels


def tell(**facts):
    with open("heard.jsonl", "a") as file:
        print(json.dumps(facts), file=file)


def make(size=(60, 80)):
    widget = MantisDiff(picture((100, 50, 10), size), picture((90, 80, 10), size), linear=False)
    widget.scale = 2

    def answer_capture(change):
        a, b = (image.pixels.astype(int) for image in (widget.image_a, widget.image_b))
        expected = np.minimum(abs(a - b) * widget.scale, 255)
        tell(is_exact=np.array_equal(change.new[..., :3], expected))
        widget.image_b = picture((100, 60, 40), size)
        widget.scale = 3

    widget.observe(lambda change: tell(**{change.name: change.new}), ["scale", "shader"])
    widget.observe(answer_capture, "captured")
    return widget


def train(widget):
    """Makes B bluer at each step, until the test has seen that, and then puts the first B back."""
    first = widget.image_b
    for step in range(2000):
        if Path("seen").exists():
            break
        widget.image_b = picture((90, 80, 20 + step % 200), first.pixels.shape[:2])
        time.sleep(0.08)
    widget.image_b = first
