"""The limits that `assert_images_close` and the command line check a pair against."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

from ..images.option_error import OptionError
from ..images.plain import plain
from ..measuring.registry import MetricChoice, definition_of
from ..records.table import has_stray_nonfinite

LIMIT_KEYWORDS = {"max_flip": "flip", "min_ssim": "ssim", "min_psnr": "psnr"}
"""The metrics whose limits have their own keyword and flag.

Results are ranked by the first of these that has a limit.
"""


def _require(option: str, value: object, low: float, high: float, rule: str) -> None:
    if not (isinstance(value, Real) and low <= float(value) <= high):
        raise OptionError(option, value, f"it must be {rule}")


def _checked_limit(option: str, choice: MetricChoice, limit: Any) -> float:
    metric, limit = definition_of(choice), plain(limit)
    low, high = metric.bounds
    rule = f"a number of {metric.unit}" if metric.unit else "a number"
    if math.isfinite(low):
        rule += f" from {low:g} " + (f"to {high:g}" if math.isfinite(high) else "up")
    _require(option, limit, low, high, rule)
    return float(limit)


@dataclass(frozen=True)
class Limits:
    """The limits for a pair. If none is set, no pixel may differ."""

    threshold: float = 0
    max_differing: float | None = None
    on_quality: Mapping[MetricChoice, float] = field(default_factory=dict)
    """The worst value that passes, by metric."""

    @classmethod
    def checked(
        cls, threshold: Any = 0, max_differing: Any = None, limits: Any = None, **keywords: Any
    ) -> "Limits":
        """Validates the user's limits.

        `keywords` are those of `LIMIT_KEYWORDS`, and None means no limit.
        """
        max_differing = plain(max_differing)
        if max_differing is not None:
            rule = "a whole number of pixels from 0 up"
            _require("max_differing", max_differing, 0, math.inf, rule)
            if max_differing % 1 > 0:
                raise OptionError("max_differing", max_differing, "it counts whole pixels")
        on_quality: dict[MetricChoice, float] = {
            name: _checked_limit(keyword, name, keywords[keyword])
            for keyword, name in LIMIT_KEYWORDS.items()
            if keywords.get(keyword) is not None
        }
        if not isinstance(limits, Mapping | None):
            raise OptionError("limits", limits, 'give a dict, such as {"ms_ssim": 0.98}')
        for choice, limit in (limits or {}).items():
            name = definition_of(choice, "limits").name
            if any(definition_of(other).name == name for other in on_quality):
                raise OptionError("limits", name, "this metric has two limits; give one")
            on_quality[choice] = _checked_limit(f"limits[{name!r}]", choice, limit)
        return cls(plain(threshold), max_differing, on_quality)

    @property
    def allowed_differing(self) -> float | None:
        """How many pixels may differ, or None for any number.

        A user who sets limits only on metrics expects pixels to differ.
        """
        if self.max_differing is None and (self.threshold or not self.on_quality):
            return 0
        return self.max_differing

    def failures(self, row: Mapping[str, Any]) -> list[str]:
        """A description of each limit that the row's metrics exceed."""
        found, allowed = [], self.allowed_differing
        if allowed is not None and row["differing"] > allowed:
            margin = f" by more than {self.threshold:g}" if self.threshold else ""
            found.append(
                f"{row['differing']:,} of {row['pixels']:,} pixels differ{margin}, "
                f"and the limit is {allowed:,.0f}"
            )
        has_no_limit = not (self.threshold or self.on_quality) and self.max_differing is None
        if has_no_limit and not found and not row["identical"]:
            found.append(
                "the stored values differ; set max_differing to 0 to check only the measured ones"
            )
        # Means leave out NaN and infinity, so a limit on a metric alone would let them pass.
        if allowed is None and has_stray_nonfinite(row):
            found.append("one image has NaN or infinite values where the other does not")
        for choice, limit in self.on_quality.items():
            metric = definition_of(choice)
            value = row[metric.name]
            if not metric.is_within(value, limit):
                bound = "at least" if metric.higher_is_better else "at most"
                found.append(f"{metric.title} is {value:.7g}, and must be {bound} {limit:.7g}")
        return found
