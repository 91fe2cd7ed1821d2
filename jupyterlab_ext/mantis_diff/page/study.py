"""A comparison, packed for a page: the `Study` of src/widget/hosts/page/study.ts."""

import json
import zlib

from ..comparison.frame_errors import errors_of
from ..comparison.frame_notes import some_of
from ..comparison.frame_tasks import FrameTask, tested_in
from ..comparison.model import Comparison
from ..describing.descriptions import descriptions_of
from ..errors import MantisError
from ..json_object import JsonObject
from ..notes import warnings_held
from ..progress import with_progress
from ..records.manifest import saved_settings
from .packed_study import PackedStudy
from .packing import block_of
from .scenes import SceneWriter, layer_of, layered_images

_MOST_LAYERS = 32


class TooLarge(MantisError):
    pass


def _refusal(comparison: Comparison, most_bytes: int) -> TooLarge:
    count, place = len(comparison.frames), ""
    remedies = ["crop the images", "write a project file with save()"]
    if len(comparison.candidates) > 1:
        remedies.insert(0, "take fewer candidates")
    if count > 1:
        place = f", which it reached at frame {comparison.frame + 1} of {count}"
        remedies.insert(0, f"take fewer frames, as in Frames(folder)[:{comparison.frame or 1}]")
    return TooLarge(
        f"The page would be over its limit of {most_bytes / 1e6:g} MB{place}. "
        f"You can {', '.join(remedies[:-1])}, or {remedies[-1]}."
    )


def _other_layers(comparison: Comparison) -> list[str]:
    """The layers that every file has, except for the one that is shown."""
    first, *others = [image.layers for image in layered_images(comparison)] or [()]
    shown = layer_of(comparison)
    return [name for name in first if name != shown and all(name in one for one in others)]


def _frame_errors(comparison: Comparison) -> list[float | str | None]:
    task = FrameTask("", comparison.image_a, tested_in(comparison), comparison.lineup.options)
    return list(errors_of(task).values())


def pack_study(
    comparison: Comparison, most_bytes: int, layers_within: int = 0, *, explains: bool = True
) -> PackedStudy:
    """Packs the comparison. Raises TooLarge as soon as its pixels exceed `most_bytes`.

    Other layers are added as long as the total stays within `layers_within` bytes.
    """
    copy, limit = comparison.detached(), most_bytes

    def check_size(size: int) -> None:
        if size > limit:
            raise _refusal(copy, limit)

    writer, first = SceneWriter(check_size, explains=explains), copy.frame if copy.frames else 0
    # A page cannot measure a region.
    traits = saved_settings(copy) | {"selected": copy.selected, "region": None}
    traits |= {"frames": copy.frames, **descriptions_of(copy, {"shown_metrics"})}
    scenes: list[JsonObject] = []
    errors, left_out = [], _other_layers(copy)
    with warnings_held():  # The page itself shows the warnings.
        count = len(copy.frames)
        for index in with_progress(range(count), count, "Exporting", "frame") if count else ():
            copy.frame = index
            scenes.append(writer.scene(copy))
            errors.append(_frame_errors(copy))
        if not count:
            scenes.append(writer.scene(copy))
            limit = layers_within
            scenes += _layer_scenes(copy, writer, left_out, layers_within)
    study = {
        "traits": traits,
        "scenes": scenes,
        "first": first,
        "frameErrors": {"names": list(tested_in(copy)), "byFrame": errors},
        "pixels": writer.pack.described,
    }
    text = json.dumps(study, allow_nan=False, separators=(",", ":"))
    notes = [f"This page leaves out the layers {some_of(left_out)}."] if left_out else []
    blocks = {"study": block_of(zlib.compress(text.encode())), **writer.pack.blocks}
    return PackedStudy(blocks, (*writer.notes, *notes))


def _layer_scenes(
    copy: Comparison, writer: SceneWriter, names: list[str], most_bytes: int
) -> list[JsonObject]:
    """Packs a scene for each layer that fits, and removes those layers from `names`."""
    scenes = []
    # If A and B show different layers, a reader could not return to the first scene, so add none.
    for name in names[:_MOST_LAYERS] if layer_of(copy) else ():
        count = len(writer.pack.blocks)
        if writer.pack.size >= most_bytes:
            break
        try:
            copy.layer = name
            scenes.append(writer.scene(copy))
            names.remove(name)
        except MantisError:  # It cannot be read or drawn, or it does not fit.
            writer.pack.keep_first(count)
    return scenes
