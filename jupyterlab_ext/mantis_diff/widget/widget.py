"""The `MantisDiff` widget: a comparison, and a connection to its views."""

import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import AbstractContextManager
from typing import TYPE_CHECKING, Any, NoReturn, Self

import traitlets
from ipywidgets import DOMWidget

from .. import private_names
from ..comparison.model import Comparison
from ..describing.descriptions import descriptions_of, replaced_rasters
from ..images.option_error import OptionError
from ..images.paths import FilePath, names_page
from ..json_object import JsonObject
from . import cells, frontends, requests, showings
from .connection import Connection
from .loading import ANYWIDGET_TRAITS, LoadingTrait

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ..measuring.registry import MetricChoice, MetricChoices
    from ..records.snapshot import Snapshot


class MantisDiff(DOMWidget, Comparison):  # type: ignore[misc]
    """Compares two images through an editable shader. A is the reference, B the test.

    The images can be anything that `Image` accepts. `candidates` maps names to images, and
    `selected` names the one that is B. Each other keyword is a setting, which is also a trait:
    `preset`, `shader`, `params`, `scale`, `linear`, `clear_color`, `object_grid`, `mesh_grid`,
    `is_3d`, `antialias`, `wireframe`, `touch`, `time`, `playing`, `fps`, `size`, `mode`,
    `exposure`, `display`, `tonemap`, `region`, `layer`, `data_range`, `viewport`, `inputs`,
    `shown_metrics`, `frame`, `watch`.

    Attributes and methods that the manual does not describe are internal.
    """

    _model_name = LoadingTrait().tag(sync=True)
    _view_name = LoadingTrait().tag(sync=True)
    _model_module = LoadingTrait().tag(sync=True)
    _view_module = LoadingTrait().tag(sync=True)
    _model_module_version = LoadingTrait().tag(sync=True)
    _view_module_version = LoadingTrait().tag(sync=True)
    # These are synced only if the front end loads the widget as an anywidget.
    _esm = LoadingTrait()
    _anywidget_id = LoadingTrait()
    _link = LoadingTrait()
    # ipywidgets 7 has this method, which IPython would call in place of `_repr_mimebundle_`.
    _ipython_display_ = None

    captured = traitlets.Any(None, read_only=True)

    # Descriptions only: the pixels travel over the link.
    _images = traitlets.Dict({"a": None, "b": None}).tag(sync=True)
    _candidates: "traitlets.List[JsonObject]" = traitlets.List().tag(sync=True)
    _inputs: "traitlets.Dict[str, JsonObject]" = traitlets.Dict().tag(sync=True)
    _warnings: "traitlets.List[JsonObject]" = traitlets.List().tag(sync=True)
    _shown_metrics: "traitlets.List[JsonObject]" = traitlets.List().tag(sync=True)
    _value_range = traitlets.Any(None).tag(sync=True)
    _absences = traitlets.Dict({"a": None, "b": None}).tag(sync=True)
    _ahead: "traitlets.List[JsonObject]" = traitlets.List().tag(sync=True)
    # Counts assignments to `time` that do not change it. While a view plays, its clock runs ahead
    # of `time`, so it must be told about these too.
    _seeks = traitlets.Int(0).tag(sync=True)

    def __init__(
        self,
        image_a: Any = None,
        image_b: Any = None,
        *,
        candidates: Mapping[str, Any] | None = None,
        **settings: Any,
    ) -> None:
        frontend = frontends.present_frontend()
        self._connection = Connection(self, frontend)
        frontends.prepare(frontend)
        self.view_route = self._connection.captures.run
        # ipywidgets ends its constructor with `open()`, a name that we need for project files.
        self.__dict__["open"] = super().open
        try:
            super().__init__(image_a=image_a, image_b=image_b, candidates=candidates, **settings)
        finally:
            del self.__dict__["open"]
        private_names.hold_weakly(self)
        private_names.keep_on_subshell(self.comm)
        self.on_msg(MantisDiff._receive)

    @classmethod
    def open(cls, path: FilePath) -> Self:
        """Opens a project file that `save` wrote, and returns a new widget.

        Raises MantisError if the file is damaged, or comes from a newer release.
        """
        from ..records.saving import open_comparison

        return open_comparison(path, cls)

    def save(self, path: FilePath) -> None:
        """Writes the images, the candidates and every setting to a project file, atomically."""
        from ..records.saving import save_comparison

        save_comparison(path, self)

    def export(self, path: FilePath, *, caption: str | None = None) -> None:
        """Writes the live view as one `.html` page, or a capture as PNG, EXR or TIFF.

        The path's suffix chooses the format. A page needs no kernel, server or network, and
        `caption` is its heading. A capture is tagged with A's colour space.
        """
        if names_page(path):
            from ..page.export import write_page

            write_page(path, self, caption)
        elif caption is not None:
            raise OptionError("caption", caption, "only an .html page has a caption")
        else:
            Comparison.export(self, path)

    def table(
        self,
        metrics: "MetricChoices" = (),
        *,
        per_frame: bool = False,
        executor: Executor | None = None,
        **options: Any,
    ) -> list[dict[str, Any]]:
        """Returns a row of metrics for each candidate, best first.

        The rows are sorted by the first of `metrics`, or by PSNR if none is given. If there are
        frames, each row holds the means over them, and `per_frame=True` returns the rows of every
        frame instead. Frames are measured on all cores, or on `executor`. The other options are
        those of `compare`. You can pass the rows straight to `pandas.DataFrame`.
        """
        from ..records.frame_table import table_of

        return table_of(self.detached(), {"metrics": metrics, **options}, per_frame, executor)

    def snapshot(self, caption: str | None = None, *, metrics: "MetricChoices" = ()) -> "Snapshot":
        """Returns a record of the pictures, metrics and settings.

        It can be displayed without the extension or a kernel.
        """
        from ..records.snapshot import take_snapshot

        return take_snapshot(self.detached(), caption, metrics)

    def figure(
        self,
        crops: int | Iterable[Sequence[int]] = 2,
        metrics: "MetricChoices" = (),
        *,
        error_maps: "bool | MetricChoice" = False,
        **options: Any,
    ) -> "Figure":
        """Returns a matplotlib figure with enlarged insets, for a paper. Needs the `figure` extra.

        Args:
            crops: a list of (x, y, width, height), or the number of crops to choose. If `region`
                is set, it is the first chosen crop.
            metrics: the metrics to print under each candidate. The default is PSNR.
            error_maps: a metric whose maps are shown in an extra row. True means FLIP.
            options: the options of `compare`.
        """
        from ..records.figure import inset_figure

        return inset_figure(self.detached(), crops, metrics, error_maps, options)

    def close(self) -> None:
        """Removes the views, and frees the images in the kernel, the renderer and the browser."""
        self._disconnect()
        Comparison.close(self)
        self._connection.close()
        self.set_trait("captured", None)

    def __del__(self, is_finalizing: Callable[[], bool] = sys.is_finalizing) -> None:
        # At the interpreter's exit, modules and their names may be gone already.
        # A constructor may have failed before it made the connection.
        if not is_finalizing() and hasattr(self, "_connection"):
            self._disconnect()

    def __setattr__(self, name: str, value: Any) -> None:
        is_seek = name == "time" and type(self).time.validate(self, value) == self.time
        super().__setattr__(name, value)
        if is_seek:
            self._seeks += 1

    def __repr__(self) -> str:
        shader = "own shader" if self.preset is None else f"preset={self.preset!r}"
        return f"MantisDiff({self.image_a!r}, {self.image_b!r}, {shader}, scale={self.scale:g})"

    def __reduce_ex__(self, _protocol: object) -> NoReturn:
        raise TypeError(
            "A MantisDiff cannot be pickled or copied, since it is tied to this kernel. "
            'Write it with w.save("study.mantis"), and load it by MantisDiff.open("study.mantis").'
        )

    def _display_(self) -> Any:
        """The method that marimo calls to show an object."""
        if self._connection.frontend is not frontends.MARIMO:
            return repr(self)
        return sys.modules["marimo"].ui.anywidget(self)

    def _repr_mimebundle_(self, **_options: Any) -> JsonObject | tuple[JsonObject, JsonObject]:
        from ..records.preview import preview

        now, frontend = self.detached(), self._connection.frontend
        text = repr(self)
        if cells.shell() or frontend is frontends.MARIMO:
            showings.begin(self)
            if cells.is_unattended():
                # If the bundle had a widget view, nbconvert would export that and drop the picture.
                return preview(now, is_awaited=False, heading=text)
            with self.locked():
                self._connection.state.pushes.start(self)
        # marimo calls this method, but does not use the preview.
        is_read = frontend is not frontends.MARIMO
        still = preview(now, is_awaited=True, heading=text) if is_read else {"text/plain": text}
        view = {"version_major": 2, "version_minor": 0, "model_id": self.model_id}
        data = {frontends.WIDGET_VIEW: view, **still}
        metadata = frontends.display_metadata(frontend)
        return (data, metadata) if metadata else data

    def get_state(self, key: Any = None, drop_defaults: bool = False) -> JsonObject:
        return {**super().get_state(key, drop_defaults), **self._connection.state.stamp()}

    def set_state(self, sync_data: JsonObject) -> None:
        with self._connection.state.pushes.answering(), self.step():
            super().set_state(sync_data)

    def send_state(self, key: str | Iterable[str] | None = None) -> None:
        keys = {key} if isinstance(key, str) else set(self.keys if key is None else key)
        if keys and self.comm is not None and not self._connection.is_forked:
            self._connection.state.send(self, keys)

    def send(self, content: JsonObject, buffers: list[memoryview] | None = None) -> None:
        if not self._connection.is_forked:
            super().send(content, buffers)

    @traitlets.default("keys")
    def _default_keys(self) -> list[str]:
        more = ANYWIDGET_TRAITS if self._connection.frontend.uses_anywidget else ()
        return [*self.trait_names(sync=True), *more]

    def _receive(self, call: JsonObject, buffers: list[memoryview]) -> None:
        link, pushes = self._connection.link, self._connection.state.pushes
        with self.locked():
            link.note_heard()
            pushes.note_heard(self)
        with pushes.answering():
            requests.receive(self, self._connection, call, buffers)

    def _disconnect(self) -> None:
        showings.end_all(self)
        self._connection.state.close()
        if self.comm is not None and not self._connection.is_forked:
            super().close()
            self.layout.close()

    def _around_step(self) -> AbstractContextManager[Any]:
        """Sends all of a step's changes to the browser in one message."""
        return self.hold_sync()  # type: ignore[no-any-return]

    def _finish_step(self, values_before: Mapping[str, Any]) -> None:
        super()._finish_step(values_before)
        for raster in replaced_rasters(values_before):
            self._connection.link.retire(raster)
        for name, description in descriptions_of(self, values_before.keys()).items():
            setattr(self, name, description)
