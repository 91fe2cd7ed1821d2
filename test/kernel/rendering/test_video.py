"""`MantisDiff.record`, checked by decoding what it writes."""

import sys
import tracemalloc
from fractions import Fraction

import av
import numpy as np
import pytest

from formulas import P3_TO_SRGB, returning, to_linear, to_srgb
from image_makers import write_exr
from mantis_diff import Image, MantisDiff, MantisError, RenderError, ShaderError
from mantis_diff.rendering import picture

# What H.264 and 8-bit YUV may cost a flat colour, in levels of 255.
LOSS = 4
CLOCK = returning("vec4f(uni.time, params.progress, params.blue, 1.0)")
CLOCK += "\n// @param progress 0.2\n// @param blue 0"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "video.mp4"


def decoded(path):
    with av.open(path) as container:
        return np.array([frame.to_ndarray(format="rgb24") for frame in container.decode()], float)


def assert_levels(found, expected):
    assert abs(found - 255 * np.asarray(expected)).max() <= LOSS


def flat(color, dtype):
    return np.full((16, 16, len(color)), color, dtype)


def clock(**settings):
    return MantisDiff(shader=CLOCK, linear=False, size=(32, 16), **settings)


def test_frame_i_is_at_time_i_over_fps_and_progress_is_swept(path):
    widget = clock(time=9, params={"blue": 0.5, "progress": 0.7})
    changes = []
    widget.observe(changes.append)
    widget.record(path, 0.8, 15)
    index = np.arange(12)
    expected = np.stack([index / 15, index / 11, np.full(12, 0.5)], axis=-1)
    assert decoded(path).shape == (12, 16, 32, 3)
    assert_levels(decoded(path), expected[:, None, None])
    assert (changes, widget.time, widget.params) == ([], 9, {"blue": 0.5, "progress": 0.7})


def test_sweep_can_be_turned_off(path):
    clock(params={"progress": 0.7}).record(path, 0.2, 15, sweep=False)
    assert_levels(decoded(path)[..., 1], 0.7)


def test_a_progress_that_is_no_scalar_is_left_alone(path):
    shader = returning("params.progress", "// @param progress #00ff00")
    MantisDiff(shader=shader, size=(16, 16)).record(path, 0.1)
    assert_levels(decoded(path), (0, 1, 0))


@pytest.mark.parametrize(
    ("arguments", "count", "rate"),
    [((), 150, 30), ((0.001, 60), 1, 60), ((0.1, 25), 3, 25), ((1, 29.97), 30, Fraction("29.97"))],
)
def test_count_rate_and_length(path, arguments, count, rate):
    clock().record(path, *arguments)
    with av.open(path) as container:
        stream = container.streams.video[0]
        times = [frame.time for frame in container.decode()]
        assert stream.average_rate == rate
        assert float(stream.duration * stream.time_base) == pytest.approx(count / rate)
    assert times == pytest.approx([index / rate for index in range(count)])


def test_the_stream_is_tagged_as_it_is_encoded(path):
    MantisDiff(flat((255, 0, 0), np.uint8), preset="pass-through").record(path, 0.1)
    with av.open(path) as container:
        codec = container.streams.video[0].codec_context
        planes = next(container.decode()).to_ndarray()
        assert (codec.name, codec.pix_fmt) == ("h264", "yuv420p")
        tags = codec.colorspace, codec.color_primaries, codec.color_trc, codec.color_range
    assert tags == (1, 1, 13, 1)
    # Red in limited-range BT.709. BT.601 would give 81, 90, 240.
    assert abs(planes[[0, 16, 20], 0] - np.array([63, 102, 240])).max() <= 1


P3 = np.array([200, 120, 60])


@pytest.mark.parametrize(
    ("a", "expected"),
    [
        (flat((200, 100, 50), np.uint8), np.array([200, 100, 50]) / 255),
        (flat((200, 100, 50, 102), np.uint8), np.array([200, 100, 50]) / 255 * 0.4),
        (flat((30000,), np.uint16), 30000 / 65535),
        (flat((0.2, 9e9, 0.002), np.float32), to_srgb(np.array([0.2, 1, 0.002]))),
        (flat((np.nan, np.inf, 0.2, 0.5), np.float16), to_srgb(np.array([0, 1, 0.2])) * 0.5),
        (
            Image(flat(P3, np.uint8), color_space="display-p3"),
            to_srgb(P3_TO_SRGB @ to_linear(P3 / 255)),
        ),
    ],
    ids=["srgb", "alpha", "grey16", "hdr", "nonfinite", "p3"],
)
def test_frames_are_srgb_over_black(path, a, expected):
    MantisDiff(a, preset="pass-through").record(path, 0.1)
    assert_levels(decoded(path), expected)


def test_premultiplied_colour_is_not_multiplied_again(path):
    exr = path.with_suffix(".exr")
    write_exr(exr, {"RGBA": flat((0.2, 0.2, 0.2, 0.5), np.float32)})
    MantisDiff(exr, preset="pass-through").record(path, 0.1)
    assert_levels(decoded(path), to_srgb(0.2))


@pytest.mark.parametrize(("height", "width"), [(1, 1), (17, 32), (16, 33), (17, 33)])
def test_odd_sizes_repeat_the_edge(path, height, width):
    a = np.full((height, width), 60, np.uint8)
    a[16:], a[:, 32:] = 200, 200
    MantisDiff(a, preset="pass-through").record(path, 0.1)
    expected = np.pad(a, [(0, height % 2), (0, width % 2)], "edge")
    assert decoded(path).shape == (3, *expected.shape, 3)
    assert_levels(decoded(path), expected[..., None] / 255)


def test_frames_are_not_kept_and_the_bar_does_not_flood(path, capsys):
    widget = clock()
    widget.size = (256, 256)
    widget.record(path, 0.01)
    tracemalloc.start()
    try:
        widget.record(path, 2)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 60 * 256 * 256 * 3 / 2
    bar = capsys.readouterr().err
    assert "60/60" in bar
    assert bar.count("/60") < 40


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"path": "video.gif"}, r"path='video.gif' .* ends in \.mp4"),
        ({"path": None}, "path=None is not valid"),
        ({"path": "missing/video.mp4"}, "missing does not exist"),
        ({"seconds": 0}, "seconds=0 .* above 0"),
        ({"seconds": float("nan")}, "seconds=nan"),
        ({"seconds": "5"}, "seconds='5'"),
        ({"fps": -30}, "fps=-30 .* from 1 to 240"),
        ({"fps": True}, "fps=True"),
        ({"sweep": "no"}, "sweep='no' .* True or False"),
    ],
)
def test_bad_arguments_are_refused_before_any_render(tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delattr(picture, "draw")
    with pytest.raises(MantisError, match=message):
        clock().record(**{"path": "video.mp4", **arguments})
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("module", ["av", "tqdm"])
def test_a_missing_extra_is_named(path, monkeypatch, module):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(MantisError, match=r"Run: pip install av tqdm$"):
        clock().record(path)


def test_a_failure_leaves_the_old_file(path, monkeypatch):
    path.write_bytes(b"old")
    with pytest.raises(ShaderError, match="nothing"):
        MantisDiff(shader=returning("nothing")).record(path)

    draw = picture.draw

    def interrupted(job, *rest):
        if job["settings"]["time"] > 2:
            raise KeyboardInterrupt
        return draw(job, *rest)

    monkeypatch.setattr(picture, "draw", interrupted)
    with pytest.raises(KeyboardInterrupt):
        clock().record(path)

    monkeypatch.setattr(picture, "draw", lambda *_: np.zeros((2, 20000, 4), np.uint8))
    with pytest.raises(RenderError, match=r"cannot be encoded .* smaller `size`"):
        MantisDiff(size=(20000, 2)).record(path)
    assert {file.name: file.read_bytes() for file in path.parent.iterdir()} == {path.name: b"old"}
