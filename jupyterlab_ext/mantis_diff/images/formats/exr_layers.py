"""Grouping the channels of an EXR file into layers that can be shown."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

_BARE = "rgba"  # The name of the layer whose channels have no prefix.
_BEAUTY_NAMES = ("combined", "beauty", "rgba", "rgb", "final", "composite", "image", "color")
# Names that some renderers give the beauty pass. They must match the whole name.
_RENDERER_NAMES = ("finalimage", "c", "ci", "cf")
_DATA_NAME = re.compile(
    r"mask|matte|occlusion|crypto|depth|normal|motion|velocity|position|(?<![a-z])(ao|id|uv)\d*$"
)
_FLAT_NAME = re.compile(
    r"(.*[^._ -])(?:[_ -]([rgba]|red|green|blue|alpha)|[_ -]?([RGBA]|Red|Green|Blue|Alpha))"
)
_LETTERS = {"red": "r", "green": "g", "blue": "b", "alpha": "a"}


@dataclass(frozen=True)
class Layer:
    name: str
    part: int
    channels: tuple[int | None, ...]
    """The channels' indices in the part, with alpha last. None is a channel of zeros."""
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


def flat_colors(channel_names: Sequence[str]) -> dict[int, tuple[str, str]]:
    """The prefix and letter of each colour channel named without a dot, as in LeR, LeG, LeB."""
    stems: dict[str, dict[str, int]] = {}
    for index, name in enumerate(channel_names):
        if found := _FLAT_NAME.fullmatch(name):
            stems.setdefault(found[1], {})[(found[2] or found[3])[0].upper()] = index
    prefixes = Counter(name.rpartition(".")[0] for name in channel_names)
    colors: dict[int, tuple[str, str]] = {}
    for stem, letters in stems.items():
        if letters.keys() >= set("RGB") and stem not in prefixes:
            outer = stem.rpartition(".")[0]
            prefix = outer if outer and prefixes[outer] == len(letters) else stem
            colors |= {index: (prefix, letter) for letter, index in letters.items()}
    return colors


def _part_layers(part: int, channel_names: Sequence[str]) -> list[Layer]:
    groups: dict[str, dict[int, str]] = {}
    flat = flat_colors(channel_names)
    for index, name in enumerate(channel_names):
        prefix, suffix = flat.get(index) or name.rpartition(".")[::2]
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


def _last_word(layer: Layer) -> str:
    return layer.name.rpartition(".")[2].lower()


def _beauty_rank(layer: Layer) -> tuple[bool, bool, int, bool]:
    last = _last_word(layer)
    words = [last] if last in _BEAUTY_NAMES else re.split(r"[_\s-]", last)
    ranks = [2 * _BEAUTY_NAMES.index(w) + (w != last) for w in words if w in _BEAUTY_NAMES]
    is_data = layer.is_color and bool(_DATA_NAME.search(last))
    return (
        not layer.is_color,
        is_data,
        min(ranks, default=2 * len(_BEAUTY_NAMES)),
        not layer.is_bare,
    )


def default_layer(layers: Sequence[Layer]) -> Layer:
    """The beauty pass, or else the layer that is most likely to be the main image."""
    colors = [layer for layer in layers if layer.is_color]
    if bare := [layer for layer in colors if layer.is_bare and layer.name == _BARE]:
        return bare[0]
    best = min(layers, key=_beauty_rank)
    if best.is_color and _last_word(best) in _BEAUTY_NAMES:
        return best
    return next((layer for layer in colors if _last_word(layer) in _RENDERER_NAMES), best)
