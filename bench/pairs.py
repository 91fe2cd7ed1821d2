"""The generated pairs that every contender gets: a render with fine texture, and a noisy copy."""

from pathlib import Path

import numpy as np

SIZES = {"1080p": (1920, 1080), "4K": (3840, 2160), "4K/10": (1214, 683)}
SAMPLE = Path(__file__).parents[1] / "examples" / "notebooks" / "images" / "reference.exr"


def decode(x):
    return np.where(x <= 0.04045, x / 12.92, ((x + 0.055) / 1.055) ** 2.4)


def encode(x):
    return np.where(x <= 0.0031308, x * 12.92, 1.055 * x ** (1 / 2.4) - 0.055)


def generate(size, dtype):
    from skimage.transform import resize

    from mantis_diff import Image

    rng = np.random.default_rng(0)
    light = resize(Image(SAMPLE).pixels[..., :3].astype("float32"), SIZES[size][::-1], order=1)
    light *= rng.lognormal(0, 0.04, (*light.shape[:2], 1)).astype("float32")
    if dtype == "float32":
        return light, light * rng.lognormal(0, 0.1, light.shape).astype("float32")
    a = (encode(light.clip(0, 1)) * 255).round()
    b = (a + rng.normal(0, 6, a.shape)).round().clip(0, 255)
    return a.astype("uint8"), b.astype("uint8")


def load(folder, size, dtype):
    path = Path(folder) / f"{size.replace('/', '-')}-{dtype}.npy"
    if not path.exists():
        np.save(path, generate(size, dtype))
    return np.load(path)
