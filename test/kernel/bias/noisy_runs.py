"""Stand-ins for renders: a known mean, and noise of the kinds that renderers make."""

import numpy as np
from scipy.ndimage import gaussian_filter

SIDE = 32
_Y, _X = np.mgrid[:SIDE, :SIDE] / SIDE
SCENE = np.stack([0.2 + _X, 0.1 + _Y**2, 0.5 + 0.4 * np.sin(9 * _X)], -1)
SCENE[:8, :16], SCENE[-8:, -8:] = 0, 12
IS_NOISY = ((SCENE[..., :1] > 0) & (SCENE[..., :1] < 12)).astype(float)


def _gamma(rng, size, samples):
    return rng.gamma(samples, 1 / samples, size)


def _fireflies(rng, size, samples):
    """One sample in 5,000 carries a fifth of all the light."""
    return 0.8 * _gamma(rng, size, samples) + 1000 * rng.binomial(samples, 2e-4, size) / samples


def _lognormal(rng, size, samples):
    return rng.lognormal(-2, 2, (samples, *size)).mean(0)


NOISES = {"gamma": _gamma, "fireflies": _fireflies, "lognormal": _lognormal}


def filtered(images, sigma):
    return gaussian_filter(images, sigma, axes=(-3, -2)) if sigma else images


def runs(rng, count, samples, noise="gamma", sigma=0, scene=SCENE):
    """Their mean is `filtered(scene, sigma)`. The black and the bright corner have no noise."""
    factors = NOISES[noise](rng, (count, SIDE, SIDE, 1), samples)
    return filtered(scene * (1 + IS_NOISY * (factors - 1)), sigma).astype(np.float32)
