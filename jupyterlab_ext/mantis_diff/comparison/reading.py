"""How a comparison's images follow its `layer`, `data_range` and `frame`.

Its images are always read with all three applied, so code that uses them can ignore these settings.
"""

from collections.abc import Mapping
from typing import Any

from ..frames.cache import FrameCache
from ..frames.sequence import Frames, layer_of, listed, require_frames
from ..frames.sources import is_sequence
from ..images.image import Image, loose_raster_of, with_raster
from ..images.pair_options import PairOptions, at_default_layer, has_chosen
from ..images.ranges import checked_range, with_pair_range
from .lineup import Lineup

READING_TRAITS = ("layer", "data_range", "frame", "watch", "image_a", "candidates", "image_b")
Values = Mapping[str, Any]
Place = tuple[str, str | None]
"""The trait that holds an image, and the candidate's name if it is a candidate."""
A: Place = ("image_a", None)
B: Place = ("image_b", None)


def sources_in(values: Values) -> dict[Place, Any]:
    """What each place holds, leaving out the empty ones."""
    candidates = {("candidates", name): x for name, x in values.get("candidates", {}).items()}
    sides = {side: values[side[0]] for side in (A, B) if values.get(side[0]) is not None}
    return {**sides, **candidates}


def _is_of_another_layer(source: Any, layer: str) -> bool:
    if isinstance(source, Frames):
        return layer_of(source) not in (None, layer)
    is_chosen = isinstance(source, Image) and loose_raster_of(source).is_layer_chosen
    return is_chosen and not has_chosen(source, layer)


def _layer_after(now: Values, changes: Values) -> str | None:
    """The value of `layer` after the changes.

    A new image of another layer resets it to None, just as a new B resets `selected`.
    """
    layer: str | None = changes.get("layer", now["layer"])
    if layer is None or "layer" in changes:
        return layer
    sources = sources_in(changes).values()
    return None if any(_is_of_another_layer(source, layer) for source in sources) else layer


def _has_new_candidates(now: Values, changes: Values) -> bool:
    old, new = now["candidates"], changes.get("candidates", now["candidates"])
    return old.keys() != new.keys() or any(new[name] is not old[name] for name in old)


def _selected_after(now: Values, changes: Values) -> tuple[str | None, bool]:
    """The selected candidate after the changes, and whether B must be set to it."""
    selected, names = now["selected"], changes.get("candidates", now["candidates"])
    if is_new := _has_new_candidates(now, changes):
        selected = selected if selected in names else next(iter(names), None)
    follows = is_new or now["image_b"] is now["candidates"].get(selected)
    return selected, selected is not None and follows and "image_b" not in changes


def _sequence_of(source: Any, lineup: Lineup, is_watching: bool) -> Frames | None:
    if not (isinstance(source, Frames) or is_sequence(source)):
        return lineup.sequence_of(source)
    sequence = listed(source)
    if not is_watching:
        require_frames(sequence)
    return sequence


def _kept(image: Image, options: PairOptions, has_new_layer: bool) -> Image:
    if has_new_layer:
        image = options.image(image) if options.layer else at_default_layer(image)
    return with_raster(image, with_pair_range(loose_raster_of(image), options.data_range))


def _share_pixels(one: Image | None, other: Image | None) -> bool:
    return bool(one and other and loose_raster_of(one).id == loose_raster_of(other).id)


def read_together(
    now: Values, changes: Values, cache: FrameCache, renewed: Mapping[Any, Any]
) -> dict[str, Any]:
    """The traits' values after these changes. This may decode files, so do not hold the lock.

    `renewed` maps images and sequences to their new versions on disk.
    """
    values = {**now, **changes, "layer": _layer_after(now, changes)}
    options = PairOptions(values["layer"], checked_range(values["data_range"]))
    has_new_layer = "layer" in changes and values["layer"] != now["layer"]
    selected, b_follows = _selected_after(now, changes)
    sources = sources_in({**values, "image_b": None} if b_follows else values)

    lineup: Lineup = now["_lineup"]
    if values["layer"] != now["layer"] and not has_new_layer:
        # The other sequences stay at the layer that they show.
        renewed = {old: Frames(old, layer=now["layer"]) for old in lineup.sequences}
    found = {place: _sequence_of(x, lineup, values["watch"]) for place, x in sources.items()}
    sequences = {place: renewed.get(x, x) for place, x in found.items() if x is not None}
    lineup = lineup.of(tuple(dict.fromkeys(sequences.values())))
    lineup = lineup.at(changes.get("frame", lineup.index))
    lineup = lineup.read(options, cache, is_watching=values["watch"])

    images: dict[Place, Image] = {}
    for place, source in sources.items():
        if place in sequences:
            images[place] = lineup.image_of(sequences[place])
        elif place[0] in changes:
            images[place] = options.image(source)
        elif source in renewed:
            images[place] = options.image(renewed[source])
        else:
            images[place] = _kept(source, options, has_new_layer)
    candidates = {name: images["candidates", name] for name in values["candidates"]}
    b = candidates[selected] if b_follows else images.get(B)
    if "image_b" in changes and not _share_pixels(b, candidates.get(selected)):
        selected = None
    return values | {
        "_lineup": lineup,
        "frames": lineup.names,
        "frame": lineup.index,
        "image_a": images.get(A),
        "candidates": candidates,
        "image_b": b,
        "selected": selected,
    }
