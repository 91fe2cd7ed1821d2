import json
import struct

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image as PIL
from PIL import ImageCms

from image_makers import (
    has_note,
    light_to_srgb,
    noise,
    pillow_bytes,
    planes,
    png_bytes,
    srgb_to_light,
    write_exr,
)
from mantis_diff import Image, ImageError, compare
from mantis_diff.images.color.icc import profile_for, space_from_profile
from mantis_diff.images.color.space import LINEAR, SRGB, ColorSpace, space_named
from mantis_diff.images.image import raster_of
from mantis_diff.images.pairing import pair, rgba_rows

# Published matrices from linear sRGB.
TO_P3 = [[0.822462, 0.177538, 0], [0.033194, 0.966806, 0], [0.017083, 0.072397, 0.910520]]
TO_XYZ = [
    [0.412391, 0.357584, 0.180481],
    [0.212639, 0.715169, 0.072192],
    [0.019331, 0.119195, 0.950532],
]
TO_ACES = [
    [0.439633, 0.382989, 0.177378],
    [0.089776, 0.813439, 0.096784],
    [0.017541, 0.111547, 0.870912],
]
ALL_ROWS = slice(None)


def little_cms_profile(name):
    return ImageCms.ImageCmsProfile(ImageCms.createProfile(name)).tobytes()


def raster(source, **options):
    return raster_of(Image(source, **options), copy=False)


@pytest.mark.parametrize("format", ["PNG", "JPEG", "TIFF", "WEBP"])
def test_profiles_snap_to_the_named_space(format):
    p3 = profile_for(space_named("display-p3"), grey=False)
    for profile, name in ((little_cms_profile("sRGB"), "srgb"), (p3, "display-p3")):
        found = raster(pillow_bytes(noise(), format, icc_profile=profile))
        assert found.space.describe() == space_named(name).describe()
        assert found.notes == ()


def test_a_pillow_image_brings_its_profile():
    image = PIL.fromarray(noise())
    image.info["icc_profile"] = profile_for(space_named("linear-p3"), grey=False)
    assert Image(image).color_space == "linear-p3"


def _grey_profile(curve_tag):
    table = struct.pack(">I4sII", 1, b"kTRC", 144, len(curve_tag))
    body = profile_for(SRGB, grey=True)[4:128] + table + curve_tag
    return struct.pack(">I", len(body) + 4) + body


def _table(light):
    return (
        struct.pack(">4s4xI", b"curv", len(light)) + np.rint(light * 65535).astype(">u2").tobytes()
    )


RAMP = np.linspace(0, 1, 1024)


@pytest.mark.parametrize(
    ("tag", "light"),
    [
        (struct.pack(">4s4xI", b"curv", 0), RAMP),
        (struct.pack(">4s4xIH", b"curv", 1, 512), RAMP**2),
        (_table(srgb_to_light(RAMP)), srgb_to_light(RAMP)),
        (_table(RAMP**1.8), RAMP**1.8),
        (struct.pack(">4s4xH2xi", b"para", 0, 3 << 16), RAMP**3),
        (
            struct.pack(">4s4xH2x4i", b"para", 2, 2 << 16, 1 << 16, -(1 << 14), 1 << 13),
            np.maximum(RAMP - 0.25, 0) ** 2 + 0.125,
        ),
    ],
    ids=["identity", "gamma", "sRGB table", "gamma table", "formula 0", "formula 2"],
)
def test_every_kind_of_curve(tag, light):
    notes = []
    space = space_from_profile(_grey_profile(tag), LINEAR, notes)
    assert_allclose(space.to_linear(RAMP), light, atol=1e-6)
    assert notes == []


@pytest.mark.parametrize(
    ("profile", "note"),
    [
        (little_cms_profile("LAB"), "'Lab identity built-in' was not applied"),
        (little_cms_profile("sRGB")[:300], "was not applied, since it is damaged"),
        (_grey_profile(_table(np.sin(RAMP * np.pi / 2) ** 2)), "tabulated curve"),
    ],
    ids=["lab", "truncated", "S-curve"],
)
def test_a_profile_that_cannot_be_honoured_is_named(profile, note):
    assert has_note(Image(pillow_bytes(noise(), "JPEG", icc_profile=profile)), note)


@pytest.mark.parametrize(
    ("chunks", "space", "note"),
    [
        ({b"cICP": bytes([12, 13, 0, 1])}, "display-p3", None),
        ({b"cICP": bytes([9, 8, 0, 1]), b"sRGB": b"\0"}, "linear-rec2020", None),
        ({b"cICP": bytes([9, 16, 0, 1])}, "rec2020 primaries, sRGB curve", "PQ"),
        ({b"cICP": bytes([1, 13, 0, 0])}, "srgb", "narrow range"),
        ({b"gAMA": struct.pack(">I", 45455)}, "srgb", None),
        ({b"gAMA": struct.pack(">I", 100000)}, "srgb", "gAMA"),
        (
            {b"cHRM": struct.pack(">8I", 31270, 32900, 68000, 32000, 26500, 69000, 15000, 6000)},
            "srgb",
            "cHRM",
        ),
    ],
)
def test_png_colour_chunks(chunks, space, note):
    image = Image(png_bytes(noise(), chunks))
    assert image.color_space == space
    assert has_note(image, note) if note else image.notes == ()
    assert_array_equal(image.pixels, noise())


@pytest.mark.parametrize(
    ("matrix", "chromaticities"),
    [
        (TO_XYZ, (1.0, 0.0, 0.0, 1.0, 0.0, 0.0, 1 / 3, 1 / 3)),
        (TO_ACES, (0.7347, 0.2653, 0.0, 1.0, 0.0001, -0.077, 0.32168, 0.33767)),
    ],
)
def test_one_picture_in_two_exr_spaces_agrees(tmp_path, matrix, chromaticities):
    light = noise("float32")
    stored = planes("RGB", light @ np.float32(matrix).T)
    path = write_exr(tmp_path / "b.exr", stored, chromaticities=chromaticities)
    assert compare(light, path).max_abs < 1e-5
    assert compare(path, light).max_abs < 1e-5


def test_one_picture_in_srgb_and_display_p3_agrees():
    srgb = noise()
    p3 = light_to_srgb(srgb_to_light(srgb / 255) @ np.transpose(TO_P3))
    data = png_bytes(np.rint(p3 * 65535).astype("u2"), {b"cICP": bytes([12, 13, 0, 1])})
    assert compare(srgb, data).max_abs < 3e-4


def test_curves_are_mirrored_and_unclamped():
    stored = np.array([-2, -0.01, 0, 0.01, 0.5, 2])
    light = np.sign(stored) * srgb_to_light(np.abs(stored))
    assert_allclose(SRGB.to_linear(stored), light)
    assert_allclose(SRGB.from_linear(light), stored)


def test_a_space_is_rebuilt_from_its_description():
    space = space_named("display-p3")
    assert ColorSpace.from_description(json.loads(json.dumps(space.describe()))) == space
    for change in ({"to_srgb": [0] * 9}, {"to_srgb": [1]}, {"curve": []}, {"curve": "x"}):
        with pytest.raises(ImageError, match="a 3 x 3 matrix and a curve"):
            ColorSpace.from_description(space.describe() | change)


def test_only_an_untagged_float_array_adopts_an_integer_image_s_space(tmp_path):
    integer, floats = raster(noise(), color_space="display-p3"), raster(noise("float32"))
    for adopted in (pair(integer, floats)[1], pair(floats, integer)[0]):
        assert adopted.space.name == "display-p3"
        assert adopted.id == floats.id and adopted.pixels is floats.pixels
        assert has_note(adopted, "taken to be display-p3")
    exr = write_exr(tmp_path / "a.exr", planes("RGB", floats.pixels))
    for fixed in (raster(exr), raster(floats.pixels, color_space="linear")):
        assert pair(integer, fixed)[1].space == LINEAR
    assert pair(None, floats) == (None, floats)


def test_stretching_takes_the_nearest_pixel():
    b = raster(np.float32([[0, 1, 2], [3, 4, 5]]))
    rows = rgba_rows(b, slice(1, 3), like=raster(np.zeros((3, 5), np.float32)))
    assert rows[..., 0].tolist() == [[3, 3, 4, 5, 5]] * 2
    assert rows[0, 0].tolist() == [3, 3, 3, 1]


def test_b_takes_a_s_alpha_convention(tmp_path):
    straight = raster(png_bytes(np.uint8([[[255, 0, 0, 51], [255, 0, 0, 0]]])))
    glowing = planes("RGBA", np.float32([[[0.1, 0, 0, 0.2], [0.5, 0, 0, 0]]]))
    premultiplied = raster(write_exr(tmp_path / "a.exr", glowing))
    reds = rgba_rows(premultiplied, ALL_ROWS, like=straight)[0, :, 0]
    assert_allclose(reds, light_to_srgb(np.array([0.5, 0.5])), rtol=1e-6)
    assert_allclose(rgba_rows(straight, ALL_ROWS, like=premultiplied)[0, :, 0], [0.2, 0], rtol=1e-6)
    array = raster(np.zeros((1, 2, 4), np.float32))
    assert_array_equal(rgba_rows(premultiplied, ALL_ROWS, like=array), premultiplied.pixels)
