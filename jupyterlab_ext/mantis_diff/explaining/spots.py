"""Mistakes that affect few pixels: one changed region, and fireflies."""

from dataclasses import dataclass

import numpy as np

from ..images.color.space import Floats
from ..images.raster import Pixels
from .causes import Cause
from .placement import Area
from .values import ROUNDING, ValuePair, by_rows, cell_means, glance, over_channels

_LARGEST_REGION = 0.4
_FEWEST_IN_A_REGION = 6
_REGION_CONTRAST = 8
"""How many times larger the mean squared error must be inside a region than outside."""
_UNCHANGED = 1.5 * ROUNDING
_FAINTEST_OUTLIER = 8 * ROUNDING
_FEW, _FEW_AS_A_PART = 25, 0.002
_NOTHING = 1e-20
_MARGIN = 3
_RING = [(y, x) for y in (-1, 0, 1) for x in (-1, 0, 1) if y or x]

Places = tuple[Pixels, Pixels]
"""Rows and columns."""


@dataclass(frozen=True)
class Spot:
    cause: Cause
    where: Area | Places
    """An index into A."""


def _best_run(scores: Floats) -> slice:
    """The run with the largest sum."""
    sums = np.concatenate([[0], scores.cumsum()])
    stop = max(1, int((sums - np.minimum.accumulate(sums)).argmax()))
    return slice(stop - 1 - int(sums[:stop][::-1].argmin()), stop)


def _densest_box(is_hit: Pixels) -> Area:
    in_columns = is_hit.mean(axis=0)
    rows, columns = slice(0), _best_run(in_columns - (in_columns.mean() + in_columns.max()) / 2)
    for _ in range(3):
        in_rows = is_hit[:, columns].mean(axis=1)
        rows = _best_run(in_rows - (np.median(in_rows) * 2 + in_rows.max()) / 3)
        in_columns = is_hit[rows].mean(axis=0)
        columns = _best_run(in_columns - (np.median(in_columns) * 2 + in_columns.max()) / 3)
    return rows, columns


def _clustered(is_hit: Pixels) -> Pixels:
    """The hits that touch another hit. This leaves out fireflies."""
    padded = np.pad(is_hit, 1).view(np.uint8)
    in_rows = padded[:-2] + padded[1:-1] + padded[2:]
    return np.asarray(is_hit & (in_rows[:, :-2] + in_rows[:, 1:-1] + in_rows[:, 2:] > 1))


def _box_around(is_hit: Pixels) -> Area:
    rows, columns = (np.flatnonzero(is_hit.any(axis=axis)) for axis in (1, 0))
    return slice(int(rows[0]), int(rows[-1]) + 1), slice(int(columns[0]), int(columns[-1]) + 1)


def _with_margin(box: Area) -> Area:
    rows, columns = (slice(max(0, part.start - _MARGIN), part.stop + _MARGIN) for part in box)
    return rows, columns


def _has_sharp_edge(errors: Floats, box: Area) -> bool:
    around, inside = errors[_with_margin(box)], errors[box]
    in_margin = (around.sum() - inside.sum()) / max(1, around.size - inside.size)
    return bool(in_margin < np.median(inside) / 3)


def _detail(image: Floats) -> float:
    return float(np.abs(np.diff(image, axis=0)).sum() + np.abs(np.diff(image, axis=1)).sum())


def _is_a_change(expected: Floats, b: Floats, box: Area, is_exact: bool) -> bool:
    """Whether the box holds a real edit.

    Noise, blur and compression can also be limited to one place, if the image's detail is there.
    """
    around, step = _with_margin(box), 1 + max(expected.shape) // 512
    thinned = np.nan_to_num(expected[::step, ::step], posinf=0, neginf=0)
    inside = thinned[tuple(slice(part.start // step, part.stop // step + 1) for part in around)]
    holds_the_picture = _detail(inside) > _detail(thinned) / 3
    if is_exact and not holds_the_picture:
        return True
    # Noise, blur and compression preserve the mean of a larger area. An edit does not.
    difference = np.nan_to_num(b[around] - expected[around], nan=1, posinf=1, neginf=-1)
    if holds_the_picture:
        in_means = np.abs(difference.mean(axis=(0, 1))).mean() / 2
    else:
        in_means = np.abs(cell_means(difference, max(1, min(difference.shape[:2]) // 2))).mean()
    return bool(in_means > np.abs(difference).mean() / 4)


def _region(expected: Floats, b: Floats, errors: Floats, is_rounded: bool) -> Area | None:
    usual = float(np.quantile(glance(errors), 1 - _LARGEST_REGION - 0.05))
    least = _UNCHANGED if is_rounded else min(_UNCHANGED, float(errors.max()) / 100)
    is_hit = _clustered(errors > max(3 * usual, least))
    if np.count_nonzero(is_hit) < _FEWEST_IN_A_REGION:
        return None
    box = _box_around(is_hit)
    is_exact = usual < least and errors[box].size <= _LARGEST_REGION * errors.size
    if not is_exact:
        box = _densest_box(is_hit)
        is_in_size = _FEWEST_IN_A_REGION <= errors[box].size <= _LARGEST_REGION * errors.size
        if not (is_in_size and _has_sharp_edge(errors, box)):
            return None
    return box if _is_a_change(expected, b, box, is_exact) else None


def _outliers(pair: ValuePair, expected: Floats, b: Floats, errors: Floats) -> Places:
    """The pixels whose error is far above the usual, and which stand out in B but not in A."""
    limit = max(4 * float(np.quantile(glance(errors), 0.98)), _FAINTEST_OUTLIER)
    rows, columns = np.nonzero(errors > limit)
    half_errors = errors[rows, columns] / 2

    def unlike_neighbors(image: Floats, reach: int) -> Pixels:
        """For each pixel, how many of the eight pixels at that distance differ much from it."""
        height, width = errors.shape
        around = [
            image[(rows + y * reach) % height, (columns + x * reach) % width] for y, x in _RING
        ]
        steps = np.abs(pair.visible(image[rows, columns]) - pair.visible(np.stack(around)))
        return np.asarray((steps.max(axis=-1) > half_errors).sum(axis=0))

    is_stray = (unlike_neighbors(b, 2) >= 5) & (unlike_neighbors(expected, 1) <= 1)
    # The other pixels are mostly peaks of an error that follows the image's edges. So raise the
    # limit to the point where strays outnumber them the most.
    order = np.argsort(-half_errors, kind="stable")
    lead = np.concatenate([[0], np.where(is_stray[order], 1, -1).cumsum()])
    kept = order[: lead.argmax()]
    return rows[kept], columns[kept]


def _energy(errors: Floats) -> float:
    return float(np.square(errors).sum(dtype=np.float64))


def _stored_share(expected: Floats, b: Floats, places: Places) -> float:
    """The fraction of the stored values' squared error that is in those places."""
    difference = np.nan_to_num(b - expected, posinf=0, neginf=0)
    return _energy(difference[places]) / (_energy(difference) or np.inf)


def _region_spot(box: Area, top: int, left: int) -> Spot:
    rows, columns = box
    x, y = columns.start + left, rows.start + top
    width, height = columns.stop - columns.start, rows.stop - rows.start
    text = f"The change is confined to the {width} x {height} pixels at ({x}, {y})."
    return Spot(Cause("region", (x, y, width, height), text), np.s_[y : y + height, x : x + width])


def _outlier_spot(rows: Pixels, columns: Pixels, errors: Floats, top: int, left: int) -> Spot:
    worst = errors.argmax()
    place = f"({columns[worst] + left}, {rows[worst] + top})"
    text = f"B has {len(rows)} stray pixels, such as fireflies; the worst is at {place}."
    if len(rows) == 1:
        text = f"B has 1 stray pixel, such as a firefly, at {place}."
    return Spot(Cause("outliers", len(rows), text), (rows + top, columns + left))


def find_spots(
    pair: ValuePair, expected: Floats, b: Floats, area: Area, *, is_rounded: bool
) -> list[Spot]:
    """The spots that hold most of the error between `expected` and `b`, which cover `area` of A.

    `is_rounded` says that `expected` was computed, and so may be off by a rounding step.
    """

    def error(first: Floats, second: Floats) -> Floats:
        return over_channels(np.maximum, np.abs(pair.visible(first) - pair.visible(second)))

    errors = by_rows(error, expected, b)
    corner = (area[0].start, area[1].start)
    box = _region(expected, b, errors, is_rounded)
    inside = errors[box].copy() if box else errors[:0]
    if box:
        errors[box] = 0
    rows, columns = _outliers(pair, expected, b, errors)
    strays = errors[rows, columns]
    errors[rows, columns] = 0
    rest = _energy(errors)
    share = _energy(strays) / (rest + _NOTHING)
    if len(strays) > max(_FEW, _FEW_AS_A_PART * errors.size):
        has_strays = share > 20  # This many could also be the peaks of noise or blur.
    else:
        has_strays = share > 2 or (
            share > 0.25 and not box and _stored_share(expected, b, (rows, columns)) > 0.8
        )
    spots = [_outlier_spot(rows, columns, strays, *corner)] if has_strays else []
    if box is None:
        return spots
    least = max(1.5, _REGION_CONTRAST * inside.size / (errors.size - inside.size))
    if _energy(inside) > least * (rest if has_strays else rest + _energy(strays)):
        return [_region_spot(box, *corner), *spots]
    return spots if _energy(strays) > 2 * (rest + _energy(inside)) else []
