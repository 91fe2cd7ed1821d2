"""Checks a pair of images against limits, for the assertion and the command line."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from itertools import starmap
from typing import Any, NamedTuple

from ..errors import ImageError
from ..images.image import Image, image_of, loose_raster_of
from ..images.option_error import OptionError
from ..images.other_layers import LayerPair, are_of_equal_files, layer_reader, other_layer_pairs
from ..images.pair_options import PairOptions
from ..images.raster import Raster
from ..json_object import JsonObject
from ..measuring.area import fits_mask
from ..measuring.compare import compare
from ..measuring.registry import MetricChoice
from ..notes import WarningNote, warnings_held, warnings_in
from .limits import Limits
from .measure import size_mismatch

_MOST_LAYERS_NAMED = 10
_ABOUT_ONE_LAYER = re.compile(r"pass layer=|layers, only", re.IGNORECASE)


class Finding(NamedTuple):
    reasons: list[str]
    """Why the pair fails; empty if it passes."""
    metrics: JsonObject
    notes: tuple[str, ...]
    images: tuple[Raster, Raster]
    """The images to show: those of the first layer that fails, if any does."""


def _shortened(items: list[str]) -> list[str]:
    hidden = len(items) - _MOST_LAYERS_NAMED
    return items if hidden <= 1 else [*items[:_MOST_LAYERS_NAMED], f"{hidden} more layers"]


def _said_of_all(predicate: str, names: list[str]) -> str:
    """Joins names and a predicate, as in "'depth' differs" or "'depth' and 'normal' differ"."""
    *others, last = _shortened(names)
    if not others:
        return f"{last} {predicate}"
    verb, space, rest = predicate.partition(" ")
    plural = {"differs": "differ", "is": "are"}.get(verb, verb)
    return f"{', '.join(others)} and {last} {plural}{space}{rest}"


@dataclass(frozen=True)
class Standard:
    limits: Limits
    reading: PairOptions = field(default_factory=PairOptions)
    all_layers: bool = False
    metrics: tuple[MetricChoice, ...] = ()
    """The metrics to measure in addition to those that have limits."""
    mask: Any = None
    options: Mapping[str, Any] = field(default_factory=dict)
    """More options of `compare`."""

    def __post_init__(self) -> None:
        if self.all_layers and self.reading.layer is not None:
            rule = "all_layers checks every layer; give only one of the two options"
            raise OptionError("layer", self.reading.layer, rule)

    @property
    def is_adjusted(self) -> bool:
        """Whether a mask, border, convention or tone curve changes what is measured."""
        given = (value for value in self.options.values() if value != "stored")
        return self.mask is not None or any(given)

    @property
    def view_remark(self) -> str:
        remark = "The viewer's own numbers use no mask, border, convention or tone curve."
        return remark if self.is_adjusted else ""

    def read(self, source: Any) -> Image:
        return self.reading.loose_image(source, keep_file=self.reading.layer is None)

    def hold(self, a: Image, b: Image) -> Finding:
        """Checks two images that `read` returned.

        Warnings go into the notes, and are not issued.
        """
        with warnings_held():
            if self.all_layers:
                return self._hold_all_layers(a, b)
            finding = self._hold_one(loose_raster_of(a), loose_raster_of(b), self.mask)
            unread = () if finding.reasons else tuple(self._warn_of_unread(a, b))
            return finding._replace(notes=(*finding.notes, *unread))

    def _hold_one(self, a: Raster, b: Raster, mask: Any) -> Finding:
        if mismatch := size_mismatch(a, b):
            return Finding([mismatch], {}, (), (a, b))
        result = compare(
            image_of(a),
            image_of(b),
            metrics=(*self.metrics, *self.limits.on_quality),
            threshold=self.limits.threshold,
            mask=mask,
            data_range=self.reading.data_range,
            **self.options,
        )
        row = result.as_dict()
        return Finding(self.limits.failures(row), row, result.notes, (a, b))

    def _hold_others(self, a: Image, b: Image) -> Iterator[tuple[LayerPair, Finding | str]]:
        """Yields each of the other layers with its finding, or with the reason why it has none."""
        if not (pairs := other_layer_pairs(a, b)) or are_of_equal_files(a, b):
            return
        with ExitStack() as files:
            read_a, read_b = (files.enter_context(layer_reader(image)) for image in (a, b))
            for pair in pairs:
                yield pair, self._hold_other(pair, read_a, read_b)

    def _hold_other(
        self, pair: LayerPair, read_a: Callable[[str], Raster], read_b: Callable[[str], Raster]
    ) -> Finding | str:
        if pair.a is None or pair.b is None:
            return f"is only in {'B' if pair.a is None else 'A'}"
        try:
            a, b = (
                self.reading.loose_raster(image_of(x)) for x in (read_a(pair.a), read_b(pair.b))
            )
            # A mask fits only one size, so a file's smaller levels are compared without it.
            return self._hold_one(a, b, self.mask if fits_mask(a, self.mask) else None)
        except ImageError as error:
            return f"could not be compared ({str(error).rstrip('.')})"

    def _hold_all_layers(self, a: Image, b: Image) -> Finding:
        if a.layer != b.layer and a.layer in b.layers:
            b = self.reading.loose_image(Image(b, layer=a.layer))
        main = self._hold_one(loose_raster_of(a), loose_raster_of(b), self.mask)
        label = f"in layer {a.layer or b.layer!r}, " if len(a.layers + b.layers) > 2 else ""
        reasons = [label + " and ".join(main.reasons)] if main.reasons else []
        notes = [note for note in main.notes if not _ABOUT_ONE_LAYER.search(note)]
        shown = main
        for pair, found in replace(self, metrics=())._hold_others(a, b):
            if isinstance(found, str):
                reasons.append(f"layer {pair.name!r} {found}")
                continue
            notes += warnings_in(found.notes)
            if found.reasons:
                reasons.append(f"in layer {pair.name!r}, {' and '.join(found.reasons)}")
                shown = shown if shown.reasons else found
        if shown is not main:
            notes.append(f"The metrics are those of layer {main.images[0].layer!r}.")
        return Finding(_shortened(reasons), main.metrics, tuple(dict.fromkeys(notes)), shown.images)

    def _warn_of_unread(self, a: Image, b: Image) -> Iterator[str]:
        rasters = [loose_raster_of(image) for image in (a, b)]
        is_of_array = any(raster.is_array and not raster.layers for raster in rasters)
        if is_of_array or all(raster.is_layer_chosen or not raster.layers for raster in rasters):
            return
        exact = Standard(Limits(), self.reading, mask=self.mask)
        found: defaultdict[str, list[str]] = defaultdict(list)
        for pair, result in exact._hold_others(a, b):
            if isinstance(result, str) or result.reasons:
                found[result if isinstance(result, str) else "differs"].append(repr(pair.name))
        if found:
            yield WarningNote(
                f"Only the layer {a.layer or b.layer!r} was checked against the limits, but "
                f"{'; '.join(starmap(_said_of_all, found.items()))}. Pass all_layers=True to check "
                "every layer, or layer= to choose one."
            )
