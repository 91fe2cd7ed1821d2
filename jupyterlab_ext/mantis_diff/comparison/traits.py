"""The comparison's traits that hold more than a setting."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any

from traitlets import TraitType

from ..images.image import Image
from ..images.printable import printable
from ..rendering import rules
from ..rendering.steps import StepTrait


def candidate_name(name: object) -> str:
    return printable(str(name))


def _image(source: Any) -> Image:
    return source if isinstance(source, Image) else Image(source)


class ImageTrait(StepTrait[Image | None]):
    """Takes what `Image` takes, and so keeps a copy of its own. It is never synced."""

    default_value = None

    def validate(self, obj: Any, value: Any) -> Image | None:
        return None if value is None else _image(value)


class CandidatesTrait(StepTrait[Mapping[str, Image]]):
    default_value = MappingProxyType({})

    def validate(self, obj: Any, value: Any) -> Mapping[str, Image]:
        if not isinstance(value, Mapping) or len(set(map(candidate_name, value))) < len(value):
            raise rules.refusal(self.name, value, "it must be a dict from distinct names to images")
        return MappingProxyType(
            {candidate_name(name): _image(source) for name, source in value.items()}
        )


class DiagnosticsTrait(TraitType[list[dict[str, Any]], Any]):
    """Reading it compiles the shader first, if nothing has yet."""

    def __init__(self) -> None:
        super().__init__(read_only=True)

    def make_dynamic_default(self) -> list[dict[str, Any]]:
        return []

    def get(self, obj: Any, cls: Any = None) -> list[dict[str, Any]] | None:
        obj.check_shader()
        return super().get(obj, cls)
