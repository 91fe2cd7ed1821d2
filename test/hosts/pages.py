"""Writes the pages of page.spec.ts into the working folder."""

import warnings
from pathlib import Path

import numpy as np
import OpenEXR
from PIL import Image as PIL

from mantis_diff import Image, MantisDiff
from mantis_diff.cli import main

warnings.simplefilter("ignore")
NAME = "</script><img src=x onerror=alert(1)>"


def flat(color, dtype="uint8", size=(30, 40)):
    """One colour, but for a noisy first row, after which a slip in unpacking would show."""
    pixels = np.tile(np.array(color, dtype), (*size, 1))
    pixels[0] = np.random.default_rng(0).random(pixels.shape[1:]) * pixels.max()
    return pixels


def write_exr(name, level):
    planes = {key: flat([level / 8], "float32")[..., 0] for key in "RGB"}
    OpenEXR.File({}, planes | {"depth.Z": flat([level], "float32")[..., 0]}).write(name)
    return name


a = flat((100, 50, 10))
candidates = {NAME: flat((90, 80, 10)), "far": flat((200, 50, 60))}
study = MantisDiff(a, candidates=candidates, linear=False, scale=2, shown_metrics=["ssim"])
study.export("study.html", caption=NAME)

study.update(shader="// @input extra\nextra(frag.uv).rgb + b", inputs={"extra": flat((1, 2, 3))})
study.export("shader.html")

MantisDiff(write_exr("a.exr", 1.5), write_exr("b.exr", 1.625)).export("layers.html")

kinds = {
    "p3": Image(flat((200, 90, 30)), color_space="display-p3"),
    "deep": flat((9000, 30000, 100), "uint16"),
    "half": Image(flat((0.5, 0.25, 0.125), "float16"), color_space="linear-p3"),
    "small grey": flat([77], size=(9, 7)),
    "ranged": Image(flat((-3, 2, 5), "float32"), data_range=(-5, 5)),
}
MantisDiff(a, candidates=kinds, scale=1.5).export("kinds.html")

for index, error in enumerate((10, 90, 30)):
    for folder, level in (("gt", 20 * index), ("new", 20 * index + error)):
        Path(folder).mkdir(exist_ok=True)
        PIL.fromarray(flat([level] * 3)).save(f"{folder}/{index}.png")
PIL.fromarray(a).save("gt/3.png")
MantisDiff("gt", "new", linear=False).export("frames.html")
main(["gt", "new", "--report", "report.html"])
