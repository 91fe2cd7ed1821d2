"""Each colour tag is honoured, or gets a note that names the remedy."""

import io
import struct

import imagecodecs
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image as PIL

from image_makers import (
    gain_map_jpeg,
    has_note,
    noise,
    pillow_bytes,
    planes,
    png_bytes,
    tiff_bytes,
    write_exr,
)
from image_routes import read_by_every_route
from magick import magick_write
from mantis_diff import Image, compare
from mantis_diff.images.color.icc import profile_for
from mantis_diff.images.color.space import space_named

RGB = noise(shape=(16, 16, 3))
P3 = profile_for(space_named("display-p3"), grey=False)
ACESCG = (0.713, 0.293, 0.165, 0.830, 0.128, 0.044, 0.32168, 0.33767)


def tagged_exr(path, color, **tags):
    return write_exr(path, planes("RGB", np.full((4, 4, 3), color, np.float32)), **tags)


@pytest.mark.parametrize(
    ("id", "color"),
    [
        ("lin_rec709_scene", (0.5, 0, 0)),
        ("lin_ap1_scene", (0.30655, 0.03510, 0.01031)),
        ("lin_ap0_scene", (0.21982, 0.04489, 0.00877)),
        ("lin_p3d65_scene", (0.41123, 0.01660, 0.00854)),
        ("lin_rec2020_scene", (0.31370, 0.03455, 0.00820)),
        ("lin_adobergb_scene", (0.35756, 0, 0)),
        ("lin_ciexyzd65_scene", (0.20620, 0.10632, 0.00967)),
        ("srgb_rec709_display", (0.73536, 0, 0)),
        ("g22_rec709_scene", (0.5 ** (1 / 2.2), 0, 0)),
        ("data", (0.5, 0, 0)),
    ],
)
def test_one_red_in_each_interop_space(id, color, tmp_path):
    image = Image(tagged_exr(tmp_path / "b.exr", color, colorInteropID=id))
    assert compare(tagged_exr(tmp_path / "a.exr", (0.5, 0, 0)), image).max_abs < 1e-4
    assert image.notes == ()


def test_two_tagged_files_are_not_called_untagged(tmp_path):
    a, b = (
        tagged_exr(tmp_path / id, (1, 0, 0), colorInteropID=id)
        for id in ("lin_rec709_scene", "lin_ap1_scene")
    )
    result = compare(a, b)
    assert not result.identical and not has_note(result, "no tag")


@pytest.mark.parametrize("id", ["pq_rec2020_display", "ocio:acescct_ap1_scene", "lin_rec709_scene"])
def test_an_interop_id_that_is_unknown_or_contradicted_is_noted(id, tmp_path):
    image = Image(tagged_exr(tmp_path / "a.exr", 1, colorInteropID=id, chromaticities=ACESCG))
    assert image.color_space == ("linear" if id.startswith("lin") else "acescg")
    assert has_note(image, repr(id)) and has_note(image, "color_space=")


@pytest.mark.parametrize("profile", [None, P3])
def test_a_gain_map_is_a_layer_beside_the_sdr_picture(profile, tmp_path):
    path = tmp_path / "a.jpg"
    path.write_bytes(gain_map_jpeg(RGB, np.full((8, 8), 200, np.uint8), icc_profile=profile))
    image = read_by_every_route(path)
    assert_array_equal(image.pixels, PIL.open(io.BytesIO(path.read_bytes())))
    assert image.color_space == ("display-p3" if profile else "srgb")
    assert has_note(image, 'layer="gain map"')
    assert (Image(image, layer="gain map").pixels == 200).all()


def test_a_gain_map_from_libultrahdr():
    image = Image(imagecodecs.ultrahdr_encode(noise("float16", (16, 16, 4)) * 3))
    assert (image.layers, image.pixels.dtype) == (("image", "gain map"), np.uint8)


def _log_tiff(words, photometric):
    """Each row holds each byte of its words in turn, as one literal run."""
    height, width = words.shape
    bytes_ = words.astype(words.dtype.newbyteorder(">")).view("u1").reshape(height, width, -1)
    strip = b"".join(bytes([width]) + run.tobytes() for row in bytes_ for run in row.T)
    channels = 3 if words.itemsize == 4 else 1
    tags = {256: width, 257: height, 258: 16, 259: 34676, 262: photometric, 273: 8}
    tags |= {277: channels, 278: height, 279: len(strip), 339: 2}
    entries = b"".join(struct.pack("<HHII", tag, 4, 1, value) for tag, value in tags.items())
    directory = struct.pack("<H", len(tags)) + entries + bytes(4)
    return b"II*\0" + struct.pack("<I", 8 + len(strip)) + strip + directory


def test_log_luv_keeps_its_range():
    level = np.arange(15000, 18600, 100, dtype=np.uint32).reshape(6, 6)
    luminance = 2 ** ((level + 0.5) / 256 - 64)
    assert luminance.max() > 100
    grey = Image(_log_tiff(level.astype(np.uint16), 32844))
    assert_allclose(grey.pixels[..., 0], luminance, rtol=1e-6)
    u, v = 90.5 / 410, 200.5 / 410
    color = Image(_log_tiff(level << 16 | 90 << 8 | 200, 32845))
    ratios = [9 * u / (4 * v), 1, (12 - 3 * u - 20 * v) / (4 * v)]
    assert_allclose(color.pixels, luminance[..., None] * ratios, rtol=1e-5)
    assert (grey.color_space, color.color_space) == ("linear", "xyz")


@pytest.mark.parametrize("coder", ["bmp", "gif", "jpg", "png", "tiff", "webp"])
def test_profiles_that_imagemagick_embeds(coder, tmp_path):
    (tmp_path / "p3.icc").write_bytes(P3)
    pixels = noise("uint16", (8, 8, 4))
    path = magick_write(tmp_path / "a", coder, pixels, f"-depth 8 -profile {tmp_path}/p3.icc")
    assert read_by_every_route(path).color_space == "display-p3"


def test_a_jpeg_2000_profile_names_the_space_and_changes_no_value():
    data = pillow_bytes(RGB, "JPEG2000")
    header, color = data.index(b"jp2h") - 4, data.index(b"colr") - 4
    box = struct.pack(">I4s3B", 11 + len(P3), b"colr", 2, 0, 0) + P3
    size = int.from_bytes(data[header : header + 4]) + len(box) - 15
    image = Image(
        data[:header] + size.to_bytes(4) + data[header + 4 : color] + box + data[color + 15 :]
    )
    assert image.color_space == "display-p3"
    assert_array_equal(image.pixels, RGB)


def test_a_camera_marks_adobe_rgb_in_exif(tmp_path):
    exif = PIL.Exif()
    exif[0x8769] = {0xA001: 0xFFFF, 0xA005: {1: "R03"}}
    PIL.fromarray(RGB).save(tmp_path / "a.jpg", exif=exif)
    image = read_by_every_route(tmp_path / "a.jpg")
    assert image.color_space == "adobe-rgb primaries, gamma 2.2"


def test_avif_code_points(tmp_path):
    (tmp_path / "a").write_bytes(imagecodecs.avif_encode(RGB, primaries=12, transfer=13, speed=10))
    assert read_by_every_route(tmp_path / "a").color_space == "display-p3"


def test_a_decoded_pil_image_keeps_the_code_points_of_its_png(tmp_path):
    (tmp_path / "a.png").write_bytes(png_bytes(RGB, {b"cICP": bytes([12, 13, 0, 1])}))
    with PIL.open(tmp_path / "a.png") as opened:
        opened.load()
        assert Image(opened).color_space == "display-p3"


def _tiff_with_primaries():
    fractions = [part for value in ACESCG for part in (round(value * 1e5), 100000)]
    tags = [(319, 5, 6, fractions[:12]), (318, 5, 2, fractions[12:])]
    return tiff_bytes(RGB, extratags=tags)


def _tga_with_gamma(tenths):
    body = pillow_bytes(RGB, "TGA")[:-26]
    extension = struct.pack("<H476xHH12xB", 495, tenths, 10, 0)
    return body + extension + struct.pack("<II", len(body), 0) + b"TRUEVISION-XFILE.\0"


RADIANCE = b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n%s\n\n-Y 1 +X 1\n\x80\x40\x20\x81"
NOT_HONOURED = {
    "gAMA": lambda: png_bytes(RGB, {b"gAMA": struct.pack(">I", 100000)}),
    "cHRM": lambda: png_bytes(RGB, {b"cHRM": bytes(32)}),
    "HLG": lambda: png_bytes(RGB, {b"cICP": bytes([9, 18, 0, 1])}),
    "PQ": lambda: imagecodecs.avif_encode(RGB, primaries=9, transfer=16, speed=10),
    "ICC profile": lambda: pillow_bytes(RGB, "JPEG", icc_profile=P3[:200]),
    "PrimaryChromaticities": _tiff_with_primaries,
    "TransferFunction": lambda: tiff_bytes(RGB, extratags=[(301, 3, 256, list(range(256)))]),
    "PRIMARIES": lambda: RADIANCE % b"PRIMARIES=.7 .3 .2 .8 .1 0 .3 .3",
    "GAMMA": lambda: RADIANCE % b"GAMMA=2.2",
    "gamma of 1 ": lambda: _tga_with_gamma(10),
    "gamma of 1.8": lambda: _tga_with_gamma(18),
    "linear": lambda: pillow_bytes(RGB, "QOI"),
}


@pytest.mark.parametrize("tag", NOT_HONOURED)
def test_a_tag_that_is_not_honoured_names_the_remedy(tag):
    (note,) = Image(NOT_HONOURED[tag]()).notes
    assert tag in note and "color_space=" in note


def test_a_logarithmic_dpx_names_the_remedy(tmp_path):
    path = magick_write(tmp_path / "a", "dpx", noise("uint16", (4, 4, 4)), "-colorspace log")
    assert has_note(Image(path), "was not applied. Pass color_space=")
