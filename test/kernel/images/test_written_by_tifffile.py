"""Every type, layout and compression that tifffile can write, against the array given."""

import numpy as np
import pytest
import tifffile
from numpy.testing import assert_allclose, assert_array_equal

from image_makers import has_note, noise, tiff_bytes
from image_routes import read_by_every_route
from mantis_diff import Image, ImageError, compare

TYPES = [
    "bool",
    "int8",
    "uint8",
    "int16",
    "uint16",
    "int32",
    "uint32",
    "int64",
    "uint64",
    "float16",
    "float32",
    "float64",
]
LAYOUTS = [
    {},
    {"byteorder": ">"},
    {"bigtiff": True, "rowsperstrip": 3},
    {"tile": (16, 16)},
    {"planarconfig": "separate"},
    {"planarconfig": "separate", "tile": (16, 16), "compression": "zlib", "byteorder": ">"},
]


def samples(dtype, channels):
    shape = (21, 19, channels)
    return noise(shape=shape) > 127 if dtype == "bool" else noise(dtype, shape)


def write(path, pixels, **options):
    channels = pixels.shape[2]
    options = {"photometric": "rgb" if channels > 2 else "minisblack", **options}
    if channels == 1:
        options.pop("planarconfig", None)
        pixels = pixels[..., 0]
    elif options.setdefault("planarconfig", "contig") == "separate":
        pixels = pixels.transpose(2, 0, 1)
    tifffile.imwrite(path, pixels, **options)
    return path


def assert_is_the_array(path, pixels):
    image = read_by_every_route(path)
    assert_array_equal(image.pixels, Image(pixels, channels="hwc").pixels, strict=True)
    assert compare(path, pixels).identical


@pytest.mark.parametrize("layout", LAYOUTS, ids=str)
@pytest.mark.parametrize("dtype", TYPES)
def test_every_type_in_every_layout(dtype, layout, tmp_path):
    for channels in (1,) if dtype == "bool" else (1, 2, 3, 4):
        pixels = samples(dtype, channels)
        assert_is_the_array(write(tmp_path / "a.tif", pixels, **layout), pixels)


@pytest.mark.parametrize("compression", ["zlib", "deflate", "lzw", "lzma", "zstd", "packbits"])
@pytest.mark.parametrize("dtype", ["uint8", "uint16", "int32", "float16", "float32"])
@pytest.mark.parametrize("predictor", [False, True])
def test_general_compressions(compression, dtype, predictor, tmp_path):
    pixels = samples(dtype, 3)
    path = write(tmp_path / "a.tif", pixels, compression=compression, predictor=predictor)
    assert_is_the_array(path, pixels)


@pytest.mark.parametrize("compression", ["png", "jpeg2000", "jpegxl", "webp", "lerc", "jpeg"])
def test_compressions_for_images(compression, tmp_path):
    path = write(tmp_path / "a.tif", samples("uint8", 3), compression=compression)
    assert_is_the_array(path, tifffile.imread(path))


@pytest.mark.filterwarnings("ignore:.*nearly all are far below")
@pytest.mark.parametrize("dtype", ["int16", "int32", "int64"])
@pytest.mark.parametrize("labels", [(0, 39), (-1, 5), (0, 300), (-1, 30000)])
def test_labels_equal_their_array_and_no_other(dtype, labels, tmp_path):
    pixels = np.random.default_rng(0).integers(*labels, (9, 9, 1), dtype)
    path = write(tmp_path / "a.tif", pixels)
    assert_is_the_array(path, pixels)
    pixels[4, 4] += 1
    assert compare(path, write(tmp_path / "b.tif", pixels)).differing == 1


@pytest.mark.parametrize("bits", [2, 4, 6, 10, 12, 14])
def test_odd_depths_fill_the_next_whole_one(bits, tmp_path):
    top, full = 2**bits - 1, 255 if bits < 8 else 65535
    ramp = np.linspace(0, top, 21 * 19).astype("u1" if bits < 8 else "u2").reshape(21, 19, 1)
    image = read_by_every_route(write(tmp_path / "a.tif", ramp, bitspersample=bits))
    assert_array_equal(image.pixels, np.rint(ramp / top * full))


@pytest.mark.parametrize("scale", [1, 256, 257])
def test_palettes_however_they_fill_16_bits(scale, tmp_path):
    palette, indices = noise(shape=(3, 256)), samples("uint8", 1)
    colormap = palette.astype("u2") * scale
    path = write(tmp_path / "a.tif", indices, photometric="palette", colormap=colormap)
    assert_is_the_array(path, palette.T[indices[..., 0]])


@pytest.mark.parametrize("planarconfig", ["contig", "separate"])
def test_bands_past_the_fourth_are_layers(planarconfig, tmp_path):
    pixels = samples("uint16", 6)
    path = write(tmp_path / "a.tif", pixels, photometric="minisblack", planarconfig=planarconfig)
    image = Image(path)
    assert image.layers == ("image", "band 5", "band 6")
    assert_array_equal(np.dstack([Image(image, layer=n).pixels for n in image.layers]), pixels)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"imagej": True},
        {"ome": True},
        {"truncate": True},
        {"volumetric": True, "tile": (16, 16)},
    ],
    ids=str,
)
def test_stacks_are_pages(options):
    stack = noise("uint16", (5, 16, 32))
    image = Image(tiff_bytes(stack, **options))
    assert image.layers == tuple(f"page {n}" for n in range(1, 6))
    assert_array_equal([Image(image, layer=n).pixels[..., 0] for n in image.layers], stack)


def test_smaller_copies_masks_and_sub_images_belong_to_their_page(tmp_path):
    one, two = samples("uint8", 3), noise("float32", (5, 6))
    with tifffile.TiffWriter(tmp_path / "a.tif") as tiff:
        tiff.write(one, subifds=1)
        tiff.write(one[::3, ::3], subfiletype=1)
        tiff.write(one[::2, ::2], subfiletype=1)
        tiff.write(one[..., 0] > 9, subfiletype=4, photometric="mask")
        tiff.write(two)
    image = Image(tmp_path / "a.tif")
    expected = {
        "page 1": one,
        "page 1.sub-image 1": one[::3, ::3],
        "page 1.mip 1": one[::2, ::2],
        "page 1.mask 1": (one[..., 0] > 9) * 255,
        "page 2": two,
    }
    assert image.layers == tuple(expected)
    for name, pixels in expected.items():
        assert_array_equal(Image(image, layer=name).pixels.squeeze(), pixels)


def test_a_stack_that_breaks_off_says_so(capfd):
    data = tiff_bytes(noise(shape=(5, 16, 16)))
    image = Image(data[: 5 * 256 + 300])
    assert image.layers[-1] == "damaged pages"
    with pytest.raises(ImageError, match="truncated or damaged"):
        Image(image, layer="damaged pages")
    assert capfd.readouterr() == ("", "")


def test_cmyk_keeps_its_inks_as_a_layer(tmp_path):
    inks = samples("uint8", 4)
    image = read_by_every_route(write(tmp_path / "a.tif", inks, photometric="separated"))
    assert_allclose(image.pixels, (255.0 - inks[..., :3]) * (1 - inks[..., 3:] / 255), atol=0.5)
    assert_array_equal(Image(image, layer="cmyk").pixels, inks)
    assert has_note(image, "CMYK")


def test_complex_samples_are_refused():
    with pytest.raises(ImageError, match="complex64, not real numbers"):
        Image(tiff_bytes(np.ones((4, 4), np.complex64)))
