"""Which layers of different files are the same thing."""

import re

_MAIN_PICTURE = ("image", "rgba", "page 1")


def meaning_of(layer: str) -> str:
    """A common name for layers that formats name differently: the main image, pages and frames."""
    name = re.sub(r"^frame (?=[0-9])", "page ", layer)
    return _MAIN_PICTURE[0] if name in _MAIN_PICTURE else name
