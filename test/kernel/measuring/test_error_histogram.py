import json

import numpy as np
import pytest

from image_makers import light_to_srgb, noise
from mantis_diff import Image, ImageError
from mantis_diff.images.image import raster_of
from mantis_diff.measuring.histogram import channel_statistics, error_histogram


def strict(function, *images, **options):
    rasters = [None if image is None else raster_of(image, copy=False) for image in images]
    return json.loads(json.dumps(function(*rasters, **options), allow_nan=False))


def test_8_bit_errors_get_a_bin_a_step():
    a = noise(shape=(40, 50, 4))
    b = a ^ (noise(shape=a.shape, seed=1) // 64)
    found = strict(error_histogram, a, b, region=(5, 10, 30, 20))
    errors = np.abs(a.astype(int) - b).max(axis=2)[10:30, 5:35] / 255
    assert found["counts"] == np.histogram(errors, found["edges"])[0].tolist()
    assert np.diff(found["edges"]) == pytest.approx(1 / 255)
    assert (found["scale"], found["total"], found["max"]) == ("linear", 600, 3 / 255)
    assert found["zero"] == (errors == 0).sum() > 0


@pytest.mark.parametrize("sigma", [0.01, 2, 12])
def test_heavy_tails_get_a_few_log_bins(sigma):
    b = np.random.default_rng(0).lognormal(-4, sigma, (100, 100)).astype(np.float32)
    b[0, :4] = 0, 0, np.nan, np.inf
    found = strict(error_histogram, np.zeros_like(b), b)
    finite = b[np.isfinite(b)].astype(float)
    assert found["counts"] == np.histogram(finite, found["edges"])[0].tolist()
    assert (found["scale"], found["zero"], found["nonfinite"]) == ("log", 2, 2)
    assert (sum(found["counts"]), found["max"]) == (9996, finite.max())
    assert len(found["counts"]) <= 64


def test_equal_images_have_no_bins():
    found = strict(error_histogram, noise(), noise())
    assert (found["edges"], found["counts"], found["zero"]) == ([], [], 42)


def test_b_is_stretched_unless_that_is_refused():
    assert strict(error_histogram, noise(), noise()[:5, :5])["total"] == 42
    with pytest.raises(ImageError, match="sizes differ"):
        strict(error_histogram, noise(), noise()[:5, :5], resize=False)


def test_statistics_are_in_a_s_space():
    a, light = noise("uint16", (6, 7, 4)), noise("float32")
    found = strict(channel_statistics, a, Image(light, color_space="linear"), region=(1, 2, 4, 3))
    b = np.dstack([light_to_srgb(light), np.ones((6, 7))])
    for side, values in (("a", a / 65535), ("b", b)):
        for name, function in (("mean", np.mean), ("min", np.min), ("max", np.max)):
            assert found[side][name] == pytest.approx(function(values[2:5, 1:5], axis=(0, 1)), 1e-5)


def test_statistics_leave_out_what_is_missing_or_not_finite():
    grey_alpha = np.float32([[[1, np.nan], [np.inf, np.nan], [3, np.nan]]])
    found = strict(channel_statistics, None, grey_alpha)
    assert found["a"] is None
    assert (found["b"]["mean"], found["b"]["max"]) == ([2, 2, 2, None], [3, 3, 3, None])
