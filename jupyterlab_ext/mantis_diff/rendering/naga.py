"""Reads the report of wgpu's shader compiler, which comes as text drawn for a terminal."""

import re
from typing import Any

_HEADLINE = re.compile(r"Shader (?:'.*?' parsing|validation) error: (.*)")
_PLACE = re.compile(r"┌─ \w*:(\d+):(\d+)")
_SOURCE_LINE = re.compile(r" *(\d+) │ ")
_UNDERLINE = re.compile(r" *│ ([ │]*)\^+ ?(.*)")
_NOTE = re.compile(r"^ *= (?:note: )?(.+)", re.MULTILINE)
_SCALAR = re.compile(r"Scalar \{ kind: (\w+), width: \d+ \}")
_SCALARS = {"Float": "f32", "Sint": "i32", "Uint": "u32", "Bool": "bool"}
_SIZES = {"Bi": "2", "Tri": "3", "Quad": "4"}
# Validation speaks of the compiler's own tables and types; these put it in the author's terms.
_PLAINER: tuple[tuple[str, Any], ...] = (
    (
        r"(Function \S+|Entry point) \S+( at \w+)? is invalid: |Expression \S+ is invalid: ",
        "",
    ),
    (r"Scalar\((\w+)\)", r"\1"),
    (r"Vector \{ size: (\w+), scalar: (\w+) \}", r"vec\1<\2>"),
    (r"Matrix \{ columns: (\w+), rows: (\w+), scalar: (\w+) \}", r"mat\1x\2<\3>"),
    (r"(?<=vec|mat)(Bi|Tri|Quad)|(?<=x)(Bi|Tri|Quad)(?=<)", lambda size: _SIZES[size[0]]),
    (r"\[\d+\] \(of type (.*?)\)", r"\1"),
    (r"The `return` expression None does not match .*", "a path ends without a `return` value"),
    (r"Call to \[\d+\] is invalid", "this call is invalid"),
    (r"match the type \[\d+\]", "match the parameter's type"),
    (r" ?(Some\()?\[\d+\]\)?", ""),
)


def _plain(message: str) -> str:
    message = _SCALAR.sub(lambda scalar: _SCALARS.get(scalar[1], scalar[1]), message)
    for pattern, replacement in _PLAINER:
        message = re.sub(pattern, replacement, message)
    return message


def _narrowest_place(report: str) -> tuple[int, int] | None:
    """A validation report opens at the whole function, and underlines the faulty expression."""
    # Where a label spans lines, the source is shifted right to make room for its bracket.
    gutter = 2 if "╭" in report else 0
    line, places = 0, []
    for text in report.splitlines():
        if source := _SOURCE_LINE.match(text):
            line = int(source[1])
        elif underline := _UNDERLINE.match(text):
            places.append((line, len(underline[1]) - gutter + 1))
    return places[-1] if places else None


def read_complaint(report: str) -> dict[str, Any]:
    """A diagnostic: line, column and message. Line 0 means that the report names no place."""
    headline = _HEADLINE.search(report)
    if not headline:
        causes = report.partition("Pipeline")[2].splitlines()[1:] or report.splitlines()
        return {"line": 0, "column": 0, "message": " ".join(" ".join(causes).split())}
    opening = _PLACE.search(report)
    place = (int(opening[1]), int(opening[2])) if opening else (0, 0)
    notes = _NOTE.findall(report)
    if "parsing error" in headline[0]:
        message = "; ".join([headline[1], *notes])
    else:
        place = _narrowest_place(report) or place
        message = _plain(": ".join([headline[1], *notes]))
    return {"line": place[0], "column": place[1], "message": message}
