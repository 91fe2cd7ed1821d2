"""Finding the one or two mistakes of colour that best turn A's patches into B's."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import permutations, product

import numpy as np

from .patches import Patches
from .tone_fits import Evidence, fit_gain, fit_gain_and_offset, fit_offset, fit_power
from .tones import AS_STORED, ChannelOrder, Premultiplication, SrgbCurve, Tone
from .values import ROUNDING, color_count

Tones = tuple[Tone, ...]
"""Mistakes of colour, in the order in which they were applied."""

_MOST_PATCHES = 256
_PRICE_OF_A_TONE = 1.6
"""A mistake must lower the loss by this factor to be preferred to none."""
_PRICE_OF_FITTING = 1.15
_FLOOR = (ROUNDING / 8) ** 2


def _loss(patches: Patches, tones: Tones) -> float:
    """Like a mean squared error, but a region or fireflies hardly count in it."""
    errors = patches.mean_errors(patches.predicted(tones))
    price = _PRICE_OF_A_TONE ** len(tones) * _PRICE_OF_FITTING ** sum(t.is_fitted for t in tones)
    return price * float(np.mean((errors + _FLOOR) ** 0.25)) ** 4


def _fixed_tones(patches: Patches) -> list[Tone]:
    """The possible mistakes that have no parameter to fit."""
    space = patches.pair.space
    tones: list[Tone] = [SrgbCurve(is_extra, space.is_linear) for is_extra in (True, False)]
    if color_count(patches.a) == 3:
        others = [ChannelOrder(order) for order in permutations(range(3))][1:]
        likeliest = min(others, key=lambda order: _loss(patches, (order,)))
        tones += dict.fromkeys([ChannelOrder((2, 1, 0)), likeliest])
    if patches.a.shape[-1] % 2 == 0 and (patches.a[..., -1] < 1).any():
        spaces = dict.fromkeys([AS_STORED, AS_STORED if space.is_linear else space])
        tones += [Premultiplication(*options) for options in product((True, False), spaces)]
    return tones


def _guesses(patches: Patches) -> Iterator[list[Tones]]:
    """Yields the list of single mistakes to try, and then the list of pairs."""
    a, b, space = patches.a, patches.b, patches.pair.space
    low, high = patches.pair.ends
    is_usable = ((b > low) & (b < high)).mean(axis=1)[:, : color_count(b)] > 0.9
    spaces = [AS_STORED] if space.is_linear else [space, AS_STORED]
    fits: list[Callable[[Evidence], Tones]] = [
        *(partial(fit_gain, space=one) for one in spaces),
        *(partial(fit_offset, space=one) for one in reversed(spaces)),
    ]
    fixed = _fixed_tones(patches)
    plain = Evidence(a, b, is_usable, space)
    yield [*((tone,) for tone in fixed), *(fit(plain) for fit in fits), fit_power(plain, AS_STORED)]

    pairs: list[Tones] = [two for two in permutations(fixed, 2) if type(two[0]) is not type(two[1])]
    for tone in fixed:
        after_it = Evidence(tone.apply(a), b, is_usable, space)
        pairs += [(tone, *fit(after_it)) for fit in fits[:3]]
        if not isinstance(tone, ChannelOrder):
            before_it = Evidence(a, tone.undo(b), is_usable, space)
            pairs += [(*fit(before_it), tone) for fit in fits[:3]]
    pairs += [fit_gain_and_offset(plain, one, one, offset_first=False) for one in spaces]
    if not space.is_linear:
        pairs += [
            fit_gain_and_offset(plain, space, AS_STORED, offset_first=x) for x in (False, True)
        ]
    yield pairs


def likeliest_tones(patches: Patches) -> Tones:
    patches = patches.only(slice(_MOST_PATCHES))
    best: Tones = ()
    least = _loss(patches, best)
    for guesses in _guesses(patches):
        for tones in guesses:
            if (loss := _loss(patches, tones)) < least:
                best, least = tones, loss
        if _leaves_only_noise(patches, best):
            break
    return best


def _leaves_only_noise(patches: Patches, tones: Tones) -> bool:
    """Whether the remaining error is only rounding, or noise that no tone could fit."""
    predicted = patches.predicted(tones)
    means, error = patches.mean_errors(predicted), patches.pixel_error(predicted)
    is_even = means.mean() < 10 * np.median(means)
    return bool(error < (0.7 * ROUNDING) ** 2 or (is_even and means.mean() < error / 10))
