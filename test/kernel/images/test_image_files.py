import io
import re
import struct
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from PIL import Image as PIL
from PIL import ImageOps

from image_makers import (
    has_note,
    noise,
    npy_bytes,
    pillow_bytes,
    png_bytes,
    png_chunk,
    tiff_bytes,
)
from mantis_diff import Image, ImageError
from mantis_diff.images.formats.signatures import SUFFIXES
from mantis_diff.images.image import raster_of

RGB, RGBA = noise(shape=(24, 31, 3)), noise(shape=(24, 31, 4))
RGBA[0, :, 3] = 0
DEEP, FLOATS = noise("uint16", RGB.shape), noise("float32", RGB.shape)
RADIANCE = b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n%s\n-Y 2 +X 1\n\x80\x40\x20\x81\x80\x40\x20\x82"
JPEG = pillow_bytes(RGB, "JPEG")
FEW_COLORS = PIL.fromarray(RGB).quantize()
FILES = {
    "png": (png_bytes(RGBA), RGBA),
    "jpeg": (JPEG, np.asarray(PIL.open(io.BytesIO(JPEG)))),
    "tiff 8": (pillow_bytes(RGBA, "TIFF", compression="tiff_lzw"), RGBA),
    "tiff 16 big-endian": (tiff_bytes(DEEP, byteorder=">"), DEEP),
    "tiff half": (tiff_bytes(FLOATS.astype("f2"), photometric="rgb"), FLOATS.astype("f2")),
    "tiff float tiled": (tiff_bytes(FLOATS, photometric="rgb", tile=(16, 16)), FLOATS),
    "bigtiff": (tiff_bytes(RGB, bigtiff=True), RGB),
    "tiff palette": (pillow_bytes(FEW_COLORS, "TIFF"), np.asarray(FEW_COLORS.convert("RGB"))),
    "tiff inverted 8": (tiff_bytes(RGB[..., 0], photometric="miniswhite"), ~RGB[..., :1]),
    "tiff inverted 16": (tiff_bytes(DEEP[..., 0], photometric="miniswhite"), ~DEEP[..., :1]),
    "hdr": (RADIANCE % b"", np.float32([[[1, 0.5, 0.25]], [[2, 1, 0.5]]])),
    "pfm little": (b"PF\n31 24\n-1.0\n" + FLOATS[::-1].astype("<f4").tobytes(), FLOATS),
    "pfm big": (b"PF\n31 24\n1.0\n" + FLOATS[::-1].astype(">f4").tobytes(), FLOATS),
    "ppm": (pillow_bytes(RGB, "PPM"), RGB),
    "pgm 16": (pillow_bytes(DEEP[..., 0], "PPM"), DEEP[..., :1]),
    "pbm": (pillow_bytes(RGB[..., 0] > 99, "PPM"), (RGB[..., :1] > 99) * np.uint8(255)),
    "webp": (pillow_bytes(RGBA, "WEBP", lossless=True, exact=True), RGBA),
    "tga": (pillow_bytes(RGBA, "TGA", compression="tga_rle"), RGBA),
    "bmp": (pillow_bytes(RGB, "BMP"), RGB),
    "gif": (pillow_bytes(FEW_COLORS, "GIF"), np.asarray(FEW_COLORS.convert("RGBA"))),
    "npy": (npy_bytes(FLOATS.transpose(2, 0, 1)), FLOATS),
}


@pytest.mark.parametrize("kind", FILES)
def test_the_content_decides_the_format(kind, tmp_path):
    data, expected = FILES[kind]
    assert_array_equal(Image(data).pixels, expected, strict=True)
    for name in ("wrong.TGA", "größe 图?a=1.png", "no suffix"):
        (tmp_path / name).write_bytes(data)
        image = Image(tmp_path / name)
        assert_array_equal(image.pixels, expected)
        assert image.name == name


@pytest.mark.parametrize("kind", FILES)
@pytest.mark.parametrize("share", [0.02, 0.5, 0.9])
def test_a_truncated_file_is_refused_quietly(kind, share, capfd):
    data = FILES[kind][0]
    with pytest.raises(ImageError, match=r'Cannot read "cut": .*(truncated|damaged|not an image)'):
        Image(data[: int(len(data) * share)], name="cut")
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("interlace", [False, True])
@pytest.mark.parametrize("channels", [1, 2, 3, 4])
@pytest.mark.parametrize("dtype", ["uint8", "uint16"])
def test_png_of_every_kind(dtype, channels, interlace):
    pixels = noise(dtype, (9, 5, channels))
    assert_array_equal(Image(png_bytes(pixels, interlace=interlace)).pixels, pixels, strict=True)


@pytest.mark.parametrize("bits", [1, 2, 4])
def test_shallow_png_fills_8_bits(bits):
    ramp = np.arange(2**bits, dtype=np.uint8).reshape(1, -1, 1)
    assert_array_equal(Image(png_bytes(ramp, bitdepth=bits)).pixels, ramp * (255 // (2**bits - 1)))


def test_a_16_bit_grey_ramp_stays_a_ramp():
    ramp = np.arange(65536, dtype=np.uint16).reshape(256, 256, 1)
    assert_array_equal(Image(png_bytes(ramp)).pixels, ramp)


def test_palette_entries_past_the_alpha_table_are_opaque():
    data = png_bytes(np.uint8([[[0], [1], [2]]]), palette=[(1, 2, 3, 0), (4, 5, 6, 7), (8, 9, 10)])
    assert Image(data).pixels.tolist() == [[[1, 2, 3, 0], [4, 5, 6, 7], [8, 9, 10, 255]]]


@pytest.mark.parametrize("format", ["JPEG", "PNG", "WEBP"])
@pytest.mark.parametrize("orientation", range(1, 9))
def test_exif_orientation_is_applied(format, orientation):
    exif = PIL.Exif()
    exif[0x0112] = orientation
    data = pillow_bytes(RGB, format, exif=exif, lossless=True)
    expected = ImageOps.exif_transpose(PIL.open(io.BytesIO(data)))
    assert_array_equal(Image(data).pixels, expected)
    assert_array_equal(Image(PIL.open(io.BytesIO(data))).pixels, expected)


def test_cmyk_jpeg_becomes_rgb():
    data = pillow_bytes(PIL.new("CMYK", (8, 8), (255, 0, 0, 128)), "JPEG", quality=100)
    image = Image(data)
    assert image.pixels[0, 0] == pytest.approx([0, 127, 127], abs=1)
    assert has_note(image, "CMYK")


@pytest.mark.parametrize("format", ["GIF", "PNG", "WEBP", "TIFF"])
def test_the_first_frame_is_read_with_a_note(format):
    red, blue = (PIL.new("RGB", (4, 4), color) for color in ("red", "blue"))
    image = Image(pillow_bytes(red, format, save_all=True, append_images=[blue], lossless=True))
    assert image.pixels[0, 0, :3].tolist() == [255, 0, 0]
    assert has_note(image, "first")


@pytest.mark.parametrize(
    ("data", "note"),
    [
        (RADIANCE % b"EXPOSURE=2\n", "EXPOSURE=2 was not applied"),
        (b"Pf 1 1 -2.5\n" + bytes(4), "scale factor 2.5 was not applied"),
        (b"P5 1 1 255\nAand so forth", "12 more bytes"),
        (tiff_bytes(DEEP[..., 0].astype("u4")), "were read as 16-bit"),
        (tiff_bytes(FLOATS[..., 0].astype("f8")), "rounded to float32"),
        (tiff_bytes(noise(shape=(6, 6, 5)), photometric="rgb", planarconfig=1), "first 4 of"),
        (pillow_bytes(RGBA * np.uint8([1, 1, 1, 0]), "BMP"), "read as padding"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_honoured_is_noted(data, note):
    assert has_note(Image(data), note)


@pytest.mark.parametrize(("extra", "alpha"), [(1, "premultiplied"), (2, "straight")])
def test_tiff_keeps_its_alpha_convention(extra, alpha):
    raster = raster_of(tiff_bytes(RGBA, photometric="rgb", extrasamples=[extra]), copy=False)
    assert raster.alpha == alpha
    assert_array_equal(raster.pixels, RGBA)


@pytest.mark.parametrize(
    "data",
    [
        b"P5\n2 2\n255\n\n\2\3\4",
        b"P5\r\n2 2\r\n255\r\n\n\2\3\4",
        b"P5 2 2 255\r\n\n\2\3\4",
        b"P5\r2 2\r255\r\n\2\3\4",
        b"P5\n2 2\n255 \n\n\2\3\4",
        b"P5\n2 2\n255\n\n\n\2\3\4",
        b"P5\n2 2\n255\n\n\2\3\4\n",
        b"P5 # caf\xe9\n2\t2 #\n#\n255\n\n\2\3\4",
        b"\xef\xbb\xbfP2\r\n2 2\r\n255\r\n10 2 # top\r\n3 4",
        "P2\r\n2 2\r\n255\r\n10 2 3 4\r\n".encode("utf-16"),
    ],
)
def test_netpbm_headers_as_they_are_typed(data):
    assert Image(data).pixels.ravel().tolist() == [10, 2, 3, 4]


def test_odd_depths_round_to_the_full_range():
    values = np.arange(1024)
    image = Image(b"P5 1024 1 1023\n" + values.astype(">u2").tobytes())
    assert_array_equal(image.pixels.ravel(), np.rint(values / 1023 * 65535))


def _png_header(width, height):
    header = struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0)
    return b"\x89PNG\r\n\x1a\n" + png_chunk(b"IHDR", header)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "it is empty"),
        (b"<html>Not found</html>", "not an image in a known format .*<html>.* Use one of PNG"),
        (b"version https://git-lfs.github.com/spec/v1", "git lfs pull"),
        (npy_bytes(np.array([{}])), "pickled Python objects"),
        (_png_header(20000, 20000), "20000 x 20000, too large. The limit is 65535 a side and 268"),
        (_png_header(70000, 1), "70000 x 1, too large"),
        (b"P6 20000 20000 255\n", "too large"),
        (b"P2 2 1 255\n1.5 2", "where a whole number should be"),
        (b"P2 2 1 100\n1 200", "reach 200, and its maximum is 100"),
        (b"P5\r\n3 1\r\n255\r\n\1\r\n\2", "text mode"),
        (b"Pf 1 1 0\n" + bytes(4), "byte order is unknown"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_errors_give_the_name_and_the_cause(data, message, tmp_path):
    (tmp_path / "bad.png").write_bytes(data)
    with pytest.raises(ImageError, match=f'Cannot read ".*bad.png": .*{message}'):
        Image(tmp_path / "bad.png")


def test_damaged_png_pixels_are_refused():
    data = bytearray(FILES["png"][0])
    data[len(data) // 2] ^= 1
    with pytest.raises(ImageError, match="PNG data is truncated or damaged"):
        Image(data)


def test_paths_that_are_not_files(tmp_path):
    with pytest.raises(ImageError, match="it is a folder"):
        Image(tmp_path)
    with pytest.raises(ImageError, match=r"gone\.png.*no such file"):
        Image(str(tmp_path / "gone.png"))


def test_home_and_file_objects(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    (tmp_path / "a.PNG").write_bytes(FILES["png"][0])
    assert_array_equal(Image("~/a.PNG").pixels, RGBA)
    with open(tmp_path / "a.PNG", "rb") as file:
        assert (Image(file).name, file.tell()) == ("a.PNG", 0)
    with open(tmp_path / "a.PNG") as text, pytest.raises(ImageError, match='mode "rb"'):
        Image(text)
    just_saved = io.BytesIO()
    PIL.fromarray(RGB).save(just_saved, "PNG")
    assert_array_equal(Image(just_saved).pixels, RGB)


def test_an_npy_file_can_change_after_it_is_read(tmp_path):
    np.save(tmp_path / "a.npy", RGB)
    image = Image(tmp_path / "a.npy")
    np.save(tmp_path / "a.npy", ~RGB)
    assert_array_equal(image.pixels, RGB)


def test_the_file_browser_offers_its_command_for_every_format():
    source = (Path(__file__).parents[3] / "jupyterlab_ext/plugin/commands.ts").read_text()
    pattern = re.search(r"IMAGE_FILE =\s*/(.*)/i;", source)[1]
    assert [suffix for suffix in SUFFIXES if not re.search(pattern, "a" + suffix)] == []


@pytest.mark.parametrize("rows", ["-Y 2", "+Y 2"])
@pytest.mark.parametrize("columns", ["+X 3", "-X 3"])
@pytest.mark.parametrize("by_columns", [False, True])
def test_radiance_in_every_order(rows, columns, by_columns):
    upright = np.dstack([noise(shape=(2, 3, 3)) | 128, np.full((2, 3), 136, np.uint8)])
    stored = upright[:: 1 if rows == "-Y 2" else -1, :: 1 if columns == "+X 3" else -1]
    size = f"{columns} {rows}" if by_columns else f"{rows} {columns}"
    header = f"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n{size}\n".encode()
    image = Image(header + (stored.swapaxes(0, 1) if by_columns else stored).tobytes())
    assert_array_equal(image.pixels, upright[..., :3])
