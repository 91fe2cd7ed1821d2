"""Every mode and option that Pillow can write in our formats, against what it reads back."""

import io

import imagecodecs
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image as PIL
from PIL import ImageCms, ImageFile, ImageOps

from image_makers import has_note, noise, pillow_bytes
from image_routes import read_by_every_route
from mantis_diff import Image, ImageError, compare
from mantis_diff.images.color.icc import profile_for
from mantis_diff.images.color.space import space_named
from mantis_diff.images.pairing import with_channels

RGBA = noise(shape=(13, 19, 4))
COMPRESSIONS = ["raw", "tiff_lzw", "tiff_adobe_deflate", "packbits", "lzma"]
if int(PIL.__version__.partition(".")[0]) >= 12:  # Before that, asking for it can crash Pillow.
    COMPRESSIONS.append("zstd")
KINDS = [
    ("PNG", "1 L LA P RGB RGBA I;16", [{}, {"optimize": True}]),
    ("PNG", "P", [{"transparency": 3}, {"transparency": bytes(range(0, 200, 20))}, {"bits": 4}]),
    ("PNG", "1 L I;16", [{"transparency": 0}]),
    ("PNG", "RGB", [{"transparency": tuple(RGBA[0, 0, :3].tolist())}]),
    ("JPEG", "1 L RGB CMYK YCbCr", [{}, {"progressive": True}, {"subsampling": 0}]),
    ("JPEG", "RGB", [{"keep_rgb": True}, {"restart_marker_blocks": 1}, {"comment": b"\xff\xd9"}]),
    (
        "TIFF",
        "1 L LA P PA RGB RGBA CMYK I;16 I;16B I F",
        [{"compression": c} for c in COMPRESSIONS],
    ),
    ("TIFF", "1", [{"compression": c} for c in ("group3", "group4", "tiff_ccitt")]),
    ("TIFF", "L RGB CMYK", [{"compression": "jpeg"}, {"big_tiff": True}]),
    ("TIFF", "YCbCr", [{"compression": "jpeg"}, {"compression": "tiff_lzw"}]),
    ("WEBP", "L RGB RGBA", [{}, {"lossless": True, "exact": True}]),
    ("GIF", "1 L P RGB RGBA", [{}, {"interlace": False}, {"transparency": 2}]),
    ("BMP", "1 L P RGB", [{}]),
    ("TGA", "L LA P RGB RGBA", [{}, {"rle": True}, {"orientation": 1}, {"id_section": b"id"}]),
    ("TGA", "1", [{}]),
    ("PPM", "1 L RGB I;16 F", [{}]),
    ("DDS", "L LA RGB RGBA", [{}]),
    ("DDS", "RGBA", [{"pixel_format": f} for f in ("DXT1", "DXT3", "DXT5", "BC2", "BC3")]),
    ("DDS", "RGB", [{"pixel_format": "BC5"}]),
    ("JPEG2000", "L LA RGB RGBA I;16", [{}, {"no_jp2": True}, {"irreversible": True}, {"mct": 1}]),
    ("JPEG2000", "RGB", [{"tile_size": (8, 8), "num_resolutions": 2}]),
    ("JPEG2000", "YCbCr CMYK", [{}]),
    (
        "AVIF",
        "L RGB RGBA",
        [{"speed": 10}, {"speed": 10, "subsampling": "4:4:4", "range": "limited"}],
    ),
    ("QOI", "RGB RGBA", [{}, {"colorspace": "sRGB"}]),
]
CASES = [
    pytest.param(format, mode, options, id=f"{format} {mode} {options}")
    for format, modes, settings in KINDS
    for mode in modes.split()
    for options in settings
]


def picture(mode):
    if mode in ("I;16", "I;16B", "I", "F"):
        dtype = {"I;16": "<u2", "I;16B": ">u2", "I": "i4", "F": "f4"}[mode]
        return PIL.frombytes(
            mode, (19, 13), (RGBA[..., 0].astype("u2") * 250).astype(dtype).tobytes()
        )
    source = PIL.fromarray(RGBA if "A" in mode else RGBA[..., :3])
    if mode == "PA":
        return PIL.merge("PA", (picture("P"), source.getchannel("A")))
    return source.quantize(16) if mode == "P" else source.convert(mode)


@pytest.mark.parametrize(("format", "mode", "options"), CASES)
def test_a_file_gives_the_writers_pixels(format, mode, options, tmp_path, capfd):
    path = tmp_path / "image"
    path.write_bytes(pillow_bytes(picture(mode), format, **options))
    image = read_by_every_route(path)
    with PIL.open(path) as decoded:
        decoded.load()
        # Libraries round YCbCr differently.
        step = int(mode == "YCbCr" and format != "JPEG")
        if mode[0] in "IF":
            assert_array_equal(image.pixels[..., 0], decoded)
        else:
            assert_allclose(with_channels(image.pixels, 4), decoded.convert("RGBA"), atol=step)
        assert compare(image, decoded).max_abs <= 1.01 * step / 255
    assert capfd.readouterr() == ("", "")


def test_cielab_matches_little_cms(tmp_path):
    srgb, lab = ImageCms.createProfile("sRGB"), ImageCms.createProfile("LAB")
    muted = RGBA[..., :3] // 2 + 64
    stored = ImageCms.profileToProfile(PIL.fromarray(muted), srgb, lab, outputMode="LAB")
    stored.save(tmp_path / "a.tif", icc_profile=None)
    image = read_by_every_route(tmp_path / "a.tif")
    assert_allclose(image.pixels, muted, atol=3)
    assert_array_equal(Image(stored).pixels, image.pixels)


@pytest.mark.parametrize("format", ["JPEG", "PNG", "WEBP", "TIFF", "AVIF"])
@pytest.mark.parametrize("orientation", range(1, 9))
def test_orientation_and_profile_by_every_route(format, orientation, tmp_path):
    exif = PIL.Exif()
    exif[0x0112] = orientation
    profile = profile_for(space_named("display-p3"), grey=False)
    path = tmp_path / "image"
    picture("RGB").save(path, format, exif=exif.tobytes(), icc_profile=profile, speed=10)
    image = read_by_every_route(path)
    with PIL.open(io.BytesIO(path.read_bytes())) as decoded:
        assert_array_equal(image.pixels, ImageOps.exif_transpose(decoded))
        assert compare(image, decoded).identical
    assert image.color_space == "display-p3"


@pytest.mark.parametrize("format", ["GIF", "WEBP", "QOI", "BMP", "DDS", "JPEG2000", "AVIF"])
@pytest.mark.parametrize("share", [0.1, 0.5, 0.95])
def test_truncation_is_refused_even_if_pillow_was_told_to_forgive_it(
    format, share, monkeypatch, capfd
):
    monkeypatch.setattr(ImageFile, "LOAD_TRUNCATED_IMAGES", True)
    data = pillow_bytes(noise(shape=(40, 40, 3)), format, speed=10)
    with pytest.raises(ImageError, match="truncated or damaged"):
        Image(data[: int(len(data) * share)])
    assert ImageFile.LOAD_TRUNCATED_IMAGES
    assert capfd.readouterr() == ("", "")


def test_a_pil_image_that_was_changed_after_opening_is_read_as_it_stands():
    jpeg = PIL.open(io.BytesIO(pillow_bytes(noise(shape=(32, 32, 3)), "JPEG")))
    jpeg.draft("RGB", (8, 8))
    assert Image(jpeg).pixels.shape == (8, 8, 3)
    for format in ("PNG", "WEBP", "AVIF", "TIFF", "GIF", "BMP", "DDS", "JPEG2000", "QOI", "TGA"):
        opened = PIL.open(io.BytesIO(pillow_bytes(np.zeros((8, 8, 3), "u1"), format)))
        opened.paste(
            opened.convert("RGB").point(lambda _: 255) if opened.mode != "P" else 1, (0, 0, 8, 8)
        )
        assert_array_equal(Image(opened).pixels[..., :3], opened.convert("RGB"), format)


def test_a_format_that_only_pillow_knows_is_read_from_the_pil_image():
    opened = PIL.open(io.BytesIO(pillow_bytes(RGBA[..., :3], "PCX")))
    assert_array_equal(Image(opened).pixels, RGBA[..., :3])


def test_a_deep_file_that_pillow_has_cut_gets_a_note(tmp_path):
    deep = noise("uint16", (8, 8, 3))
    for encode in (imagecodecs.jpeg2k_encode, imagecodecs.tiff_encode):
        (tmp_path / "deep").write_bytes(encode(deep))
        with PIL.open(tmp_path / "deep") as opened:
            opened.load()
            assert has_note(Image(opened), "Pillow cut this 16-bit file")
