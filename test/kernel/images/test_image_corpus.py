"""Public test images, against a second decoder or their published facts."""

import csv
import hashlib
import io

import av
import numpy as np
import OpenEXR
import png
import pytest
import tifffile
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image as PIL
from PIL import ImageCms, ImageOps

from image_makers import has_note
from mantis_diff import Image, compare
from mantis_diff.images.pairing import with_channels


def test_all_of_pngsuite(corpus):
    with open(corpus / "pngsuite/expected.tsv") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    assert len(rows) == 161
    for row in rows:
        image = Image(corpus / "pngsuite" / row["file"])
        rgba = with_channels(image.pixels, 4).astype("<u2") * (
            257 if image.pixels.itemsize == 1 else 1
        )
        found = [row["file"], str(image.width), str(image.height), hashlib.sha256(rgba).hexdigest()]
        assert found == list(row.values())


def _by_openexr(path):
    part = OpenEXR.File(str(path), separate_channels=True).parts[0]
    prefix = "Color." if "Color.R" in part.channels else ""
    names = [prefix + letter for letter in "YRGBA" if prefix + letter in part.channels]
    data = np.dstack([part.channels[name].pixels for name in names])
    (low, high), (start, _) = part.header["displayWindow"], part.header["dataWindow"]
    (width, height), (x, y) = high - low + 1, start - low + 1
    plane = np.pad(data, [(y, height), (x, width), (0, 0)])
    return plane[1 : height + 1, 1 : width + 1]


def _by_second_decoder(path):
    if path.suffix == ".exr":
        return _by_openexr(path)
    if path.suffix == ".ppm":
        stored = np.frombuffer(path.read_bytes()[-510 * 532 * 6 :], ">u2").reshape(532, 510, 3)
        return np.rint(stored / 1023 * 65535)
    if path.suffix.startswith(".tif") and "RGBa" not in path.name:
        return tifffile.imread(path)
    if path.suffix == ".png" and path.read_bytes()[24] == 16:
        return np.array([list(row) for row in png.Reader(bytes=path.read_bytes()).read()[2]])
    with PIL.open(path) as image:
        mode = {"P": "RGBA" if path.suffix == ".gif" else "RGB", "CMYK": "RGB"}.get(image.mode)
        return np.asarray(ImageOps.exif_transpose(image.convert(mode) if mode else image))


@pytest.mark.parametrize("folder", ["exr", "misc", "orientation", "pairs", "wide-gamut"])
def test_every_other_file_matches_a_second_decoder(corpus, folder):
    paths = sorted((corpus / folder).iterdir())
    assert paths
    for path in paths:
        if path.name not in ("image1.hdr", "tiff_16bit_RGBa.tiff"):
            pixels = Image(path).pixels
            assert_array_equal(pixels, _by_second_decoder(path).reshape(pixels.shape), path.name)


def test_radiance_matches_ffmpeg(corpus):
    with av.open(str(corpus / "misc/image1.hdr")) as container:
        expected = next(container.decode(video=0)).to_ndarray()
    assert_array_equal(Image(corpus / "misc/image1.hdr").pixels, expected)


def test_premultiplied_16_bit_tiff_matches_pillow_s_8_bits(corpus):
    path = corpus / "misc/tiff_16bit_RGBa.tiff"
    with PIL.open(path) as image:
        assert_allclose(Image(path).pixels >> 8, np.asarray(image.convert("RGBa")), atol=1)


@pytest.mark.parametrize(
    ("name", "space"),
    [
        ("wide-gamut/GENERATED_display_p3_16bit_ramps.png", "display-p3"),
        ("wide-gamut/sharp_display_p3.png", "display-p3"),
        ("wide-gamut/P3-sRGB-red.png", "p3 primaries, gamma 2.2"),
        ("wide-gamut/Nikon-D300-12bit_2020_g1_dt.png", "linear-rec2020"),
        ("misc/tiff_16bit_RGBa.tiff", "srgb"),
        ("exr/Carrots.exr", "aces2065-1"),
    ],
)
def test_colour_spaces(corpus, name, space):
    assert Image(corpus / name).color_space == space


def test_a_profile_that_swaps_the_primaries_matches_little_cms(corpus):
    path = corpus / "wide-gamut/rgb-to-gbr-test.png"
    with PIL.open(path) as image:
        profile = io.BytesIO(image.info["icc_profile"])
        theirs = ImageCms.profileToProfile(image, profile, ImageCms.createProfile("sRGB"))
    assert compare(np.asarray(theirs), path, region=(200, 200, 600, 600)).mae < 1 / 255


def test_known_facts_of_the_exr_files(corpus):
    folder = corpus / "exr"
    assert compare(folder / "Rec709.exr", folder / "XYZ.exr").mae < 1e-3
    rings = compare(folder / "BrightRings.exr", folder / "BrightRingsNanInf.exr")
    assert (rings.nonfinite, rings.max_abs, rings.identical) == (18, np.inf, False)
    assert compare(folder / "AllHalfValues.exr", folder / "AllHalfValues.exr").identical
    assert has_note(Image(folder / "t02.exr"), "overscan")
    assert Image(folder / "t07.exr").pixels.shape == (371, 481, 3)
    assert Image(folder / "blender_multilayer_cube0001.exr").layers == ("Color", "Depth", "Normal")
    parts = Image(folder / "multipart.0001.exr")
    assert len(parts.layers) == 10
    assert {Image(parts, layer=name).pixels.shape[:2] for name in parts.layers} == {(1556, 2048)}
