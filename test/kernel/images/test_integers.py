import numpy as np
import pytest
from skimage.metrics import peak_signal_noise_ratio

from image_makers import noise
from mantis_diff import Image, MantisWarning, assert_images_close, compare

pytestmark = pytest.mark.filterwarnings("error::mantis_diff.MantisWarning")

PICTURE = noise(shape=(16, 16, 3)).astype(np.int64)
LABELS, OTHER_LABELS = np.random.default_rng(0).integers(0, 40, (2, 16, 16))


@pytest.mark.parametrize(
    ("a_type", "b_type", "stray"),
    [
        *((a, "int64", stray) for a in ("int64", "uint8") for stray in (256, -1, 70000, 2**40)),
        ("int32", "uint16", 256),
    ],
)
def test_one_stray_value_of_b_does_not_move_the_scale(a_type, b_type, stray):
    b = 255 - PICTURE
    b[0, 0, 0] = stray
    right = peak_signal_noise_ratio(PICTURE * 1.0, b * 1.0, data_range=255)
    assert compare(PICTURE.astype(a_type), b.astype(b_type)).psnr == pytest.approx(right)


def test_a_stray_value_of_a_is_outvoted_by_uint8_or_else_warned_of():
    a, b = PICTURE.copy(), 255 - PICTURE
    a[0, 0, 0] = 256
    right = peak_signal_noise_ratio(a * 1.0, b * 1.0, data_range=255)
    assert compare(a, b.astype(np.uint8)).psnr == pytest.approx(right)
    assert compare(a, b, data_range=255).psnr == pytest.approx(right)
    with pytest.warns(MantisWarning, match="65535 as white.*data_range="):
        assert_images_close(a, b, min_psnr=40)


def test_one_picture_at_two_depths_is_still_one_picture():
    pairs = [
        (PICTURE.astype(np.uint8), PICTURE * 257),
        (PICTURE, PICTURE.astype(np.uint16) * 257),
        (PICTURE.astype(np.uint8), PICTURE.astype(np.uint32) * 0x01010101),
    ]
    for a, b in pairs:
        assert compare(a, b).identical and compare(b, a).identical


def test_a_dark_b_is_at_the_depth_of_a():
    a, b = np.full((4, 4), 1000, np.uint16), np.full((4, 4), 200)
    assert compare(a, b).max_abs == 800 / 65535


def test_labels_are_equal_in_every_type():
    types = ["int8", "int16", "int32", "uint32", "int64", "uint64", ">i4"]
    for one in types:
        for other in ("uint8", "uint16", *types):
            a, b = LABELS.astype(one), LABELS.astype(other)
            assert compare(a, b).identical and compare(b, a).identical, (one, other)


@pytest.mark.parametrize("first", [-1, -(2**30), 70000, 2**24, 3_000_000_000, 2**62])
@pytest.mark.parametrize("wrap", [np.asarray, Image])
def test_labels_and_ids_keep_their_equality(first, wrap):
    a, unrelated = LABELS + first, OTHER_LABELS + first
    b = a.copy()
    b[3, 5] += 1
    assert compare(wrap(a), wrap(a.copy())).identical
    result = compare(wrap(a), wrap(b))
    assert (result.identical, result.differing, result.max_abs_at) == (False, 1, (5, 3))
    assert compare(wrap(a), wrap(unrelated)).differing == np.count_nonzero(a != unrelated)
    for limits in ({"min_psnr": 40}, {"threshold": 1 / 255}):
        with pytest.raises(AssertionError):
            assert_images_close(wrap(a), wrap(unrelated), **limits)


def test_one_large_id_changes_one_pixel():
    b = LABELS.copy()
    b[0, 0] = 2**24 + 1
    assert compare(LABELS, b).differing == compare(b, LABELS).differing == 1
    assert compare(b, b.astype(np.float64)).identical
