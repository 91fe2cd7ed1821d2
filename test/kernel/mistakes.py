"""Seeded pairs with known mistakes, and pairs with none. Nothing here uses the product's own model.

`python test/kernel/mistakes.py` prints the figures of docs/explaining.md.
"""

import io
import sys
from collections import Counter
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import PIL.Image
import skimage.data
from scipy import ndimage

from mantis_diff import Image, explain

SAMPLES = Path(__file__).parents[2] / "examples/notebooks/images"
PHOTOS = ("astronaut", "chelsea", "coffee", "camera")
OTHER_PHOTOS = ("rocket", "immunohistochemistry", "hubble_deep_field", "coins", "brick", "retina")
SIDE = 96
# Mistakes are made in this order, as a program would make them.
KINDS = (
    "region",
    "premultiplied",
    "gain",
    "offset",
    "gamma",
    "channels",
    "shift",
    "flip",
    "rotation",
    "outliers",
)
HARMLESS = ("noise", "compression", "blur", "denoising", "unrelated")


class Case(NamedTuple):
    a: np.ndarray
    b: np.ndarray
    truth: dict
    label: str


def encode(x):
    return np.where(x <= 0.0031308, 12.92 * x, 1.055 * np.abs(x) ** (1 / 2.4) - 0.055)


def decode(x):
    return np.where(x <= 0.04045, x / 12.92, (np.abs(x + 0.055) / 1.055) ** 2.4)


def to_bytes(x):
    return np.rint(x.clip(0, 1) * 255).astype(np.uint8)


@cache
def source(name):
    """Floats as the image stores them: encoded for a photo, and linear for an EXR file."""
    if str(name).endswith(".exr"):
        return Image(SAMPLES / name).pixels[..., :3].astype(np.float32)
    return np.atleast_3d(getattr(skimage.data, name)()).astype(np.float32) / 255


def window(random, name):
    """A place with something in it: a flip of a blank wall is no mistake that can be seen."""
    image = source(name)
    while True:
        step = random.integers(1, min(3, min(image.shape[:2]) // SIDE) + 1)
        y, x = (random.integers(n - SIDE * step + 1) for n in image.shape[:2])
        place = np.s_[y : y + SIDE * step : step, x : x + SIDE * step : step]
        shown = encode(image[place].clip(0, 1)) if str(name).endswith(".exr") else image[place]
        if shown.std(axis=(0, 1)).mean() > 0.07:
            return place


def make_mistake(random, kind, b, is_hdr):
    """B with the mistake, and the value that should be found."""
    b = b.copy()
    colors = b[..., : 3 if b.shape[2] > 2 else 1]
    sign = random.choice([-1, 1])
    if kind == "flip":
        return (b[::-1], "vertical") if sign > 0 else (b[:, ::-1], "horizontal")
    if kind == "rotation":
        turns = random.integers(1, 4)
        return np.rot90(b, turns), 90 * turns
    if kind == "shift":
        halves = [(0.5, 0), (0, 0.5), (-0.5, 0), (0, -0.5), (0.5, 0.5), (-0.5, -0.5), (1.5, 0)]
        x, y = sign * random.integers(1, 9), random.integers(-8, 9)
        x, y = halves[random.integers(len(halves))] if random.random() < 0.4 else (x, y)
        mode = random.choice(["nearest", "constant", "grid-wrap"])
        return ndimage.shift(b, (y, x, 0), order=1, mode=mode), (x, y)
    if kind == "channels":
        colors[:] = colors[..., ::-1].copy()
        return b, "BGR"
    if kind == "gain":
        gains = np.full(colors.shape[2], random.uniform(1.3, 2.2) ** sign)
        if len(gains) == 3 and random.random() < 0.4:
            gains = random.permutation([gains[0], 1, random.uniform(1.2, 1.5) ** -sign])
        colors[:] = colors * gains if is_hdr else encode(decode(colors) * gains)
        return b, tuple(gains)
    if kind == "offset":
        amount = sign * random.uniform(0.04, 0.12)
        colors += amount
        return b, amount
    if kind == "gamma":
        colors[:] = decode(colors) if sign > 0 else encode(colors)
        return b, 2.2**sign
    if kind == "premultiplied":
        colors *= b[..., -1:] ** sign
        return b, sign
    if kind == "outliers":
        count = random.integers(3, 20)
        rows, columns = (random.choice(SIDE - 20, count, replace=False) + 10 for _ in "yx")
        far = np.where(colors[rows, columns].mean(axis=1, keepdims=True) < 0.5, 1, 0)
        colors[rows, columns] = random.uniform(50, 500, (count, 1)) if is_hdr else far
        return b, count
    width, height = random.integers(12, 36, 2)
    x, y = random.integers(10, SIDE - 45, 2)
    part = colors[y : y + height, x : x + width]
    is_dark = np.median(part) < 0.5
    part[:] = (
        part + (0.3 if is_dark else -0.3) if sign > 0 else random.uniform(0, 0.2) + 0.8 * is_dark
    )
    return b, (x, y, width, height)


def mistaken_case(random, name, kinds, is_noisy):
    is_hdr = str(name).endswith(".exr")
    place = window(random, name)
    a = b = source(name)[place]
    if is_noisy and name == "reference.exr":
        b = source("64spp.exr")[place]
    elif is_noisy:
        b = (
            a * random.gamma(400, 1 / 400, a.shape)
            if is_hdr
            else a + random.normal(0, 0.01, a.shape)
        )
    if "premultiplied" in kinds:
        alpha = ndimage.zoom(random.uniform(0.1, 1.2, (4, 4)), SIDE / 4, order=1).clip(0.2, 1)
        a, b = (np.dstack([x, alpha]) for x in (a, b))
    truth = {}
    for kind in sorted(kinds, key=KINDS.index):
        b, truth[kind] = make_mistake(random, kind, b, is_hdr)
    a, b = (x.astype(np.float32) if is_hdr else to_bytes(x) for x in (a, b))
    return Case(a, b, truth, f"{name}{', noisy' * is_noisy}")


def mistaken_cases(seed, names, count):
    """Every kind in turn. A third have a second mistake, and two in five have noise."""
    random = np.random.default_rng(seed)
    for index in range(count):
        kinds = {KINDS[index % len(KINDS)]}
        if random.random() < 1 / 3:
            kinds.add(str(random.choice([kind for kind in KINDS if kind not in kinds])))
        if kinds == {"flip", "rotation"}:  # Together they are one flip.
            kinds = {"flip"}
        fitting = [name for name in names if "channels" not in kinds or source(name).shape[2] == 3]
        name = fitting[random.integers(len(fitting))]
        yield mistaken_case(random, name, kinds, bool(random.random() < 0.4))


def harmless_case(random, names, change):
    name = names[random.integers(len(names))]
    is_hdr, place = str(name).endswith(".exr"), window(random, name)
    a = source(name)[place]
    if name == "reference.exr":
        noisy = source(f"{random.choice([4, 16, 64])}spp.exr")[place]
    elif is_hdr:
        noisy = a * random.gamma(4, 1 / 4, a.shape)
    else:
        noisy = a + random.normal(0, random.uniform(0.005, 0.1), a.shape)
    if change == "noise":
        b = noisy
    elif change == "blur":
        b = ndimage.gaussian_filter(a, random.uniform(0.5, 3), axes=(0, 1))
    elif change == "denoising":
        b = ndimage.median_filter(noisy, (3, 3, 1))
        a = noisy if random.random() < 0.5 else a
    elif change == "compression":
        a, is_hdr, file = encode(a.clip(0, 1)) if is_hdr else a, False, io.BytesIO()
        picture = PIL.Image.fromarray(to_bytes(a).squeeze())
        picture.save(file, "jpeg", quality=int(random.integers(10, 95)))
        b = np.atleast_3d(PIL.Image.open(file)) / 255
    else:
        other = random.choice([one for one in names if one != name])
        b = source(other)[window(random, other)]
        if is_hdr != str(other).endswith(".exr"):
            b = decode(b) if is_hdr else encode(b)
    a, b = (x.astype(np.float32) if is_hdr else to_bytes(x) for x in (a, b))
    return Case(a, b, {}, f"{name}, {change}")


def harmless_cases(seed, names, count):
    random = np.random.default_rng(seed)
    for index in range(count):
        yield harmless_case(random, names, HARMLESS[index % len(HARMLESS)])


def has_value(cause, truth):
    value = truth[cause.kind]
    if cause.kind == "gain":
        value = value[::-1] if "channels" in truth else value
        return np.allclose(cause.value, value, rtol=0.1)
    if cause.kind in ("offset", "gamma"):
        return np.allclose(cause.value, value, rtol=0.2)
    if cause.kind == "region":
        return np.allclose(cause.value, value, atol=3)
    if cause.kind == "outliers":
        return abs(cause.value - value) <= max(2, value / 4)
    return cause.value == value


def judge(case):
    """It is "found" if every mistake is named with its value, and "false" if another is named."""
    causes = explain(case.a, case.b).causes
    if any(cause.kind not in case.truth for cause in causes):
        return "false", causes
    is_found = len(causes) == len(case.truth) and all(has_value(c, case.truth) for c in causes)
    return "found" if is_found else "missed", causes


def tally(cases):
    """How many cases had each outcome. It prints those that went wrong."""
    counts = Counter()
    for index, case in enumerate(cases):
        outcome, causes = judge(case)
        counts[outcome] += 1
        if outcome != "found":
            print(outcome, index, case.label, case.truth, causes)
    return counts


if __name__ == "__main__":
    seed, count, *files = sys.argv[1:]
    names = (*OTHER_PHOTOS, *files) if files else (*PHOTOS, "reference.exr", "reference.exr")
    print("With mistakes:", tally(mistaken_cases(int(seed), names, int(count))))
    print("With none:", tally(harmless_cases(int(seed), names, int(count) // 2)))
