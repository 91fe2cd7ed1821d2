"""Previews, snapshots and project files follow `display` and `tonemap`."""

import re

import flip_evaluator
import numpy as np
import pytest
from traitlets import TraitError

from formulas import noise, to_srgb, tone_curve
from image_makers import write_exr
from mantis_diff import MantisDiff, Metric, compare
from mantis_diff.cli import main
from record_readers import centres, page_of, panes_of, preview_of


def flat(color):
    return np.full((30, 40, len(color)), color, np.float32)


def middles(widget):
    return np.array([pane[len(pane) // 2, pane.shape[1] // 2] for pane in panes_of(widget)[:3]])


@pytest.mark.parametrize("name", ["reinhard", "aces", "agx"])
def test_a_tone_curve_comes_after_exposure_and_spares_the_difference(name):
    a, b = np.array([4, 1, 0.25]), np.array([4, 1, 0.254])
    widget = MantisDiff(flat(a), flat(b), tonemap=name, exposure=-1)
    light = [*tone_curve(name, np.array([a, b]) / 2), abs(a - b) / 2]
    for shown in (centres(preview_of(widget)), middles(widget)):
        assert np.abs(shown - 255 * to_srgb(np.array(light))).max() <= 1
    assert f"tonemap={name!r}" in repr(widget.snapshot())


@pytest.mark.parametrize(
    ("display", "levels", "legend"),
    [("normalized", [0, 102], "1  6"), ("signed", [149, 191], "-6  6")],
)
def test_all_images_share_one_range_and_its_legend(display, levels, legend):
    candidates = {"b": flat([3]), "c": flat([6])}
    widget = MantisDiff(flat([1]), candidates=candidates, display=display, scale=0.25)
    assert np.abs(middles(widget)[:, 0] - [*levels, 188]).max() <= 1
    assert legend in page_of(widget.snapshot()).text


@pytest.mark.parametrize("preset", ["pass-through", "transition-circle"])
def test_an_output_that_shows_the_images_looks_as_they_do(preset):
    widget = MantisDiff(flat([2]), candidates={"b": flat([2]), "c": flat([8])}, preset=preset)
    for settings in ({"tonemap": "agx"}, {"display": "signed"}, {"display": "false-color"}):
        widget.update(**settings)
        assert np.ptp(middles(widget), axis=0).max() <= 1
        assert middles(widget).min() < 240


def test_auto_goes_by_the_layer(tmp_path):
    path = tmp_path / "render.exr"
    normals = {f"N.{axis}": flat([x])[..., 0] for axis, x in {"X": 0, "Y": -1, "Z": 0.5}.items()}
    depth = np.linspace(2, 4, 40, dtype=np.float32)[None].repeat(30, axis=0)
    write_exr(path, {"RGB": flat([0.5] * 3), "Z": depth, **normals})
    widget = MantisDiff(path, path)
    for layer, expected in [(None, 188), ("Z", 131), ("N", [128, 0, 191])]:
        widget.layer = layer
        assert np.abs(middles(widget)[0] - expected).max() <= 1


def test_a_report_has_the_legend_of_a_range(samples, tmp_path):
    report = tmp_path / "report.html"
    images = [str(samples / name) for name in ("reference.exr", "4spp.exr")]
    main([*images, "--layer", "normal", "--report", str(report)])
    assert re.search(r"-1 <img[^>]*> 1 &ensp;Signed", report.read_text())


def test_they_change_no_capture_and_no_metric():
    a, b = noise(1, "float32"), noise(2, "float32")
    widget = MantisDiff(a, b, display="false-color", tonemap="aces", preset="pass-through")
    assert np.array_equal(widget.capture(), a)
    assert widget.metrics().psnr == compare(a, b).psnr


def test_a_project_file_keeps_them(tmp_path):
    shown = ["SSIM", Metric("mine", lambda a, b: 1)]
    saved = MantisDiff(flat([1]), display="signed", tonemap="agx", shown_metrics=shown)
    saved.save(tmp_path / "kept.mantis")
    widget = MantisDiff.open(tmp_path / "kept.mantis")
    assert (widget.display, widget.tonemap, widget.shown_metrics) == ("signed", "agx", ("ssim",))


@pytest.mark.parametrize(
    ("name", "value", "rule"),
    [
        ("display", None, "auto, color, normalized"),
        ("tonemap", "filmic", "reinhard, aces, agx"),
        ("shown_metrics", ["sim"], "choose from .*ssim"),
    ],
)
def test_a_wrong_choice_lists_the_right_ones(name, value, rule):
    with pytest.raises(TraitError, match=rule):
        MantisDiff(**{name: value})


def test_a_snapshot_has_the_mean_of_what_is_on_screen_and_the_added_metrics():
    a, b = noise(1, "uint8", (16, 16, 3)), noise(2, "uint8", (16, 16, 3))
    widget = MantisDiff(a, b, preset="flip", params={"ppd": 30})
    widget.shown_metrics = Metric("mine", lambda a, b: 0.125)
    text = repr(widget.snapshot())
    flip = flip_evaluator.evaluate(a / 255, b / 255, "LDR", parameters={"ppd": 30})[1]
    assert float(re.search(r"FLIP ([\d.]+)", text)[1]) == pytest.approx(flip, abs=2e-4)
    assert "mine 0.125" in text

    widget.update(preset="squared-error", scale=7, linear=False, region=(2, 3, 4, 5))
    means = re.findall(r"mean of the output at scale 1: ([\d.]+)", repr(widget.snapshot()))
    squares = (a / 255 - b / 255) ** 2
    assert [*map(float, means)] == pytest.approx([squares.mean(), squares[3:8, 2:6].mean()], 1e-4)


def test_a_snapshot_names_the_range_that_its_metrics_used():
    a = np.full((4, 4), 100, np.float32)
    assert repr(MantisDiff(a, a + 1, data_range=255).snapshot()).count("range 0..255") == 2
    assert "range" not in repr(MantisDiff(a / 255, a / 256).snapshot())


def test_a_snapshot_lists_touch_only_if_the_shader_reads_it():
    widget = MantisDiff(*np.zeros((2, 4, 4), np.uint8), touch=(0.25, 0.75))
    assert "touch" not in repr(widget.snapshot())
    widget.preset = "diff-loupe"
    assert "touch=(0.25, 0.75)" in repr(widget.snapshot())
