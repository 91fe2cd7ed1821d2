import math

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from skimage.metrics import peak_signal_noise_ratio

from image_makers import noise
from mantis_diff import Image, ImageError, compare, render
from mantis_diff.measuring.histogram import channel_statistics
from mantis_diff.rendering import fallback
from mantis_diff.rendering.renderer import renderer

pytestmark = pytest.mark.filterwarnings("error::mantis_diff.MantisWarning")

A = noise(shape=(16, 18, 4))
B = (A + np.random.default_rng(1).integers(-3, 4, A.shape)).clip(0, 255).astype(np.uint8)
TWINS = {
    "float16": (lambda x: x.astype(np.float16), 255),
    "float32": (lambda x: x.astype(np.float32), 255),
    "float64": (lambda x: x.astype(np.float64), np.float32(255)),
    "int64": (lambda x: x.astype(np.int64) * 4, 1020),
    "uint16": (lambda x: x.astype(np.uint16) * 16 + 64, (64, 4144)),
    "signed": (lambda x: x.astype(np.float32) / 127.5 - 1, (-1, 1)),
}


@pytest.mark.parametrize("kind", TWINS)
def test_an_image_in_a_range_scores_as_its_uint8_twin(kind):
    twin, data_range = TWINS[kind]
    options = {"metrics": ["relmse", "smape"], "threshold": 2.5 / 255}
    right = compare(A, B, **options).as_dict()
    assert right["psnr"] == pytest.approx(peak_signal_noise_ratio(A[..., :3], B[..., :3]))
    for pair in ((twin(A), twin(B)), (A, twin(B)), (twin(A), B)):
        ours = compare(*pair, data_range=data_range, **options).as_dict()
        for name in right.keys() - {"max_abs_x", "max_abs_y"}:
            assert ours[name] == pytest.approx(right[name], rel=1e-4), name
    assert compare(A, twin(A), data_range=data_range).identical
    opaque = twin(A | np.uint8([0, 0, 0, 255]))
    assert compare(twin(A[..., :3]), opaque, data_range=data_range).identical


@pytest.mark.parametrize("kind", ["float32", "int64", "uint16"])
def test_a_threshold_of_whole_steps_is_met_exactly(kind):
    twin, data_range = TWINS[kind]
    ramp = np.arange(256, dtype=np.uint8)[None]
    for steps in range(0, 255, 3):
        result = compare(twin(ramp * 0), twin(ramp), data_range=data_range, threshold=steps / 255)
        assert result.differing == 255 - steps


def test_a_range_hides_no_difference():
    assert not compare([[1e-30]], [[2e-30]], data_range=(-1, 1)).identical
    assert compare([[0, math.nan]], [[0, 9.0]], data_range=255).max_abs == math.inf


def test_a_range_changes_the_meaning_and_no_value():
    image = Image(A.astype(np.float32), data_range=255)
    assert_array_equal(image.pixels, A)
    assert repr(image) == "<Image 18 x 16 RGBA float32 in 0..255, srgb>"
    assert Image(image, name="again").data_range == (0, 255)
    assert Image(image.pixels, data_range=255, color_space="linear").color_space == "linear"
    assert Image(Image(A, color_space="display-p3"), data_range=100).color_space == "display-p3"
    assert Image(A.astype(int), data_range=1023).notes == ()
    assert compare(image, A / 127.5 - 1, data_range=(-1, 1)).identical  # Its own range stays.
    mean = channel_statistics(image._raster, None)["a"]["mean"]
    assert_allclose(mean, A.mean(axis=(0, 1)) / 255)


@pytest.mark.parametrize(
    "bad", [0, -1, True, "255", math.nan, math.inf, 10**400, (1, 1), (1, 0), (0, 1, 2), (0, None)]
)
def test_a_bad_range_is_refused(bad):
    for call in (Image, render, lambda a, **option: compare(a, a, **option)):
        with pytest.raises(ImageError, match=r"data_range=.* is not valid: it must be the value"):
            call(A, data_range=bad)


@pytest.mark.parametrize("kind", ["float16", "float32", "uint16", "signed"])
def test_shaders_see_0_to_1_and_a_capture_is_in_the_range_of_a(executor, kind):
    twin, data_range = TWINS[kind]
    a, b = twin(A), twin(B)
    seen = render(a, b, data_range=data_range, preset="pass-through", dtype="float32")
    assert_allclose(seen, A / 255, atol=3e-7)
    back = render(a, b, data_range=data_range, preset="pass-through")
    assert back.dtype == a.dtype
    assert_allclose(back, a, rtol=3e-7, atol=3e-7)
    diff = render(a, b, data_range=data_range, dtype="uint8")
    assert_array_equal(diff[..., :3], abs(A.astype(int) - B)[..., :3])


def test_floats_in_0_to_255_draw_exactly_as_their_twin(executor):
    diff = render(A, A.astype(np.float32), data_range=255, linear=False, dtype="float32")
    assert not diff[..., :3].any()


def test_ssim_and_flip_follow_the_range():
    right = compare(A, B, metrics=["ssim", "flip"])
    ours = compare(A / 127.5 - 1, B / 127.5 - 1, data_range=(-1, 1), metrics=["ssim", "flip"])
    assert (ours.ssim, ours.flip) == pytest.approx((right.ssim, right.flip), abs=1e-4)


def test_numpy_draws_ranges_where_there_is_no_adapter(monkeypatch):
    monkeypatch.setattr(renderer, "run", fallback.default_diff)
    a, b = (Image(x // 2, data_range=(1, 128)) for x in (A, B))
    diff = render(a, b, linear=False, dtype="float32")
    assert_allclose(diff[..., :3], abs(A // 2 - (B // 2).astype(int))[..., :3] / 127, atol=1e-6)
