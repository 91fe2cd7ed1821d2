import json
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import OpenEXR
import png
import pytest
from ipywidgets import Widget

from formulas import noise, returning
from mantis_diff import Image, ImageError, MantisDiff, MantisError, NoRendererError, ShaderError


def test_capture_reflects_every_setting_made_before_it():
    a, b, c = (noise(seed, "float32") for seed in range(3))
    widget = MantisDiff(a, b)
    for widget.image_b, widget.scale, other in ((b, 2, b), (c, 3, c)):
        expected = abs(a - other)[..., :3] * widget.scale
        np.testing.assert_allclose(widget.capture()[..., :3], expected, atol=1e-5)
    widget.shader = returning("vec4f(uni.time)")
    assert (widget.capture(time=2.5) == 2.5).all()
    assert widget.time == 0


def test_the_widget_keeps_its_own_copy():
    buffer = noise(0, "uint8")
    widget, before = MantisDiff(buffer, preset="pass-through"), buffer.copy()
    buffer[:] = 0
    np.testing.assert_array_equal(widget.capture(), before)


def test_a_bad_image_leaves_the_old_one():
    widget = MantisDiff(noise(0, "uint8"))
    before = widget.image_a
    with pytest.raises(ImageError, match=r"missing\.png"):
        widget.image_a = "missing.png"
    assert widget.image_a is before


def test_a_shader_error_is_in_diagnostics_until_it_is_mended():
    widget = MantisDiff(size=(1, 1), shader=returning("nope"))
    [found] = widget.diagnostics
    assert (found["line"], found["column"]) == (2, 43)
    assert "nope" in found["message"]
    with pytest.raises(ShaderError, match="line 2, column 43"):
        widget.capture()
    widget.shader = returning("vec4f(1)")
    assert widget.diagnostics == []


def test_with_no_browser_a_capture_from_the_view_says_so():
    with pytest.raises(NoRendererError, match=r"No browser is connected.*via=\"kernel\""):
        MantisDiff().capture(via="view")


@pytest.mark.parametrize("dtype", ["uint8", "uint16"])
def test_export_writes_png_at_the_depth_and_in_the_space_of_a(tmp_path, dtype):
    a, path = noise(0, dtype), tmp_path / "out.png"
    MantisDiff(Image(a, color_space="display-p3"), preset="pass-through").export(path)
    rows = png.Reader(bytes=path.read_bytes()).read()[2]
    np.testing.assert_array_equal(np.array(list(rows)).reshape(a.shape), a)
    assert Image(path).color_space == "display-p3"


def test_export_writes_exr(tmp_path):
    a, path = noise(0, "float32") * 9, tmp_path / "out.exr"
    MantisDiff(a, preset="pass-through").export(path)
    np.testing.assert_array_equal(OpenEXR.File(str(path)).channels()["RGBA"].pixels, a)


def test_a_failed_export_keeps_the_old_file(tmp_path):
    path = tmp_path / "out.png"
    path.write_text("old")
    with pytest.raises(ShaderError, match="nope"):
        MantisDiff(shader=returning("nope")).export(path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_synced_state_holds_no_pixels():
    widget = MantisDiff(np.zeros((1000, 1000, 3)), candidates={"one": np.ones((1000, 1000, 3))})
    assert len(json.dumps(Widget.get_manager_state(widgets=[widget]))) < 4000


def test_close_frees_the_images_and_can_be_repeated(on_adapter):
    widget = MantisDiff(noise(0, "uint8"))
    pixels = weakref.ref(widget.image_a._raster.pixels)
    widget.capture()
    widget.close()
    widget.close()
    assert pixels() is None
    with pytest.raises(MantisError, match="was closed"):
        widget.capture()


def test_a_widget_that_nothing_holds_is_freed(on_adapter):
    widget = MantisDiff(noise(0, "uint8"))
    widget.capture()
    key, pixels = widget.model_id, weakref.ref(widget.image_a._raster.pixels)
    del widget
    assert pixels() is None
    assert key not in Widget.get_manager_state()["state"]


def test_held_changes_of_b_take_effect_at_once_and_in_order():
    widget = MantisDiff([[0.0]], candidates={"low": [[0.25]], "high": [[0.5]]})
    with widget.hold_trait_notifications():
        widget.image_b = [[0.75]]
        widget.selected = "high"
        assert widget.capture()[0, 0, 0] == 0.5
    assert (widget.selected, widget.metrics().max_abs) == ("high", 0.5)
    with widget.hold_trait_notifications():
        widget.selected = "low"
        widget.image_b = [[0.75]]
    assert (widget.selected, widget.metrics().max_abs) == (None, 0.75)


def test_threads_that_share_a_widget_capture_whole_presets():
    a, b = noise(0, "uint8"), noise(1, "uint8")
    widget, names = MantisDiff(a, b), ["rgb-diff", "side-by-side", "hdr-threshold"]

    def capture(name):
        widget.preset = name
        return widget.capture().tobytes()

    whole = set(map(capture, names))
    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(capture, names * 10)) <= whole


@pytest.mark.filterwarnings("ignore:B looks like floats")
def test_a_render_loop_keeps_only_its_last_frame(on_adapter):
    widget, frames = MantisDiff(np.zeros((8, 8), np.float32)), []
    for value in range(500):
        widget.image_b = np.full((8, 8), value, np.float32)
        frames.append(weakref.ref(widget.image_b.pixels.base))
        if value % 100 == 99:
            assert widget.capture()[0, 0, 0] == value
    assert [frame() is not None for frame in frames] == [False] * 499 + [True]


def test_an_observer_of_diagnostics_hears_of_an_error_unasked():
    widget, heard = MantisDiff(), []
    widget.observe(lambda change: heard.append(len(change.new)), "diagnostics")
    widget.shader = returning("nope")
    widget.preset = "rgb-diff"
    assert heard[-2:] == [1, 0]


def test_names_from_a_file_system_need_not_be_utf8(tmp_path):
    name = "x\udcff"
    widget = MantisDiff(Image([[0.0]], name=name), candidates={"y": [[0.0]], name: [[1.0]]})
    widget.selected = name
    shown = [widget.get_state(), widget.table(), widget.snapshot(name).html]
    assert b"udcff" in json.dumps(shown, ensure_ascii=False).encode()
    widget.export(bytes(tmp_path / "diff.png"))
    assert Image(tmp_path / "diff.png").pixels.min() == 65535


@pytest.mark.parametrize("method", ["capture", "metrics", "table", "snapshot"])
def test_a_closed_widget_says_so(method):
    widget = MantisDiff([[0.0]], [[1.0]])
    widget.close()
    with pytest.raises(MantisError, match="was closed"):
        getattr(widget, method)()
