"""The public `Metric`."""

import math
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from ..errors import MantisError
from ..images.arrays import settled, to_numpy
from ..images.image import image_of
from ..images.option_error import OptionError
from ..images.pairing import unit_floats, with_channels
from ..images.raster import Pixels
from ..notes import warnings_held
from .builtin import builtin_metrics
from .definition import MetricDefinition, Score
from .measured_pair import MeasuredPair
from .metrics import FIELDS, ROW_KEYS


@dataclass(frozen=True, eq=False, repr=False)
class Metric:
    """A metric of your own. Use it wherever you can give a metric's name.

    Args:
        name: its title, and its key in `Metrics.as_dict` and in tables.
        function: takes A and B as H x W x 3 float32 arrays of the measured values, and returns a
            number or an H x W map. A batch may call it from several threads.
        shader: a shader's text, to use instead of a function. The metric is the mean of its three
            colour channels, computed on the stored values at a scale of 1.
        higher_is_better: whether a higher value is better. Ranking and limits use this.
    """

    name: str
    function: Callable[[Pixels, Pixels], Any] | None = None
    _: KW_ONLY
    shader: str | None = None
    higher_is_better: bool = False

    def __post_init__(self) -> None:
        if not (isinstance(self.name, str) and self.name.strip() and self.name.isprintable()):
            raise OptionError("name", self.name, 'give the metric a name, such as "lpips"')
        if self.name.lower() in {*builtin_metrics(), *FIELDS, *ROW_KEYS}:
            raise OptionError("name", self.name, "results already use it, so choose another")
        if (self.function is None) == (self.shader is None):
            raise OptionError("function", self.function, "give either a function or shader=")
        if self.shader is None and not callable(self.function):
            rule = "it must be a function of two arrays; pass a shader's text as shader="
            raise OptionError("function", self.function, rule)
        if not isinstance(self.shader, str | None):
            raise OptionError("shader", self.shader, "it must be the shader's text")
        if not isinstance(self.higher_is_better, bool | np.bool_):
            raise OptionError("higher_is_better", self.higher_is_better, "give True or False")

    def __repr__(self) -> str:
        return f"<Metric {self.name!r}, {_direction(self)}>"

    def _by_shader(self, pair: MeasuredPair) -> Score:
        from ..rendering.picture import render  # It loads the planner.

        a, b = (image_of(settled(image, copy=False)) for image in pair.stored.cut)
        with warnings_held():  # `compare` issues the same warnings.
            output = render(a, b, shader=self.shader, scale=1, linear=False, dtype="float32")
        with np.errstate(all="ignore"):
            values = output[..., :3].mean(axis=2, dtype=np.float64)
        method = f"{self.name} is the mean of a shader's output on the stored values"
        return _score_of_map(pair.stored, values)._replace(method=method)

    def _by_function(self, pair: MeasuredPair) -> Score:
        a, b = pair.colors
        result = self._call(a, b)
        if result.shape:
            return _score_of_map(pair, result)
        # A single number cannot be split by pixel, so measure the region separately.
        if a[pair.region].shape != a.shape:
            result = self._call(a[pair.region], b[pair.region])
        note = f"{self.name} gives one number and no map, so the mask does not apply to it."
        return Score(float(result.mean()), notes=() if pair.area.mask is None else (note,))

    def _call(self, a: Pixels, b: Pixels) -> Pixels:
        """Calls the function, and returns its number or its H x W map."""
        assert self.function is not None
        with np.errstate(over="ignore"):
            # Copies, since the function may write to them.
            images = [np.array(with_channels(unit_floats(x), 3), order="C") for x in (a, b)]
        try:
            given = self.function(*images)
            result = to_numpy(given)
        except Exception as error:
            cause = f"{type(error).__name__}: {error}"
            raise MantisError(f"The metric {self.name!r} raised {cause}") from error
        size, is_numeric = a.shape[:2], result.dtype.kind in "buif"
        if is_numeric and result.size == 1 and result.shape != size:
            return result.reshape(())
        if is_numeric and result.squeeze().shape == tuple(side for side in size if side != 1):
            return result.reshape(size)
        found = f"an array of shape {result.shape}" if is_numeric else f"{given!r:.60}"
        raise MantisError(
            f"The metric {self.name!r} gave {found}. It must give one number, or a map of shape "
            f"{size}, such as the mean over the channels."
        )


def _direction(metric: Metric) -> str:
    return f"{'higher' if metric.higher_is_better else 'lower'} is better"


def own_definition(metric: Metric) -> MetricDefinition:
    return MetricDefinition(
        name=metric.name,
        title=metric.name,
        description=f"Your own metric; {_direction(metric)}",
        measure=metric._by_shader if metric.function is None else metric._by_function,
        higher_is_better=bool(metric.higher_is_better),
        bounds=(-math.inf, math.inf),
    )


def _score_of_map(pair: MeasuredPair, values: Pixels) -> Score:
    """The mean of a map, without the pixels that are not finite in the images.

    Any other NaN in the map makes the score NaN.
    """
    a, b = pair.colors
    kept = np.asarray((np.isfinite(a) & np.isfinite(b)).all(axis=2))
    if pair.counted is not None:
        kept &= pair.counted
    with np.errstate(all="ignore"):
        mean = values.mean(dtype=np.float64, where=kept) if kept.any() else math.nan
        return Score(float(mean), values.astype(np.float32))
