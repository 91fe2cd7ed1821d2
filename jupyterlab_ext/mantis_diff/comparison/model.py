"""The model behind the widget, the records and the command line."""

from collections.abc import Mapping
from typing import Any

from numpy.typing import DTypeLike

from ..errors import MantisError, ShaderError
from ..images.formats.writing import format_for, write_image
from ..images.paths import FilePath
from ..images.ranges import as_stored_in
from ..images.raster import Pixels
from ..measuring.compare import compare
from ..measuring.metrics import Metrics
from ..measuring.registry import definition_of
from ..measuring.user_metric import Metric
from ..rendering import picture, rules, video
from ..rendering.inputs import InputFinder
from ..rendering.renderer import DEFAULT_TIMEOUT
from ..rendering.routes import Via
from ..rendering.rules import Setting
from . import traits
from .metric_maps import maps_for
from .shaded_images import ShadedImages
from .shots import shots_of
from .shown_error import fitted_scale


class Comparison(ShadedImages):
    """Two images, the candidates for B, the settings that they are drawn with, and the results."""

    region = Setting(None, "None, or x, y, width and height in whole pixels", rules.region)
    shown_metrics = traits.MetricsTrait()

    view_route: picture.Route | None = None
    """The function that draws in a live view, if this comparison can have views."""

    def __init__(
        self,
        image_a: Any = None,
        image_b: Any = None,
        *,
        candidates: Mapping[str, Any] | None = None,
        **settings: Any,
    ) -> None:
        self._is_closed = False
        self.own_metrics: dict[str, Metric] = {}
        """Each `Metric` that has been shown, so that a view can show it again."""
        super().__init__()
        images = {"image_a": image_a, "candidates": candidates, "image_b": image_b}
        self.update(
            **{name: given for name, given in images.items() if given is not None}, **settings
        )

    def detached(self) -> "Comparison":
        """A plain copy that shares the pixels.

        Long work uses one, so that it does not block other threads.
        """
        self.found_inputs()  # Read the layers now, so that all copies share them.
        copy = Comparison()
        copy.view_route, copy.frame_cache = self.view_route, self.frame_cache
        with self.locked():
            self._require_open()
            values = {name: getattr(self, name) for name in copy.step_trait_names()}
        copy._put(values)
        copy._input_finder = self._input_finder.copy_for(copy.shader)
        return copy

    def show_map(self, metric: Metric) -> None:
        """Shows the map of a `Metric` in false colour. The map follows whichever image is B."""
        maps, now = maps_for(metric), self.detached()
        shader = maps.shader_for(now.image_a, now.image_b, now.candidates.values())
        others = [one for one in now.shown_metrics if definition_of(one).name != metric.name]
        with self.step():
            self.set_trait("_metric_maps", maps)
            self.update(shader=shader, scale=1, shown_metrics=[metric, *others])

    def close(self) -> None:
        """Frees the images. The settings stay readable."""
        self._is_closed = True
        self.update(candidates={}, image_a=None, image_b=None, inputs={}, watch=False)
        self._input_finder = InputFinder()
        self.set_trait("_metric_maps", None)

    def capture(
        self,
        *,
        time: float | None = None,
        dtype: DTypeLike | None = None,
        via: Via = "auto",
        timeout: float = DEFAULT_TIMEOUT,
    ) -> Pixels:
        """Returns the shader's output as an H x W x 4 array.

        The array is in A's colour space, and by default has A's dtype. `dtype="float32"` gives the
        shader's own values, neither clamped nor encoded again.

        `via="auto"` tries the kernel's renderer, then a live view, then NumPy, which can draw only
        `rgb-diff`. If there is no real GPU, NumPy is tried first where it is faster.
        """
        now = self.detached()
        if time is not None:
            now.time = time
        images = now.pair()
        job = picture.capture_job(now.render_settings(), images, dtype)
        try:
            pixels = picture.draw(job, images, timeout, via=via, view=self.view_route)
        except ShaderError as error:
            self.note_compiled(now.shader, error)
            raise
        self.note_compiled(now.shader, None)
        return as_stored_in(images[0], pixels) if dtype is None else pixels

    def export(self, path: FilePath) -> None:
        """Writes a capture as PNG, EXR or TIFF, tagged with A's colour space.

        The path's suffix chooses the format.
        """
        format_for(path)
        images = self.pair()
        # In a file, white is the full scale of the dtype, whatever A's range is.
        dtype = images[0].pixels.dtype if images[0] and images[0].data_range else None
        write_image(path, self.capture(dtype=dtype), *picture.output_tags(images))

    def record(
        self,
        path: FilePath,
        seconds: float = 5,
        fps: float = 30,
        *,
        sweep: bool = True,
        frames: bool = True,
        timeout: float = DEFAULT_TIMEOUT,
    ) -> None:
        """Writes an mp4 video in which frame i shows the time i / fps.

        This needs the `video` extra, but no browser. With `sweep`, a shader parameter named
        `progress` runs from 0 at the first frame to 1 at the last. If the comparison has frames,
        the video shows each once and `seconds` is ignored. Pass `frames=False` to record only the
        current frame. `timeout` applies to each frame.
        """
        now = self.detached()
        settings, shots = now.render_settings(), shots_of(now, frames)
        video.record(path, settings, shots, seconds=seconds, fps=fps, sweep=sweep, timeout=timeout)

    def metrics(self, **options: Any) -> Metrics:
        """Runs `compare` on A and B with these options, and returns its `Metrics`."""
        now = self.detached()
        return compare(now.image_a, now.image_b, **options)

    def fit_scale(self) -> float:
        """Sets `scale` so that the current error is easy to see, and returns it.

        It uses the error that the shader computes, within `region` if that is set. If there is no
        error, the scale does not change.
        """
        if (scale := fitted_scale(self.detached())) is not None:
            self.scale = scale
        return float(self.scale)

    def _require_open(self) -> None:
        if self._is_closed:
            raise MantisError("This widget was closed, and its images are gone. Make a new one.")

    def _follow(self, name: str) -> None:
        super()._follow(name)
        if name == "shown_metrics":
            own = (one for one in self.shown_metrics if isinstance(one, Metric))
            self.own_metrics |= {metric.name: metric for metric in own}
