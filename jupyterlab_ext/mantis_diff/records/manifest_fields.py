"""Taking values out of a manifest, which may be damaged."""

import reprlib
from typing import Any

from ..errors import ImageError, MantisError
from ..images.ranges import checked_range
from ..images.raster import DataRange
from ..json_object import JsonObject


def damaged(detail: object) -> MantisError:
    return MantisError(
        f"it is damaged, or not a MantisDiff project ({str(detail).rstrip('.')}). "
        "Copy or save it again."
    )


def required(parent: Any, key: str, *kinds: type | None, among: Any = None) -> Any:
    if not isinstance(parent, dict) or key not in parent:
        raise damaged(f"the manifest lacks {key!r}")
    value = parent[key]
    kind = None if value is None else type(value)
    if kind not in kinds or not (among is None or value is None or value in among):
        raise damaged(f"the manifest's {key!r} cannot be {reprlib.repr(value)}")
    return value


def optional(parent: JsonObject, key: str, *kinds: type, among: Any = None) -> Any:
    return required(parent, key, *kinds, None, among=among) if key in parent else None


def range_in(parent: JsonObject) -> DataRange | None:
    try:
        return checked_range(parent.get("data_range"))
    except ImageError as error:
        raise damaged(error) from None


def text_in(parent: Any, key: str, *kinds: None) -> Any:
    return required(parent, key, str, *kinds)
