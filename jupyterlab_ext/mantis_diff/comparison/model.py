"""The model behind the widget, the records and the command line."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any, Literal

from numpy.typing import DTypeLike
from traitlets import observe, validate

from ..errors import MantisError, NoRendererError, RenderError, ShaderError
from ..images.formats.writing import format_for, write_image
from ..images.image import Image, raster_of
from ..images.pair_options import at_layer
from ..images.pair_warnings import pair_warnings
from ..images.pairing import pair
from ..images.paths import FilePath
from ..images.ranges import as_stored_in
from ..images.raster import Pixels, Raster
from ..json_object import JsonObject
from ..measuring.compare import compare
from ..measuring.metrics import Metrics
from ..notes import warn_about
from ..private_names import has_observers
from ..rendering import picture, planner, rules, video
from ..rendering.display.value_range import Range, value_range
from ..rendering.renderer import DEFAULT_TIMEOUT
from ..rendering.routes import Via
from ..rendering.rules import Setting
from ..rendering.settings import Settings
from . import traits
from .reading import READING_TRAITS, read_together

Side = Literal["a", "b"]


def _raster(image: Image | None) -> Raster | None:
    return None if image is None else raster_of(image, copy=False)


class Comparison(Settings):
    """Two images, the candidates for B, and the settings that they are drawn with."""

    image_a = traits.ImageTrait()
    image_b = traits.ImageTrait()
    candidates = traits.CandidatesTrait()
    layer = traits.LayerTrait().tag(sync=True)
    data_range = traits.RangeTrait()
    selected = Setting(
        None,
        "None or a candidate's name",
        lambda name: None if name is None else traits.candidate_name(name),
    )
    region = Setting(None, "None, or x, y, width and height in whole pixels", rules.region)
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
        self._checked: tuple[str | None, ShaderError | None] = (None, None)
        self._is_closed = False
        super().__init__()
        images = {"image_a": image_a, "candidates": candidates, "image_b": image_b}
        self.update(
            **{name: given for name, given in images.items() if given is not None}, **settings
        )

    def update(self, /, **settings: Any) -> None:
        """Sets keywords in one step. Files are read before it, and an error changes nothing."""
        reading = {name: getattr(type(self), name) for name in READING_TRAITS}
        changes = {
            name: reading[name].validate(self, settings.pop(name))
            for name in READING_TRAITS
            if name in settings
        }
        if not changes:
            return super().update(**settings)
        while True:  # Again, if another thread changes something while files are read.
            with self.locked():
                now = {name: getattr(self, name) for name in READING_TRAITS}
                is_whole_step = self._notices is None
            values = read_together(now, changes)
            with self.step():
                relied_on = {"layer", "data_range", *(values.keys() - changes.keys())}
                if all(getattr(self, name) is now[name] for name in relied_on):
                    for name, value in values.items():
                        reading[name].keep(self, value)
                    super().update(**settings)
                    break
        if is_whole_step:
            warn_about(pair_warnings(*self.pair()))

    def detached(self) -> "Comparison":
        """A plain copy that shares the pixels. Long work reads one, as other threads go on."""
        copy = Comparison()
        copy.view_route = self.view_route
        with self.locked():
            self._require_open()
            values = {name: getattr(self, name) for name in copy.step_trait_names()}
        copy._put(values)
        return copy

    def pair(self) -> picture.ImagePair:
        """A and B, made ready to stand beside each other."""
        with self.locked():
            a, b = self.image_a, self.image_b
        return pair(_raster(a), _raster(b))

    def rasters(self) -> Iterator[Raster]:
        """Every image that a view may ask for."""
        for image in (self.image_a, self.image_b, *self.candidates.values()):
            if raster := _raster(image):
                yield raster

    def value_range(self) -> Range | None:
        """That of A, B and all candidates together, as A stores values."""
        with self.locked():
            shown = [image for image in self.pair() if image]
            others = [pair(shown[0], image)[1] for image in self.rasters()] if shown else []
        return value_range([*shown, *filter(None, others)])

    def swap(self) -> None:
        with self.step():
            self.update(image_a=self.image_b, image_b=self.image_a)

    def replace_image(self, side: Side, source: Any) -> None:
        setattr(self, f"image_{side}", source)

    def choose_layer(self, side: Side | None, layer: str | None) -> None:
        """Of one side, which sets `layer` to None, or else of every image."""
        if side is None:
            self.layer = layer
        else:
            image = at_layer(getattr(self, f"image_{side}"), layer or "")
            self.replace_image(side, image)

    def close(self) -> None:
        """Lets go of the images. The settings stay readable."""
        self._is_closed = True
        self.update(candidates={}, image_a=None, image_b=None)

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
        timeout: float = DEFAULT_TIMEOUT,
    ) -> None:
        """Writes an mp4 whose frame i shows time i / fps. Needs the extra `video`, and no browser.

        With `sweep`, a declared parameter `progress` runs from 0 at the first frame to 1 at the
        last. `timeout` is for each frame.
        """
        now = self.detached()
        settings, images = now.render_settings(), now.pair()
        video.record(path, settings, images, seconds=seconds, fps=fps, sweep=sweep, timeout=timeout)

    def metrics(self, **options: Any) -> Metrics:
        """`compare` on A and B."""
        now = self.detached()
        return compare(now.image_a, now.image_b, **options)

    def check_shader(self) -> ShaderError | None:
        """The shader's error, if any compiler can tell."""
        settings = self.render_settings()
        shader = settings["shader"]
        if self._checked[0] != shader:
            try:
                planner.call("translate", shader, source=shader)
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
                self._checked = (shader, error and ShaderError(*error.args))
                keys = ("line", "column", "message")
                found = [{key: getattr(error, key) for key in keys}] if error else []
                self.set_trait("diagnostics", found)

    def _require_open(self) -> None:
        if self._is_closed:
            raise MantisError("This widget was closed, and its images are gone. Make a new one.")

    def _follow(self, name: str) -> None:
        chosen = None if self.selected is None else self.candidates.get(self.selected)
        if name == "candidates" and chosen is None:
            self.selected = next(iter(self.candidates), None)
        elif name in ("candidates", "selected") and chosen is not None:
            self.image_b = chosen
        elif name == "image_b":
            one, other = _raster(chosen), _raster(self.image_b)
            if not (one and other and one.id == other.id):
                self.selected = None

    @validate("selected")
    def _require_candidate(self, proposal: JsonObject) -> Any:
        name = proposal["value"]
        if name is not None and name not in self.candidates:
            raise rules.refusal("selected", name, f"the candidates are {list(self.candidates)}")
        return name

    @observe("shader")
    def _diagnose_for_observers(self, _change: JsonObject) -> None:
        if has_observers(self, "diagnostics"):
            with suppress(RenderError):
                self.check_shader()
