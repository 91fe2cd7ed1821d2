"""Arrays and tensors: finding their layout, and converting them to a dtype that we store."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..errors import ImageError
from .color.space import untagged_space
from .integers import raster_of_integers
from .raster import STORED_TYPES, Pixels, Raster
from .size_limit import check_size


def to_numpy(source: Any) -> Pixels:
    """Converts a tensor or similar object to a NumPy array, without importing its library."""
    try:
        if hasattr(source, "detach") and hasattr(source, "cpu"):
            source = source.detach().cpu()
            if any(kind in str(getattr(source, "dtype", "")) for kind in ("bfloat16", "float8")):
                source = source.float()
            source = source.numpy() if hasattr(source, "numpy") else source
        elif hasattr(source, "__cuda_array_interface__") and hasattr(source, "get"):
            source = source.get()
        elif hasattr(source, "__dlpack__") and not hasattr(source, "__array__"):
            source = np.from_dlpack(source)
        return np.asarray(source)
    except (TypeError, ValueError, RuntimeError, BufferError) as error:
        raise ImageError(
            f"its values could not be read ({error}). Convert it to a NumPy array first."
        ) from error


def _arrange(array: Pixels, channels: str | None, notes: list[str]) -> Pixels:
    shape = array.shape
    if array.ndim == 4:
        if len(array) != 1:
            raise ImageError(
                f"its shape {shape} is a batch of {len(array)} images. Pass one, as in batch[0]. "
                "MantisDiff(a, b).table() measures a whole batch."
            )
        array = array[0]
    if array.ndim == 2:
        array = array[..., None]
    elif array.ndim == 3 and channels == "chw":
        array = array.transpose(1, 2, 0)
    elif array.ndim == 3 and channels is None:
        if len(array) <= 4 < array.shape[2]:
            array = array.transpose(1, 2, 0)
            notes.append(f"Shape {shape} was read as CHW, channels first.")
        elif len(array) == 3:
            notes.append(f'Shape {shape} was read as HWC; pass channels="chw" if it is not.')
    if array.ndim != 3 or not 1 <= array.shape[2] <= 4:
        layout = f" with channels={channels!r}" if channels else ""
        raise ImageError(
            f"its shape {shape} is not an image's{layout}. "
            "Pass H x W, H x W x C or C x H x W, with 1 to 4 channels."
        )
    check_size(array.shape[1], array.shape[0])
    if channels == "bgr" and array.shape[2] > 2:
        return array[..., ::-1] if array.shape[2] == 3 else array[..., [2, 1, 0, 3]]
    return array


def _with_known_type(array: Pixels, notes: list[str]) -> Pixels:
    dtype = array.dtype
    if dtype.name in STORED_TYPES or dtype.name == "float64":
        return array if dtype.isnative else array.astype(dtype.newbyteorder("="), order="C")
    if dtype.kind == "b":
        return np.where(array, np.uint8(255), np.uint8(0))
    if dtype.name.startswith(("bfloat", "float8")):
        return array.astype(np.float32, order="C")
    if dtype.kind == "f":
        notes.append(f"{dtype.name} values were rounded to fit.")
        with np.errstate(over="ignore"):
            return array.astype(np.float64, order="C")
    raise ImageError(
        f"its values are {dtype.name}, not real numbers. Convert it to uint8, uint16 or float32."
    )


def raster_from_array(source: Any, channels: str | None) -> Raster:
    """A loose raster: its pixels may be a view of the caller's array, strided, or float64."""
    notes: list[str] = []
    if type(source).__name__ == "MaskedArray":
        notes.append("The array's mask was ignored; pass mask= to compare to leave pixels out.")
    given = _arrange(to_numpy(source).view(), channels, notes)
    if given.dtype.kind in "iu" and given.dtype.name not in STORED_TYPES:
        raster = raster_of_integers(given)
        return replace(raster, notes=(*notes, *raster.notes))
    pixels = _with_known_type(given, notes)
    is_float = pixels.dtype.kind == "f"
    return Raster(pixels, untagged_space(pixels.dtype), adopts_space=is_float, notes=tuple(notes))


def with_rounding_note(raster: Raster) -> Raster:
    if raster.pixels.dtype != np.float64:
        return raster
    note = "float64 values were rounded to float32, which hides differences past 7 digits."
    return replace(raster, notes=(*raster.notes, note))


def settled(loose: Raster, *, copy: bool) -> Raster:
    """The raster with contiguous, read-only pixels of a stored dtype.

    With `copy`, they share no memory with `loose`.
    """
    dtype = np.float32 if loose.pixels.dtype == np.float64 else loose.pixels.dtype
    with np.errstate(all="ignore"):
        pixels = loose.pixels.astype(dtype, order="C", copy=copy or not loose.pixels.flags.aligned)
    pixels.flags.writeable = False
    before = loose.before_pair_range
    before = before and replace(with_rounding_note(before), pixels=pixels)
    return replace(with_rounding_note(loose), pixels=pixels, before_pair_range=before)
