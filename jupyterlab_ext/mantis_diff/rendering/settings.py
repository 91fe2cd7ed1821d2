"""The settings that `render` and the widget share."""

import difflib
from collections.abc import Iterable, Mapping
from typing import Any, Generic, TypeVar

from traitlets import TraitError

from ..errors import ShaderError
from ..images.plain import plain
from . import planner, rules
from .catalogue import presets
from .display.steps import tonemap_names
from .owned_dict import OwnedDict
from .rules import Setting
from .steps import StepTrait, Stepwise

T = TypeVar("T")

MOST: dict[str, int] = planner.constant("MOST")
_DISPLAYS = tuple(planner.constant("DISPLAYS"))
MODES = tuple(planner.constant("MODES"))
_SHADER_CHOICE = ("params", "scale", "shader", "preset")
_SET_FIRST = {"preset": 0, "shader": 1}


def _hint(name: object, choices: Iterable[str]) -> str:
    close = difflib.get_close_matches(str(name), list(choices), n=1)
    return f"did you mean {close[0]!r}? " if close else ""


def _param_values(values: Any) -> OwnedDict:
    def one(value: Any) -> Any:
        value = plain(value)
        if isinstance(value, str):
            return rules.text(value)
        if isinstance(value, list | tuple):
            return tuple(map(rules.number, value))
        return rules.number(float(value) if isinstance(value, bool) else value)

    if not isinstance(values, Mapping):
        raise TypeError
    return OwnedDict({rules.text(name): one(value) for name, value in values.items()})


class _Params(Setting[OwnedDict]):
    def default(self, obj: Any = None) -> OwnedDict:
        return OwnedDict()

    def validate(self, obj: Any, value: Any) -> OwnedDict:
        return super().validate(obj, value).owned_by(obj, "params")

    def __set__(self, obj: Any, value: Any) -> None:
        try:
            reason = planner.call("refuseParams", obj.shader, self.validate(obj, value))
        except ShaderError:
            reason = None  # If the declarations cannot be parsed, the shader's own error says so.
        if reason:
            raise rules.refusal(self.name, value, reason)
        self.set(obj, value)


class _Selecting(Setting[T], Generic[T]):
    """`preset` or `shader`. The planner decides how the related settings change, as in a view."""

    def __set__(self, obj: Any, value: Any) -> None:
        value = self.validate(obj, value)
        if value is None:
            return self.set(obj, None)
        if len(value) > (most := planner.constant("MAX_SHADER_LENGTH")):
            raise rules.refusal(self.name, value, f"it must be at most {most} characters")
        function = "choosePreset" if self.name == "preset" else "editShader"
        with obj.step():
            old = {name: getattr(obj, name) for name in _SHADER_CHOICE}
            new = planner.call(function, old, value)
            for name in _SHADER_CHOICE:
                obj.set_trait(name, new[name])


def _preset(name: Any) -> str | None:
    if name is not None and not (isinstance(name, str) and name in presets):
        reason = f"there is no such preset; {_hint(name, presets)}mantis_diff.presets lists them"
        raise rules.refusal("preset", name, reason)
    return name


class Settings(Stepwise):
    preset = _Selecting(planner.constant("DEFAULT_PRESET"), "a preset's name", _preset)
    shader = _Selecting(
        presets[planner.constant("DEFAULT_PRESET")].source, "WGSL or Metal text", rules.text
    )
    params = _Params(
        None, "a dict from names to finite numbers, tuples of them, or hex colours", _param_values
    )
    scale = Setting(
        float(planner.constant("DEFAULT_SCALE")),
        "a finite number from 0 up, and one that float32 can hold",
        lambda value: rules.number(value, 0),
    )
    linear = rules.switch(True)
    clear_color = Setting(
        (0.0, 0.0, 0.0, 0.0), 'RGB or RGBA floats, or a hex colour such as "#336699"', rules.color
    )
    object_grid = rules.grid(8, MOST["object_grid"])
    mesh_grid = rules.grid(5, MOST["mesh_grid"])
    is_3d = rules.switch(False)
    antialias = rules.switch(False)
    wireframe = rules.switch(False)
    touch = Setting(
        (0.5, 0.5), "two finite numbers", lambda value: rules.several(value, (2,), rules.number)
    )
    time = Setting(0.0, "a finite number of seconds", rules.number)
    playing = rules.switch(True)
    fps = rules.between(60.0, 1, MOST["fps"])
    size = Setting(
        None,
        "None, or a width and a height in whole pixels from 1 up",
        lambda value: (
            None
            if value is None
            else rules.several(value, (2,), lambda n: rules.whole(n, 1, 2**31))
        ),
    )
    mode = Setting("panes", f"one of {', '.join(MODES)}", lambda value: rules.choice(value, MODES))
    exposure = rules.between(0.0, -MOST["exposure"], MOST["exposure"])
    display = Setting(
        "auto", f"one of {', '.join(_DISPLAYS)}", lambda value: rules.choice(value, _DISPLAYS)
    )
    tonemap = Setting(
        None,
        f"None or one of {', '.join(tonemap_names())}",
        lambda value: None if value is None else rules.choice(value, tonemap_names()),
    )
    viewport = Setting(
        None, "None, or x, y, and a width and height above 0, in A's pixels", rules.viewport
    )

    @classmethod
    def step_trait_names(cls) -> list[str]:
        """The traits that make up the state."""
        return [name for name, trait in cls.class_traits().items() if isinstance(trait, StepTrait)]

    def update(self, /, **settings: Any) -> None:
        """Sets several settings in one step, in an order in which none overrides another."""
        known = {name: trait for name, trait in self.traits().items() if not trait.read_only}
        for name, value in settings.items():
            if name not in known or name.startswith("_"):
                listed = ", ".join(x for x in self.step_trait_names() if x in known and x[0] != "_")
                raise TraitError(
                    f"There is no setting {name!r} (given {type(value).__name__}); "
                    f"{_hint(name, known)}the settings are {listed}."
                )
            if isinstance(trait := known[name], StepTrait):
                settings[name] = trait.validate(self, value)
        with self.step():
            for name in sorted(settings, key=lambda name: _SET_FIRST.get(name, 2)):
                setattr(self, name, settings[name])

    def render_settings(self) -> dict[str, Any]:
        """The `RenderSettings` of src/plan/job.ts."""
        with self.locked():
            return {name: getattr(self, name) for name in planner.constant("RENDER_SETTINGS")}
