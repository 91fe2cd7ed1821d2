"""The limits that `assert_images_close` and the command line hold a pair to."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

from ..images.option_error import OptionError
from ..records.markup import METRIC_TITLES
from ..records.table import has_stray_nonfinite


@dataclass(frozen=True)
class Limits:
    """With none of them, no pixel may differ."""

    threshold: float = 0
    max_differing: float | None = None
    min_psnr: float | None = None
    min_ssim: float | None = None
    max_flip: float | None = None

    def __post_init__(self) -> None:
        self._require("max_differing", 0, math.inf, "a whole number of pixels from 0 up")
        if self.max_differing and self.max_differing % 1 > 0:
            raise OptionError("max_differing", self.max_differing, "it counts whole pixels")
        self._require("min_psnr", -math.inf, math.inf, "a number of decibels")
        self._require("min_ssim", -1, 1, "a number from -1 to 1")
        self._require("max_flip", 0, 1, "a number from 0 to 1")

    def _require(self, name: str, low: float, high: float, rule: str) -> None:
        value = getattr(self, name)
        if value is not None and not (isinstance(value, Real) and low <= float(value) <= high):
            raise OptionError(name, value, f"it must be {rule}")

    @property
    def on_quality(self) -> dict[str, float]:
        """The limits that were set on means, by metric."""
        limits = {"flip": self.max_flip, "ssim": self.min_ssim, "psnr": self.min_psnr}
        return {metric: limit for metric, limit in limits.items() if limit is not None}

    @property
    def allowed_differing(self) -> float | None:
        """Whoever limits only the quality expects pixels to differ."""
        if self.max_differing is None and (self.threshold or not self.on_quality):
            return 0
        return self.max_differing

    def failures(self, row: Mapping[str, Any]) -> list[str]:
        """Each limit that the metrics in the row go beyond, in words."""
        found, allowed = [], self.allowed_differing
        if allowed is not None and row["differing"] > allowed:
            margin = f" by more than {self.threshold:g}" if self.threshold else ""
            found.append(
                f"{row['differing']:,} of {row['pixels']:,} pixels differ{margin}, "
                f"and the limit is {allowed:,.0f}"
            )
        # Means leave such values out, so a limit on quality alone would let them pass.
        if allowed is None and has_stray_nonfinite(row):
            found.append("one image has NaN or infinite values where the other does not")
        for metric, limit in self.on_quality.items():
            is_within = row[metric] <= limit if metric == "flip" else row[metric] >= limit
            if not is_within:
                bound = "at most" if metric == "flip" else "at least"
                title = METRIC_TITLES[metric]
                found.append(f"{title} is {row[metric]:.7g}, and must be {bound} {limit:.7g}")
        return found
