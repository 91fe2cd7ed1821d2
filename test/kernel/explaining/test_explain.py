"""`explain` on mistakes that are made with NumPy and SciPy."""

import pickle

import numpy as np
import pytest
import skimage.data
from skimage.metrics import peak_signal_noise_ratio

from mantis_diff import Image, ImageError, explain
from mistakes import PHOTOS, decode, encode, harmless_cases, mistaken_cases, source, tally, to_bytes

PHOTO = skimage.data.astronaut()[20:260:2, 120:440:2]
LIGHT = decode(PHOTO / 255).astype(np.float32)
NAMES = (*PHOTOS, "reference.exr", "reference.exr")


def found(a, b, **options):
    return [(cause.kind, cause.value) for cause in explain(a, b, **options).causes]


def test_it_finds_95_percent_and_names_a_false_cause_in_under_1_percent():
    mistaken, harmless = tally(mistaken_cases(1, NAMES, 300)), tally(harmless_cases(1, NAMES, 150))
    assert mistaken["found"] >= 0.95 * 300
    assert mistaken["false"] < 0.01 * 300
    assert harmless["false"] < 0.01 * 150


@pytest.mark.parametrize(
    ("b", "cause", "words"),
    [
        (PHOTO[::-1], ("flip", "vertical"), "upside down"),
        (PHOTO[:, ::-1], ("flip", "horizontal"), "mirrored"),
        (PHOTO.swapaxes(0, 1), ("flip", "diagonal"), "transposed"),
        (PHOTO[::-1, ::-1].swapaxes(0, 1), ("flip", "antidiagonal"), "diagonal"),
        (np.rot90(PHOTO), ("rotation", 90), "90 degrees anticlockwise"),
        (np.rot90(PHOTO, -1), ("rotation", 270), "90 degrees clockwise"),
        (np.roll(PHOTO, (-2, 31), (0, 1)), ("shift", (31, -2)), "31 pixels right and 2 pixels up"),
        (PHOTO[..., [1, 2, 0]], ("channels", "GBR"), "order GBR"),
    ],
)
def test_an_exact_mistake_is_undone_exactly(b, cause, words):
    why = explain(PHOTO, b)
    assert [(one.kind, one.value) for one in why.causes] == [cause]
    assert words in str(why) and "would be identical" in str(why)
    np.testing.assert_array_equal(why.corrected.pixels, PHOTO, strict=True)


def test_the_sentence_has_the_value_and_both_errors():
    noise = np.random.default_rng(0).normal(0, 0.005, LIGHT.shape)
    b = ((LIGHT + noise) * 2).astype(np.float32)
    why = explain(LIGHT, b)
    before, after = (
        peak_signal_noise_ratio(LIGHT, x, data_range=1) for x in (b, why.corrected.pixels)
    )
    assert str(why) == (
        "B is too bright: its light is 2 times A's (+1 EV). "
        f"Without that, PSNR would be {after:.2f} dB instead of {before:.2f} dB."
    )
    np.testing.assert_allclose(why.corrected.pixels, b / 2, atol=2e-3)
    assert str(pickle.loads(pickle.dumps(why))) == str(why)


def test_a_shift_is_found_to_the_pixel_in_an_image_that_is_searched_at_a_smaller_size():
    a = skimage.data.coffee()
    assert found(a, np.roll(a, (7, -52), (0, 1))[::-1]) == [
        ("flip", "vertical"),
        ("shift", (-52, 7)),
    ]


@pytest.mark.parametrize("samples", [4, 16, 64])
def test_render_noise_is_no_cause_and_hides_none(samples):
    reference, render = source("reference.exr"), source(f"{samples}spp.exr").copy()
    assert found(reference, render) == found(render, reference) == []
    assert found(reference, np.roll(render, 1, 1)) == [("shift", (1, 0))]
    assert found(reference, render * 2) == [("gain", pytest.approx((2, 2, 2), rel=0.02))]
    render[100:300:40, 200] = 200
    assert found(reference, render) == [("outliers", 5)]


def test_values_that_were_scaled_while_encoded_are_one_gain():
    [cause] = explain(PHOTO, (PHOTO * 0.8).astype(np.uint8)).causes
    assert cause.value == pytest.approx((0.8**2.2,) * 3, rel=0.05)


def test_a_tone_curve_is_not_passed_off_as_a_gain():
    reference = source("reference.exr")
    assert found(reference, reference / (1 + reference)) == []


def test_on_a_gradient_an_offset_is_not_taken_for_a_shift():
    ramp = np.tile(np.linspace(0, 1, 64, dtype=np.float32), (64, 1))
    assert found(ramp, ramp + 0.1) == [("offset", pytest.approx((0.1,)))]
    assert found(ramp, ramp * 2) == [("gain", pytest.approx((2,)))]


def test_rounding_under_a_small_alpha_is_no_changed_region():
    alpha = np.broadcast_to(np.linspace(0, 1, PHOTO.shape[1])[:, None], (*PHOTO.shape[:2], 1))
    a, b = (to_bytes(np.dstack([PHOTO / 255 * x, alpha])) for x in (alpha, 1))
    assert found(a, b) == [("premultiplied", -1)]


def test_a_range_holds_for_the_search_and_the_corrected_image():
    a = PHOTO.astype(np.float32) / 127.5 - 1
    why = explain(a, a + 0.2, data_range=(-1, 1))
    assert [(one.kind, one.value) for one in why.causes] == [("offset", pytest.approx((0.1,) * 3))]
    assert why.corrected.data_range == (-1, 1)
    np.testing.assert_allclose(why.corrected.pixels, a, atol=1e-5)


def test_a_mistake_is_found_in_bs_own_colour_space():
    a = Image(LIGHT, color_space="linear")
    assert found(a, to_bytes(LIGHT)) == [("gamma", 2.2)]
    assert found(PHOTO, Image(encode(LIGHT), color_space="linear")) == [("gamma", 1 / 2.2)]
    to_p3 = [[0.822462, 0.177538, 0], [0.033194, 0.966806, 0], [0.017083, 0.072397, 0.910520]]
    p3 = to_bytes(encode(LIGHT @ np.transpose(to_p3)))
    assert found(a, Image(p3, color_space="display-p3")) == []
    why = explain(a, Image(p3[..., ::-1], color_space="display-p3"))
    assert [one.value for one in why.causes] == ["BGR"]
    assert why.corrected.color_space == "display-p3"


def test_a_layer_is_explained(samples):
    path = samples / "reference.exr"
    layer = Image(path).layers[-1]
    assert found(path, Image(path, layer=layer).pixels[::-1], layer=layer) == [("flip", "vertical")]


def test_premultiplication_is_found_at_the_soft_edge_of_a_grey_sprite():
    distance = np.hypot(*np.mgrid[-300:300, -300:300])
    alpha = (40 - distance).clip(0, 4) / 4
    a, b = (to_bytes(np.dstack([0.8 * x, alpha])) for x in (alpha > 0, alpha))
    assert found(a, b) == [("premultiplied", 1)]
    assert found(b, a) == [("premultiplied", -1)]


def test_nans_are_stray_pixels_and_hide_no_other_cause():
    b = LIGHT.copy()
    b[[10, 50, 90], [20, 70, 30]] = np.nan
    assert found(LIGHT, b[::-1]) == [("flip", "vertical"), ("outliers", 3)]
    assert found(b, b * 2) == [("gain", pytest.approx((2, 2, 2)))]


def test_with_no_cause_it_says_why_and_b_is_unchanged():
    assert str(explain(PHOTO, PHOTO)) == "The images are identical."
    b = PHOTO[:50].copy()
    why = explain(PHOTO, b)
    b[:] = 0
    assert why.causes == [] and "A is 160 x 120 and B is 160 x 50" in str(why)
    np.testing.assert_array_equal(why.corrected.pixels, PHOTO[:50])
    with pytest.raises(ImageError, match="Image B is missing"):
        explain(PHOTO, None)


@pytest.mark.filterwarnings("error::RuntimeWarning", "ignore::mantis_diff.MantisWarning")
def test_any_pair_gets_an_answer():
    random = np.random.default_rng(0)

    def image(size):
        values = random.random((*size, random.integers(1, 5)))
        odd = random.choice([0, 1, np.nan, np.inf, -np.inf, -3, 1e30, 1e-30])
        values[random.random(values.shape) < random.choice([0, 0.01, 0.5, 1])] = odd
        dtype = random.choice(["uint8", "float16", "float32", "float64"])
        with np.errstate(all="ignore"):
            return Image(
                to_bytes(values) if dtype == "uint8" else values.astype(dtype), channels="hwc"
            )

    for _ in range(120):
        size = random.choice([1, 2, 3, 8, 9, 17, 40, 300], 2, p=[0.14] * 7 + [0.02])
        a = image(size)
        b = image(size) if random.random() < 0.6 else Image(np.rot90(a.pixels), channels="hwc")
        why = explain(a, b)
        assert str(why).endswith(".")
        assert not why.causes or why.corrected.pixels.shape[:2] == tuple(size)
