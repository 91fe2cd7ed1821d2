"""Renders every preset into docs/images/presets.jpg, and lists them in docs/presets.md.

.venv/bin/python scripts/contact_sheet.py
"""

import itertools
import math
import re
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image as Picture
from PIL import ImageDraw, ImageFont

from mantis_diff import Image, presets, render
from mantis_diff.rendering.catalogue import Param, Preset

ROOT = Path(__file__).resolve().parent.parent
SAMPLES = ROOT / "examples/notebooks/images"
SHEET = ROOT / "docs/images/presets.jpg"
PAGE = ROOT / "docs/presets.md"
TABLES = re.compile(r"(?<=<!-- presets -->\n).*(?=<!-- /presets -->)", re.DOTALL)

COLUMNS, TILE, GAP, CAPTION = 8, 168, 10, 22
PAPER, INK = "#16181d", "#e6e8ec"


def in_srgb(image: Any) -> np.ndarray:
    shader = """fn main(frag: Fragment) -> vec4f {
      return vec4f(linear_to_gamma(sampleA(frag.uv).rgb), 1.0);
    }"""
    return render(image, shader=shader, dtype="uint8")


def sunset(side: int) -> np.ndarray:
    """An image that looks unlike the Cornell box, as the end of each transition."""
    y, x = np.indices((side, side)) / side
    stops = [(20, 40, 130), (70, 130, 225), (255, 190, 170)]
    color = np.dstack([np.interp(y, [0, 0.35, 0.7], ramp) for ramp in zip(*stops, strict=True)])
    color[np.hypot(x - 0.62, y - 0.45) < 0.13] = (255, 245, 215)
    for ridge, shade in enumerate([(95, 90, 175), (50, 60, 135), (20, 30, 80)]):
        color[y > 0.62 + 0.12 * ridge + 0.05 * np.sin((9 - 2 * ridge) * x + 2 * ridge)] = shade
    return color.astype(np.uint8)


def cut_out(image: np.ndarray, turn: float = 0) -> np.ndarray:
    """The image inside a flower's outline, and transparent outside it."""
    y, x = np.indices(image.shape[:2]) / len(image) - 0.5
    inside = 0.38 + 0.08 * np.cos(6 * np.arctan2(y, x) + turn) - np.hypot(x, y)
    return np.dstack([image[..., :3], (255 * (inside * len(image)).clip(0, 1)).astype(np.uint8)])


def spoiled(image: np.ndarray) -> np.ndarray:
    """The image with a few blocks of NaN and infinity."""
    floats = image.astype(np.float32) / 255
    corners = np.random.default_rng(1).integers(20, len(image) - 30, (18, 2))
    for (y, x), value in zip(corners, itertools.cycle([np.nan, np.inf, -np.inf])):
        floats[y : y + 10, x : x + 10, :3] = value
    return floats


def scenes() -> dict[str, dict[str, Any]]:
    """The keywords for `render`, by preset or else by family."""
    box, noisy = in_srgb(SAMPLES / "reference.exr"), in_srgb(SAMPLES / "4spp.exr")
    pair = {"image_a": box, "image_b": noisy}
    flower = {"image_a": cut_out(box), "image_b": cut_out(noisy, turn=1)}
    lens = {"image_a": box, "touch": (0.52, 0.64)}
    change = {"image_a": box, "image_b": sunset(len(box))}
    hues = render(preset="animated-gradient-fill", params={"spread": 0.7})
    return {
        "": pair,
        "heatmap": {**pair, "scale": 20},
        "signed-diff": {**pair, "image_b": np.roll(box, (6, 6), (0, 1)), "scale": 15},
        "squared-error": {**pair, "scale": 60},
        "threshold": {**pair, "params": {"threshold": 0.1}},
        "non-finite": {"image_a": box, "image_b": spoiled(box)},
        "generated": {"size": (TILE, TILE)},
        "touch": lens,
        "transition": change,
        "transition-radial": {**change, "params": {"progress": 0.36}},
        "transition-swirl": {**change, "params": {"progress": 0.36}},
        "diff-loupe": {**lens, "image_b": noisy, "scale": 4},
        "hdr-threshold": {"image_a": box, "scale": 0.4},
        "outside-srgb": {"image_a": Image(hues, color_space="display-p3")},
        **dict.fromkeys(["alpha-diff", "signed-alpha-rgb", "invert-alpha", "recolor"], flower),
    }


def tile(pixels: np.ndarray) -> Picture.Image:
    """The pixels over a grey checkerboard, which shows where they are transparent."""
    odd = (np.indices((TILE, TILE)) // 8).sum(axis=0) % 2
    chequer = Picture.fromarray((110 + 30 * odd).astype(np.uint8)).convert("RGBA")
    picture = Picture.fromarray(pixels).resize((TILE, TILE), Picture.Resampling.LANCZOS)
    return Picture.alpha_composite(chequer, picture)


def contact_sheet() -> Picture.Image:
    step_x, step_y = TILE + GAP, TILE + CAPTION + GAP
    rows = math.ceil(len(presets) / COLUMNS)
    sheet = Picture.new("RGB", (GAP + COLUMNS * step_x, GAP + rows * step_y), PAPER)
    pen, font, known = ImageDraw.Draw(sheet), ImageFont.load_default(13), scenes()
    for index, preset in enumerate(presets.values()):
        scene = known.get(preset.name) or known.get(preset.family) or known[""]
        x, y = GAP + index % COLUMNS * step_x, GAP + index // COLUMNS * step_y
        sheet.paste(tile(render(preset=preset.name, **scene)), (x, y))
        pen.text((x + TILE / 2, y + TILE + 4), preset.name, INK, font, anchor="ma")
    return sheet


def param_text(name: str, param: Param) -> str:
    parts = np.atleast_1d(param.default)
    if param.kind == "color":
        digits = bytes(round(255 * part) for part in parts.clip(0, 1)).hex().removesuffix("ff")
        return f"`{name}` = #{digits}: {param.description}"
    default = ", ".join(f"{part:g}" for part in parts)
    return f"`{name}` = {default} ({param.min:g} to {param.max:g}): {param.description}"


def row(preset: Preset) -> str:
    params = "<br>".join(itertools.starmap(param_text, preset.params.items()))
    cells = (f"`{preset.name}`", preset.description, params)
    return "| " + " | ".join(re.sub(r"[|*]", r"\\\g<0>", cell) for cell in cells) + " |\n"


def tables() -> str:
    """One table for each family, in Markdown that Prettier does not reformat."""
    head = (
        "<!-- prettier-ignore -->\n| Preset | What it shows | Parameters |\n| --- | --- | --- |\n"
    )
    families = itertools.groupby(presets.values(), lambda preset: preset.family)
    parts = [
        f"\n## {family.capitalize()}\n\n{head}{''.join(map(row, members))}"
        for family, members in families
    ]
    return "".join(parts) + "\n"


if __name__ == "__main__":
    SHEET.parent.mkdir(exist_ok=True)
    contact_sheet().save(SHEET, quality=82, subsampling=0, optimize=True)
    PAGE.write_text(TABLES.sub(lambda _: tables(), PAGE.read_text("utf-8")), "utf-8")
