import numpy as np
import pytest
from skimage.metrics import peak_signal_noise_ratio, structural_similarity

from formulas import noise
from image_makers import Tensor
from mantis_diff import Image, ImageError, MantisDiff, assert_images_close

A = noise(0, "uint8", (32, 40, 3)) // 2
B = A.copy()
B[3, 5:8, 1] += 2


def failure(a=A, b=B, **limits):
    try:
        assert_images_close(a, b, **limits)
    except AssertionError as error:
        return str(error)
    return None


def test_by_default_the_images_must_be_identical():
    assert failure(A, A / 255) is None
    assert "3 of 1,280 pixels differ, and the limit is 0" in failure()
    assert f"PSNR {peak_signal_noise_ratio(A, B):.2f} dB" in failure()
    assert "max alpha error 1" in failure(A, np.dstack([A, 0 * A[..., 0]]))
    assert "1,280 of 1,280" in failure(A / 255, A / 255 + 1e-12)
    assert "A is 40 x 32 and B is 40 x 31" in failure(A, A[1:], min_psnr=0)


def test_each_limit_holds_at_its_edge():
    psnr = peak_signal_noise_ratio(A, B)
    assert failure(max_differing=3) is failure(threshold=2 / 255) is None
    assert "the limit is 2" in failure(max_differing=2)
    assert "differ by more than 0.0078" in failure(threshold=0.0078)
    assert failure(min_psnr=psnr - 0.001) is None
    assert "and must be at least" in failure(min_psnr=psnr + 0.001)
    assert failure(mask=(A == B).all(axis=2)) is None


def test_ssim_and_flip_are_limits_of_their_own():
    other = A + noise(1, "uint8", A.shape) // 8
    ssim = structural_similarity(
        A, other, channel_axis=2, gaussian_weights=True, use_sample_covariance=False
    )
    assert failure(A, other, min_ssim=ssim - 0.001) is failure(A, other, max_flip=0.9) is None
    assert "SSIM is 0." in failure(A, other, min_ssim=ssim + 0.001)
    assert "must be at most 0.001" in failure(A, other, max_flip=0.001)


def test_a_limit_on_quality_leaves_a_stated_limit_on_pixels_in_force():
    assert "pixels differ" in failure(min_psnr=20, max_differing=0)
    assert "pixels differ" in failure(min_psnr=20, threshold=1 / 255)


def test_nan_never_passes_a_limit_on_quality():
    a = np.zeros((4, 4), np.float32)
    b = a.copy()
    b[1, 1] = np.nan
    assert "NaN or infinite values" in failure(a, b, min_psnr=20)
    assert "PSNR is nan" in failure(a, a * np.nan, min_psnr=20, max_differing=16)
    assert failure(b, b, min_psnr=20) is None


@pytest.mark.parametrize(
    "limit",
    [{"min_psnr": np.nan}, {"max_differing": -1}, {"max_differing": 0.01}, {"min_ssim": 95}],
)
def test_a_senseless_limit_is_an_error_and_not_a_failure(limit):
    with pytest.raises(ImageError, match=f"{next(iter(limit))}=.* is not valid"):
        assert_images_close(A, A, **limit)


def test_a_failure_leaves_a_visible_diff_and_a_project(tmp_path):
    folder = tmp_path / "new" / "folder"
    assert failure(A, A, artifacts=folder) is None
    assert not folder.exists()
    message = failure(artifacts=folder)
    diff, project = sorted(folder.iterdir())
    assert str(diff) in message
    assert project.name.startswith("test_a_failure_leaves")
    widget = MantisDiff.open(project)
    assert np.array_equal(widget.image_b, B)
    assert np.argwhere(Image(diff).pixels[..., :3] > 80).tolist() == [[3, x, 1] for x in (5, 6, 7)]
    failure(A, A[1:], artifacts=folder)
    assert len(list(folder.iterdir())) == 4


def test_artifacts_that_cannot_be_written_do_not_hide_the_failure(tmp_path):
    (tmp_path / "file").touch()
    message = failure(artifacts=tmp_path / "file")
    assert "pixels differ" in message
    assert "artifacts could not be written" in message


def test_a_threshold_given_in_steps_draws_a_warning():
    with pytest.warns(UserWarning, match="any difference through.*2/255"):
        assert_images_close(A, 255 - A, threshold=2)


def test_a_limit_may_be_a_tensor():
    assert failure(threshold=Tensor(2 / 255), min_psnr=Tensor(30)) is None
    assert "at least 99" in failure(min_psnr=Tensor(99))
