"""The first base class of a comparison: its images, and their layer, range and frame."""

from collections.abc import Mapping
from typing import Any, Literal

from traitlets import validate

from ..frames.cache import FrameCache
from ..frames.sequence import Frames
from ..images.image import Image, absence_of, raster_if_any
from ..images.pair_options import at_layer
from ..images.pair_warnings import pair_warnings
from ..images.pairing import pair, pair_both
from ..json_object import JsonObject
from ..notes import warn_about
from ..rendering import picture, rules
from ..rendering.display.value_range import Range, value_range
from ..rendering.rules import Setting
from ..rendering.settings import Settings
from . import traits
from .frame_notes import pairing_notes, unreadable_notes
from .lineup import Lineup
from .reading import READING_TRAITS, read_together
from .watching import Watcher

Side = Literal["a", "b"]
_SET_BY_READING = ("_lineup", "frames", "selected")


class ComparedImages(Settings):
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
    frames = traits.DerivedTrait[tuple[str, ...]](()).tag(sync=True)
    frame = traits.FrameTrait().tag(sync=True)
    watch = traits.WatchTrait()
    _lineup = traits.DerivedTrait(Lineup())
    _watch_problems = traits.DerivedTrait[tuple[str, ...]](())

    def __init__(self) -> None:
        self._watcher: Watcher | None = None
        self.frame_cache = FrameCache()
        super().__init__()

    def update(self, /, **settings: Any) -> None:
        """Sets several settings in one step. Files are read first, and an error changes nothing."""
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
        """Applies changes on disk.

        `renewed` maps old images and sequences to their new versions.
        """
        self._read_and_set({} if frame is None else {"frame": frame}, {}, renewed)

    def reading_values(self) -> dict[str, Any]:
        """A consistent copy of all the values that decide which images are shown."""
        with self.locked():
            return {name: getattr(self, name) for name in (*READING_TRAITS, *_SET_BY_READING)}

    def pair(self) -> picture.ImagePair:
        """A and B, prepared for comparison with each other."""
        with self.locked():
            a, b = self.image_a, self.image_b
        return pair(raster_if_any(a), raster_if_any(b))

    def present_pair(self) -> picture.ImagePair:
        """Like `pair`, but with None for a frame that is missing or cannot be read."""
        with self.locked():
            a, b = (None if absence_of(x) else x for x in (self.image_a, self.image_b))
        return pair(raster_if_any(a), raster_if_any(b))

    @property
    def lineup(self) -> Lineup:
        return self._lineup

    def source_of(self, image: Image | None, **options: Any) -> Image | Frames:
        """One of the comparison's images, or its whole sequence, with more `Image` options."""
        sequence = self.lineup.sequence_of(image)
        return Image(image, **options) if sequence is None else Frames(sequence, **options)

    def note_watched(self, problems: tuple[str, ...]) -> None:
        self.set_trait("_watch_problems", problems)

    def frame_notes(self) -> list[str]:
        """Notes on the frames and watched files that were skipped or cannot be read."""
        with self.locked():
            values, problems = self.reading_values(), self._watch_problems or ()
        return [*pairing_notes(values), *unreadable_notes(values["_lineup"]), *problems]

    def value_range(self) -> Range | None:
        """The range of values in A, B and all candidates together, in A's stored units."""
        with self.locked():
            shown = [image for image in self.present_pair() if image]
            others = [
                raster_if_any(image) for image in self.candidates.values() if not absence_of(image)
            ]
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
        """Chooses the layer of every image if `side` is None, or else of that side only.

        A choice for one side sets `layer` to None.
        """
        if side is None:
            self.layer = layer
            return
        now = self.reading_values()
        image = now[f"image_{side}"]
        other: Image | Frames = at_layer(image, layer or "")
        if image in now["_lineup"].shown:
            other = self.source_of(image, layer=layer)
        if side == "b" and now["selected"] is not None:
            self.update(candidates={**now["candidates"], now["selected"]: other})
        else:
            self.replace_image(side, other)

    def _read_and_set(
        self, changes: Mapping[str, Any], settings: Mapping[str, Any], renewed: Mapping[Any, Any]
    ) -> None:
        while True:  # Try again if another thread changes something while files are read.
            with self.locked():
                now, is_whole_step = self.reading_values(), self._notices is None
            values = read_together(now, changes, self.frame_cache, renewed)
            self._prepare_for(values)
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

    def _prepare_for(self, values: Mapping[str, Any]) -> None:
        """A hook for slow work that these images need. It runs before the step takes the lock."""

    def _follow(self, name: str) -> None:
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
