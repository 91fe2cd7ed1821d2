"""The `MantisDiff` widget."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any, Literal, Self

import traitlets
from numpy.typing import DTypeLike
from traitlets import Unicode, observe, validate

from ..errors import NoRendererError, RenderError, ShaderError
from ..images.formats.writing import format_for, write_image
from ..images.image import Image, image_of, raster_of
from ..images.pairing import pair
from ..images.paths import FilePath
from ..images.printable import printable
from ..images.raster import Pixels, Raster
from ..json_object import JsonObject
from ..measuring.comparison import compare
from ..measuring.metrics import Metrics
from ..rendering import fallback, picture, planner, rules, video
from ..rendering.renderer import DEFAULT_TIMEOUT
from ..rendering.rules import Setting
from ..rendering.settings import Settings
from . import cells, traits
from .link import Link, Reply
from .requests import METHODS
from .synced import SyncedWidget
from .view_capture import ViewCaptures

if TYPE_CHECKING:
    from ..records.snapshot import Snapshot


def _raster(image: Image | None) -> Raster | None:
    return None if image is None else raster_of(image, copy=False)


class MantisDiff(SyncedWidget, Settings):
    """Compares two images through an editable shader. A is the reference, B the test.

    The images are anything that `Image` takes. `candidates` maps names to images, of which
    `selected` is B. Each keyword is a setting, and a trait: `preset`, `shader`, `params`, `scale`,
    `linear`, `clear_color`, `object_grid`, `mesh_grid`, `is_3d`, `antialias`, `wireframe`, `touch`,
    `time`, `playing`, `fps`, `size`, `mode`, `exposure`, `region`.
    """

    _model_name = Unicode("MantisDiffModel").tag(sync=True)
    _view_name = Unicode("MantisDiffView").tag(sync=True)
    _model_module = Unicode("mantis-diff").tag(sync=True)
    _view_module = Unicode("mantis-diff").tag(sync=True)
    # Any version, so that a notebook's saved widget state opens under every later one.
    _model_module_version = Unicode("*").tag(sync=True)
    _view_module_version = Unicode("*").tag(sync=True)

    image_a = traits.ImageTrait()
    image_b = traits.ImageTrait()
    candidates = traits.CandidatesTrait()
    selected = Setting(
        None,
        "None or a candidate's name",
        lambda name: None if name is None else traits.candidate_name(name),
    )
    region = Setting(None, "None, or x, y, width and height in whole pixels", rules.region)
    captured = traitlets.Any(None, read_only=True)
    diagnostics = traits.DiagnosticsTrait()

    # Descriptions only: the pixels travel over the link.
    _images = traitlets.Dict({"a": None, "b": None}).tag(sync=True)
    _candidates: "traitlets.List[JsonObject]" = traitlets.List().tag(sync=True)
    # While a view plays, its clock runs ahead of `time`, so even an equal value must reach it.
    _seeks = traitlets.Int(0).tag(sync=True)

    def __init__(
        self,
        image_a: Any = None,
        image_b: Any = None,
        *,
        candidates: Mapping[str, Any] | None = None,
        **settings: Any,
    ) -> None:
        self._link = Link(self)
        self._view_captures = ViewCaptures(self._link)
        self._checked: tuple[str | None, ShaderError | None] = (None, None)
        super().__init__()
        self.image_a = image_a
        if candidates is not None:
            self.candidates = candidates
        if image_b is not None:
            self.image_b = image_b
        self._apply(settings)
        self._open_comm()

    @classmethod
    def open(cls, path: FilePath) -> Self:
        """The widget that `save` wrote. Raises MantisError for a damaged or newer file."""
        from ..records import manifest, project

        saved = project.read_project(path)
        widget = cls(
            saved.a and image_of(saved.a),
            candidates={name: image_of(image) for name, image in saved.candidates.items()},
            selected=saved.selected,
            region=saved.region,
        )
        widget.image_b = saved.b and image_of(saved.b)
        manifest.restore_settings(widget, saved.settings)
        return widget

    def save(self, path: FilePath) -> None:
        """Writes the images, the candidates and every setting to a project file, atomically."""
        from ..records import manifest, project

        self._require_open()
        with self._state_lock:
            saved = manifest.Project(
                _raster(self.image_a),
                _raster(self.image_b),
                manifest.saved_settings(self),
                {name: raster_of(image, copy=False) for name, image in self.candidates.items()},
                self.selected,
                self.region,
            )
        project.write_project(path, saved)

    @property
    def wgsl(self) -> str:
        """The shader as WGSL: for Metal, its translation."""
        return str(planner.call("translate", self.shader, source=self.shader))

    def capture(
        self,
        *,
        time: float | None = None,
        dtype: DTypeLike | None = None,
        via: Literal["auto", "kernel", "view"] = "auto",
        timeout: float = DEFAULT_TIMEOUT,
    ) -> Pixels:
        """The shader's output as an H x W x 4 array, in A's colour space and by default A's dtype.

        `dtype="float32"` gives the shader's own values, unclamped and not re-encoded.
        `via="auto"` tries the kernel's renderer, then a live view, then NumPy for `rgb-diff`.
        """
        routes: dict[str, list[picture.Route]] = {
            "auto": [picture.in_kernel, self._view_captures.run, fallback.default_diff],
            "kernel": [picture.in_kernel],
            "view": [self._view_captures.run],
        }
        if via not in routes:
            raise ValueError(f'via must be "auto", "kernel" or "view", not {via!r}.')
        self._require_open()
        settings, images = self._render_settings(), self._pair()
        if time is not None:
            settings["time"] = type(self).time.validate(self, time)
        job = picture.picture_job(settings, images, dtype)
        try:
            frame = picture.draw(job, images, timeout, routes[via])
        except ShaderError as error:
            self._note_error(settings["shader"], error)
            raise
        self._note_error(settings["shader"], None)
        return frame

    def export(self, path: FilePath) -> None:
        """Writes a capture as PNG, EXR or TIFF, by the suffix, tagged with A's colour space."""
        format_for(path)
        write_image(path, self.capture(), *picture.output_tags(self._pair()))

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
        self._require_open()
        settings, images = self._render_settings(), self._pair()
        video.record(path, settings, images, seconds=seconds, fps=fps, sweep=sweep, timeout=timeout)

    def metrics(self, **options: Any) -> Metrics:
        """`compare` on the widget's images."""
        self._require_open()
        return compare(self.image_a, self.image_b, **options)

    def table(self, metrics: str | Iterable[str] = (), **options: Any) -> list[dict[str, Any]]:
        """A row for each candidate, best first by the first of `metrics`, or else by PSNR.

        The options are those of `compare`. `pandas.DataFrame` takes the rows as they are.
        """
        from ..records.table import rank

        self._require_open()
        b = self.image_b
        candidates = self.candidates or ({} if b is None else {b.name or "B": b})
        return rank(self.image_a, candidates, metrics, **options)

    def snapshot(self, caption: str | None = None, *, metrics: Sequence[str] = ()) -> "Snapshot":
        """A record of the pictures, metrics and settings that needs no extension or kernel."""
        from ..records.snapshot import take_snapshot

        self._require_open()
        return take_snapshot(
            self,
            self._pair(),
            caption=None if caption is None else printable(str(caption)),
            selected=self.selected,
            region=self.region,
            metrics=metrics,
            routes=[self._view_captures.run],
        )

    def close(self) -> None:
        """Removes the views, and lets go of the images here, in the renderer and in the browser."""
        super().close()
        self._view_captures.close()
        self._link.close()
        self.candidates = {}
        self.image_a = self.image_b = None
        self.set_trait("captured", None)

    def __repr__(self) -> str:
        shader = "own shader" if self.preset is None else f"preset={self.preset!r}"
        return f"MantisDiff({self.image_a!r}, {self.image_b!r}, {shader}, scale={self.scale:g})"

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        from ..records.preview import preview

        cells.keep_while_shown(self)
        if cells.is_unattended():
            # Given a widget's view, nbconvert would export that, and drop the picture.
            return {**preview(self, self._pair(), is_awaited=False), "text/plain": repr(self)}
        if cells.shell():
            self._link.push_for_display(self._pair())
        still = preview(self, self._pair(), is_awaited=True)
        return {**super()._repr_mimebundle_(**options), **still, "text/plain": repr(self)}

    def _pair(self) -> picture.ImagePair:
        return pair(_raster(self.image_a), _raster(self.image_b))

    def _rasters(self) -> Iterator[Raster]:
        for image in (self.image_a, self.image_b, *self.candidates.values()):
            if raster := _raster(image):
                yield raster

    @observe("image_a", "image_b")
    def _describe_images(self, change: JsonObject) -> None:
        if isinstance(change["old"], Image):
            self._link.retire(raster_of(change["old"], copy=False))
        with self._together():
            self._images = picture.describe(self._pair())
            if change["name"] == "image_b":
                self._deselect_unless_shown()
        self._link.push_for_change(self._pair())

    def _deselect_unless_shown(self) -> None:
        chosen = _raster(self.candidates.get(self.selected) if self.selected is not None else None)
        shown = _raster(self.image_b)
        if not (chosen and shown and chosen.id == shown.id):
            self.selected = None

    def _notify_trait(self, name: str, old_value: Any, new_value: Any) -> None:
        super()._notify_trait(name, old_value, new_value)
        # hold_trait_notifications defers the observers, but B must follow each change in its turn.
        if self._cross_validation_lock and name == "image_b":
            self._deselect_unless_shown()
        elif self._cross_validation_lock and name in ("selected", "candidates"):
            self._show_selected({})

    @observe("candidates")
    def _list_candidates(self, _change: JsonObject) -> None:
        with self._together():
            self._candidates = [
                {"name": name, "id": raster_of(image, copy=False).id}
                for name, image in self.candidates.items()
            ]
            if self.selected in self.candidates:
                self._show_selected({})
            else:
                self.selected = next(iter(self.candidates), None)

    @validate("selected")
    def _require_candidate(self, proposal: JsonObject) -> Any:
        name = proposal["value"]
        if name is not None and name not in self.candidates:
            raise rules.refusal("selected", name, f"the candidates are {list(self.candidates)}")
        return name

    @validate("time")
    def _count_seek(self, proposal: JsonObject) -> Any:
        if proposal["value"] == self.time and "time" not in self._property_lock:
            self._seeks += 1
        return proposal["value"]

    @observe("selected")
    def _show_selected(self, _change: JsonObject) -> None:
        if self.selected is not None and self.selected in self.candidates:
            self.image_b = self.candidates[self.selected]

    @observe("shader")
    def _diagnose_for_observers(self, _change: JsonObject) -> None:
        if self._trait_notifiers.get("diagnostics", {}).get("change"):
            with suppress(RenderError):
                self._check_shader()

    def _check_shader(self) -> ShaderError | None:
        """The shader's error, if any compiler can tell."""
        settings = self._render_settings()
        shader = settings["shader"]
        if self._checked[0] != shader:
            try:
                planner.call("translate", shader, source=shader)
                with suppress(NoRendererError):
                    picture.compile_only(settings)
            except ShaderError as error:
                self._note_error(shader, error)
            else:
                self._note_error(shader, None)
        return self._checked[1]

    def _note_error(self, shader: str, error: ShaderError | None) -> None:
        if shader == self.shader:
            # A copy: the original's traceback would keep the widget and its images alive.
            self._checked = (shader, error and ShaderError(*error.args))
            keys = ("line", "column", "message")
            found = [{key: getattr(error, key) for key in keys}] if error else []
            self.set_trait("diagnostics", found)

    def _handle_custom_msg(self, content: JsonObject, buffers: list[memoryview]) -> None:
        self._link.receive(content, buffers)

    def _answer(self, method: str, args: JsonObject, data: memoryview) -> Reply:
        return METHODS[method](self, args, data)
