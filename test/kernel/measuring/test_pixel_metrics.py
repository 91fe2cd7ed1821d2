import dataclasses
import itertools
import json
import math
import pickle
import tracemalloc

import numpy as np
import pytest
from skimage.metrics import mean_squared_error, peak_signal_noise_ratio

from image_makers import has_note, noise, png_bytes
from mantis_diff import Image, ImageError, MantisWarning, compare

DTYPES = ["uint8", "uint16", "float16", "float32", "float64"]
RATIOS = ["relmse", "smape"]


def unit_rgba(pixels):
    values = (
        pixels / np.iinfo(pixels.dtype).max if pixels.dtype.kind == "u" else pixels.astype(float)
    )
    channels = values.shape[2]
    alpha = np.ones(values.shape[:2]) if channels % 2 else values[..., -1]
    return np.dstack([values[..., [0, 1, 2] if channels > 2 else [0, 0, 0]], alpha])


def by_formula(a, b, counted=None, threshold=0):
    a, b = unit_rgba(a), unit_rgba(b)
    counted = np.ones(a.shape[:2], bool) if counted is None else counted
    worst = np.where(counted, np.abs(b - a)[..., :3].max(axis=2), -1)
    y, x = np.unravel_index(worst.argmax(), worst.shape)
    errors = np.abs(b - a)[counted]
    a, b, d = a[counted][:, :3], b[counted][:, :3], errors[:, :3]
    return {
        "pixels": len(d),
        "differing": (errors > threshold).any(axis=1).sum(),
        "mae": d.mean(),
        "mse": (d**2).mean(),
        "rmse": (d**2).mean() ** 0.5,
        "psnr": -10 * np.log10((d**2).mean()),
        "max_abs": d.max(),
        "max_abs_x": x,
        "max_abs_y": y,
        "alpha_max_abs": errors[:, 3].max(),
        "relmse": (d**2 / (a**2 + 0.01)).mean(),
        "smape": (2 * d / (np.abs(a) + np.abs(b) + 0.02)).mean(),
        "nonfinite": 0,
        "identical": False,
    }


@pytest.mark.parametrize("dtype", DTYPES)
@pytest.mark.parametrize("channels", list(itertools.product([1, 2, 3, 4], repeat=2)), ids=str)
def test_every_metric_matches_its_formula(dtype, channels):
    a, b = (noise(dtype, (13, 11, count), seed) for seed, count in enumerate(channels))
    result = compare(a, b, metrics=RATIOS, threshold=0.45).as_dict()
    assert result == pytest.approx(by_formula(a, b, threshold=0.45), rel=1e-12)


@pytest.mark.parametrize("dtypes", list(itertools.permutations(DTYPES, 2)), ids=str)
def test_mixed_depths(dtypes):
    a, b = (noise(dtype, (13, 11, 4), seed) for seed, dtype in enumerate(dtypes))
    assert compare(a, b, metrics=RATIOS).as_dict() == pytest.approx(by_formula(a, b), rel=1e-6)


@pytest.mark.parametrize("dtype", ["uint16", "float32"])
def test_mask_and_region_across_blocks(dtype):
    a, b = (noise(dtype, (500, 700, 3), seed) for seed in (1, 2))
    mask = noise(shape=(500, 700), seed=3) > 100
    mask[:250] = False
    counted = np.zeros_like(mask)
    counted[20:490, 30:630] = mask[20:490, 30:630]
    result = compare(a, b, metrics=RATIOS, mask=mask, region=(30, 20, 600, 470))
    assert result.as_dict() == pytest.approx(by_formula(a, b, counted), rel=1e-12)


def test_a_mask_may_be_numbers_or_an_image():
    a, b, mask = noise(), noise(seed=1), noise(shape=(6, 7), seed=2) > 128
    white = np.full((6, 7, 2), 255, np.uint8)
    white[..., 1] *= mask
    for form in (mask * 1.0, mask.tolist(), mask[None], png_bytes(white), Image(mask)):
        assert compare(a, b, mask=form) == compare(a, b, mask=mask) != compare(a, b)


@pytest.mark.parametrize(("dtype", "peak"), [("uint8", 255), ("uint16", 65535), ("float32", 1)])
def test_psnr_matches_scikit_image_on_a_megapixel(dtype, peak):
    a, b = (noise(dtype, (1001, 1003, 3), seed) for seed in (1, 2))
    b[::3] = a[::3]
    result = compare(a, b)
    assert result.psnr == pytest.approx(peak_signal_noise_ratio(a, b, data_range=peak), abs=1e-6)
    assert result.differing == (a != b).any(axis=2).sum()


def test_integer_sums_are_exact_at_their_largest():
    for dtype in (np.uint8, np.uint16):
        black = np.zeros((1100, 1000, 3), dtype)
        result = compare(black, ~black)
        assert (result.mae, result.mse, result.psnr) == (1, 1, 0)


@pytest.mark.parametrize(
    ("a", "b", "differing", "psnr"),
    [
        ("1a", "1b", 12933, 38.136909),
        ("2a", "2b", 31695, 19.042938),
        ("optix_box_denoised", "optix_box_noisy", 1019619, 28.935984),
    ],
)
def test_corpus_pairs(corpus, a, b, differing, psnr):
    a, b = (Image(corpus / f"pairs/{name}.png") for name in (a, b))
    result = compare(a, b)
    assert (result.differing, result.psnr) == (differing, pytest.approx(psnr, abs=1e-6))
    colors = (image.pixels[..., :3] / 255 for image in (a, b))
    assert result.mse == pytest.approx(mean_squared_error(*colors), rel=1e-12)


@pytest.mark.parametrize("dtype", DTYPES)
@pytest.mark.parametrize("seed", range(12))
def test_any_one_changed_bit_is_found(dtype, seed):
    generator = np.random.default_rng(seed)
    shape = (*generator.integers(1, 40, 2).tolist(), seed % 4 + 1)
    a = noise(dtype, shape, seed)
    b = a.copy()
    same = compare(a, b)
    assert (same.identical, same.differing, same.psnr, same.max_abs) == (True, 0, math.inf, 0)
    y, x, channel = generator.integers(shape)
    b.view(f"u{a.itemsize}")[y, x, channel] ^= 1
    result = compare(a, b)
    assert (result.identical, result.differing) == (False, 1)
    if shape[2] % 2 == 0 and channel == shape[2] - 1:
        assert result.alpha_max_abs > 0 == result.max_abs
    else:
        assert result.max_abs_at == (x, y)


def test_the_low_byte_of_a_16_bit_png_counts():
    a = noise("uint16")
    b = a.copy()
    b[2, 3, 1] ^= 1
    result = compare(png_bytes(a), png_bytes(b))
    assert (result.differing, result.max_abs) == (1, 1 / 65535)


@pytest.mark.parametrize("side", [1, 1001])
@pytest.mark.parametrize(("x", "y"), [(0, 1e-45), (-3e38, 3e38)])
def test_float32_differences_neither_vanish_nor_overflow(side, x, y):
    a, b = np.zeros((2, side, side), np.float32)
    a[-1, -1], b[-1, -1] = x, y
    result = compare(a, b)
    assert result.max_abs == float(b[-1, -1]) - float(a[-1, -1])
    assert (result.identical, result.differing, result.nonfinite) == (False, 1, 0)
    assert math.isfinite(result.psnr)


def test_float64_extremes_differ_and_rounding_is_noted():
    assert not compare([[0.0]], [[5e-324]]).identical
    assert compare([[-1e308]], [[1e308]]).psnr == -math.inf
    assert has_note(compare(Image([[1.0]]), Image([[1 + 1e-12]])), "rounded to float32")


def test_one_picture_at_two_depths_is_identical():
    a = np.arange(256, dtype=np.uint8).reshape(16, 16)
    for b in (a * np.uint16(257), a / 255, a / np.float32(255), np.dstack([a, a, a, a | 255])):
        assert compare(a, b).identical and compare(b, a).identical
    assert not compare(a, a * np.uint16(256)).identical
    assert has_note(compare(a, a / 255), "B: This float array was taken to be srgb")
    with pytest.warns(MantisWarning, match="Pass data_range=255"):
        assert has_note(compare(a, a * 1.0), "far past white")


@pytest.mark.parametrize(
    ("x", "y"), list(itertools.product([1.0, math.nan, math.inf, -math.inf], repeat=2))
)
def test_non_finite_pairings(x, y):
    result = compare(np.float32([[0, 0, x]]), np.float32([[0.5, 0, y]]), metrics=RATIOS)
    is_finite, matches = x == y == 1, str(x) == str(y)
    assert result.nonfinite == (not is_finite)
    assert result.differing == 2 - matches
    assert (result.max_abs, result.max_abs_at) == ((0.5, (0, 0)) if matches else (math.inf, (2, 0)))
    samples = 2 + is_finite
    assert (result.mae, result.relmse) == pytest.approx((0.5 / samples, 25 / samples))
    assert compare(np.float32([[x]]), np.float32([[y]])).identical == matches


def test_with_no_finite_sample_the_means_are_nan():
    assert math.isnan(compare([[1.0]], [[math.nan]]).psnr)


@pytest.mark.filterwarnings("ignore:The threshold lets any difference")
def test_a_threshold_of_whole_steps_is_met_exactly():
    ramp = np.arange(256, dtype=np.uint8)[None]
    for steps in range(256):
        result = compare(ramp * 0, ramp, threshold=steps / 255)
        assert (result.differing, result.identical) == (255 - steps, False)


def test_epsilon():
    assert compare([[1.0]], [[3.0]], metrics="relmse", epsilon=1).relmse == 2


def test_unequal_sizes_are_never_identical():
    a, b = np.zeros((4, 6), np.uint8), Image(np.zeros((2, 3), np.uint8), name="small")
    with pytest.raises(ImageError, match=r"A is 6 x 4 and B \(small\) is 3 x 2. Pass resize=True"):
        compare(a, b)
    result = compare(a, b, resize=True)
    assert (result.identical, result.differing, result.pixels) == (False, 0, 24)
    assert has_note(result, "stretched from 3 x 2 to 6 x 4")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"metrics": ["lpips"]}, "choose from relmse, smape, ssim, flip"),
        ({"threshold": -1}, "threshold=-1 is not valid: it must be a finite number from 0 up"),
        ({"threshold": math.nan}, "threshold=nan"),
        ({"epsilon": 0}, "epsilon=0 is not valid: it must be a finite number above 0"),
        ({"ppd": "67"}, "ppd='67'"),
        ({"region": (0, 0, 8, 1)}, "within 7 x 6"),
        ({"region": (0, 0, 0, 1)}, "must cover pixels"),
        ({"region": (0.5, 0, 1)}, "four integers"),
        ({"mask": np.ones((7, 6))}, r"shape \(7, 6\), but the images have \(6, 7\)"),
        ({"mask": np.zeros((6, 7))}, "leaves no pixels"),
        ({"b": None}, "Image B is missing"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(ImageError, match=message):
        compare(**{"a": noise(), "b": noise(), **options})


@pytest.mark.parametrize("dtype", ["uint8", "float64"])
def test_no_image_sized_temporary_is_made(dtype):
    a, b = (np.broadcast_to(noise(dtype, (1, 3000, 1), seed), (3000, 3000, 1)) for seed in (1, 2))
    tracemalloc.start()
    try:
        compare(a, b, mask=a[..., 0])
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 3000 * 3000


def test_metrics_print_and_travel():
    b = Image([[0, 51]], name="b")
    result = compare(np.uint8([[0, 0]]), b)
    assert "differing      1 of 2 pixels (50%)" in repr(result)
    assert "max_abs        0.2 at x=1, y=0" in repr(result)
    assert "16.9897 dB</td>" in result._repr_html_()
    assert pickle.loads(pickle.dumps(result)) == result
    assert json.loads(json.dumps(result.as_dict())) == result.as_dict()
    assert result.ssim is None and "ssim" not in result.as_dict()
    assert "&lt;b&gt;" in dataclasses.replace(result, notes=("<b>",))._repr_html_()


def test_two_arrays_of_wide_integers_are_read_at_one_depth():
    ones = np.ones((2, 2), np.int64)
    with pytest.warns(MantisWarning, match="B's integers go far past 255"):
        assert compare(ones, ones * 600).max_abs == 599 / 255
    assert compare(ones, ones * 257).max_abs == 256 / 255
    with pytest.warns(MantisWarning, match="65535 as white"):
        result = compare(Image([[255, 256]]), Image([[255, 255]]))
    assert (result.differing, result.max_abs) == (1, 1 / 65535)
    assert has_note(result, "B: Its values were measured as 16-bit after all")


def test_identical_says_that_other_layers_were_not_compared(samples):
    notes = compare(samples / "reference.exr", samples / "reference.exr").notes
    assert "B: Of its 3 layers, only 'rgba' was compared." in notes
