"""The comparison's traits that hold more than a setting."""

from collections.abc import Mapping
from numbers import Real
from types import MappingProxyType
from typing import Any, Generic, TypeVar

from ..images.image import Image
from ..images.option_error import OptionError
from ..images.plain import plain
from ..images.printable import printable
from ..images.ranges import RANGE_RULE, RangeOption, checked_range
from ..measuring.registry import MetricChoice, definitions_of, listed
from ..rendering import rules
from ..rendering.inputs import given_inputs
from ..rendering.owned_dict import OwnedDict
from ..rendering.steps import StepTrait
from ..rendering.trait_type import TraitType

T = TypeVar("T")


def candidate_name(name: object) -> str:
    return printable(str(name))


class ReadingTrait(StepTrait[T], Generic[T]):
    """One of `reading.READING_TRAITS`. These always change together, through `update`."""

    def set(self, obj: Any, value: Any) -> None:
        obj.update(**{str(self.name): value})


class FrameTrait(ReadingTrait[int]):
    """Accepts a frame's index or name, and stores the index."""

    default_value = 0

    def validate(self, obj: Any, value: Any) -> Any:
        value = plain(value)
        if not isinstance(value, str | int) or isinstance(value, bool):
            raise rules.refusal(self.name, value, "it must be a frame's index or name")
        return value


class WatchTrait(ReadingTrait[bool]):
    default_value = False

    def validate(self, obj: Any, value: Any) -> bool:
        if not isinstance(plain(value), bool):
            raise rules.refusal(self.name, value, "it must be True or False")
        return bool(value)


class DerivedTrait(StepTrait[T], Generic[T]):
    """State that the comparison computes itself."""

    def __init__(self, default: T) -> None:
        super().__init__(default, read_only=True)

    def validate(self, obj: Any, value: T) -> T:
        return value


class LayerTrait(ReadingTrait[str | None]):
    default_value = None

    def validate(self, obj: Any, value: Any) -> str | None:
        if not isinstance(value, str | None) or value == "":
            raise rules.refusal(self.name, value, "it must be None or a layer's name")
        return value and printable(value)


class RangeTrait(ReadingTrait[RangeOption]):
    default_value = None

    def validate(self, obj: Any, value: Any) -> RangeOption:
        try:
            ends = checked_range(value)
        except OptionError:
            raise rules.refusal(self.name, value, f"it must be None, {RANGE_RULE}") from None
        return ends[1] if ends and isinstance(plain(value), Real) else ends


class ImageTrait(ReadingTrait[Image | None]):
    """Accepts whatever `Image` accepts, and keeps its own copy. It is never synced."""

    default_value = None

    def validate(self, obj: Any, value: Any) -> Any:
        return value  # The value is validated when the image is read.


class CandidatesTrait(ReadingTrait[Mapping[str, Image]]):
    default_value = MappingProxyType({})

    def validate(self, obj: Any, value: Any) -> Mapping[str, Any]:
        if not isinstance(value, Mapping) or len(set(map(candidate_name, value))) < len(value):
            raise rules.refusal(self.name, value, "it must be a dict from distinct names to images")
        return MappingProxyType({candidate_name(name): source for name, source in value.items()})


class InputsTrait(StepTrait[OwnedDict]):
    """Images by name, for a shader's `// @input` lines. It is never synced."""

    def default(self, obj: Any = None) -> OwnedDict:
        return OwnedDict()

    def validate(self, obj: Any, value: Any) -> OwnedDict:
        return OwnedDict(given_inputs(value)).owned_by(obj, "inputs")


class MetricsTrait(StepTrait[tuple[MetricChoice, ...]]):
    default_value = ()

    def validate(self, obj: Any, value: Any) -> tuple[MetricChoice, ...]:
        choices = listed(value)
        try:
            definitions_of(choices)
        except OptionError as error:
            raise rules.refusal(self.name, value, error.args[-1]) from None
        return tuple(dict.fromkeys(one.lower() if isinstance(one, str) else one for one in choices))


class DiagnosticsTrait(TraitType[list[dict[str, Any]], Any]):
    """The shader's errors. Reading this trait compiles the shader, if it is not yet compiled."""

    def __init__(self) -> None:
        super().__init__(read_only=True)

    def make_dynamic_default(self) -> list[dict[str, Any]]:
        return []

    def get(self, obj: Any, cls: Any = None) -> list[dict[str, Any]] | None:
        obj.check_shader()
        return super().get(obj, cls)
