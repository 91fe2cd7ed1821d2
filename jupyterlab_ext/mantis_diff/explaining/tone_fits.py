"""Fitting a gain, an offset or a power. A minority of patches that disagree is ignored."""

from dataclasses import dataclass

import numpy as np

from ..images.color.space import ColorSpace, Floats
from ..images.raster import Pixels
from .patches import patch_means
from .tones import Gain, Offset, Power, Tone
from .values import ROUNDING, color_count

_GREATEST_GAIN = 1e5
_ALIKE = 0.12
"""Channels get one shared value if they differ by less than this fraction of the mistake."""


@dataclass(frozen=True)
class Evidence:
    """Values before and after a mistake, as patches x pixels x channels."""

    before: Floats
    after: Floats
    is_usable: Pixels
    """For each patch and colour channel: false where B was clipped."""
    space: ColorSpace

    def means(self, space: ColorSpace) -> tuple[Floats, Floats]:
        count = color_count(self.before)
        x, y = (patch_means(space.to_linear(v[..., :count])) for v in (self.before, self.after))
        return x, y


def _centre(values: Floats, weights: Floats, otherwise: float) -> float:
    """The weighted mean of the values that are near the weighted median."""
    is_counted = (weights > 0) & np.isfinite(values + weights)
    values, weights = values[is_counted], weights[is_counted]
    if not values.size:
        return otherwise

    def median(numbers: Floats) -> float:
        order = numbers.argsort()
        running = weights[order].cumsum()
        return float(numbers[order[running.searchsorted(running[-1] / 2)]])

    distances = np.abs(values - median(values))
    weights = weights * (distances <= 5 * median(distances))
    return float((values * weights).sum() / weights.sum())


def _centres(values: Floats, weights: Floats, neutral: float) -> tuple[float, ...]:
    """The centre of each channel's values. Centres that are close are replaced by a shared one."""
    each = np.array([_centre(v, w, np.nan) for v, w in zip(values.T, weights.T, strict=True)])
    known = each[np.isfinite(each)]
    if known.size and np.ptp(known) > _ALIKE * np.abs(known - neutral).mean():
        return tuple(np.nan_to_num(each, nan=neutral).tolist())
    return (_centre(values.ravel(), weights.ravel(), neutral),) * len(each)


def _log_ratios(x: Floats, y: Floats, is_usable: Pixels) -> tuple[float, ...]:
    # Rounding makes the ratios of dark patches unreliable.
    weights = np.minimum(np.abs(x), np.abs(x).mean()) * is_usable
    return _centres(np.log(y / x), weights, 0)


def fit_gain(evidence: Evidence, space: ColorSpace) -> tuple[Tone, ...]:
    logs = _log_ratios(*evidence.means(space), evidence.is_usable)
    if np.abs(logs).max() > np.log(_GREATEST_GAIN):
        return ()
    factors = of_light = np.exp(logs)
    if space != evidence.space and not evidence.space.is_linear:
        typical = np.full(len(logs), max(float(evidence.means(space)[0].mean()), 0.1))
        of_light = evidence.space.to_linear(typical * factors) / evidence.space.to_linear(typical)
    return (Gain(tuple(factors.tolist()), space, tuple(of_light.tolist())),)


def fit_offset(evidence: Evidence, space: ColorSpace) -> tuple[Tone, ...]:
    x, y = evidence.means(space)
    # Bright patches are the noisiest.
    weights = evidence.is_usable / (np.abs(x) + np.abs(x).mean())
    return (Offset(_centres(y - x, weights, 0), space),)


def fit_power(evidence: Evidence, space: ColorSpace) -> tuple[Tone, ...]:
    exponent = 1.0
    for _ in range(3):  # The mean of a power is not the power of the mean, so this iterates.
        before = Power(exponent).apply(evidence.before)
        x, y = Evidence(before, evidence.after, evidence.is_usable, space).means(space)
        weights = np.minimum(x, 1) * np.abs(np.log(x)) * evidence.is_usable
        exponent *= _centre((np.log(y) / np.log(x)).ravel(), weights.ravel(), 1)
        if not 0.2 < exponent < 5:
            return ()
    return (Power(exponent),)


def fit_gain_and_offset(
    evidence: Evidence, gain_space: ColorSpace, offset_space: ColorSpace, *, offset_first: bool
) -> tuple[Tone, ...]:
    """Finds the offset that makes the ratio of B to A the same in dark and in bright areas."""
    count = color_count(evidence.before)
    x, y = evidence.means(offset_space)
    is_usable = evidence.is_usable & (np.abs(x) > 0)
    if is_usable.sum() < 8 * count:
        return ()
    remaining = gain_space if gain_space != offset_space else offset_space.with_curve(None)

    def tilts(amounts: Floats) -> Floats:
        amounts = amounts[:, None, None]
        first, second = (x + amounts, y) if offset_first else (x, y - amounts)
        first, second = remaining.to_linear(first), remaining.to_linear(second)
        first, second = np.broadcast_arrays(first * is_usable, second * is_usable)
        weights = 1 / (np.abs(x) + np.abs(x).mean())
        gains = (second * weights).sum(axis=1) / ((first * weights).sum(axis=1) + 1e-20)
        errors = np.abs(second - first * gains[:, None]) * weights
        return np.asarray(errors.sum(axis=(1, 2)))

    centre, reach = 0.0, float(np.abs(x).mean() + np.abs(y).mean()) / 2
    for _ in range(5):
        amounts = np.linspace(centre - reach, centre + reach, 9, dtype=np.float32)
        centre, reach = float(amounts[tilts(amounts).argmin()]), reach / 4
    if abs(centre) < 0.75 * ROUNDING:  # An offset this small comes from rounding down.
        return ()
    offset = Offset((centre,) * count, offset_space)
    before = offset.apply(evidence.before) if offset_first else evidence.before
    after = evidence.after if offset_first else offset.undo(evidence.after)
    gain = fit_gain(Evidence(before, after, evidence.is_usable, evidence.space), gain_space)
    return gain and ((offset, *gain) if offset_first else (*gain, offset))
