"""Images for the tests of effects. All are linear float32 RGBA, so a preset compiles only once."""

import numpy as np

from formulas import noise
from mantis_diff import presets, render

HEIGHT, WIDTH = 40, 64
Y, X = np.indices((HEIGHT, WIDTH)) + 0.5
U, V = X / WIDTH, Y / HEIGHT


def image(red, green, blue, alpha=1):
    return np.dstack(np.broadcast_arrays(red, green, blue, alpha, X)[:4]).astype(np.float32)


BLACK, WHITE = image(0, 0, 0), image(1, 1, 1)
# A pixel's colour is its place, so a result tells where each pixel was read from.
PLACES = image(X, Y, 0)
NOISE_A, NOISE_B = (noise(seed, "float32", (HEIGHT, WIDTH, 4)) for seed in (1, 2))


def family(*names):
    return [name for name, preset in presets.items() if preset.family in names]


def run(preset, a=WHITE, b=BLACK, *, time=0, touch=(0.5, 0.5), scale=1, **params):
    return render(a, b, preset=preset, time=time, touch=touch, scale=scale, params=params)


def close(found, expected, tolerance=2e-3):
    np.testing.assert_allclose(found, np.broadcast_to(expected, np.shape(found)), 0, tolerance)
