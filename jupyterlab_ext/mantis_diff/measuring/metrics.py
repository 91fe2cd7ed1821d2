"""The result of a comparison."""

import math
from dataclasses import dataclass, field, fields
from html import escape

import numpy as np
from numpy.typing import NDArray

_NOT_SCALARS = ("max_abs_at", "ssim_map", "flip_map", "notes")


@dataclass(frozen=True, kw_only=True, repr=False)
class Metrics:
    """How B differs from A, in units where white is 1. A metric not asked for is None."""

    identical: bool
    """The sizes are equal and no counted sample differs at all, whatever the threshold."""
    differing: int
    """Pixels where any channel, alpha included, is off by more than the threshold."""
    pixels: int
    """Pixels that counted."""
    psnr: float
    """In dB, with a peak of 1."""
    mae: float
    mse: float
    rmse: float
    max_abs: float
    max_abs_at: tuple[int, int]
    """The (x, y) of the first pixel whose colour is off by `max_abs`."""
    alpha_max_abs: float
    nonfinite: int
    """Samples that are NaN or infinite in A, in B or in both."""
    relmse: float | None = None
    smape: float | None = None
    ssim: float | None = None
    flip: float | None = None
    ssim_map: NDArray[np.float32] | None = field(default=None, compare=False)
    flip_map: NDArray[np.float32] | None = field(default=None, compare=False)
    notes: tuple[str, ...] = ()
    """Every assumption that was made in reading and pairing the images."""

    def as_dict(self) -> dict[str, bool | int | float]:
        """The metrics that were measured, as Python scalars; `max_abs_at` as its x and y."""
        values = {f.name: getattr(self, f.name) for f in fields(self) if f.name not in _NOT_SCALARS}
        values["max_abs_x"], values["max_abs_y"] = self.max_abs_at
        return {name: value for name, value in values.items() if value is not None}

    def _rows(self) -> dict[str, str]:
        rows = {
            name: f"{value:.6g}" if isinstance(value, float) else str(value)
            for name, value in self.as_dict().items()
            if name not in ("pixels", "max_abs_x", "max_abs_y")
        }
        share = 100 * self.differing / self.pixels
        # Three digits, without rounding up to "all of them".
        percent = f"{share:.3g}" if share < 99.9 else f"{math.floor(share * 10) / 10:g}"
        rows["differing"] += f" of {self.pixels} pixels ({percent}%)"
        rows["psnr"] += " dB"
        if self.max_abs:
            rows["max_abs"] += " at x={}, y={}".format(*self.max_abs_at)
        return rows

    def __repr__(self) -> str:
        lines = [f"  {name:<15}{text}" for name, text in self._rows().items()]
        return "\n".join(["Metrics", *lines, *(f"  note: {note}" for note in self.notes)])

    def _repr_html_(self) -> str:
        left = 'style="text-align:left"'
        rows = [
            f"<th {left}>{name}</th><td {left}>{text}</td>" for name, text in self._rows().items()
        ]
        rows += [f'<td colspan="2" {left}>{escape(note)}</td>' for note in self.notes]
        return "<table>" + "".join(f"<tr>{row}</tr>" for row in rows) + "</table>"
