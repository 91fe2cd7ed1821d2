"""What the published libraries leave open. test_conventions.py holds both to their numbers."""

import numpy as np
import pytest
from published_scores import in_8_bits, linear_pair

from formulas import noise
from mantis_diff import compare


def ms_ssim(a, b, **options):
    return compare(a, b, metrics="ms_ssim", **options).ms_ssim


def test_ms_ssim_runs_from_0_for_a_negative_to_1_for_a_copy():
    a = in_8_bits(linear_pair(161, 170)[0])
    assert (ms_ssim(a, a.copy()), ms_ssim(a, ~a)) == (1, 0)


def test_ms_ssim_averages_only_the_windows_that_count():
    a, b = map(in_8_bits, linear_pair(176, 512))
    b[:, :384] = a[:, :384]
    assert ms_ssim(a, b, region=(0, 0, 256, 176)) == 1
    assert ms_ssim(a, b, region=(384, 0, 128, 176)) < ms_ssim(a, b) < 1
    assert ms_ssim(a, b, mask=np.indices((176, 512))[1] < 4) == 1  # It lies in the margin.


def test_a_nan_spoils_no_scale_of_ms_ssim():
    a, b = (image.clip(0, 1) for image in linear_pair(170, 170))
    expected = ms_ssim(a, b)
    b[80, 80, 1] = np.nan
    assert ms_ssim(a, b) == pytest.approx(expected, abs=1e-4)
    assert np.isnan(ms_ssim(a, b * np.nan))


@pytest.mark.parametrize(("spp", "expected"), [(4, 0.058814), (16, 0.015581), (64, 0.004135)])
def test_trimmed_relmse_of_the_samples_is_that_of_simpleimageio(samples, spp, expected):
    result = compare(samples / "reference.exr", samples / f"{spp}spp.exr", metrics="relmse_trimmed")
    assert result.relmse_trimmed == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("shape", [(5, 7, 3), (33, 45, 1), (301, 503, 4)])
def test_trimmed_relmse_is_exact_beside_a_huge_firefly_and_a_nan(shape):
    a, b = (noise(seed, "float32", shape) for seed in (1, 2))
    a[0, :3], b[1, 1, 0], b[-1, -1, 0] = 0, np.nan, 1e30
    x, y = (np.broadcast_to(image[..., :3], (*shape[:2], 3)).astype(float) for image in (a, b))
    terms = np.sort(np.where(x == 0, 0, (y - x) ** 2 / (x**2 + 0.01))[np.isfinite(y)])
    expected = terms[: len(terms) - len(terms) // 1000].mean()
    assert compare(a, b, metrics="relmse_trimmed").relmse_trimmed == pytest.approx(expected)
