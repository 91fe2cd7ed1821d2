"""Grouping the channels of an EXR file into layers that can be shown."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ...errors import ImageError

_BARE = "rgba"  # The name of the layer whose channels have no prefix.
_BEAUTY_NAMES = ("combined", "beauty", "rgba", "rgb", "final", "composite", "image", "color")
_LETTERS = {"red": "r", "green": "g", "blue": "b", "alpha": "a"}


@dataclass(frozen=True)
class Layer:
    name: str
    part: int
    channels: tuple[int | None, ...]
    """Indices in the part, alpha last. None is a channel of zeros."""
    is_color: bool = False
    is_bare: bool = False


def _take(pool: dict[str, int], letters: str) -> list[int | None] | None:
    if sum(letter in pool for letter in letters) < 2:
        return None
    return [pool.pop(letter, None) for letter in letters]


def _group_layers(part: int, prefix: str, members: dict[int, str]) -> Iterator[Layer]:
    """One layer of the channels that belong together, and one for each channel left over."""
    pool: dict[str, int] = {}
    for index, suffix in members.items():
        pool.setdefault(_LETTERS.get(suffix.lower(), suffix.lower()), index)
    channels = _take(pool, "rgb")
    is_color = channels is not None
    if not channels and (prefix or "x" in pool or "u" in pool):
        channels = _take(pool, "xyz") or _take(pool, "uvw")
    if not channels:
        others = [index for letter, index in pool.items() if letter != "a"]
        if "y" in pool or len(others) == 1:
            channels = [pool.get("y", others[0])]
        elif prefix and len(others) in (2, 3):
            channels = [*others, None][:3]
    if channels and "a" in pool:
        channels.append(pool["a"])
    if channels:
        yield Layer(prefix or _BARE, part, tuple(channels), is_color, is_bare=not prefix)
    for index, suffix in members.items():
        if index not in (channels or ()):
            yield Layer(f"{prefix}.{suffix}" if prefix else suffix, part, (index,))


def _part_layers(part: int, channel_names: Sequence[str]) -> list[Layer]:
    groups: dict[str, dict[int, str]] = {}
    for index, name in enumerate(channel_names):
        prefix, _, suffix = name.rpartition(".")
        groups.setdefault(prefix, {})[index] = suffix
    layers = []
    for prefix, members in groups.items():
        for layer in _group_layers(part, prefix, members):
            is_lone = layer.is_bare and len(layer.channels) == 1
            layers.append(
                replace(layer, name=members[layer.channels[0] or 0]) if is_lone else layer
            )
    return layers


def find_layers(parts: Sequence[tuple[str, Sequence[str]]]) -> list[Layer]:
    """The layers of a file, given each part's name and channel names. Their names are unique."""
    found: dict[str, Layer] = {}
    for part, (part_name, channel_names) in enumerate(parts):
        layers = _part_layers(part, channel_names)
        for layer in layers:
            name = layer.name
            if len(parts) > 1 and part_name and (layer.is_bare or len(layers) == 1):
                name = part_name
            while name in found:
                name = f"{part_name or part}.{name}"
            found[name] = replace(layer, name=name)
    return list(found.values())


def _beauty_rank(layer: Layer) -> tuple[bool, int, bool]:
    last = layer.name.rpartition(".")[2].lower()
    words = [last] if last in _BEAUTY_NAMES else re.split(r"[_\s-]", last)
    ranks = [2 * _BEAUTY_NAMES.index(w) + (w != last) for w in words if w in _BEAUTY_NAMES]
    return not layer.is_color, min(ranks, default=2 * len(_BEAUTY_NAMES)), not layer.is_bare


def choose_layer(layers: Sequence[Layer], wanted: str | None) -> Layer:
    """The layer of that name, or of that ending where only one fits; by default the beauty."""
    if wanted is None:
        bare = [layer for layer in layers if layer.is_bare and layer.name == _BARE]
        return next((layer for layer in bare if layer.is_color), min(layers, key=_beauty_rank))
    matches = [layer for layer in layers if layer.name == wanted] or [
        layer for layer in layers if f".{layer.name}".lower().endswith(f".{wanted}".lower())
    ]
    if len(matches) != 1:
        names = ", ".join(repr(layer.name) for layer in layers)
        raise ImageError(f"it has no layer named {wanted!r}. Choose one of {names}.")
    return matches[0]
