"""The flags that say how to read the images."""

import re
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Sequence

_RANGE_FLAG = "--data-range"
_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)(e[-+]?[0-9]+)?", re.IGNORECASE)


def data_range(text: str) -> float | tuple[float, ...]:
    try:
        ends = tuple(map(float, re.split(r"\s*(?:,|:|\.\.)\s*|\s+", text.strip("()[] "))))
    except ValueError:
        raise ArgumentTypeError(
            f"write WHITE or BLACK,WHITE, as in 255 or -1,1, not {text!r}"
        ) from None
    return ends[0] if len(ends) == 1 else ends


def with_range_joined(words: Sequence[str]) -> list[str]:
    """Joins --data-range to its value.

    Otherwise argparse would read "-1,1" as a flag, and the 1 in "-1 1" as a file.
    """
    joined, rest = [], list(words)
    while rest:
        word = rest.pop(0)
        if word == _RANGE_FLAG and rest and not rest[0].startswith("--"):
            word += f"={rest.pop(0)}"
            if rest and _NUMBER.fullmatch(word.partition("=")[2]) and _NUMBER.fullmatch(rest[0]):
                word += f",{rest.pop(0)}"
        joined.append(word)
    return joined


def add_reading_flags(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("how to read the images")
    add = group.add_mutually_exclusive_group().add_argument
    add("--layer", metavar="NAME", help="compare this layer, page or frame of each file")
    add(
        "--all-layers",
        action="store_true",
        help="check every layer, page and frame against the limits",
    )
    group.add_argument(
        _RANGE_FLAG,
        type=data_range,
        metavar="RANGE",
        help="WHITE or BLACK,WHITE, as in 255 or -1,1, for each image that is not 8-bit",
    )


def flags_for(warning: str) -> str:
    """A sentence with the flags that match the keywords in a warning, or "" if there are none."""
    flags = ["--all-layers"] if "all_layers=" in warning else []
    if re.search(r"(Pass|or) layer=", warning):
        flags.append("--layer NAME")
    if found := re.search(r"Pass data_range=(\(.*?\)|[0-9]*)", warning):
        flags.append(f"{_RANGE_FLAG} {found[1].strip('()').replace(' ', '') or 'WHITE'}")
    return f" On the command line: {' or '.join(flags)}." if flags else ""
