"""Seeded pairs, and what the libraries that papers use give for them.

Those libraries need PyTorch or a compiler, so their numbers are kept in published_scores.json.
To take them again, install torch, opencv-python-headless, pytorch-msssim and simpleimageio, then
basicsr and pytorch-ssim with --no-deps, and run this file.
"""

import json
import sys
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType

import numpy as np

SCORES = Path(__file__).with_suffix(".json")
# Odd and even sides, at every scale of MS-SSIM. The first is the smallest that it takes.
SIZES = [(161, 163), (177, 202), (192, 419)]


def linear_pair(height, width):
    """Bright up to the edges, with fireflies, a patch of exact black and values past white."""
    rng = np.random.RandomState(height)  # Unlike default_rng, its stream never changes.
    y, x = np.mgrid[:height, :width]
    waves = [np.sin(x / rng.uniform(3, 30) + y / rng.uniform(3, 30)) for _ in range(3)]
    a = np.exp2(2 * np.dstack(waves) - 1.5) * rng.uniform(0.8, 1.2, (height, width, 3))
    b = a * rng.lognormal(0, 0.25, a.shape) + 0.03 * np.sin(y / 17)[..., None]
    b[rng.random_sample(a.shape) < 0.0005] = 400
    a[40:50, 60:90] = 0
    return a.astype("float32"), b.astype("float32")


def in_8_bits(light):
    light = light.astype(float).clip(0, 1)
    encoded = np.where(light <= 0.0031308, 12.92 * light, 1.055 * light ** (1 / 2.4) - 0.055)
    return np.rint(255 * encoded).astype("uint8")


def _basicsr():
    """Its metrics alone. The packages' own __init__ files import every model that it has."""
    folder = Path(find_spec("basicsr").origin).parent
    for name in ("", ".metrics", ".utils"):
        package = sys.modules[f"basicsr{name}"] = ModuleType(f"basicsr{name}")
        package.__path__ = [str(folder / name[1:])]
    from basicsr.utils.color_util import bgr2ycbcr

    sys.modules["basicsr.utils"].bgr2ycbcr = bgr2ycbcr
    from basicsr.metrics import psnr_ssim

    return psnr_ssim


class _Python2Int(int):
    __truediv__ = int.__floordiv__


def _scores(size, basicsr):
    import pytorch_msssim
    import pytorch_ssim
    import simpleimageio
    import torch

    light = linear_pair(*size)
    steps = [in_8_bits(image) for image in light]
    bgr = [np.ascontiguousarray(image[..., ::-1]) for image in steps]
    tensors, hdr = (
        [torch.tensor(image, dtype=torch.float64).permute(2, 0, 1)[None] for image in images]
        for images in ([image / 255 for image in steps], light)
    )
    # Gaussian splatting took its SSIM from pytorch-ssim, which was written for Python 2.
    splatting = pytorch_ssim.ssim(*(x.float() for x in tensors), _Python2Int(11))

    def by_basicsr(border, is_luma):
        options = {"crop_border": border, "test_y_channel": is_luma}
        return {
            "psnr": basicsr.calculate_psnr(*bgr, **options),
            "ssim": basicsr.calculate_ssim(*bgr, **options),
        }

    return [
        ({"convention": "srgb8"}, by_basicsr(0, False)),
        ({"convention": "srgb8", "border": 3}, by_basicsr(3, False)),
        ({"convention": "y"}, by_basicsr(0, True)),
        ({"convention": "y", "border": 4}, by_basicsr(4, True)),
        ({"convention": "splatting"}, {"ssim": splatting}),
        ({"convention": "srgb8"}, {"ms_ssim": pytorch_msssim.ms_ssim(*tensors, data_range=1)}),
        ({}, {"ms_ssim": pytorch_msssim.ms_ssim(*hdr, data_range=1)}),
        ({}, {"relmse_trimmed": simpleimageio.relative_mse_outlier_rejection(*light[::-1])}),
    ]


if __name__ == "__main__":
    basicsr = _basicsr()
    cases = [
        {"size": size, "options": options, "scores": {k: float(v) for k, v in scores.items()}}
        for size in SIZES
        for options, scores in _scores(size, basicsr)
    ]
    libraries = ("basicsr", "pytorch-msssim", "pytorch-ssim", "simpleimageio")
    versions = {name: version(name) for name in libraries}
    SCORES.write_text(json.dumps({"versions": versions, "cases": cases}))
