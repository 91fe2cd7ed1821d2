"""Finding where A's content lies in B, whatever has happened to its colours."""

import numpy as np

from ..images.color.space import Floats
from .placement import TURNS, UPRIGHT, Placement, Shift
from .values import ValuePair, by_rows, cell_means, color_count, glance, over_channels

_COARSE_SIDE = 256
_FINE_SIDE = 192
_SMALLEST_SHIFTED_SIDE = 8
_PRICE_OF_A_TURN = 1.02
"""A turn must lower the mismatch by this factor to be preferred to none."""
_PRICE_OF_A_SHIFTED_TURN = 1.15
"""This is higher, because a mirror plus a shift also matches any symmetric object."""


def _grey(pair: ValuePair, image: Floats) -> Floats:
    """A grey image that does not depend on the order of the channels. Fireflies are clipped."""
    colors = image[..., : color_count(image)]
    grey = by_rows(lambda rows: pair.visible(over_channels(np.add, rows) / rows.shape[-1]), colors)
    low, high = map(float, np.quantile(glance(grey), [0.01, 0.99]))
    return (
        np.asarray(grey.clip(low - (high - low) / 4, high + (high - low) / 4))
        if high > low
        else grey
    )


def _spectrum(grey: Floats) -> Floats:
    """The half-whitened spectrum.

    Edges count for more than shading in it, but noise does not dominate.
    """
    down, across = (np.minimum(1, 4 * np.hanning(n + 2)[1:-1]) for n in grey.shape)
    spectrum = np.fft.rfft2((grey - grey.mean()) * np.outer(down, across).astype(np.float32))
    return np.asarray(spectrum / np.sqrt(np.abs(spectrum) + 1e-12))


def _peak(a: Floats, b: Floats) -> tuple[int, int]:
    """The rows and columns by which B is most likely shifted."""
    match = np.fft.irfft2(_spectrum(b) * _spectrum(a).conj(), a.shape)
    place = np.unravel_index(match.argmax(), a.shape)
    y, x = (int((at + n // 2) % n - n // 2) for at, n in zip(place, a.shape, strict=True))
    return y, x


def _overlapping(a: Floats, b: Floats, shift: Shift) -> tuple[Floats, Floats]:
    in_a, in_b = shift.overlap(a.shape)
    return a[in_a], b[in_b]


def _mismatch(a: Floats, b: Floats, shift: Shift) -> float:
    """About one minus the correlation of the two images' slopes.

    Taking square roots of the slopes limits the weight of any one edge.
    """
    if not shift.leaves_enough(a.shape):
        return np.inf
    first, second = _overlapping(a, b, shift)
    reach = 2 if min(first.shape) > _SMALLEST_SHIFTED_SIDE else 1
    slopes = [
        np.concatenate([(x[reach:] - x[:-reach]).ravel(), (x[:, reach:] - x[:, :-reach]).ravel()])
        for x in (first, second)
    ]
    u, v = (np.copysign(np.sqrt(np.abs(slope)), slope) for slope in slopes)
    return 1.001 - float((u * v).sum() / (np.sqrt((u * u).sum() * (v * v).sum()) + 1e-20))


def _busiest_windows(a: Floats, b: Floats) -> tuple[Floats, Floats]:
    """The same part of both images, around the place where A has the most detail."""
    side = _FINE_SIDE // 4
    if max(a.shape) <= _FINE_SIDE or min(a.shape) < side + 2:
        return a[: 2 * _FINE_SIDE, : 2 * _FINE_SIDE], b[: 2 * _FINE_SIDE, : 2 * _FINE_SIDE]
    thinned = a[::2, ::2]
    detail = cell_means(np.abs(np.diff(np.diff(thinned, axis=0), axis=1)), side // 2)
    place = np.unravel_index(detail.argmax(), detail.shape)
    top, left = (
        max(0, min(int(at) * side - _FINE_SIDE // 2, length - _FINE_SIDE))
        for at, length in zip(place, a.shape, strict=True)
    )
    window = np.s_[top : top + _FINE_SIDE, left : left + _FINE_SIDE]
    return a[window], b[window]


def _fraction(a: Floats, b: Floats) -> tuple[float, float]:
    """The centre of the 3 x 3 filter that best turns A into B, to half a pixel.

    Blur and noise spread that filter evenly, so they do not move its centre.
    """
    height, width = a.shape
    places = [(y, x) for y in (-1, 0, 1) for x in (-1, 0, 1)]
    moved = [a[1 - y : height - 1 - y, 1 - x : width - 1 - x] for y, x in places]
    rows = np.stack([*moved, b[1:-1, 1:-1]]).reshape(10, -1).astype(np.float64)
    rows -= rows.mean(axis=1, keepdims=True)
    products = np.einsum("in,jn->ij", rows, rows)
    damping = np.eye(9) * (1e-6 * products[0, 0] + 1e-20)
    weights = np.linalg.solve(products[:9, :9] + damping, products[:9, 9])
    if weights.sum() <= 0:
        return 0, 0
    y, x = np.rint(2 * weights @ places / weights.sum()).clip(-2, 2) / 2
    return float(y), float(x)


def _refined(a: Floats, b: Floats, shift: Shift, is_coarse: bool) -> Shift:
    if min(_overlapping(a, b, shift)[0].shape) < _SMALLEST_SHIFTED_SIDE:
        return shift
    first, second = _busiest_windows(*_overlapping(a, b, shift))
    if is_coarse:
        y, x = _peak(first, second)
        if _mismatch(first, second, Shift(x, y)) < _mismatch(first, second, Shift()):
            shift = Shift(shift.x + x, shift.y + y)
            first, second = _overlapping(first, second, Shift(x, y))
    down, right = _fraction(first, second)
    return Shift(shift.x + right, shift.y + down)


def likely_placements(pair: ValuePair) -> list[Placement]:
    """The placements to try: the best match first, then simpler ones.

    The list is empty if no turn gives B the size of A.
    """
    turns = [turn for turn in TURNS if turn.undo(pair.b).shape == pair.a.shape]
    if not turns:
        return []
    a, b = _grey(pair, pair.a), _grey(pair, pair.b)
    can_shift = min(a.shape) >= _SMALLEST_SHIFTED_SIDE
    scale = max(1, min(-(-max(a.shape) // _COARSE_SIDE), min(a.shape) // _SMALLEST_SHIFTED_SIDE))
    small_a, small_b = cell_means(a, scale), cell_means(b, scale)
    peaks, mismatches = {}, {}
    for turn in turns:
        turned = turn.undo(small_b)
        y, x = _peak(small_a, turned) if can_shift else (0, 0)
        peaks[turn] = Shift(x * scale, y * scale)
        prices = (1, 1) if turn is UPRIGHT else (_PRICE_OF_A_TURN, _PRICE_OF_A_SHIFTED_TURN)
        mismatches[turn] = min(
            price * _mismatch(small_a, turned, shift)
            for price, shift in zip(prices, (Shift(), Shift(x, y)), strict=True)
        )
    found = []
    for turn in dict.fromkeys([min(turns, key=mismatches.__getitem__), turns[0]]):
        refined = _refined(a, turn.undo(b), peaks[turn], is_coarse=scale > 1)
        shifts = [refined, *([peaks[turn]] if scale == 1 else []), Shift()]
        found += [Placement(turn, shift) for shift in shifts if shift.leaves_enough(a.shape)]
    return list(dict.fromkeys(found))
