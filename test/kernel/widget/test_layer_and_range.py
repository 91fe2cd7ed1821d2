import numpy as np
import OpenEXR
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from traitlets import TraitError

from image_makers import noise, png_bytes
from link_driver import Browser
from mantis_diff import Image, ImageError, MantisDiff, MantisWarning, compare, render

pytestmark = pytest.mark.filterwarnings("error::mantis_diff.MantisWarning")

A, B = noise(seed=1), noise(seed=2)


@pytest.fixture
def renders(tmp_path):
    """Three files, whose depths are 1, 2 and 3."""
    for depth in (1, 2, 3):
        planes = {"RGB": noise("float32"), "View.Depth.Z": np.full(A.shape[:2], depth, "f4")}
        OpenEXR.File({"type": OpenEXR.scanlineimage}, planes).write(str(tmp_path / f"{depth}.exr"))
    return [tmp_path / f"{depth}.exr" for depth in (1, 2, 3)]


def test_a_layer_is_read_of_both_files_and_an_array_is_taken_as_it_is(renders):
    one, _, three = renders
    assert compare(one, Image(three), layer="depth").max_abs == 2
    assert compare(three, np.full(A.shape[:2], 3.0), layer="depth").identical
    assert_array_equal(render(one, three, layer="depth")[..., :3], 2)
    with pytest.raises(ImageError, match=r"1\.exr.*no layer named 'albedo'.*'View\.Depth'"):
        compare(one, three, layer="albedo")
    with pytest.raises(ImageError, match="no layer"):
        compare(one, Image(png_bytes(A)), layer="depth")


def test_the_layer_changes_every_image_in_one_step(renders):
    w = MantisDiff(renders[0], candidates={"x": renders[1], "y": renders[2]}, selected="y")
    seen = []
    w.observe(lambda _: seen.append((w.selected, w.metrics().max_abs)), ["image_a", "selected"])
    w.layer = "depth"
    assert seen == [("y", 2)]
    assert [row["max_abs"] for row in w.table()] == [1, 2]
    w.image_a = renders[2]
    assert w.metrics().identical and w.image_a.layer == "View.Depth"
    w.layer = None
    assert {image.layer for image in (w.image_a, w.image_b, *w.candidates.values())} == {"rgba"}


def test_a_layer_that_one_file_lacks_changes_nothing(renders):
    w = MantisDiff(renders[0], candidates={"x": renders[1], "png": png_bytes(A)})
    w.image_b = b = Image(renders[2])
    with pytest.raises(ImageError, match="no layer"):
        w.layer = "depth"
    with pytest.raises(TraitError, match="None or a layer's name"):
        w.layer = 3
    assert (w.layer, w.image_a.layer, w.image_b) == (None, "rgba", b)
    w.data_range = 2
    assert w.selected is None and w.image_b.name == "3.exr"


def test_another_layer_on_one_side_ends_the_choice_for_all(renders):
    w = MantisDiff(*renders[:2])
    browser = Browser(w)
    assert "error" not in browser.call("chooseLayer", {"side": None, "layer": "depth"})
    assert browser.updates[-1]["layer"] == "depth"
    assert "error" not in browser.call("chooseLayer", {"side": "b", "layer": "rgba"})
    assert (w.layer, w.image_a.layer, w.image_b.layer) == (None, "View.Depth", "rgba")


def test_the_range_reaches_every_image_and_can_be_undone():
    w = MantisDiff(A, candidates={"b": B * 1.0, "a": A * 1.0}, data_range=255)
    assert [row["psnr"] for row in w.table()] == [np.inf, compare(A, B).psnr]
    w.image_a = A.astype(np.float32)
    assert (w.data_range, w.image_a.data_range, w.selected) == (255, (0, 255), "b")
    assert w.metrics(data_range=510).mae == pytest.approx(compare(A, B).mae / 2)
    with pytest.raises(TraitError, match="value of white"):
        w.data_range = (1, 0)
    with pytest.warns(MantisWarning, match="Pass data_range=255") as seen:
        w.data_range = None
    assert [warning.filename for warning in seen] == [__file__]
    assert (w.image_b.data_range, w.image_b.color_space) == (None, "linear")


@pytest.mark.parametrize(("a", "for_pair"), [(A * 1.0, 255), (A, 255), (A / 255, None)])
def test_the_views_button_settles_the_warning(a, for_pair):
    with pytest.warns(MantisWarning) as seen:
        w = MantisDiff(a, candidates={"b": B * 1.0})
    assert w.get_state()["_warnings"] == [{"text": str(seen[0].message), "data_range": [0, 255]}]
    browser = Browser(w)
    assert "error" not in browser.call("statistics", {"region": None})
    assert "error" not in browser.call("applyGuessedRange")
    assert (w.data_range, w.selected, browser.updates[-1]["_warnings"]) == (for_pair, "b", [])
    assert w.metrics().psnr == pytest.approx(compare(A, B).psnr)


def test_an_export_has_the_white_of_its_format(tmp_path):
    w = MantisDiff(A / 127.5 - 1, data_range=(-1, 1), preset="pass-through")
    assert_allclose(w.capture()[..., :3], A / 127.5 - 1, atol=1e-6)
    w.export(tmp_path / "a.png")
    assert compare(A, tmp_path / "a.png").identical


def test_a_project_keeps_ranges_ids_and_the_layer(tmp_path, renders):
    def reopened(widget):
        widget.save(tmp_path / "w.mantis")
        return MantisDiff.open(tmp_path / "w.mantis")

    w = MantisDiff(A * 1.0, Image(B / 127.5 - 1, data_range=(-1, 1)), data_range=255)
    again = reopened(w)
    assert again.data_range == 255 and again.metrics() == w.metrics()
    assert_array_equal(again.capture(), w.capture())
    again.data_range = 510
    assert (again.image_a.data_range, again.image_b.data_range) == ((0, 510), (-1, 1))
    ids = np.full((2, 2), 2**40)
    assert reopened(MantisDiff(ids, ids + np.eye(2, dtype=int))).metrics().differing == 2
    again = reopened(MantisDiff(*renders[:2], layer="depth"))
    assert (again.layer, again.metrics().max_abs) == ("depth", 1)


def test_another_layer_for_b_alone_keeps_its_candidate(renders):
    w = MantisDiff(renders[0], candidates={"two": renders[1], "three": renders[2]}, layer="depth")
    assert "error" not in Browser(w).call("chooseLayer", {"side": "b", "layer": "rgba"})
    layers = [image.layer for image in (w.image_a, w.image_b, *w.candidates.values())]
    assert (w.selected, layers) == ("two", ["View.Depth", "rgba", "rgba", "View.Depth"])
