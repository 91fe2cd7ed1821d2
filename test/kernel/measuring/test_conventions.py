"""Conventions, borders and tone curves, against the libraries that papers use."""

import json
import math

import flip_evaluator
import numpy as np
import pytest
from published_scores import SCORES, in_8_bits, linear_pair
from skimage.metrics import peak_signal_noise_ratio, structural_similarity

from formulas import P3_TO_SRGB, noise, stretched, to_linear, to_srgb, tone_curve
from image_makers import has_note
from mantis_diff import Image, ImageError, MantisWarning, assert_images_close, compare

WINDOW = {"gaussian_weights": True, "use_sample_covariance": False, "channel_axis": 2}


def linear(*arrays):
    return [Image(array, color_space="linear") for array in arrays]


@pytest.mark.parametrize("case", json.loads(SCORES.read_text())["cases"], ids=str)
def test_scores_are_those_of_the_published_libraries(case):
    light, options, expected = linear_pair(*case["size"]), case["options"], case["scores"]
    for images in [linear(*light), *([map(in_8_bits, light)] if options else [])]:
        found = compare(*images, metrics=expected, **options).as_dict()
        assert {name: found[name] for name in expected} == pytest.approx(expected, abs=2e-5)


@pytest.mark.parametrize(
    ("options", "psnr", "ssim"),
    [
        ({}, 25.7640, 0.80005),
        ({"convention": "srgb8"}, 28.7354, 0.61351),
        ({"convention": "splatting"}, 28.7354, 0.63253),
        ({"convention": "y", "border": 4}, 30.4650, 0.63793),
    ],
)
def test_the_sample_pair(route, samples, options, psnr, ssim):
    result = compare(samples / "reference.exr", samples / "16spp.exr", metrics="ssim", **options)
    assert (result.psnr, result.ssim) == pytest.approx((psnr, ssim), abs=1e-4)


@pytest.mark.parametrize("size", [(1, 1), (7, 12), (23, 31)])
def test_splatting_pads_with_zeros_and_averages_every_pixel(route, size):
    a, b = (noise(seed, "uint8", (*size, 3)) for seed in (1, 2))
    padded = (np.pad(x, [(5, 5), (5, 5), (0, 0)]) for x in (a, b))
    result = compare(a, b, metrics="ssim", convention="splatting")
    assert result.ssim == pytest.approx(structural_similarity(*padded, **WINDOW), abs=1e-5)
    assert result.ssim_map.shape == size


def test_a_border_is_cut_before_any_window_sees_it(route):
    a, b = (noise(seed, "uint8", (25, 33, 3)) for seed in (1, 2))
    mask, names = noise(3, "float32", (25, 33)) < 0.7, ["ssim", "flip", "relmse"]
    inner = (slice(3, -3),) * 2
    found = compare(a, b, metrics=names, border=3, mask=mask, region=(0, 5, 20, 20))
    cut = compare(a[inner], b[inner], metrics=names, mask=mask[inner], region=(0, 2, 17, 17))
    x, y = cut.max_abs_at
    assert found.as_dict() == pytest.approx(
        cut.as_dict() | {"max_abs_x": x + 3, "max_abs_y": y + 3}
    )
    expected = np.pad(cut.flip_map, 3, constant_values=np.nan)
    np.testing.assert_allclose(found.flip_map, expected, atol=1e-6)


@pytest.mark.parametrize("convention", ["stored", "srgb8", "y"])
def test_b_is_stretched_before_the_border_is_cut(route, convention):
    a, b = noise(1, "uint8", (25, 33, 3)), noise(2, "uint8", (9, 13, 3))
    options = {"metrics": "ssim", "border": 2, "convention": convention}
    expected = compare(a, stretched(b, 25, 33), **options).as_dict()
    assert compare(a, b, resize=True, **options).as_dict() == pytest.approx(expected)


def test_every_form_of_a_picture_has_the_same_8_bit_values():
    a = noise(1, "uint8", (9, 13, 3))
    light = to_linear(a / 255)
    in_p3 = Image(light @ np.linalg.inv(P3_TO_SRGB).T, color_space="linear-p3")
    for form in (
        a * np.uint16(257),
        a / 255,
        *linear(light),
        in_p3,
        Image(a * 1.0, data_range=255),
    ):
        for images in ((a, form), (form, a)):
            assert compare(*images, convention="srgb8").differing == 0


def test_y_takes_grey_as_three_equal_channels_and_keeps_alpha():
    a, b = (noise(seed, "uint8", (9, 13, 2)) for seed in (1, 2))
    result = compare(a, b, convention="y")
    luma = (16 + 219 * x[..., 0].astype(float) / 255 for x in (a, b))
    assert result.psnr == pytest.approx(peak_signal_noise_ratio(*luma, data_range=255))
    assert result.alpha_max_abs == pytest.approx(np.abs(a / 255 - b / 255)[..., 1].max())


@pytest.mark.parametrize("name", ["reinhard", "aces", "agx"])
def test_a_tone_curve_comes_before_the_encoding(name):
    light = [image.clip(0) for image in linear_pair(23, 31)]
    toned = [tone_curve(name, image.astype(float)) for image in light]
    for convention, (a, b), peak in (("stored", toned, 1), ("srgb8", map(in_8_bits, toned), 255)):
        result = compare(*light, metrics="ssim", tonemap=name, convention=convention)
        ssim = structural_similarity(a, b, data_range=peak, **WINDOW)
        psnr = peak_signal_noise_ratio(a, b, data_range=peak)
        assert (result.psnr, result.ssim) == pytest.approx((psnr, ssim), abs=1e-4)
        assert f"after the {name} tone curve" in result.method


def test_a_tone_curve_leaves_an_encoded_image_alone():
    light = linear_pair(23, 31)[0]
    shown = in_8_bits(tone_curve("aces", light.astype(float)))
    result = compare(*linear(light), shown, tonemap="aces", convention="srgb8")
    assert result.differing == 0 and "tone curve on the reference" in result.method
    with pytest.warns(MantisWarning, match="tonemap was not applied"):
        compare(shown, shown, tonemap="aces")


def test_flip_after_a_tone_curve_is_ldr_flip(route):
    light = [image.clip(0) for image in linear_pair(23, 31)]
    shown = (to_srgb(image / (1 + image)).astype("float32") for image in light)
    expected = flip_evaluator.evaluate(*shown, "LDR")[1]
    assert compare(*light, metrics="flip", tonemap="reinhard").flip == pytest.approx(
        expected, abs=1e-4
    )


def test_identical_speaks_of_the_stored_values():
    a, b = linear(np.full((5, 5), 2.0), np.full((5, 5), 3.0))
    result = compare(a, b, convention="srgb8")
    assert (result.identical, result.differing, result.psnr) == (False, 0, math.inf)
    assert has_note(result, "The stored values differ, though the measured ones do not")
    assert compare(a, a, convention="y").identical
    with pytest.raises(AssertionError, match="the stored values differ; set max_differing to 0"):
        assert_images_close(a, b, convention="srgb8")
    assert_images_close(a, b, convention="srgb8", max_differing=0)


@pytest.mark.parametrize(
    "options", [{"convention": "srgb8"}, {"convention": "y"}, {"tonemap": "reinhard"}]
)
@pytest.mark.parametrize("stray", [math.nan, math.inf])
def test_no_convention_hides_a_value_that_is_not_finite(options, stray):
    a = np.ones((6, 6, 3), "float32")
    b = a.copy()
    b[2, 4, 1] = stray
    result = compare(*linear(a, b), **options)
    assert (result.nonfinite, result.differing, result.max_abs_at, result.mse) == (1, 1, (4, 2), 0)
    with pytest.raises(AssertionError, match="NaN or infinite"):
        assert_images_close(*linear(a, b), min_psnr=20, **options)


def test_a_network_output_that_would_be_encoded_twice_draws_a_warning():
    a, b = (noise(seed, "uint8", (9, 13, 3)) for seed in (1, 2))
    with pytest.warns(MantisWarning, match="taken as linear.*data_range=1"):
        compare(a / 255, b / 255, convention="y")
    result = compare(a / 255, b / 255, convention="y", data_range=1)
    assert result.psnr == compare(a, b, convention="y").psnr


def test_the_method_says_how_the_numbers_were_taken():
    a, b = (noise(seed, "uint8", (30, 40, 3)) for seed in (1, 2))
    assert compare(a, b).method == (
        "Metrics were computed with MantisDiff on the stored values (srgb); "
        "PSNR takes white as its peak."
    )
    method = compare(a, b, metrics=["ssim", "flip"], convention="y", border=4, ppd=30).method
    for words in ("BT.601", "8 bits", "border of 4", "leaves out the 5 pixels", "LDR-FLIP at 30"):
        assert words in method
    assert ". " not in method and "region" not in method
    assert "padded with zeros" in compare(a, b, metrics="ssim", convention="splatting").method
    assert "in the 3 x 4 region at (1, 2)" in compare(a, b, region=(1, 2, 3, 4)).method
    assert "on the 40 pixels of a mask" in compare(a, b, mask=np.indices((30, 40))[0] < 1).method


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"convention": "luma"}, "choose from stored, srgb8, y, splatting"),
        ({"tonemap": "filmic"}, "choose from reinhard, aces, agx"),
        ({"border": -1}, "border=-1 is not valid: it must be a whole number"),
        ({"border": 1.5}, "whole number"),
        ({"border": 5}, "A border of 5 leaves nothing of 13 x 9"),
        ({"border": 2, "region": (0, 0, 2, 9)}, "leaves nothing of the region"),
        ({"metrics": "ms_ssim"}, "more than 160 pixels a side.*13 x 9.*Use ssim"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(ImageError, match=message):
        compare(noise(1, "uint8"), noise(2, "uint8"), **options)
