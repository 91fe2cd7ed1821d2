import pickle
import random

import av
import numpy as np
import PIL.Image
import pytest
import tifffile

from frame_makers import grey, levels, write_folder
from mantis_diff import Frames, Image, ImageError
from mantis_diff.frames.alignment import aligned
from mantis_diff.frames.sequence import frames_in
from mantis_diff.frames.sources import is_sequence


def test_a_folder_is_in_natural_order(tmp_path):
    write_folder(tmp_path, {f"f{n}.png": n for n in (10, 2, 1, 100)})
    (tmp_path / "log.txt").write_text("not an image")
    frames = Frames(tmp_path)
    assert frames.names == ("f1.png", "f2.png", "f10.png", "f100.png")
    assert levels(frames) == [1, 2, 10, 100]
    assert levels(frames[1::2]) == [2, 100]
    assert frames[-1].name == "f100.png"


def test_a_glob_is_named_from_where_its_files_part(tmp_path, monkeypatch):
    write_folder(tmp_path / "a[1]", {"step10/x.png": 10, "step9/x.png": 9, "step9/y.png": 0})
    monkeypatch.chdir(tmp_path / "a[1]")
    frames = Frames("step*/x.png")
    monkeypatch.chdir(tmp_path)
    assert (frames.names, levels(frames)) == (("step9/x.png", "step10/x.png"), [9, 10])


def test_a_list_keeps_its_order_and_may_mix_kinds(tmp_path):
    write_folder(tmp_path, {"z.png": 1})
    items = [tmp_path / "z.png", grey(2), PIL.Image.fromarray(grey(3)), Image(grey(4), name="a")]
    assert Frames(items).names == ("z.png", "1", "2", "a")
    assert levels(Frames(items)) == [1, 2, 3, 4]


@pytest.mark.parametrize("axes", [(0, 1, 2, 3), (0, 3, 1, 2)])
def test_a_batch_in_either_layout(axes):
    batch = np.random.default_rng(0).random((5, 6, 7, 3), np.float32)
    frames = Frames(batch.transpose(axes))
    np.testing.assert_array_equal([frame.pixels for frame in frames], batch)


def test_a_batch_on_disk_is_read_a_frame_at_a_time():
    class Dataset:
        shape, asked = (1000, 6, 8, 3), ()

        def __getitem__(self, index):
            self.asked += (index,)
            return grey(index)

    frames = Frames(dataset := Dataset())
    sent = pickle.loads(pickle.dumps(frames_in(frames)[9]))
    assert (levels([frames[7], sent.read()]), dataset.asked) == ([7, 9], (9, 7))


@pytest.mark.parametrize("suffix", ["tif", "gif", "png", "webp"])
def test_pages_and_animations_in_any_order(tmp_path, suffix):
    first, *rest = (PIL.Image.fromarray(grey(level)) for level in (10, 20, 30, 40))
    first.save(path := tmp_path / f"x.{suffix}", save_all=True, append_images=rest, lossless=True)
    frames = Frames(path)
    assert levels(frames[index] for index in (2, 0, 3, 1)) == [30, 10, 40, 20]
    assert levels(Frames(path.read_bytes())) == [10, 20, 30, 40]
    assert levels([pickle.loads(pickle.dumps(frames_in(frames)[3])).read()]) == [40]


def test_pages_may_differ_in_size(tmp_path):
    for side in (5, 9):
        tifffile.imwrite(tmp_path / "x.tif", np.zeros((side, side), np.uint8), append=True)
    assert [frame.width for frame in Frames(tmp_path / "x.tif")] == [5, 9]


@pytest.mark.parametrize(
    ("suffix", "codec"),
    [("mp4", "libx264"), ("mkv", "libx264"), ("avi", "mpeg4"), ("webm", "libvpx-vp9")],
)
def test_a_video_gives_the_same_frames_in_any_order(tmp_path, suffix, codec):
    path = tmp_path / f"x.{suffix}"
    with av.open(path, "w") as file:
        stream = file.add_stream(codec, 25, width=32, height=32, pix_fmt="yuv420p", gop_size=12)
        for index in range(60):
            file.mux(stream.encode(av.VideoFrame.from_ndarray(grey(4 * index, 32, 32), "rgb24")))
        file.mux(stream.encode())
    with av.open(path) as file:
        expected = [frame.to_ndarray(format="rgb24") for frame in file.decode(video=0)]
    frames = Frames(path)
    assert len(frames) == 60
    for index in [*random.Random(0).sample(range(60), 60), *range(60)]:
        np.testing.assert_array_equal(frames[index].pixels, expected[index])


def test_a_video_is_decoded_by_its_own_matrix(tmp_path):
    color = np.full((32, 32, 3), (200, 40, 90), np.uint8)
    with av.open(tmp_path / "x.mp4", "w") as file:
        stream = file.add_stream("libx264", 25, width=32, height=32, pix_fmt="yuv420p")
        stream.codec_context.colorspace = 1
        frame = av.VideoFrame.from_ndarray(color, "rgb24")
        file.mux(stream.encode(frame.reformat(format="yuv420p", dst_colorspace="ITU709")))
        file.mux(stream.encode())
    np.testing.assert_allclose(Frames(tmp_path / "x.mp4")[0].pixels, color, atol=4)


def test_options_reach_every_frame():
    frames = Frames(np.zeros((2, 5, 5, 3)), color_space="display-p3", data_range=255)
    assert {(frame.color_space, frame.data_range) for frame in frames} == {("display-p3", (0, 255))}


def test_a_damaged_frame_fails_alone(tmp_path):
    write_folder(tmp_path, {"1.png": 1, "3.png": 3})
    (tmp_path / "2.png").write_bytes(b"\x89PNG")
    frames = Frames(tmp_path)
    with pytest.raises(ImageError, match=r"2\.png"):
        frames[1]
    assert levels(frames[::2]) == [1, 3]


def test_what_holds_no_frames_is_refused(tmp_path):
    (tmp_path / "x.mp4").write_bytes(b"not a video" * 99)
    for source, message in [
        (tmp_path / "*.png", "There is no image in .*Check the name"),
        (tmp_path / "x.mp4", r"x\.mp4.*damaged"),
        (tmp_path / "nowhere", "nowhere"),
        ([], "There is no image"),
        (np.zeros((4, 4)), r"shape \(4, 4\).*Pass a folder"),
    ]:
        with pytest.raises(ImageError, match=message):
            Frames(source)


def test_whatever_reads_as_one_image_is_not_a_sequence():
    random_source = random.Random(0)
    for _ in range(300):
        shape = [
            random_source.choice((1, 2, 3, 4, 5, 7)) for _ in range(random_source.randint(2, 4))
        ]
        array = np.zeros(shape, np.uint8)
        for source in (array, list(array), array.tolist()):
            try:
                Image(source)
            except ImageError:
                continue
            assert not is_sequence(source), shape
    assert is_sequence([grey(0), grey(0)])
    assert is_sequence([np.zeros((8, 8))] * 5)


def test_a_missing_frame_shifts_nothing(tmp_path):
    a = Frames(write_folder(tmp_path / "a", {"1.png": 1, "2.png": 2, "10.png": 10}))
    b = Frames(write_folder(tmp_path / "b", {"0.png": 0, "1.PNG": 1, "10.bmp": 10}))
    listed = Frames([grey(1), grey(2), grey(10), grey(99)])
    rows = [
        (
            row.name,
            *(
                levels([row.frames[s].read()])[0] if s in row.frames else None
                for s in (a, b, listed)
            ),
        )
        for row in aligned([a, b, listed])
    ]
    assert rows == [
        ("0.png", None, 0, None),
        ("1.png", 1, 1, 1),
        ("2.png", 2, None, 2),
        ("10.png", 10, 10, 10),
        ("3", None, None, 99),
    ]
