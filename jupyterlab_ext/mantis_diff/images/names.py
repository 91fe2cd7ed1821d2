"""File names: their natural order, and which of two lists' names mean the same image."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Collection
from contextlib import suppress
from typing import NamedTuple
from urllib.parse import unquote

_SAME_SUFFIX = {".jpeg": ".jpg", ".jpe": ".jpg", ".jfif": ".jpg", ".tiff": ".tif"}
# The number in "frame.0001" is not a suffix. A converter may leave two, as in "frame.exr.png".
_SUFFIXES = re.compile(r"(\.(png|jpe?g|tiff?|exr|hdr))?\.[a-z][a-z0-9]{0,4}$", re.IGNORECASE)
# Characters that Windows forbids, the private ones that Samba and WSL use instead, and spaces.
_REPLACED_IN_COPYING = re.compile(r'[\s_<>:"|?*\uf000-\uf0ff]+')


class Matches(NamedTuple):
    partners: dict[str, str]
    """For each name of A that has one, its partner in B."""
    rivals: tuple[dict[str, list[str]], dict[str, list[str]]]
    """For A and for B: each name that matched ambiguously, and the names that it could match."""


def natural_order(name: str) -> tuple[list[str | int], str]:
    """A key that puts frame 2 before frame 10."""
    parts = re.split("([0-9]+)", name)
    return [int(part) if index % 2 else part for index, part in enumerate(parts)], name


def _composed(name: str) -> str:
    """Normalizes accents, which macOS stores separately, and the backslashes of Windows zips."""
    return unicodedata.normalize("NFC", name).replace("\\", "/")


def _caseless(name: str) -> str:
    stem, dot, suffix = _composed(name.casefold()).rpartition(".")
    return stem + _SAME_SUFFIX.get(dot + suffix, dot + suffix)


def _decoded(name: str) -> str:
    """Undoes a URL's escapes, and the usual mistakes about a name's encoding."""
    name = unquote(name)
    for taken_for in ("cp1252", "cp437"):
        with suppress(UnicodeError):
            return name.encode(taken_for).decode()
    with suppress(UnicodeError):  # Bytes that were not UTF-8.
        return name.encode("ascii", "surrogateescape").decode("cp1252")
    return name


def _plainest(name: str) -> str:
    name = _caseless(unicodedata.normalize("NFKC", _decoded(name)))
    unpadded = re.sub(r"(?<![0-9])(?<![0-9]\.)0+(?=[0-9])", "", name)  # 0.05 is not 0.5.
    return _REPLACED_IN_COPYING.sub("_", unpadded)


def _stem(name: str) -> str:
    return _SUFFIXES.sub("", name)


_SPELLINGS: tuple[Callable[[str], str], ...] = (
    _composed,
    _caseless,
    lambda name: _stem(_composed(name)),
    lambda name: _stem(_caseless(name)),
    _plainest,
    lambda name: _stem(_plainest(name)),
)
"""Ways to normalize a name, from the strictest to the loosest."""


def match_names(a: Collection[str], b: Collection[str]) -> Matches:
    """Pairs equal names, and then those that are each other's only match in a looser spelling."""
    partners = {name: name for name in set(a).intersection(b)}
    left = [set(names).difference(partners) for names in (a, b)]
    rivals: tuple[dict[str, list[str]], dict[str, list[str]]] = ({}, {})
    for spell in _SPELLINGS:
        if not all(left):
            break
        groups: defaultdict[str, tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
        for side, names in enumerate(left):
            for name in names:
                groups[spell(name)][side].append(name)
        for in_a, in_b in groups.values():
            if len(in_a) == len(in_b) == 1:
                partners[in_a[0]] = in_b[0]
                left[0].remove(in_a[0])
                left[1].remove(in_b[0])
            elif in_a and in_b:
                rivals[0].update(dict.fromkeys(in_a, sorted(in_b)))
                rivals[1].update(dict.fromkeys(in_b, sorted(in_a)))
    return Matches(partners, rivals)
