"""`fit_scale`, and the error that a colour map stands for."""

import numpy as np
import pytest

from formulas import noise, returning
from mantis_diff import MantisDiff, MantisWarning
from mantis_diff.comparison.shown_error import mean_error
from mantis_diff.errors import NoRendererError
from mantis_diff.rendering.renderer import renderer


def off_by(error):
    a = np.full((40, 50, 3), 0.5, np.float32)
    b = a.copy()
    b.reshape(-1, 3)[:438] += error
    return a, b


def test_a_tiny_error_becomes_plain_to_see():
    widget = MantisDiff(*off_by(1e-5))
    assert widget.fit_scale() == widget.scale == 100_000
    assert widget.capture()[0, 0, 0] == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize("preset", ["squared-error", "relative-error", "heatmap", "signed-diff"])
@pytest.mark.parametrize("error", [-3e-4, 20])
def test_it_goes_by_the_shaders_own_error(preset, error):
    widget = MantisDiff(*off_by(error), preset=preset, scale=0)
    size = {"squared-error": error**2, "relative-error": abs(error) / 0.51}.get(preset, abs(error))
    assert 0.39 < widget.fit_scale() * size <= 1.01


def test_a_firefly_or_a_nan_does_not_decide_but_a_region_and_exposure_do():
    a, b = off_by(1e-3)
    b[30, 30], b[31, 31] = 5.5, np.nan
    widget = MantisDiff(a, b)
    assert widget.fit_scale() == 1000
    widget.exposure = 1
    assert widget.fit_scale() == 500
    widget.region = (25, 25, 10, 10)
    assert widget.fit_scale() == 0.1


def test_a_loupe_is_fitted_to_the_difference_inside_it():
    assert MantisDiff(*off_by(0.01), preset="diff-loupe").fit_scale() == 100


def test_with_no_renderer_the_plain_difference_decides(monkeypatch):
    def refuse(*_args, **_options):
        raise NoRendererError("None.")

    monkeypatch.setattr(renderer, "run", refuse)
    assert MantisDiff(*off_by(0.01), preset="heatmap").fit_scale() == 100


def test_with_nothing_to_fit_the_scale_stays():
    assert MantisDiff(*off_by(0), scale=3).fit_scale() == 3
    assert MantisDiff(off_by(0)[0], scale=3).fit_scale() == 3
    for settings in ({"preset": "hdr-threshold"}, {"shader": "abs(a - b) * 4"}):
        with pytest.warns(MantisWarning, match="does not multiply"):
            assert MantisDiff(*off_by(0.1), scale=3, **settings).fit_scale() == 3


def test_a_colour_maps_error_is_not_clamped(executor):
    a, b = 8 * noise(1, "float32"), 3 * noise(2, "float32")
    difference = (b - a)[..., :3]
    widget = MantisDiff(a, b, preset="heatmap", scale=4)
    assert mean_error(widget) == pytest.approx(np.abs(difference).mean())
    # Half of this picture is not the map, and its legend runs backwards.
    mapped = "viridis((1.0 - sampleDifference(frag.uv).g) / 2.0 * uni.scale)"
    color = f"vec4f(select(vec3f(9.0), {mapped}, frag.position.x < 6.0), 1.0)"
    widget.shader = returning(color, "// @legend viridis 1 -1 Green")
    assert mean_error(widget) == pytest.approx(difference[:, :6, 1].mean())
