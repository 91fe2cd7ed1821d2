"""DDS files as graphics tools write them, and BMP files with bit masks."""

import struct

import numpy as np
import OpenImageIO as oiio
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from image_makers import dds_bytes, noise
from mantis_diff import Image, ImageError, compare
from mantis_diff.images.formats.files import open_file


@pytest.mark.parametrize(
    ("dxgi", "dtype", "channels"),
    [(2, "f4", 4), (6, "f4", 3), (41, "f4", 1), (10, "f2", 4), (11, "u2", 4), (29, "u1", 4),
     (42, "u4", 1), (59, "i2", 1)],
)  # fmt: skip
def test_plain_formats_equal_their_array(dxgi, dtype, channels):
    pixels = noise(dtype, (5, 7, channels))
    assert compare(dds_bytes(dxgi, 7, 5, [pixels]), pixels).identical


@pytest.mark.parametrize(
    ("dxgi", "stored", "color"),
    [
        (34, np.float16([2, -3]), [2, -3, 0]),
        (87, np.uint8([1, 2, 3, 4]), [3, 2, 1, 4]),
        (51, np.int8([-128, 127]), [-1, 1, 0]),
        (85, np.uint16([0xF800 | 16]), [255, 0, 132]),
        (24, np.uint32([1023 | 341 << 10 | 1 << 30]), [65535, 21845, 0, 21845]),
        (26, np.uint32([15 << 6 | (16 << 6 | 32) << 11 | 14 << 27]), [1, 3, 0.5]),
        (67, np.uint32([256 | 128 << 9 | 511 << 18 | 17 << 27]), [2, 1, 511 / 128]),
    ],
)
def test_packed_formats(dxgi, stored, color):
    assert Image(dds_bytes(dxgi, 1, 1, [stored])).pixels.ravel().tolist() == color


@pytest.mark.parametrize(
    ("dxgi", "size"), [(71, 8), (77, 16), (80, 8), (95, 16), (96, 16), (98, 16)]
)
def test_compressed_blocks_match_openimageio(dxgi, size, tmp_path):
    blocks = noise(shape=(3, 2, size))
    blocks[..., 0] |= dxgi == 98  # A first byte of zero is reserved.
    path = tmp_path / "a.dds"
    path.write_bytes(dds_bytes(dxgi, 7, 10, [blocks]))
    config = oiio.ImageSpec()
    config.attribute("oiio:UnassociatedAlpha", 1)
    theirs = oiio.ImageInput.open(str(path), config).read_image(oiio.UNKNOWN)
    ours = Image(path).pixels
    assert ours.dtype == theirs.dtype
    assert_allclose(ours.astype(float), theirs, atol=int(ours.dtype == np.uint8))


def test_an_array_of_cubes_with_mip_levels():
    large, small = noise(shape=(2, 6, 2, 2, 4)), noise(shape=(2, 6, 1, 1, 4), seed=1)
    surfaces = [level[face] for face in np.ndindex(2, 6) for level in (large, small)]
    data = dds_bytes(28, 2, 2, surfaces, levels=2, items=2, cube=True)
    with open_file(data) as file:
        assert file.layers == ("page 1", "page 1.mip 1", "page 2", "page 2.mip 1")
        assert file.frames == ("page 1", "page 2")
    assert_array_equal(Image(data).pixels, np.concatenate(large[0]))
    assert_array_equal(Image(data, layer="page 2.mip 1").pixels, np.concatenate(small[1]))


def test_a_volume_has_a_page_for_each_slice():
    large, small = noise(shape=(2, 2, 2, 4)), noise(shape=(1, 1, 4), seed=1)
    image = Image(dds_bytes(28, 2, 2, [large, small], levels=2, depth=2))
    assert image.layers == ("page 1", "page 2", "page 1.mip 1")
    for name, pixels in zip(image.layers, [*large, small], strict=True):
        assert_array_equal(Image(image, layer=name).pixels, pixels)


def test_an_unknown_encoding_is_named():
    with pytest.raises(ImageError, match=r"kind of DDS that cannot be read \(DXGI format 103\)"):
        Image(dds_bytes(103, 2, 2, [np.zeros(6, "u1")]))


@pytest.mark.parametrize("height", [2, -2])
@pytest.mark.parametrize(
    ("bits", "masks", "stored", "color"),
    [
        (16, (0x7C00, 0x3E0, 0x1F, 0x8000), 0xFC10, [255, 0, 132, 255]),
        (32, (0xFF, 0xFF00, 0xFF0000, 0), 0x04030201, [1, 2, 3]),
        (32, (0x3FF00000, 0xFFC00, 0x3FF, 0), 341 << 20 | 1023, [21845, 0, 65535]),
    ],
)
def test_bmp_masks_in_either_row_order(bits, masks, stored, color, height):
    info = struct.pack("<IiiHHI20x4I", 56, 1, height, 1, bits, 3, *masks)
    data = struct.pack("<2sI4xI", b"BM", 78, 70) + info + struct.pack("<II", stored, 0)
    rows = Image(data).pixels[:, 0].tolist()
    assert rows == [color, [0] * len(color)][:: 1 if height < 0 else -1]
