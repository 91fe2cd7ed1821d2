"""`show_map`: a user's metric as a picture, which follows B."""

import gc
import weakref

import numpy as np
import pytest
from matplotlib import colormaps

from formulas import noise
from mantis_diff import ImageError, MantisDiff, MantisError, Metric, ShaderError

A = noise(0, "uint8", (12, 15, 3)) // 2
RAMP = np.broadcast_to(np.arange(15, dtype="uint8")[:, None], A.shape)
CANDIDATES = {"near": A + 3 * RAMP, "far": A + 7 * RAMP}
RED = Metric("red", lambda a, b: (b - a)[..., 0])


def assert_shows(widget, errors, best=0, worst=0.4):
    shares = ((errors[..., 0] / 255 - best) / (worst - best)).clip(0, 1)
    expected = colormaps["magma"](shares, bytes=True)
    np.testing.assert_allclose(widget.capture(), expected, atol=4)


def test_the_map_follows_b_and_is_measured_once_for_each():
    calls = []
    widget = MantisDiff(A, candidates=CANDIDATES)
    value_range = widget.value_range()
    widget.show_map(Metric("red", lambda a, b: calls.append(1) or RED.function(a, b)))
    assert_shows(widget, 3 * RAMP)
    widget.selected = "far"
    assert_shows(widget, 7 * RAMP)
    assert (len(calls), widget.value_range()) == (2, value_range)
    assert "@legend magma 0 0.4 red" in widget.shader and widget.shown_metrics[0].name == "red"
    widget.image_b = A + RAMP
    assert_shows(widget, RAMP)
    widget.preset = "heatmap"
    widget.image_b = A
    assert len(calls) == 3


def test_brighter_is_worse_whatever_the_direction():
    widget = MantisDiff(A, A + 7 * RAMP)
    widget.show_map(Metric("like", lambda a, b: 1 - (b - a)[..., 0], higher_is_better=True))
    assert_shows(widget, 255.0 - 7 * RAMP, best=1, worst=0.6)


def test_the_map_follows_the_frame():
    widget = MantisDiff(A, [A + 7 * RAMP, A + RAMP])
    widget.show_map(RED)
    widget.frame = 1
    assert_shows(widget, RAMP)


def test_a_project_file_keeps_each_candidates_map_and_never_shows_it_for_another(tmp_path):
    widget = MantisDiff(A, candidates=CANDIDATES)
    widget.show_map(RED)
    widget.save(tmp_path / "maps.mantis")
    opened = MantisDiff.open(tmp_path / "maps.mantis")
    assert_shows(opened, 3 * RAMP)
    opened.selected = "far"
    assert_shows(opened, 7 * RAMP)
    opened.image_b = A
    with pytest.raises(ShaderError, match="but not its function"):
        opened.capture()


def test_the_maps_of_replaced_images_are_freed():
    widget = MantisDiff(A, A + RAMP)
    widget.show_map(RED)
    first = weakref.ref(widget.found_inputs()["metric_map"].pixels)
    for step in range(12):
        widget.image_b = A + step
        gc.collect(0)
    assert first() is None


def test_a_metric_that_gives_no_map_is_refused_and_changes_nothing():
    widget = MantisDiff(A, A + RAMP)
    with pytest.raises(ImageError, match="one number and no map"):
        widget.show_map(Metric("number", lambda a, b: 1))
    with pytest.raises(MantisError, match="raised ZeroDivisionError"):
        widget.show_map(Metric("bad", lambda a, b: 1 / 0))
    with pytest.raises(ImageError, match='the presets "flip"'):
        widget.show_map("flip")
    assert (widget.preset, widget.shown_metrics) == ("rgb-diff", ())


def test_a_later_failure_is_the_shaders_error():
    widget = MantisDiff(A, A + RAMP)
    widget.show_map(Metric("picky", lambda a, b: (b - a)[..., 0] * (1 / float((b - a).max()))))
    widget.image_b = A
    assert "The metric 'picky' raised ZeroDivisionError" in widget.diagnostics[0]["message"]
