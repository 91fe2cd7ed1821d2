"""The range that `display` stretches: that of the values, without a background."""

import numpy as np
import pytest
from skimage.filters import gaussian

from formulas import DTYPES, noise, to_srgb
from mantis_diff import Image, MantisDiff

RAMP = np.linspace(4, 10, 64, dtype=np.float32)[None].repeat(64, axis=0)


def range_of(*images, **settings):
    return MantisDiff(*images, **settings).get_state()["_value_range"]


@pytest.mark.parametrize("dtype", DTYPES)
@pytest.mark.parametrize("shape", [(9, 13, 1), (40, 50, 2), (700, 500, 4)])
def test_it_is_that_of_the_colour_channels(dtype, shape):
    pixels = noise(1, dtype, shape) // 2 if dtype[0] == "u" else noise(1, dtype, shape) - 0.5
    pixels[..., 1::4][..., : shape[2] == 2] = pixels[..., 3:] = 200
    color = pixels[..., : 3 if shape[2] > 2 else 1]
    assert range_of(pixels) == (color.min(), color.max())


@pytest.mark.parametrize("background", [0, np.inf, -np.inf, np.nan, 1e10, 3e38, -9999])
def test_a_background_is_left_out(background):
    assert range_of(np.pad(RAMP, 8, constant_values=background)) == (4, 10)


@pytest.mark.parametrize("background", [0, 1e10])
@pytest.mark.parametrize("zoom", [1, 9])
def test_so_is_what_a_pixel_filter_blended_with_it(background, zoom):
    depth = np.pad(RAMP.repeat(zoom, 0).repeat(zoom, 1), 8, constant_values=background)
    assert range_of(gaussian(depth, 0.5, truncate=2)) == pytest.approx((4, 10), abs=0.3)


def test_holes_and_a_sky_are_both_left_out():
    depth = np.pad(RAMP, 8, constant_values=65504)
    depth[30, 30] = 0
    assert range_of(depth.astype(np.float16)) == (4, 10)
    large = RAMP.repeat(9, 0).repeat(9, 1)
    large[1, 1] = 0
    assert range_of(large) == (4, 10)


@pytest.mark.parametrize(
    "values",
    [
        np.linspace(0, 10, 4)[None].repeat(4, 0),
        np.linspace(0, 10, 20)[None].repeat(20, 0),
        np.add.outer(np.arange(11), np.arange(11)) / 2,
        np.linspace(0, 10, 400).reshape(20, 20),
        np.linspace(-3, 14, 400).reshape(20, 20).clip(0, 10),
        np.pad(np.full((8, 8), 10.0), 8),
    ],
    ids=["steps", "ramp", "diagonal", "rows", "clipped", "mask"],
)
def test_a_zero_that_belongs_to_the_values_stays(values):
    assert range_of(values) == (0, 10)


def test_the_sample_depth_layer_is_not_spoilt_by_its_black_border(samples):
    low, high = range_of(samples / "reference.exr", samples / "4spp.exr", layer="depth")
    depth = Image(samples / "reference.exr", layer="depth").pixels[30:-30, 30:-30]
    assert 2.9 < low <= depth.min() < depth.max() <= high < 5.2


def test_all_candidates_share_it_in_the_values_of_a():
    candidates = {"near": RAMP - 3, "far": RAMP + 5, "empty": 0 * RAMP}
    widget = MantisDiff(RAMP, candidates=candidates)
    assert widget.get_state()["_value_range"] == (1, 15)
    widget.candidates = {"near": RAMP - 3}
    assert widget.get_state()["_value_range"] == (1, 10)
    linear = Image(RAMP / 20, color_space="linear")
    expected = (100, 255 * to_srgb(0.5))
    assert range_of(np.full((4, 4), 100, np.uint8), linear) == pytest.approx(expected)


def test_nothing_finite_has_no_range():
    assert range_of() is None
    assert range_of(np.full((4, 4), np.nan)) is None
