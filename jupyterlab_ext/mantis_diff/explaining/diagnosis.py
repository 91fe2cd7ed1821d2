"""Combines the searches to find which mistakes, if any, turn A into B."""

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from ..images.color.space import Floats
from .patches import Patches, sample_patches
from .placement import Placement
from .placement_search import likely_placements
from .proof import (
    beats_any_tone,
    is_featureless,
    is_placement_proven,
    proven_tones,
    show_one_picture,
)
from .spots import Spot, find_spots
from .tone_search import Tones, likeliest_tones
from .tones import applied
from .values import ValuePair, by_rows


@dataclass(frozen=True)
class Diagnosis:
    pair: ValuePair
    placement: Placement
    tones: Tones

    @cached_property
    def stages(self) -> list[Floats]:
        """A, and then A after each of the tones."""
        stages = [self.pair.a]
        for tone in self.tones:
            stages.append(by_rows(tone.apply, stages[-1]))
        return stages

    @cached_property
    def expected(self) -> Floats:
        """What B would be if it had no other fault.

        It is upright, and covers only the area that B shares with A.
        """
        pair, shift = self.pair, self.placement.shift
        if not any(shift.halves):
            return pair.clipped(shift.resampled(self.stages[-1]))
        return by_rows(lambda x: pair.clipped(applied(self.tones, x)), shift.resampled(pair.a))

    @cached_property
    def spots(self) -> list[Spot]:
        pair, shift = self.pair, self.placement.shift
        in_a, in_b = shift.overlap(pair.a.shape)
        b = self.placement.turn.undo(pair.b)[in_b]
        is_rounded = bool(self.tones) or any(shift.halves) or pair.is_converted
        expected = self.expected
        for tone in self.tones:
            if tone.magnifies_rounding:
                expected, b = by_rows(tone.undo, expected), by_rows(tone.undo, b)
        return find_spots(pair, expected, b, in_a, is_rounded=is_rounded)


def _outside(patches: Patches, spots: list[Spot]) -> Patches:
    is_covered = np.zeros(patches.pair.a.shape[:2], bool)
    for spot in spots:
        is_covered[spot.where] = True
    return patches.only(is_covered[patches.rows, patches.columns].sum(axis=1) == 0)


def _without_the_worst(patches: Patches, tones: Tones) -> Patches:
    errors = patches.mean_errors(patches.predicted(tones))
    return patches.only(errors <= np.quantile(errors, 0.6))


def _diagnosis_at(pair: ValuePair, placement: Placement) -> Diagnosis | None:
    patches = sample_patches(pair, placement)
    if not len(patches):
        return None
    is_moved = placement != Placement()
    guess = likeliest_tones(patches)
    is_proven = partial(is_placement_proven, placement=placement)
    # Reject a placement that fails even on the patches that fit best. This avoids work on the whole
    # images.
    if is_moved and not any(
        is_proven(some, tones=guess) for some in (patches, _without_the_worst(patches, guess))
    ):
        return None
    first = Diagnosis(pair, placement, guess)
    outside = _outside(patches, first.spots)
    if not len(outside):
        return None
    fitted = likeliest_tones(outside) if first.spots else guess
    tones = proven_tones(outside, fitted)
    if is_moved and not is_proven(outside, tones=fitted):
        return None
    if placement.shift and not beats_any_tone(outside, placement, fitted):
        return None
    if not (show_one_picture(outside, fitted) or is_featureless(outside)):
        return None
    return first if tones == guess else Diagnosis(pair, placement, tones)


def diagnose(pair: ValuePair) -> Diagnosis | None:
    for placement in likely_placements(pair):
        if diagnosis := _diagnosis_at(pair, placement):
            return diagnosis
    return None
