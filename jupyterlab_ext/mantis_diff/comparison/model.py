"""The model behind the widget, the records and the command line."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any, Literal

from numpy.typing import DTypeLike
from traitlets import observe, validate

from ..errors import MantisError, NoRendererError, RenderError, ShaderError
from ..frames.cache import FrameCache
from ..frames.sequence import Frames
from ..images.formats.writing import format_for, write_image
from ..images.image import Image, absence_of, raster_of
from ..images.pair_options import at_layer
from ..images.pair_warnings import pair_warnings
from ..images.pairing import pair, pair_both
from ..images.paths import FilePath
from ..images.ranges import as_stored_in
from ..images.raster import Pixels, Raster
from ..json_object import JsonObject
from ..measuring.compare import compare
from ..measuring.metrics import Metrics
from ..measuring.registry import definition_of
from ..measuring.user_metric import Metric
from ..notes import warn_about
from ..private_names import has_observers
from ..rendering import picture, planner, rules, video
from ..rendering.display.value_range import Range, value_range
from ..rendering.inputs import FoundInputs, InputFinder, describe_inputs, require_inputs
from ..rendering.renderer import DEFAULT_TIMEOUT
from ..rendering.routes import Via
from ..rendering.rules import Setting
from ..rendering.settings import Settings
from . import traits
from .frame_notes import pairing_notes, unreadable_notes
from .lineup import Lineup
from .metric_maps import MetricMaps, map_inputs, maps_for
from .reading import READING_TRAITS, read_together
from .shots import shots_of
from .shown_error import fitted_scale
from .watching import Watcher

Side = Literal["a", "b"]
_SET_BY_READING = ("_lineup", "frames", "selected")


def _raster(image: Image | None) -> Raster | None:
    return None if image is None else raster_of(image, copy=False)


class Comparison(Settings):
    """Two images, the candidates for B, and the settings that they are drawn with."""

    image_a = traits.ImageTrait()
    image_b = traits.ImageTrait()
    candidates = traits.CandidatesTrait()
    inputs = traits.InputsTrait()
    layer = traits.LayerTrait().tag(sync=True)
    data_range = traits.RangeTrait()
    selected = Setting(
        None,
        "None or a candidate's name",
        lambda name: None if name is None else traits.candidate_name(name),
    )
    region = Setting(None, "None, or x, y, width and height in whole pixels", rules.region)
    frames = traits.DerivedTrait[tuple[str, ...]](()).tag(sync=True)
    frame = traits.FrameTrait().tag(sync=True)
    watch = traits.WatchTrait()
    _lineup = traits.DerivedTrait(Lineup())
    _metric_maps = traits.DerivedTrait[MetricMaps | None](None)
    _watch_problems = traits.DerivedTrait[tuple[str, ...]](())
    shown_metrics = traits.MetricsTrait()
    diagnostics = traits.DiagnosticsTrait()

    view_route: picture.Route | None = None
    """Draws in a live view, where there can be one."""

    def __init__(
        self,
        image_a: Any = None,
        image_b: Any = None,
        *,
        candidates: Mapping[str, Any] | None = None,
        **settings: Any,
    ) -> None:
        self._checked: tuple[object, ShaderError | None] = (None, None)
        self._input_finder = InputFinder()
        self._is_closed = False
        self._watcher: Watcher | None = None
        self.frame_cache = FrameCache()
        self.own_metrics: dict[str, Metric] = {}
        """Each `Metric` that has been shown, so that a view can show it again."""
        super().__init__()
        images = {"image_a": image_a, "candidates": candidates, "image_b": image_b}
        self.update(
            **{name: given for name, given in images.items() if given is not None}, **settings
        )

    def update(self, /, **settings: Any) -> None:
        """Sets keywords in one step. Files are read before it, and an error changes nothing."""
        changes = {
            name: getattr(type(self), name).validate(self, settings.pop(name))
            for name in READING_TRAITS
            if name in settings
        }
        if changes:
            self._read_and_set(changes, settings, {})
        else:
            super().update(**settings)

    def renew(self, renewed: Mapping[Any, Any], frame: str | None) -> None:
        """Takes what has changed on disk: new images and sequences, by those they replace."""
        self._read_and_set({} if frame is None else {"frame": frame}, {}, renewed)

    def reading_values(self) -> dict[str, Any]:
        """All that decides which images are shown, as it is at one moment."""
        with self.locked():
            return {name: getattr(self, name) for name in (*READING_TRAITS, *_SET_BY_READING)}

    def _read_and_set(
        self, changes: Mapping[str, Any], settings: Mapping[str, Any], renewed: Mapping[Any, Any]
    ) -> None:
        while True:  # Again, if another thread changes something while files are read.
            with self.locked():
                now, is_whole_step = self.reading_values(), self._notices is None
            values = read_together(now, changes, self.frame_cache, renewed)
            if "image_a" in values:
                self._input_finder.layers_of(values["image_a"], self.shader, self.inputs)
            after = now | values  # A user's metric may be slow, so it too runs before the step.
            for image in (after["image_b"], *after["candidates"].values()):
                map_inputs(self._metric_maps, self.shader, after["image_a"], image)
            with self.step():
                if all(getattr(self, name) is now[name] for name in now.keys() - changes.keys()):
                    with self.cross_validation_lock:
                        for name, value in values.items():
                            if name in changes or value != now[name]:
                                getattr(type(self), name).keep(self, value)
                    super().update(**settings)
                    break
        if is_whole_step:
            has_new_frames = values["_lineup"].rows is not now["_lineup"].rows
            warn_about(pairing_notes(values) if has_new_frames else ())
            warn_about([*unreadable_notes(values["_lineup"]), *pair_warnings(*self.present_pair())])

    def detached(self) -> "Comparison":
        """A plain copy that shares the pixels. Long work reads one, as other threads go on."""
        self.found_inputs()  # Read here, the layers serve every copy.
        copy = Comparison()
        copy.view_route, copy.frame_cache = self.view_route, self.frame_cache
        with self.locked():
            self._require_open()
            values = {name: getattr(self, name) for name in copy.step_trait_names()}
        copy._put(values)
        copy._input_finder = self._input_finder.copy_for(copy.shader)
        return copy

    def pair(self) -> picture.ImagePair:
        """A and B, made ready to stand beside each other."""
        with self.locked():
            a, b = self.image_a, self.image_b
        return pair(_raster(a), _raster(b))

    def present_pair(self) -> picture.ImagePair:
        """The same, with None for a frame that is missing or cannot be read."""
        with self.locked():
            a, b = (None if absence_of(x) else x for x in (self.image_a, self.image_b))
        return pair(_raster(a), _raster(b))

    @property
    def lineup(self) -> Lineup:
        return self._lineup

    def source_of(self, image: Image | None, **options: Any) -> Image | Frames:
        """One of the comparison's images, or the sequence behind it, under more `Image` options."""
        sequence = self.lineup.sequence_of(image)
        return Image(image, **options) if sequence is None else Frames(sequence, **options)

    def note_watched(self, problems: tuple[str, ...]) -> None:
        self.set_trait("_watch_problems", problems)

    def frame_notes(self) -> list[str]:
        """What was passed over or cannot be read, in the frames and in the watched files."""
        with self.locked():
            values, problems = self.reading_values(), self._watch_problems or ()
        return [*pairing_notes(values), *unreadable_notes(values["_lineup"]), *problems]

    def found_inputs(self) -> FoundInputs:
        with self.locked():
            a, shader, given = self.image_a, self.shader, self.inputs
            b = self.image_b
        return self._input_finder.find(a, shader, given) | self.inputs_for(b)

    def inputs_for(self, b: Image | None) -> FoundInputs:
        """The inputs that depend on which image is B."""
        return map_inputs(self._metric_maps, self.shader, self.image_a, b)

    def show_map(self, metric: Metric) -> None:
        """Draws the map of a `Metric` in false colour, for whichever image is B, from now on."""
        maps, now = maps_for(metric), self.detached()
        shader = maps.shader_for(now.image_a, now.image_b, now.candidates.values())
        others = [one for one in now.shown_metrics if definition_of(one).name != metric.name]
        with self.step():
            self.set_trait("_metric_maps", maps)
            self.update(shader=shader, scale=1, shown_metrics=[metric, *others])

    def render_settings(self) -> JsonObject:
        return super().render_settings() | {"inputs": describe_inputs(self.found_inputs())}

    def rasters(self) -> Iterator[Raster]:
        """Every image that a view may ask for."""
        for image in (self.image_a, self.image_b, *self.candidates.values()):
            if raster := _raster(image):
                yield raster
        for inputs in (self.found_inputs(), *map(self.inputs_for, self.candidates.values())):
            yield from (found for found in inputs.values() if isinstance(found, Raster))

    def value_range(self) -> Range | None:
        """That of A, B and all candidates together, as A stores values."""
        with self.locked():
            shown = [image for image in self.present_pair() if image]
            others = [_raster(image) for image in self.candidates.values() if not absence_of(image)]
        paired = (pair_both(shown[0], image)[1] for image in others if shown and image)
        return value_range([*shown, *paired])

    def swap(self) -> None:
        with self.step():
            self.update(image_a=self.image_b, image_b=self.image_a)

    def add_candidate(self, name: str, source: Any) -> None:
        self.candidates = {**self.candidates, traits.candidate_name(name): source}

    def replace_image(self, side: Side, source: Any) -> None:
        setattr(self, f"image_{side}", source)

    def choose_layer(self, side: Side | None, layer: str | None) -> None:
        """Of one side, which sets `layer` to None, or else of every image."""
        if side is None:
            self.layer = layer
            return
        now = self.detached()
        image = getattr(now, f"image_{side}")
        other: Image | Frames = at_layer(image, layer or "")
        if image in now.lineup.shown:
            other = now.source_of(image, layer=layer)
        if side == "b" and now.selected is not None:
            self.update(candidates={**now.candidates, now.selected: other})
        else:
            self.replace_image(side, other)

    def close(self) -> None:
        """Lets go of the images. The settings stay readable."""
        self._is_closed = True
        self.update(candidates={}, image_a=None, image_b=None, inputs={}, watch=False)
        self._input_finder = InputFinder()
        self.set_trait("_metric_maps", None)

    @property
    def wgsl(self) -> str:
        """The shader as WGSL: for Metal, its translation."""
        return str(planner.call("translate", self.shader, source=self.shader))

    def capture(
        self,
        *,
        time: float | None = None,
        dtype: DTypeLike | None = None,
        via: Via = "auto",
        timeout: float = DEFAULT_TIMEOUT,
    ) -> Pixels:
        """The shader's output as an H x W x 4 array, in A's colour space and by default A's dtype.

        `dtype="float32"` gives the shader's own values, unclamped and not re-encoded.
        `via="auto"` tries the kernel's renderer, then a live view, then NumPy for `rgb-diff`.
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
        """Writes a capture as PNG, EXR or TIFF, by the suffix, tagged with A's colour space."""
        format_for(path)
        images = self.pair()
        # A file's white is its type's own, whatever A's range.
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
        """Writes an mp4 whose frame i shows time i / fps. Needs the extra `video`, and no browser.

        With `sweep`, a declared parameter `progress` runs from 0 at the first frame to 1 at the
        last. If the comparison has frames, the video shows each once and `seconds` is not used;
        `frames=False` keeps to the one on show. `timeout` is for each frame.
        """
        now = self.detached()
        settings, shots = now.render_settings(), shots_of(now, frames)
        video.record(path, settings, shots, seconds=seconds, fps=fps, sweep=sweep, timeout=timeout)

    def metrics(self, **options: Any) -> Metrics:
        """`compare` on A and B."""
        now = self.detached()
        return compare(now.image_a, now.image_b, **options)

    def fit_scale(self) -> float:
        """Sets `scale` so that the present error is plain to see, and returns it.

        It goes by the shader's own error, within `region` if that is set. Where there is no error,
        the scale stays as it is.
        """
        if (scale := fitted_scale(self.detached())) is not None:
            self.scale = scale
        return float(self.scale)

    def check_shader(self) -> ShaderError | None:
        """The shader's error, if any compiler can tell."""
        settings = self.render_settings()
        shader = settings["shader"]
        if self._checked[0] != self._what_is_checked():
            try:
                require_inputs(shader, self.found_inputs(), _raster(self.image_a))
                with suppress(NoRendererError):
                    picture.compile_only(settings)
            except ShaderError as error:
                self.note_compiled(shader, error)
            else:
                self.note_compiled(shader, None)
        return self._checked[1]

    def note_compiled(self, shader: str, error: ShaderError | None) -> None:
        """Takes what a compiler said of `shader`, unless the text has changed since."""
        with self.step():
            if shader == self.shader:
                # A copy: the original's traceback would keep the images alive.
                self._checked = (self._what_is_checked(), error and ShaderError(*error.args))
                keys = ("line", "column", "message")
                found = [{key: getattr(error, key) for key in keys}] if error else []
                self.set_trait("diagnostics", found)

    def _what_is_checked(self) -> object:
        """A missing input is an error too, and its message lists A's layers."""
        missing = {name: x for name, x in self.found_inputs().items() if isinstance(x, str)}
        return self.shader, missing, bool(missing) and self.image_a and self.image_a.layers

    def _require_open(self) -> None:
        if self._is_closed:
            raise MantisError("This widget was closed, and its images are gone. Make a new one.")

    def _follow(self, name: str) -> None:
        if name == "shown_metrics":
            own = (one for one in self.shown_metrics if isinstance(one, Metric))
            self.own_metrics |= {metric.name: metric for metric in own}
        if name == "selected" and self.selected is not None and self.selected in self.candidates:
            self.image_b = self.candidates[self.selected]

    def _finish_step(self, values_before: Mapping[str, Any]) -> None:
        if "watch" in values_before:
            if self._watcher:
                self._watcher.stop()
            self._watcher = Watcher(self) if self.watch else None
            self.note_watched(())
        if "_lineup" in values_before and values_before["_lineup"].rows is not self.lineup.rows:
            self.frame_cache.keep_only({x for row in self.lineup.rows for x in row.frames.values()})

    @validate("selected")
    def _require_candidate(self, proposal: JsonObject) -> Any:
        name = proposal["value"]
        if name is not None and name not in self.candidates:
            raise rules.refusal("selected", name, f"the candidates are {list(self.candidates)}")
        return name

    @observe("shader", "inputs", "image_a")
    def _diagnose_for_observers(self, _change: JsonObject) -> None:
        if has_observers(self, "diagnostics"):
            with suppress(RenderError):
                self.check_shader()
