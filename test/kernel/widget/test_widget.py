import json
import weakref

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


def test_close_frees_the_images_and_can_be_repeated():
    widget = MantisDiff(noise(0, "uint8"))
    pixels = weakref.ref(widget.image_a._raster.pixels)
    widget.capture()
    widget.close()
    widget.close()
    assert pixels() is None
    with pytest.raises(MantisError, match="was closed"):
        widget.capture()


def test_a_widget_that_nothing_holds_is_freed():
    widget = MantisDiff(noise(0, "uint8"))
    widget.capture()
    key, pixels = widget.model_id, weakref.ref(widget.image_a._raster.pixels)
    del widget
    assert pixels() is None
    assert key not in Widget.get_manager_state()["state"]
