import json

import numpy as np
import pytest

from mantis_diff.describing.statistics import statistics
from mantis_diff.images.image import raster_of
from mantis_diff.images.pairing import pair_both


def measure(a, b, region=None):
    """As the view gets it: through JSON that allows no NaN."""
    rasters = pair_both(raster_of(a, copy=False), raster_of(b, copy=False))
    return json.loads(json.dumps(statistics(*rasters, region), allow_nan=False))


def test_a_region_agrees_with_numpy():
    a, b = np.random.default_rng(1).random((2, 30, 40, 3), np.float32)
    found = measure(a, b, (5, 10, 20, 8))
    errors = np.abs(b.astype(float) - a)[10:18, 5:25]
    y, x, _ = np.unravel_index(errors.argmax(), errors.shape)
    assert found["mae"] == pytest.approx(errors.mean())
    assert found["psnr"] == pytest.approx(-10 * np.log10((errors**2).mean()))
    assert found["worst"] == [5 + x, 10 + y]
    assert found["pixels"] == sum(found["histogram"]["counts"]) == 160
    assert found["channels"]["b"]["mean"] == pytest.approx([*b[10:18, 5:25].mean((0, 1)), 1])


def test_equal_images_have_no_worst_pixel():
    found = measure(*np.zeros((2, 5, 5), np.uint8))
    assert (found["identical"], found["psnr"], found["worst"]) == (True, "inf", None)
    assert found["channels"] is None


def test_the_worst_pixel_may_differ_in_alpha_alone():
    a = np.full((600, 500, 4), 200, np.uint8)
    b = a.copy()
    b[1, 2, 0] += 3
    b[5, 5, 3] += 4
    b[590, 7, 3] += 9
    assert measure(a, b)["worst"] == [7, 590]


@pytest.mark.parametrize("channel", [0, 3])
def test_a_nan_is_the_worst_pixel(channel):
    a = np.ones((6, 6, 4), np.float32)
    b = a.copy()
    b[0, 0, 1] = 1000
    b[4, 3, channel] = np.nan
    found = measure(a, b)
    assert (found["worst"], found["nonfinite"]) == ([3, 4], 1)
    assert found["alpha_max_abs" if channel == 3 else "max_abs"] == "inf"


def test_nothing_finite_to_average():
    found = measure(np.zeros((5, 5), np.float32), np.full((5, 5), np.nan, np.float32))
    assert (found["mae"], found["identical"], found["differing"]) == (None, False, 25)


def test_unequal_sizes_are_not_identical():
    found = measure(np.zeros((6, 6), np.uint8), np.zeros((5, 5), np.uint8))
    assert (found["identical"], found["differing"], found["pixels"]) == (False, 0, 36)


def test_a_score_comes_with_its_title_and_format():
    psnr, rmse, *_ = measure([[1.0]], [[1.1]])["scores"]
    assert (psnr["title"], psnr["unit"], psnr["decimals"]) == ("PSNR", "dB", 2)
    assert (rmse["title"], rmse["higher_is_better"]) == ("RMSE", False)
    assert (psnr["value"], rmse["value"]) == pytest.approx((20, 0.1), rel=1e-5)
