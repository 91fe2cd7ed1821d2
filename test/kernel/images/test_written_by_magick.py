"""What ImageMagick can write in our formats, against what it reads back."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from image_makers import noise
from image_routes import read_by_every_route
from magick import magick_read, magick_write
from mantis_diff import Image
from mantis_diff.images.image import raster_of
from mantis_diff.images.pairing import rgba_rows, unit_floats

# An odd width leaves every row in need of padding.
PICTURES = noise("uint16", (3, 13, 19, 4))
PLAIN = ("grayscale", "grayscalealpha", "truecolor", "truecoloralpha")
TYPES = ("bilevel", "palette", "palettealpha", *PLAIN)
ORIENTATIONS = "topleft topright bottomright bottomleft lefttop righttop rightbottom leftbottom"
EXACT, ONE_STEP = 1.01 / 65535, 1.01 / 255


def cases():
    def each(coders, *choices, tolerance=EXACT):
        settings = [""]
        for template, values in choices:
            settings = [f"{done} {template} {value}" for done in settings for value in values]
        for coder in coders.split():
            for options in settings:
                options = options.strip().replace("= ", "=")
                yield pytest.param(coder, options, tolerance, id=f"{coder} {options}")

    types, plain, eight = ("-type", TYPES), ("-type", PLAIN), ("-depth", [8])
    opaque = ("-alpha", ["off"])
    yield from each("bmp bmp2 bmp3 tga", types, eight, ("-compress", ["none", "rle"]))
    yield from each("bmp bmp2 bmp3", opaque, ("-type palette -colors", [2, 12, 64]))
    yield from each("bmp", opaque, ("-define bmp:subtype=", ["RGB555", "RGB565"]))
    yield from each("tga", opaque, ("-depth", [5]), tolerance=ONE_STEP)
    yield from each("tga", eight, ("-orient", ORIENTATIONS.split()[:4]))
    yield from each("png", types, ("-depth", [2, 8, 16]), ("-interlace", ["none", "png"]))
    yield from each("png8 png24 png32 png48 png64 gif gif87 j2k", ("-interlace", ["line"]))
    yield from each("webp", types, ("-define webp:lossless=", ["true", "false"]))
    yield from each("jpg", ("-type", ["grayscale", "truecolor"]), ("-interlace", ["none", "plane"]))
    yield from each("jpg", ("-sampling-factor", ["1x1", "2x1", "1x2", "2x2", "4x1"]))
    yield from each("jpg", ("-colorspace", ["cmyk"]), tolerance=ONE_STEP)
    yield from each("pbm pgm ppm", ("-depth", [1, 4, 8, 10, 16]), ("-compress", ["none", "zip"]))
    yield from each("pfm", ("-type", ["grayscale", "truecolor"]), ("-endian", ["lsb", "msb"]))
    yield from each("hdr", ("-type", ["grayscale", "truecolor"]), tolerance=ONE_STEP)
    yield from each("jp2", plain, ("-depth", [4, 8, 10, 12, 16]))
    yield from each("dpx", plain, ("-depth", [1, 8, 12, 16, 32]), ("-endian", ["lsb", "msb"]))
    yield from each("dpx", ("-type", PLAIN[::2]), ("-depth", [10]), ("-endian", ["lsb", "msb"]))
    compression = ("-define dds:compression=", ["none", "dxt1", "dxt5"])
    yield from each("dds", ("-alpha", ["on", "off"]), compression)
    yield from each("tiff", types, ("-depth", [2, 4, 8, 14, 16]))
    yield from each("tiff", ("-type", ["palette", *PLAIN[::2]]), ("-depth", [1, 10, 12]))
    yield from each("tiff", plain, ("-depth", [32]))
    yield from each("tiff", plain, ("-depth", [8, 14, 16]), ("-interlace", ["plane"]))
    yield from each("tiff tiff64", plain, ("-define tiff:endian=", ["msb"]), ("-depth", [14, 16]))
    yield from each("tiff", types, eight, ("-define tiff:tile-geometry=", ["16x16"]))
    compression = ("-compress", ["none", "lzw", "zip", "rle", "lzma", "zstd"])
    yield from each("tiff", ("-type", PLAIN[::3]), eight, compression)
    yield from each("tiff", opaque, eight, ("-compress", ["jpeg", "webp"]))
    fill_order = ("-define tiff:fill-order=", ["msb", "lsb"])
    yield from each(
        "tiff", ("-type", ["bilevel"]), ("-compress", ["fax", "group4", "lzw"]), fill_order
    )
    floats = ("-define quantum:format=", ["floating-point"])
    yield from each("tiff", plain, floats, ("-depth", [16, 32, 64]), ("-compress", ["zip"]))
    yield from each("tiff", ("-orient", ORIENTATIONS.split()))
    yield from each("tiff", ("-define tiff:alpha=", ["unassociated", "unspecified"]))
    white = ("-type grayscale -define quantum:polarity=", ["min-is-white"])
    yield from each("tiff", white, ("-depth", [1, 8, 16]))
    cmyk = ("-colorspace cmyk -alpha", ["on", "off"])
    yield from each("tiff", cmyk, ("-depth", [8, 16]), tolerance=ONE_STEP)
    yield from each("tiff", opaque, ("-colorspace", ["ycbcr"]), eight, tolerance=2 * ONE_STEP)


def rgba(image):
    return rgba_rows(raster_of(image, copy=False), slice(None), dtype=np.float64).reshape(-1, 4)


@pytest.mark.parametrize(("coder", "options", "tolerance"), list(cases()))
def test_a_file_gives_the_writers_pixels(coder, options, tolerance, tmp_path, capfd):
    path = magick_write(tmp_path / "image", coder, PICTURES[0], options)
    is_converted = "-colorspace" in options
    expected = magick_read(
        f"{coder}:{path}[0]", f"-{'' if is_converted else 'set '}colorspace sRGB"
    )
    assert_allclose(rgba(read_by_every_route(path)), expected, atol=tolerance, rtol=0)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("coder", "options", "tolerance"),
    [
        ("bmp", "-define bmp:subtype=ARGB4444", 1 / 15),
        ("dpx", "-depth 10", 1 / 1023),
        ("tiff", "-depth 10", 1 / 1023),
        ("tiff", "-depth 24", EXACT),
        ("tiff", "-type grayscalealpha -depth 10", 1 / 1023),
        ("tiff", "-type grayscalealpha -depth 12", 1 / 4095),
        ("tiff", "-depth 8 -compress jpeg -quality 100", 3 / 255),
    ],
)
def test_files_that_it_cannot_read_back_give_what_it_was_given(coder, options, tolerance, tmp_path):
    given = PICTURES[0][..., [0, 0, 0, 3]] if "gray" in options else PICTURES[0]
    given = given[:, :18]  # It drops the last sample of a DPX row that ends within a word.
    image = read_by_every_route(magick_write(tmp_path / "image", coder, given, options))
    assert_allclose(rgba(image), given.reshape(-1, 4) / 65535, atol=2 * tolerance, rtol=0)


@pytest.mark.parametrize("coder", ["tiff", "ppm", "pgm", "gif", "webp"])
@pytest.mark.parametrize("options", ["", "-compress none", "-layers optimize"])
def test_every_page_and_frame(coder, options, tmp_path):
    pictures = PICTURES.copy()
    pictures[1:, :6] = pictures[0, :6]  # So that an optimised frame is a patch.
    is_animation = coder in ("gif", "webp")
    options = options if is_animation else options.replace("-layers optimize", "-depth 8")
    path = magick_write(tmp_path / "image", coder, pictures, f"-alpha off {options}")
    image = read_by_every_route(path)
    assert image.layers == tuple(f"{'frame' if is_animation else 'page'} {n}" for n in (1, 2, 3))
    found = np.concatenate([rgba(Image(image, layer=name)) for name in image.layers])
    assert_allclose(found, magick_read(path, "-coalesce" * is_animation), atol=EXACT, rtol=0)


@pytest.mark.parametrize("depth", [8, 16])
def test_cielab_gives_back_the_colours(depth, tmp_path):
    muted = PICTURES[0] // 3 + 20000
    path = magick_write(
        tmp_path / "a.tif", "tiff", muted, f"-alpha off -colorspace lab -depth {depth}"
    )
    image = read_by_every_route(path)
    # ImageMagick takes D65 as the white, and TIFF takes D50.
    assert_allclose(unit_floats(image.pixels), muted[..., :3] / 65535, atol=0.08)
    assert image.layers == ("image", "lab")
