"""Which names stand for the same layer."""

import re

_MAIN_PICTURE = ("image", "rgba", "page 1")


def is_short_for(wanted: str, layer: str | None) -> bool:
    """Whether `wanted` is the layer's name or its last part, as "depth" is of "View.Depth"."""
    return layer is not None and f".{layer}".lower().endswith(f".{wanted}".lower())


def meaning_of(layer: str) -> str:
    """A common name for layers that formats name differently: the main image, pages and frames."""
    name = re.sub(r"^frame (?=[0-9])", "page ", layer)
    return _MAIN_PICTURE[0] if name in _MAIN_PICTURE else name
