"""The peers that run in Python, each written as a user who cares for speed would write it."""

import cv2
import numpy as np
import pairs


def _looked_up(scale):
    light = pairs.decode(np.arange(256) / 255)
    stored = pairs.encode((np.abs(light[:, None] - light) * scale).clip(0, 1))
    table = (stored * 255).round().astype(np.uint8).ravel()
    return lambda a, b: table.take((a.astype(np.uint16) << 8) | b)


def _subtracted(scale):
    def difference(a, b):
        values = a - b
        np.abs(values, out=values)
        values *= scale
        return values

    return difference


def numpy_diff(a, b, scale, pool=None):
    """Gives the call that makes the RGBA diff; with `pool`, in strips on its threads."""
    difference, opaque = (_looked_up, 255) if a.dtype == np.uint8 else (_subtracted, 1)
    difference = difference(scale)

    def call():
        rgba = np.empty((*a.shape[:2], 4), a.dtype)

        def fill(rows):
            color = difference(a[rows], b[rows])
            for channel in range(3):  # Several times faster than all three at once.
                rgba[rows, :, channel] = color[..., channel]
            rgba[rows, :, 3] = opaque

        if pool:
            list(pool.map(fill, (slice(top, top + 64) for top in range(0, len(a), 64))))
        else:
            fill(slice(None))
        return rgba

    return call


def _white(image):
    return 255 if image.dtype == np.uint8 else 1


def opencv_psnr(a, b):
    return cv2.PSNR(a, b, _white(a))


def opencv_ssim(a, b):
    """Five Gaussian blurs in float32."""
    c1, c2 = (0.01 * _white(a)) ** 2, (0.03 * _white(a)) ** 2
    a, b = (x.astype(np.float32, copy=False) for x in (a, b))
    mean_a, mean_b, aa, bb, ab = (
        cv2.GaussianBlur(x, (11, 11), 1.5) for x in (a, b, a * a, b * b, a * b)
    )
    product, squares = mean_a * mean_b, mean_a * mean_a + mean_b * mean_b
    values = (2 * product + c1) * (2 * (ab - product) + c2)
    values /= (squares + c1) * (aa + bb - squares + c2)
    return float(values[5:-5, 5:-5].mean())


def flip_evaluator(a, b):
    """Gives the call. It needs floats, and their conversion is not counted."""
    from flip_evaluator import evaluate

    kind = "LDR" if a.dtype == np.uint8 else "HDR"
    a, b = (x.astype(np.float32) / _white(x) for x in (a, b))
    return lambda: evaluate(a, b, kind, applyMagma=False)[1]
