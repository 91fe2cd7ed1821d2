"""Colour maths in float64, written apart from the package's own, for tests to compare with."""

import numpy as np

DTYPES = ["uint8", "uint16", "float16", "float32"]


def to_linear(x):
    size = np.abs(x)
    return np.sign(x) * np.where(size <= 0.04045, size / 12.92, ((size + 0.055) / 1.055) ** 2.4)


def to_srgb(x):
    size = np.abs(x)
    return np.sign(x) * np.where(size <= 0.0031308, size * 12.92, 1.055 * size ** (1 / 2.4) - 0.055)


def on_color(function, rgba):
    return np.concatenate([function(rgba[..., :3]), rgba[..., 3:]], axis=-1)


def noise(seed, dtype, shape=(9, 13, 4)):
    rng = np.random.default_rng(seed)
    if np.dtype(dtype).kind == "u":
        return rng.integers(0, np.iinfo(dtype).max, shape, dtype, endpoint=True)
    return rng.random(shape).astype(dtype)


def unit(pixels):
    return pixels / (np.iinfo(pixels.dtype).max if pixels.dtype.kind == "u" else np.float64(1))


def stretched(pixels, height, width):
    rows = (2 * np.arange(height) + 1) * pixels.shape[0] // (2 * height)
    columns = (2 * np.arange(width) + 1) * pixels.shape[1] // (2 * width)
    return pixels[rows[:, None], columns]


def rgb_to_xyz(primaries, white=(0.3127, 0.3290)):
    def xyz(x, y):
        return np.array([x / y, 1, (1 - x - y) / y])

    columns = np.stack([xyz(*primary) for primary in primaries], axis=1)
    return columns * np.linalg.solve(columns, xyz(*white))


P3_TO_SRGB = np.linalg.solve(
    rgb_to_xyz([(0.64, 0.33), (0.30, 0.60), (0.15, 0.06)]),
    rgb_to_xyz([(0.68, 0.32), (0.265, 0.69), (0.15, 0.06)]),
)


def returning(expression, before=""):
    """A shader whose `main` returns the expression."""
    return f"{before}\nfn main(frag: Fragment) -> vec4f {{ return {expression}; }}"
