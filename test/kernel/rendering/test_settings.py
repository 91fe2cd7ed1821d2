import numpy as np
import pytest
from traitlets import TraitError, link

from formulas import returning
from image_makers import Tensor
from mantis_diff import MantisDiff, presets, render

GAIN = returning("vec4f(params.gain)", "// @param gain 1 0 8")


@pytest.mark.parametrize(
    ("name", "value", "rule"),
    [
        ("scale", -1, "from 0 up"),
        ("scale", float("nan"), "finite"),
        ("scale", "2", "finite number"),
        ("preset", "rgb_diff", "did you mean 'rgb-diff'"),
        ("shader", b"fn", "text"),
        ("params", {"gian": 2}, 'no parameter "gian" .it declares: gain'),
        ("params", {"gain": (1, 2)}, "takes a finite number"),
        ("params", {"gain": float("inf")}, "finite"),
        ("linear", "no", "True or False"),
        ("clear_color", "red", "hex colour"),
        ("clear_color", (1, 0), "RGBA"),
        ("object_grid", (33, 1), "from 1 to 32"),
        ("mesh_grid", (0, 5), "from 1 to 5"),
        ("mesh_grid", (1.5, 5), "whole"),
        ("touch", 0.5, "two finite numbers"),
        ("fps", 0, "from 1 to 240"),
        ("size", (0, 4), "from 1 up"),
        ("mode", "split", "panes, diff, wipe, flicker, grid"),
        ("viewport", (0, 0, 0, 5), "a width and height above 0"),
        ("viewport", (0, float("nan"), 5, 5), "in A's pixels"),
        ("region", (0, 0, 0, 4), "width and height"),
        ("selected", "x", "candidates are"),
    ],
)
def test_a_bad_setting_names_its_rule_and_changes_nothing(name, value, rule):
    widget = MantisDiff(shader=GAIN, params={"gain": 3})
    before = widget.get_state()
    with pytest.raises(TraitError, match=f"Cannot set {name} to .*{rule}"):
        setattr(widget, name, value)
    assert widget.get_state() == before


@pytest.mark.parametrize("make", [MantisDiff, render])
def test_a_misspelt_keyword_is_an_error(make):
    with pytest.raises(TraitError, match=r"no setting 'scael'.*did you mean 'scale'"):
        make(scael=2)


def test_numpy_values_are_taken():
    widget = MantisDiff(scale=np.float32(2), size=np.array([3, 4]), linear=np.False_)
    assert (widget.scale, widget.size, widget.linear) == (2, (3, 4), False)
    assert MantisDiff(clear_color="#f00").clear_color == (1, 0, 0, 1)


def test_a_preset_loads_its_text_and_edited_text_has_no_preset():
    widget = MantisDiff(preset="lightness")
    assert widget.shader == presets["lightness"].source
    widget.shader += "\n// mine"
    assert widget.preset is None
    widget.preset = "lightness"
    assert widget.shader == presets["lightness"].source


def test_scale_carries_over_unless_a_preset_has_its_own():
    widget, seen = MantisDiff(scale=4), []
    for name in ("lightness", "side-by-side", "rgb-diff"):
        widget.preset = name
        seen.append(widget.scale)
    assert seen == [4, 5, 1]
    assert MantisDiff(scale=2, preset="side-by-side").scale == 2


def test_params_last_while_the_shader_declares_them():
    widget = MantisDiff(params={"gain": 3}, shader=GAIN)
    widget.shader += "\n"
    assert widget.params == {"gain": 3}
    widget.shader = returning("vec4f(1)")
    assert widget.params == {}


def test_changing_params_in_place_is_checked_and_observed():
    widget, seen = MantisDiff(shader=GAIN), []
    widget.observe(lambda change: seen.append(dict(change.new)), "params")
    widget.params["gain"] = 2
    with pytest.raises(TraitError, match="no parameter"):
        widget.params.update(gian=1)
    assert seen == [{"gain": 2}] == [widget.params]
    assert MantisDiff().params == {}


def test_merging_into_params_is_checked_and_observed():
    widget, seen = MantisDiff(shader=GAIN), []
    widget.observe(lambda change: seen.append(dict(change.new)), "params")
    widget.params |= {"gain": 2}
    assert seen == [{"gain": 2}]
    with pytest.raises(TraitError, match="no parameter"):
        widget.params |= {"gian": 1}
    assert widget.params == {"gain": 2}


def test_presets_are_a_read_only_mapping():
    preset = presets["side-by-side"]
    assert (preset.title, preset.family) == ("Side by side", "comparison")
    assert preset.params["blend"].default == 0.95
    assert next(iter(presets)) == "rgb-diff"
    with pytest.raises(TypeError, match="does not support item assignment"):
        presets["mine"] = preset


def test_bad_capture_options_are_named():
    for options in ({"dtype": "float64"}, {"via": "gpu"}, {"timeout": 0}):
        with pytest.raises(ValueError, match=f"{next(iter(options))} must be"):
            MantisDiff().capture(**options)


def test_a_tensor_stands_for_its_numbers():
    widget = MantisDiff(shader=GAIN, scale=Tensor(2.5), params={"gain": Tensor(3)})
    assert (widget.scale, widget.params) == (2.5, {"gain": 3})


def test_no_observer_finds_half_of_a_preset_and_none_keeps_it_from_the_others():
    widget, seen = MantisDiff(), []

    def look(change):
        seen.append((change.name, widget.preset, widget.scale, widget.shader))
        raise ZeroDivisionError

    widget.observe(look, ["scale", "shader", "preset"])
    with pytest.raises(ZeroDivisionError):
        widget.preset = "side-by-side"
    whole = "side-by-side", 5, presets["side-by-side"].source
    assert seen == [(name, *whole) for name in ("scale", "shader", "preset")]


def test_linked_widgets_follow_each_other():
    one, other = MantisDiff(), MantisDiff()
    for name in ("preset", "shader", "params", "scale"):
        link((one, name), (other, name))
    one.preset = "side-by-side"
    assert (other.preset, other.scale) == ("side-by-side", 5)
    other.shader = GAIN
    other.params["gain"] = 2
    assert (one.preset, one.shader, one.params) == (None, GAIN, {"gain": 2})
