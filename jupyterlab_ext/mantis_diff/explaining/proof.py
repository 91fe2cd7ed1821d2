"""Checks that a guessed cause is real. A wrong explanation is worse than none."""

from dataclasses import replace

import numpy as np

from ..images.color.space import Floats
from .patches import Patches, patch_means
from .placement import UPRIGHT, Placement, Shift
from .tone_search import Tones, likeliest_tones
from .tones import applied
from .values import ROUNDING

_MOST = 0.5
"""After a cause is undone, at most this fraction of the squared error may remain."""
_MOST_OF_THE_MEANS = 0.25
"""The same for the patches' means, which have little noise. A nearly right guess leaves more."""
_MOST_OF_THE_PICTURE = 0.15
"""The largest error that may remain in the means, as a fraction of their variance."""
_SURE = 5
"""How many standard errors above zero the agreement in detail must be."""
_NOTHING = 1e-9
_EXACT = (ROUNDING / 2) ** 2


def _stored_error(patches: Patches, predicted: Floats) -> float:
    return float(np.mean((predicted - patches.b) ** 2))


def _is_halved(patches: Patches, predicted: Floats, without: Floats) -> bool:
    """Whether `predicted` has under half the error of `without`, in visible or stored values."""
    stored, stored_without = (_stored_error(patches, x) for x in (predicted, without))
    visible, visible_without = patches.pixel_error(predicted), patches.pixel_error(without)
    is_halved = visible < _MOST * visible_without or stored < _MOST * stored_without
    return bool(is_halved and visible_without > _NOTHING)


def _removes_most(patches: Patches, predicted: Floats, without: Floats) -> bool:
    in_means, in_means_without = (patches.mean_errors(x).mean() for x in (predicted, without))
    return _is_halved(patches, predicted, without) and bool(
        in_means <= _MOST_OF_THE_MEANS * in_means_without
        or patches.pixel_error(predicted) < patches.pixel_error(without) / 8
    )


def _helps_when_undone(patches: Patches, tones: Tones) -> bool:
    """Whether undoing the tones brings B closer to A.

    Lower contrast can imitate blur, but raising it again does not make B sharp.
    """
    restored = patches.pair.unclipped(patches.b, applied(tones, patches.a))
    for tone in reversed(tones):
        restored = tone.undo(restored)
    backwards = replace(patches, b=patches.a)
    return backwards.pixel_error(restored) < 0.7 * backwards.pixel_error(patches.b)


def proven_tones(patches: Patches, tones: Tones) -> Tones:
    """The tones that are proven. Each must remove most of the error that the other leaves."""
    predicted = patches.predicted(tones)
    kept = tuple(
        tone
        for tone in tones
        if _removes_most(patches, predicted, patches.predicted([t for t in tones if t is not tone]))
    )
    if kept and not _removes_most(patches, patches.predicted(kept), patches.predicted(())):
        return ()
    is_fitted = any(tone.is_fitted for tone in kept)
    return kept if not is_fitted or _helps_when_undone(patches, kept) else ()


def is_placement_proven(patches: Patches, placement: Placement, tones: Tones) -> bool:
    turn, shift = placement.turn, placement.shift
    rivals = [Placement(turn)] if shift else []
    if turn is not UPRIGHT and patches.pair.a.shape == patches.pair.b.shape:
        rivals.append(Placement())
    predicted = patches.predicted(tones)

    def predicted_at(rival: Placement) -> Floats:
        return patches.moved(placement, rival).predicted(tones)

    # A half-pixel shift smooths A's noise equally in both directions, so only a real shift fits
    # better in one of them.
    down, right = shift.halves
    for way in (-1, 1) if down or right else ():
        other_side = Placement(turn, Shift(shift.x + way * right, shift.y + way * down))
        if not _is_halved(patches, predicted, predicted_at(other_side)):
            return False
    # A small shift shows only at edges, and in the patches' means it is lost in the noise.
    return all(
        _removes_most(patches, predicted, without)
        or _stored_error(patches, predicted) < _MOST**2 * _stored_error(patches, without)
        for without in map(predicted_at, rivals)
    )


def beats_any_tone(patches: Patches, placement: Placement, tones: Tones) -> bool:
    """Whether the shift explains B much better than any change of tone does.

    On a smooth gradient, a shift looks like an offset, and an offset is more likely.
    """
    predicted = patches.predicted(tones)
    if not tones and patches.pixel_error(predicted) < _NOTHING:
        return True
    unshifted = patches.moved(placement, Placement(placement.turn))
    return _is_halved(patches, predicted, unshifted.predicted(likeliest_tones(unshifted)))


def show_one_picture(patches: Patches, tones: Tones) -> bool:
    """Whether A and B have the same content, once the tones are applied.

    A gain or a turn can bring even unrelated images closer, but it cannot match their detail.
    """
    predicted = patches.predicted(tones)
    if patches.pixel_error(predicted) < min(
        _EXACT, patches.pixel_error(patches.a) / 100 + _NOTHING
    ):
        return True
    first, second = patches.pair.visible(predicted), patches.pair.visible(patches.b)
    spread = float(patch_means(second).var(axis=0).mean())
    left = float(patches.mean_errors(predicted).mean())
    if first.shape[1] == 1:
        return len(patches) > 16 and left < spread / 50
    signs = [np.sign(x - patch_means(x)[:, None]) for x in (first, second)]
    agreement = (signs[0] * signs[1]).mean(axis=(1, 2))
    has_same_detail = agreement.mean() > _SURE * agreement.std() / len(patches) ** 0.5
    return bool(has_same_detail and left < _MOST_OF_THE_PICTURE * spread)


def is_featureless(patches: Patches) -> bool:
    """Whether A is flat, and B differs from it by noise alone."""
    errors = float(patches.mean_errors(patches.a).mean())
    spread = float(patches.pair.visible(patch_means(patches.a)).var(axis=0).mean())
    return max(errors, spread) < _MOST_OF_THE_MEANS * patches.pixel_error(patches.a)
