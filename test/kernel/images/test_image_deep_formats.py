"""DPX, JPEG 2000, JPEG XL and AVIF at depths that Pillow cannot write."""

import av
import imagecodecs
import numpy as np
import OpenImageIO as oiio
import pytest
from numpy.testing import assert_array_equal
from PIL import Image as PIL

from image_makers import noise, pillow_bytes
from image_routes import read_by_every_route
from magick import magick_write
from mantis_diff import Image, ImageError

ENCODERS = {
    "jpeg 2000": imagecodecs.jpeg2k_encode,
    "jpeg xl": imagecodecs.jpegxl_encode,
    "jpeg xl in boxes": lambda *a, **k: imagecodecs.jpegxl_encode(*a, usecontainer=True, **k),
    "avif": lambda *a, **k: imagecodecs.avif_encode(*a, level=100, speed=10, **k),
}


def stored_and_read(bits, channels):
    stored = noise("uint16", (13, 19, channels)) >> 16 - bits
    full = 255 if bits == 8 else 65535
    return stored.astype("u1" if bits == 8 else "u2"), np.rint(stored / (2**bits - 1) * full)


@pytest.mark.parametrize("format", ENCODERS)
@pytest.mark.parametrize("bits", [8, 10, 12])
@pytest.mark.parametrize("channels", [1, 2, 3, 4])
def test_every_bit_is_kept(format, bits, channels, tmp_path):
    stored, expected = stored_and_read(bits, channels)
    (tmp_path / "a").write_bytes(ENCODERS[format](stored, bitspersample=bits))
    pixels = read_by_every_route(tmp_path / "a").pixels
    if pixels.shape[2] == channels + 2:  # AVIF's decoders may give grey as RGB.
        pixels = pixels[..., 2:]
    assert_array_equal(pixels, expected)


@pytest.mark.parametrize("dtype", ["uint16", "float32"])
def test_jpeg_xl_keeps_its_type(dtype):
    pixels = noise(dtype, (64, 48, 4))
    assert_array_equal(Image(imagecodecs.jpegxl_encode(pixels)).pixels, pixels, strict=True)


@pytest.mark.parametrize("format", ["jpeg 2000", "jpeg xl"])
def test_extra_channels_are_bands(format):
    planes = noise(shape=(6, 9, 11))
    image = Image(ENCODERS[format](planes, planar=True))
    assert image.layers == ("image", "band 5", "band 6")
    bands = np.dstack([Image(image, layer=name).pixels for name in image.layers])
    assert_array_equal(bands, planes.transpose(1, 2, 0))


def test_a_turned_jpeg_stays_upright_as_jpeg_xl():
    exif = PIL.Exif()
    exif[0x0112] = 6
    jpeg = pillow_bytes(np.tile(np.arange(0, 240, 10, dtype="u1"), (16, 1)), "JPEG", exif=exif)
    pixels = Image(imagecodecs.jpegxl_encode_jpeg(jpeg)).pixels
    assert np.abs(pixels.astype(int) - Image(jpeg).pixels).max() <= 2


def test_the_other_images_of_an_avif_are_layers(tmp_path):
    pictures = np.stack([np.full((64, 64, 4), level * 257, "u2") for level in (40, 200)])
    image = Image(magick_write(tmp_path / "a", "avif", pictures, "-alpha off -depth 8"))
    assert image.layers == ("image", "image 2")
    assert Image(image, layer="image 2").pixels.mean() == pytest.approx(200, abs=3)


@pytest.mark.parametrize(
    ("layout", "bits", "channels"),
    [("gray", 8, 1), ("rgb24", 8, 3), ("rgba", 8, 4), ("rgb48le", 16, 3), ("rgba64be", 16, 4)],
)
def test_dpx_from_ffmpeg(layout, bits, channels):
    stored, expected = stored_and_read(bits, channels)
    encoder = av.CodecContext.create("dpx", "w")
    encoder.width, encoder.height, encoder.pix_fmt = 19, 13, layout
    (packet,) = encoder.encode(av.VideoFrame.from_ndarray(stored.squeeze(), layout))
    assert_array_equal(Image(bytes(packet)).pixels, expected)


@pytest.mark.parametrize("packing", ["Packed", "Filled, method A", "Filled, method B"])
@pytest.mark.parametrize("bits", [8, 10, 12, 16])
@pytest.mark.parametrize("channels", [1, 3, 4])
def test_dpx_from_openimageio(packing, bits, channels, tmp_path):
    _, expected = stored_and_read(bits, channels)
    spec = oiio.ImageSpec(19, 13, channels, "uint8" if bits == 8 else "uint16")
    spec.attribute("oiio:BitsPerSample", bits)
    spec.attribute("dpx:Packing", packing)
    output = oiio.ImageOutput.create("dpx")
    output.open(str(tmp_path / "a.dpx"), spec)
    output.write_image(expected.astype("u1" if bits == 8 else "u2"))
    output.close()
    assert_array_equal(Image(tmp_path / "a.dpx").pixels, expected)


@pytest.mark.parametrize("share", [0.1, 0.5, 0.95])
def test_a_truncated_file_is_refused_quietly(share, tmp_path, capfd):
    pixels = noise("uint16", (60, 60, 4))
    files = [
        magick_write(tmp_path / "a", "dpx", pixels, f"-depth {n}").read_bytes() for n in (8, 10)
    ]
    files += [encode(pixels >> 4, bitspersample=12) for encode in ENCODERS.values()]
    files.append(imagecodecs.jpeg2k_encode(pixels, codecformat="j2k"))
    for data in files:
        with pytest.raises(ImageError, match="truncated or damaged"):
            Image(data[: int(len(data) * share)])
    assert capfd.readouterr() == ("", "")
