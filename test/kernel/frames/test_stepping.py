import gc
import weakref

import numpy as np
import OpenEXR
import pytest
from traitlets import TraitError

from frame_makers import grey, levels, write_folder
from mantis_diff import Frames, Image, ImageError, MantisDiff, MantisWarning
from mantis_diff.frames import cache
from mantis_diff.frames.frame import Frame


def shown(widget):
    return levels([widget.image_a, widget.image_b])


@pytest.fixture
def folders(tmp_path):
    return [
        write_folder(tmp_path / side, {f"{n}.png": n + offset for n in (1, 2, 10)})
        for side, offset in (("gt", 0), ("one", 100), ("two", 200))
    ]


def test_opening_a_large_folder_decodes_one_file(tmp_path, monkeypatch):
    data = (write_folder(tmp_path, {"0.png": 7}) / "0.png").read_bytes()
    for index in range(1, 10_000):
        (tmp_path / f"{index}.png").write_bytes(data)
    reads, read = [], Frame.read
    monkeypatch.setattr(Frame, "read", lambda *args: reads.append(args[0].name) or read(*args))
    widget = MantisDiff(grey(0), tmp_path)
    assert (len(widget.frames), reads, shown(widget)) == (10_000, ["0.png"], [0, 7])


def test_a_frame_is_chosen_by_index_or_name_in_one_step(folders):
    widget, seen = MantisDiff(*folders[:2], frame=1), []
    assert (widget.frames, shown(widget)) == (("1.png", "2.png", "10.png"), [2, 102])
    widget.observe(lambda _: seen.append([widget.frame, *shown(widget)]), ["image_a", "frame"])
    widget.frame = "1.png"
    widget.frame = -1
    assert seen == [[0, 1, 101]] * 2 + [[2, 10, 110]] * 2
    for wrong in (3, "4.png", 0.5, None):
        with pytest.raises(TraitError, match="Cannot set frame"):
            widget.frame = wrong
    assert widget.frame == 2


def test_a_batch_stands_beside_a_single_image():
    batch = np.random.default_rng(0).random((4, 3, 6, 8), np.float32)
    widget = MantisDiff(np.zeros((6, 8, 3), np.float32), batch)
    for widget.frame in range(4):
        expected = batch[widget.frame].transpose(1, 2, 0)
        np.testing.assert_allclose(widget.capture()[..., :3], expected, atol=1e-6)
    widget.image_b = batch[0]
    assert (widget.frames, widget.frame) == ((), 0)


def test_sequences_survive_a_swap_a_choice_and_a_new_candidate(folders):
    widget = MantisDiff(folders[0], candidates={"one": folders[1]})
    widget.candidates = {**widget.candidates, "two": folders[2], "still": grey(50)}
    widget.selected = "two"
    widget.frame = 1
    assert (widget.selected, shown(widget)) == ("two", [2, 202])
    assert levels(widget.candidates.values()) == [102, 202, 50]
    widget.swap()
    widget.frame = 2
    assert (widget.selected, shown(widget)) == (None, [210, 10])
    widget.image_b = Image(widget.image_b)
    widget.frame = 0
    assert shown(widget) == [201, 10]


def test_two_slices_of_one_sequence(folders):
    frames = Frames([folders[0] / name for name in ("1.png", "2.png", "10.png")])
    widget = MantisDiff(frames[:2], frames[::2], frame=1)
    assert shown(widget) == [2, 10]
    widget.frame = 0
    widget.frame = 1
    assert shown(widget) == [2, 10]


def test_the_layer_stays_from_frame_to_frame(tmp_path):
    for index in range(2):
        planes = {"RGB": np.zeros((4, 4, 3), "f"), "depth.Z": np.full((4, 4), index + 5, "f")}
        OpenEXR.File({}, planes).write(str(tmp_path / f"{index}.exr"))
    widget = MantisDiff(tmp_path, tmp_path)
    widget.layer = "depth"
    widget.frame = 1
    assert shown(widget) == [6, 6]
    with pytest.raises(ImageError, match="no layer named 'nope'"):
        widget.layer = "nope"
    widget.choose_layer("b", widget.image_b.layers[0])
    widget.frame = 0
    assert (widget.layer, shown(widget)) == (None, [5, 0])


def test_missing_and_damaged_frames_say_so_in_their_place(folders):
    (folders[1] / "2.png").unlink()
    (folders[1] / "10.png").write_bytes(b"\x89PNG")
    with pytest.warns(MantisWarning, match='B lacks 1 of the 3 frames: "2.png"'):
        widget = MantisDiff(*folders[:2])
    widget.frame = 1
    for use in (widget.capture, widget.metrics, widget.snapshot, lambda: widget.image_b.pixels):
        with pytest.raises(ImageError, match=r'no frame to go with "2\.png"'):
            use()
    assert "text/plain" in widget._repr_mimebundle_()
    with pytest.warns(MantisWarning, match=r"Cannot read .*10\.png"):
        widget.frame = 2
    widget.frame = 0
    assert shown(widget) == [1, 101]


def test_an_empty_folder_is_refused_and_changes_nothing(tmp_path):
    widget = MantisDiff(grey(1), grey(2))
    with pytest.raises(ImageError, match="There is no image in"):
        widget.image_b = tmp_path
    assert shown(widget) == [1, 2]


def test_decoded_frames_stay_within_the_budget_and_go_with_the_widget(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "MOST_BYTES", 5 * grey(0).nbytes)
    widget, held = MantisDiff(None, write_folder(tmp_path, {f"{n}.png": n for n in range(40)})), []
    for widget.frame in range(40):
        held.append(weakref.ref(widget.image_b._raster.pixels))
    gc.collect()
    assert [pixels() is not None for pixels in held] == [False] * 35 + [True] * 5
    widget.frame = 37
    assert widget.image_b._raster.pixels is held[37]()
    widget.close()
    assert not any(pixels() is not None for pixels in held)
