"""The result of a comparison."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from html import escape
from typing import Any

from .definition import Map, Score

_NOT_SCALARS = ("max_abs_at", "ssim_map", "flip_map", "notes", "method", "_others", "_other_maps")


@dataclass(frozen=True, kw_only=True, repr=False)
class Metrics:
    """How B differs from A, in units where white is 1. A metric that was not requested is None."""

    identical: bool
    """Whether the sizes are equal and no counted sample differs, whatever the threshold."""
    differing: int
    """The number of pixels where any channel, alpha included, is off by more than the threshold."""
    pixels: int
    """The number of pixels that were measured."""
    psnr: float
    """The peak signal-to-noise ratio in dB, with a peak of 1."""
    mae: float
    mse: float
    rmse: float
    max_abs: float
    max_abs_at: tuple[int, int]
    """The (x, y) of the first pixel whose colour is off by `max_abs`."""
    alpha_max_abs: float
    nonfinite: int
    """The number of samples that are NaN or infinite in A, in B or in both."""
    relmse: float | None = None
    smape: float | None = None
    ssim: float | None = None
    flip: float | None = None
    ssim_map: Map | None = field(default=None, compare=False)
    flip_map: Map | None = field(default=None, compare=False)
    notes: tuple[str, ...] = ()
    """Every assumption that was made in reading and pairing the images."""
    method: str = field(default="", compare=False)
    """One sentence that describes how the metrics were computed, for use in a paper."""
    _others: Mapping[str, float | None] = field(default_factory=dict, hash=False)
    """The metrics that have no field above. They are also available as attributes."""
    _other_maps: Mapping[str, Map | None] = field(default_factory=dict, compare=False)

    def __getattr__(self, name: str) -> Any:
        # Use __dict__.get, because the fields do not exist yet while the object is being unpickled.
        for others in (self.__dict__.get("_others", {}), self.__dict__.get("_other_maps", {})):
            if name in others:
                return others[name]
        raise AttributeError(f"'Metrics' object has no attribute {name!r}")

    def as_dict(self) -> dict[str, bool | int | float]:
        """The measured metrics, as a dict of Python scalars.

        `max_abs_at` becomes `max_abs_x` and `max_abs_y`.
        """
        values = {f.name: getattr(self, f.name) for f in fields(self) if f.name not in _NOT_SCALARS}
        values |= self._others
        values["max_abs_x"], values["max_abs_y"] = self.max_abs_at
        return {name: value for name, value in values.items() if value is not None}

    def _rows(self) -> dict[str, str]:
        rows = {
            name: f"{value:.6g}" if isinstance(value, float) else str(value)
            for name, value in self.as_dict().items()
            if name not in ("pixels", "max_abs_x", "max_abs_y")
        }
        share = 100 * self.differing / self.pixels
        # Show three digits, but never round up to 100%.
        percent = f"{share:.3g}" if share < 99.9 else f"{math.floor(share * 10) / 10:g}"
        rows["differing"] += f" of {self.pixels} pixels ({percent}%)"
        rows["psnr"] += " dB"
        if self.max_abs:
            rows["max_abs"] += " at x={}, y={}".format(*self.max_abs_at)
        return rows

    def __repr__(self) -> str:
        lines = [f"  {name:<14} {text}" for name, text in self._rows().items()]
        return "\n".join(["Metrics", *lines, *(f"  note: {note}" for note in self.notes)])

    def _repr_html_(self) -> str:
        left = 'style="text-align:left"'
        rows = [
            f"<th {left}>{escape(name)}</th><td {left}>{text}</td>"
            for name, text in self._rows().items()
        ]
        rows += [f'<td colspan="2" {left}>{escape(note)}</td>' for note in self.notes]
        return "<table>" + "".join(f"<tr>{row}</tr>" for row in rows) + "</table>"


FIELDS = tuple(f.name for f in fields(Metrics))
ROW_KEYS = ("max_abs_x", "max_abs_y", "rank", "name", "frame", "a", "b", "error", "warnings")
"""The keys that tables and batches put in a row in addition to the metrics."""


def metrics_from(scores: Mapping[str, Score | None], **facts: Any) -> Metrics:
    """Builds `Metrics`. A score is None if it was not requested. `facts` are the other fields."""
    values = {name: score and score.value for name, score in scores.items()}
    maps = {f"{name}_map": score and score.map for name, score in scores.items()}
    return Metrics(
        **facts,
        **{name: value for name, value in (values | maps).items() if name in FIELDS},  # type: ignore[arg-type]
        _others={name: value for name, value in values.items() if name not in FIELDS},
        _other_maps={name: value for name, value in maps.items() if name not in FIELDS},
    )
