"""SSIM against scikit-image and FLIP against flip-evaluator, in NumPy and on both executors."""

import json
import os
import subprocess
import sys

import flip_evaluator
import numpy as np
import pytest
from skimage.metrics import structural_similarity

from conftest import NO_DRIVER
from formulas import P3_TO_SRGB, noise, stretched, to_linear, to_srgb, unit
from mantis_diff import Image, RenderError, compare
from mantis_diff.measuring.registry import optional_names
from mantis_diff.measuring.windows import rendered
from mantis_diff.rendering import adapter
from mantis_diff.rendering.renderer import renderer

# Past one workgroup's 64 columns and one invocation's 128 rows, and narrower than FLIP's window.
SIZES = [(131, 67), (11, 13), (12, 129)]


def their_ssim(a, b):
    return structural_similarity(
        *(unit(image).astype(float) for image in (a, b)),
        gaussian_weights=True,
        use_sample_covariance=False,
        data_range=1,
        channel_axis=2,
        full=True,
    )


def their_flip(a, b, kind="LDR", **parameters):
    images = (np.ascontiguousarray(unit(image), "float32") for image in (a, b))
    values, mean, _ = flip_evaluator.evaluate(
        *images, kind, applyMagma=False, parameters=parameters
    )
    return mean, values[..., 0]


def check_ssim(result, a, b):
    mean, values = their_ssim(a, b)
    assert result.ssim == pytest.approx(mean, abs=1e-5)
    np.testing.assert_allclose(result.ssim_map, values.mean(-1), rtol=0, atol=1e-4)


def check_flip(result, a, b, kind="LDR", **parameters):
    mean, values = their_flip(a, b, kind, **parameters)
    assert result.flip == pytest.approx(mean, abs=1e-4)
    np.testing.assert_allclose(result.flip_map, values, rtol=0, atol=2e-3)


def both(a, b, **options):
    return compare(a, b, metrics=["ssim", "flip"], **options)


def scene(seed, size=(30, 41), dtype="uint8"):
    """Blocks of colour, and the same with noise and a stray block."""
    rng = np.random.default_rng(seed)
    a = 0.9 * stretched(rng.random((5, 6, 3)), *size) + 0.1 * rng.random((*size, 3))
    b = (a + rng.normal(0, 0.06, a.shape)).clip(0, 1)
    b[2:7, 3:9] = rng.random(3)
    if np.dtype(dtype).kind == "f":
        return (np.exp2(9 * x - 6).astype(dtype) for x in (a, b))
    return ((x * np.iinfo(dtype).max).round().astype(dtype) for x in (a, b))


@pytest.mark.parametrize("dtype", ["uint8", "uint16", "float16", "float32"])
def test_both_agree_with_their_peers_at_odd_sizes(route, dtype):
    for seed, size in enumerate(SIZES):
        a, b = scene(seed, size, dtype)
        result = both(a, b)
        check_ssim(result, a, b)
        check_flip(result, a, b, "HDR" if "float" in dtype else "LDR")
        assert result.flip_map.dtype == result.ssim_map.dtype == np.float32


@pytest.mark.parametrize("seed", range(8))
def test_ssim_agrees_with_its_peer_however_the_tiles_fall(seed):
    rng = np.random.default_rng(seed)
    size, channels = rng.integers(11, (300, 600)), [1, 3][seed % 2]
    a, b = (x[..., :channels] for x in scene(seed, size, ["uint8", "float32"][seed // 4]))
    check_ssim(compare(a, b, metrics="ssim"), a, b)


@pytest.mark.parametrize("dtype", ["uint8", "float32"])
def test_an_image_scores_exactly_against_itself(route, dtype):
    a, _ = scene(0, dtype=dtype)
    result = both(a, a.copy())
    assert (result.ssim, result.flip) == (1, 0)


@pytest.mark.parametrize("level", [0.97, 3000])
def test_ssim_keeps_its_digits_in_flat_bright_areas(route, level):
    a, b = (level + 0.02 * noise(seed, "float32", (20, 20, 3)) for seed in (1, 2))
    check_ssim(compare(a, b - 0.4, metrics="ssim"), a, b - 0.4)


@pytest.mark.parametrize("seed", range(6))
def test_ssim_keeps_its_digits_around_a_lamp(seed):
    rng = np.random.default_rng(seed)
    a, b = (0.5 + 0.02 * noise(seed + side, "float32", (141, 301, 3)) for side in (0, 50))
    top, left = [(0, 0), (127, 287), rng.integers(0, 125, 2)][min(seed, 2)]
    for image in (a, b):
        image[top : top + 14, left : left + 14] += 3000
    check_ssim(compare(a, b, metrics="ssim"), a, b)


@pytest.mark.parametrize(("a", "b", "expected"), [(0, 255, 0.96739), (128, 129, 0.02986)])
def test_flip_of_flat_greys_is_the_published_value(route, a, b, expected):
    a, b = (np.full((64, 64), level, "uint8") for level in (a, b))
    assert compare(a, b, metrics="flip").flip == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("ppd", [3, 30, 90.5])
def test_flip_takes_the_pixels_per_degree(route, ppd):
    a, b = scene(1)
    check_flip(compare(a, b, metrics="flip", ppd=ppd), a, b, ppd=ppd)


def test_pixels_per_degree_may_be_tiny_but_not_huge(route):
    a, b = scene(1)
    check_flip(compare(a, b, metrics="flip", ppd=0.01), a, b, ppd=2)
    with pytest.raises(RenderError, match="ppd is 501, and FLIP takes at most 500 pixels"):
        compare(a, b, metrics="flip", ppd=501)


@pytest.mark.parametrize("size", [(1, 1), (1, 7), (5, 2), (10, 30)])
def test_tiny_images_are_measured_over_all_their_pixels(route, size):
    a, b = (noise(seed, "uint8", (*size, 3)) for seed in (1, 2))
    result = both(*(Image(x, channels="hwc") for x in (a, b)))
    check_flip(result, a, b)
    mirrored = (np.pad(x, [(5, 5), (5, 5), (0, 0)], "symmetric") for x in (a, b))
    assert result.ssim == pytest.approx(their_ssim(*mirrored)[0], abs=1e-5)


def test_hdr_flip_finds_the_exposures_of_any_reference(route):
    a, b = scene(2, (14, 16), "float32")
    rows = np.arange(14)[:, None, None]
    for reference, test in [
        (a * (rows > 9), b),  # The median is 0.
        (a - 2, b - 2),  # It is negative.
        (a * np.where(rows < 7, 1e-3, 1), b),  # It is the first of the brighter half.
        (a * np.where(rows < 1, 1e10, 1e-3), b),  # Over forty exposures.
        (a[:1, :2], b[:1, :2]),
    ]:
        reference = reference.astype("float32")
        check_flip(compare(reference, test, metrics="flip"), reference, test, "HDR")


def test_hdr_flip_of_a_black_reference_is_finite(route):
    black = np.zeros((12, 12, 3), "float32")
    assert compare(black, black, metrics="flip").flip == 0
    # Any light is white at such exposures.
    assert compare(black, black + 0.01, metrics="flip").flip == pytest.approx(0.96739, abs=1e-4)


def test_a_note_says_when_flip_is_hdr_flip():
    a, b = scene(0, dtype="float32")
    assert any("HDR-FLIP" in note for note in compare(a, b, metrics="flip").notes)
    encoded = compare(*(Image(x, color_space="srgb") for x in (a, b)), metrics="flip")
    assert not any("HDR-FLIP" in note for note in encoded.notes)
    check_flip(encoded, a.clip(0, 1), b.clip(0, 1))


def test_non_finite_samples_are_left_out_and_spoil_no_neighbour(route):
    a, b = scene(3, dtype="float32")
    a[4, 5] = b[4, 5] = 0
    b[15, 20, 1], b[20, 8, 2] = a[15, 20, 1], a[20, 8, 2]
    ssim, flip = their_ssim(a, b)[1].mean(-1), their_flip(a, b, "HDR")[1]
    a[4, 5], b[4, 5], b[15, 20, 1], a[20, 8, 2] = np.inf, np.nan, np.nan, -np.inf
    for values in (ssim, flip):
        values[[4, 15, 20], [5, 20, 8]] = np.nan
    result = both(a, b)
    np.testing.assert_allclose(result.ssim_map, ssim, rtol=0, atol=1e-4)
    np.testing.assert_allclose(result.flip_map, flip, rtol=0, atol=2e-3)
    assert result.ssim == pytest.approx(np.nanmean(ssim[5:-5, 5:-5]), abs=1e-5)
    assert result.flip == pytest.approx(np.nanmean(flip), abs=1e-4)


def test_the_means_are_nan_where_no_sample_is_finite(route):
    a, b = scene(3, dtype="float32")
    result = both(a * np.nan, b)
    assert np.isnan([result.ssim, result.flip]).all()


def test_the_largest_floats_give_finite_maps(route):
    a, b = scene(3, (12, 12), "float32")
    a[3:6], b[5:8] = np.finfo("float32").max, np.finfo("float32").min
    result = both(a, b)
    assert np.isfinite([result.ssim_map, result.flip_map]).all()


def test_masks_and_regions_choose_what_is_averaged():
    a, b = scene(4)
    ssim, flip = their_ssim(a, b)[1].mean(-1), their_flip(a, b)[1]
    mask = noise(0, "float32", (30, 41)) < 0.5
    result = both(a, b, mask=mask, region=(2, 10, 20, 12))
    assert result.ssim == pytest.approx(ssim[10:22, 5:22][mask[10:22, 5:22]].mean(), abs=1e-5)
    assert result.flip == pytest.approx(flip[10:22, 2:22][mask[10:22, 2:22]].mean(), abs=1e-4)
    assert result.flip_map.shape == result.ssim_map.shape == (30, 41)
    assert both(a, b, region=(0, 0, 41, 4)).ssim == pytest.approx(ssim[:4].mean(), abs=1e-5)


def test_grey_counts_as_three_channels_and_alpha_as_none(route):
    a, b = scene(5)
    grey, alpha = a[..., :1], noise(0, "uint8", (30, 41, 1))
    for one, other in [(grey, b), (np.dstack([grey, alpha]), np.dstack([b, alpha[::-1]]))]:
        result = both(one, other)
        check_ssim(result, grey.repeat(3, -1), b)
        check_flip(result, grey.repeat(3, -1), b)


def test_b_is_brought_to_the_size_and_space_of_a(route):
    a, b = scene(6)
    light = to_linear(unit(b))
    in_p3 = (light @ np.linalg.inv(P3_TO_SRGB).T).astype("float32")
    small = b[::2, ::3]
    for given, seen in [
        (b.astype("uint16") * 257, b),
        (Image(light.astype("float32"), color_space="linear"), b),
        (Image(in_p3, color_space="linear-p3"), b),
        (small, stretched(small, 30, 41)),
    ]:
        result = both(a, given, resize=True)
        check_ssim(result, a, seen)
        check_flip(result, a, seen)


def test_flip_is_taken_in_srgb_whatever_the_space_of_a(route):
    a, b = scene(7)
    result = both(*(Image(x, color_space="display-p3") for x in (a, b)))
    check_ssim(result, a, b)
    check_flip(result, *(to_srgb(to_linear(unit(x)) @ P3_TO_SRGB.T).clip(0, 1) for x in (a, b)))
    light, _ = scene(7, dtype="float32")
    result = compare(Image(light, color_space="linear-p3"), Image(b), metrics="flip")
    check_flip(result, light @ P3_TO_SRGB.T, to_linear(unit(b)), "HDR")


@pytest.mark.adapter
@pytest.mark.parametrize("dtype", ["uint8", "float16", "float32"])
def test_numpy_agrees_with_the_adapter_across_tiles(monkeypatch, dtype):
    a, b = scene(8, (141, 275), dtype)
    if dtype == "float32":
        a[:, :140], b[:, :140] = a[:, :140] / 8, b[:, :140] / 8  # This half needs no float64.
        a[70, 143, 0] = b[72, 200, 1] = np.nan
    results = []
    for is_preferred in (True, False):
        monkeypatch.setattr(rendered, "prefers_adapter", lambda *_, answer=is_preferred: answer)
        results.append(both(a, b))
    first, second = results
    assert (first.ssim, first.flip) == pytest.approx((second.ssim, second.flip), abs=1e-5)
    np.testing.assert_allclose(first.ssim_map, second.ssim_map, rtol=0, atol=1e-4)
    np.testing.assert_allclose(first.flip_map, second.flip_map, rtol=0, atol=1e-3)


@pytest.mark.adapter
def test_a_real_gpu_is_used_and_a_software_one_only_where_it_is_faster(monkeypatch):
    jobs, run = [], renderer.run
    monkeypatch.setattr(renderer, "run", lambda job, *rest: jobs.append(job) or run(job, *rest))

    def rendered_metrics(has_gpu, size):
        monkeypatch.setattr(adapter, "has_real_gpu", lambda: has_gpu)
        jobs.clear()
        assert both(*[np.zeros(size, "uint8")] * 2).ssim == 1
        return [job["metric"] for job in jobs]

    assert rendered_metrics(True, (20, 20)) == ["ssim", "flip"]
    assert rendered_metrics(True, (1, 40000)) == []  # It is too wide for a texture.
    assert rendered_metrics(False, (20, 20)) == []
    assert rendered_metrics(False, (300, 500)) == ["flip"]


def test_with_no_driver_every_metric_is_measured(tmp_path):
    a, b = scene(9, (300, 441))
    np.save(tmp_path / "pair.npy", [a, b])
    code = f"""
import json, numpy, pytest, mantis_diff
result = mantis_diff.compare(*numpy.load("pair.npy"), metrics={optional_names()})
print(json.dumps(result.as_dict()))
pytest.raises(mantis_diff.NoRendererError, mantis_diff.render, preset="heatmap")
"""
    environment = {**os.environ, **NO_DRIVER}
    found = json.loads(
        subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, env=environment)
    )
    assert np.isfinite([found[name] for name in optional_names()]).all()
    assert found["ssim"] == pytest.approx(their_ssim(a, b)[0], abs=1e-5)
    assert found["flip"] == pytest.approx(their_flip(a, b)[0], abs=1e-4)


def check_corpus_pair(corpus, names, ssim, flip):
    a, b = (Image(corpus / "pairs" / name) for name in names)
    result = both(a, b)
    a, b = a.pixels[..., :3], b.pixels[..., :3]
    check_ssim(result, a, b)
    check_flip(result, a, b, "HDR" if a.dtype.kind == "f" else "LDR")
    assert result.flip == pytest.approx(flip, abs=1e-4)
    assert ssim is None or result.ssim == pytest.approx(ssim, abs=1e-4)


@pytest.mark.parametrize(
    ("names", "ssim", "flip"),
    [
        (("1a.png", "1b.png"), 0.998801, 0.009093),
        (("2a.png", "2b.png"), 0.792825, 0.174549),
        (("reference-crop.exr", "test-crop.exr"), None, 0.278932),
    ],
)
def test_corpus_pairs_give_the_reference_values(route, corpus, names, ssim, flip):
    check_corpus_pair(corpus, names, ssim, flip)


def test_a_large_corpus_pair_gives_the_reference_values(corpus):
    check_corpus_pair(corpus, ("optix_box_denoised.png", "optix_box_noisy.png"), 0.672859, 0.050660)
