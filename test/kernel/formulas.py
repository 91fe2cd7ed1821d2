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


REC2020_TO_SRGB = np.linalg.solve(
    rgb_to_xyz([(0.64, 0.33), (0.30, 0.60), (0.15, 0.06)]),
    rgb_to_xyz([(0.708, 0.292), (0.170, 0.797), (0.131, 0.046)]),
)


def _rows(text):
    return np.array(text.split(), float).reshape(3, 3).T


def _aces(x):
    v = x @ _rows("0.59719 0.35458 0.04823 0.07600 0.90834 0.01566 0.02840 0.13383 0.83777")
    v = (v * v + 0.0245786 * v - 0.000090537) / (0.983729 * v * v + 0.4329510 * v + 0.238081)
    return v @ _rows(
        "1.60475 -0.53108 -0.07367 -0.10208 1.10813 -0.00605 -0.00327 -0.07276 1.07602"
    )


def _agx(x):
    inset = "0.856627 0.095121 0.048252 0.137319 0.761242 0.101439 0.111898 0.076799 0.811302"
    outset = "1.127101 -0.110607 -0.016494 -0.14133 1.157824 -0.016494 -0.14133 -0.110607 1.251936"
    v = x @ np.linalg.inv(REC2020_TO_SRGB).T @ _rows(inset)
    v = ((np.log2(np.maximum(v, 1e-10)) + 12.47393) / (4.026069 + 12.47393)).clip(0, 1)
    v = np.polyval([15.5, -40.14, 31.96, -6.868, 0.4298, 0.1191, -0.00232], v) @ _rows(outset)
    return np.maximum(v, 0) ** 2.2 @ REC2020_TO_SRGB.T


def tone_curve(name, light):
    """Linear sRGB from 0 up, to linear sRGB within 0..1."""
    curve = {"reinhard": lambda x: x / (1 + x), "aces": _aces, "agx": _agx}[name]
    return curve(np.asarray(light, float)).clip(0, 1)
