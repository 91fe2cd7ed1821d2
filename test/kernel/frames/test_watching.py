import io
import threading

import numpy as np
import PIL.Image
import pytest

from frame_makers import grey, levels, write_folder
from mantis_diff import Image, MantisDiff
from waiting import until


def encoded(level, kind):
    pixels = np.random.default_rng(0).integers(0, 255, (64, 64, 3), np.uint8)
    pixels[:16, :16] = level
    PIL.Image.fromarray(pixels).save(buffer := io.BytesIO(), kind)
    return buffer.getvalue()


def told(widget):
    return " ".join(warning["text"] for warning in widget.get_state()["_warnings"])


def watchers():
    return [thread for thread in threading.enumerate() if thread.name == "mantis-diff-watcher"]


@pytest.mark.parametrize("kind", ["png", "jpeg", "bmp"])
@pytest.mark.parametrize("is_in_folder", [False, True])
def test_a_file_that_is_written_slowly_keeps_the_last_good_picture(tmp_path, kind, is_in_folder):
    (path := tmp_path / f"x.{kind}").write_bytes(encoded(0, kind))
    widget, seen = MantisDiff(grey(0), tmp_path if is_in_folder else path, watch=True), []
    before, data = widget.image_b, encoded(255, kind)
    widget.observe(lambda change: seen.append(change.new), "image_b")
    with path.open("wb", buffering=0) as file:
        file.write(data[: len(data) // 2])
        until(lambda: "The last picture that could be read is shown" in told(widget))
        assert widget.image_b is before
        file.write(data[len(data) // 2 :])
    until(lambda: seen and not told(widget))
    for image in seen:
        np.testing.assert_array_equal(image.pixels, Image(data).pixels)


def test_a_candidate_is_read_again_with_its_own_options(tmp_path):
    write_folder(tmp_path, {"x.png": 1})
    image = Image(tmp_path / "x.png", color_space="display-p3", name="mine")
    widget = MantisDiff(grey(0), candidates={"still": grey(0), "live": image}, selected="live")
    write_folder(tmp_path, {"x.png": 2})
    widget.watch = True
    until(lambda: levels([widget.image_b]) == [2])
    assert (widget.selected, widget.image_b.name) == ("live", "mine")
    assert widget.image_b.color_space == "display-p3"


def test_only_a_user_at_the_last_frame_moves_on(tmp_path):
    widget = MantisDiff(grey(0), tmp_path, watch=True)
    for count in (1, 2, 3):
        write_folder(tmp_path, {f"{count * 5}.png": count})
        until(lambda count=count: len(widget.frames) == count)
        assert levels([widget.image_b]) == [count]
    widget.frame = 1
    write_folder(tmp_path, {"1.png": 0, "20.png": 4})
    until(lambda: len(widget.frames) == 5)
    assert (widget.frames[widget.frame], levels([widget.image_b])) == ("10.png", [2])


def test_a_new_frame_is_shown_once_it_and_its_partner_are_whole(tmp_path):
    a, b = (write_folder(tmp_path / side, {"1.png": 1}) for side in "ab")
    widget, data = MantisDiff(a, b, watch=True), encoded(9, "png")
    (a / "2.png").write_bytes(data)
    (b / "2.png").write_bytes(data[:100])
    until(lambda: len(widget.frames) == 2 and "once it can be read" in told(widget))
    assert widget.frame == 0
    (b / "2.png").write_bytes(data)
    until(lambda: widget.frame == 1)
    assert widget.metrics().identical


@pytest.mark.parametrize("ending", ["close", "switch", "drop"])
def test_watching_ends_with_the_widget(tmp_path, ending):
    others = watchers()
    widget = MantisDiff(grey(0), tmp_path, watch=True)
    [thread] = set(watchers()) - set(others)
    if ending == "close":
        widget.close()
    elif ending == "switch":
        widget.watch = False
    else:
        del widget
    until(lambda: not thread.is_alive())
