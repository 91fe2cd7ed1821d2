import errno
import io
import os

import numpy as np
import OpenEXR
import png
import pytest
import tifffile
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image as PIL
from PIL import ImageCms

from image_makers import light_to_srgb, noise, srgb_to_light
from mantis_diff import Image, ImageError, compare
from mantis_diff.images.atomic import replacing
from mantis_diff.images.color.primaries import from_chromaticities
from mantis_diff.images.color.space import LINEAR, SRGB, gamma_curve, space_named, space_of
from mantis_diff.images.formats.writing import encode_image, write_image
from mantis_diff.images.image import raster_of

P3 = space_named("display-p3")
ODD_PRIMARIES = from_chromaticities((0.7, 0.3, 0.2, 0.7, 0.12, 0.05, 0.33, 0.34))


def read_png(data):
    width, height, rows, _ = png.Reader(bytes=data).read()
    return np.array([list(row) for row in rows]).reshape(height, width, -1)


def read_exr(path):
    (channel,) = OpenEXR.File(str(path)).channels().values()
    return channel.pixels


@pytest.mark.parametrize("alpha", [None, "straight", "premultiplied"])
@pytest.mark.parametrize("channels", [1, 2, 3, 4])
@pytest.mark.parametrize("dtype", ["uint8", "uint16", "float16", "float32"])
def test_the_numbers_are_written_as_they_are(dtype, channels, alpha, tmp_path, capfd):
    pixels = noise(dtype, (6, 7, channels))
    tiff = encode_image(pixels, P3, "tiff", alpha)
    assert_array_equal(tifffile.imread(io.BytesIO(tiff)).reshape(pixels.shape), pixels, strict=True)
    if channels % 2 == 0:
        assert raster_of(tiff, copy=False).alpha == (alpha or "straight")
    if pixels.dtype.kind == "u":
        assert_array_equal(read_png(encode_image(pixels, P3, "png", alpha)), pixels)
    else:
        write_image(tmp_path / "a.EXR", pixels, LINEAR, alpha)
        assert_array_equal(Image(tmp_path / "a.EXR").pixels, pixels, strict=True)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    "space",
    [SRGB, LINEAR, P3, space_named("acescg"), space_of(ODD_PRIMARIES, gamma_curve(2.2))],
    ids=lambda space: space.name,
)
def test_the_space_comes_back(space):
    linear = space.with_curve(None)
    cases = [
        ("png", "u1", space),
        ("tiff", "u2", space),
        ("tiff", "f4", space),
        ("exr", "f2", linear),
    ]
    for format, dtype, tagged in cases:
        pixels = noise(dtype)
        result = compare(Image(pixels, color_space=tagged), encode_image(pixels, tagged, format))
        assert (result.identical, result.notes) == (True, ())


def test_little_cms_reads_our_profile_as_we_do():
    written = PIL.open(io.BytesIO(encode_image(noise(), P3, "png")))
    profile = io.BytesIO(written.info["icc_profile"])
    theirs = ImageCms.profileToProfile(written, profile, ImageCms.createProfile("sRGB"))
    assert_allclose(theirs, P3.convert(noise() / 255, SRGB).clip(0, 1) * 255, atol=1.5)


def test_linear_floats_go_into_png_through_the_srgb_curve():
    pixels = noise("float32", (6, 7, 4))
    pixels[0, 0, :3] = np.nan, -1, np.inf
    expected = np.nan_to_num(pixels.astype(float)).clip(0, 1)
    expected[..., :3] = light_to_srgb(expected[..., :3])
    assert_allclose(read_png(encode_image(pixels, LINEAR, "png")), expected * 65535, atol=0.52)


def test_integers_go_into_exr_as_light(tmp_path):
    pixels = noise(shape=(6, 7, 4))
    write_image(tmp_path / "a.exr", pixels, SRGB)
    expected = np.dstack([srgb_to_light(pixels[..., :3] / 255), pixels[..., 3] / 255])
    assert_allclose(read_exr(tmp_path / "a.exr"), expected, atol=1e-6)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("a.jpg", r"\.jpg files are not written. End the name in \.png, \.exr"),
        ("a", "no suffix"),
        ("missing/a.png", "missing does not exist. Create it"),
        ("folder.png", "it is a folder"),
    ],
)
def test_bad_targets_are_refused(tmp_path, name, message):
    (tmp_path / "folder.png").mkdir()
    with pytest.raises(ImageError, match=message):
        write_image(tmp_path / name, noise(), SRGB)
    assert os.listdir(tmp_path) == ["folder.png"]


@pytest.mark.parametrize(
    ("failure", "raised", "message"),
    [
        (OSError(errno.ENOSPC, "No space left"), ImageError, "a.png.*No space left. Free some"),
        (PermissionError(errno.EACCES, "Denied"), ImageError, "Denied. Choose a name and folder"),
        (KeyboardInterrupt("stop"), KeyboardInterrupt, "stop"),
    ],
)
def test_a_failed_write_keeps_the_old_file(tmp_path, failure, raised, message):
    (tmp_path / "a.png").write_text("old")
    with pytest.raises(raised, match=message), replacing(tmp_path / "a.png") as draft:
        draft.write_text("half of the new")
        raise failure
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"a.png": "old"}


def test_permissions_links_and_home(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    target, ordinary = tmp_path / "é 1.png", tmp_path / "ordinary"
    ordinary.touch()
    write_image("~/é 1.png", noise(), SRGB)
    assert target.stat().st_mode == ordinary.stat().st_mode
    target.chmod(0o640)
    (tmp_path / "link.png").symlink_to(target)
    write_image("~/link.png", noise(seed=1), SRGB)
    assert_array_equal(Image(target).pixels, noise(seed=1))
    assert target.stat().st_mode & 0o777 == 0o640
