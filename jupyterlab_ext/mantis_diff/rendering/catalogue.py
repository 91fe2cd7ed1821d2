"""The presets, as the planner lists them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Any, Literal

from . import planner


@dataclass(frozen=True)
class Param:
    """A parameter that a shader declares. `min` and `max` are the range of its control."""

    kind: Literal["scalar", "vec2", "color"]
    default: float | tuple[float, ...]
    min: float
    max: float
    description: str


@dataclass(frozen=True)
class Preset:
    name: str
    title: str
    family: str
    description: str = field(repr=False)
    source: str = field(repr=False)
    params: Mapping[str, Param] = field(repr=False)


def _params(declarations: list[dict[str, Any]]) -> Mapping[str, Param]:
    params = {}
    for found in declarations:
        default = found["default"]
        params[found["name"]] = Param(
            found["kind"],
            float(default) if found["kind"] == "scalar" else tuple(map(float, default)),
            float(found["min"]),
            float(found["max"]),
            found["description"],
        )
    return MappingProxyType(params)


def _preset(found: dict[str, Any]) -> Preset:
    texts = {key: found[key] for key in ("name", "title", "family", "description", "source")}
    return Preset(**texts, params=_params(found["params"]))


presets: Mapping[str, Preset] = MappingProxyType(
    {found["name"]: _preset(found) for found in planner.call("presets")}
)
