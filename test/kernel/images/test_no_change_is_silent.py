"""Change one stored sample of a file: an assertion fails or warns, and all_layers fails."""

import io
import warnings

import imagecodecs
import numpy as np
import OpenEXR
import pytest
import tifffile
from PIL import Image as PIL

from image_makers import (
    dds_bytes,
    gain_map_jpeg,
    noise,
    npy_bytes,
    pillow_bytes,
    planes,
    png_bytes,
    tiff_bytes,
    write_exr,
    write_mip_exr,
)
from magick import magick_write
from mantis_diff import MantisWarning, assert_images_close

SIZE = (6, 8)
CHANGES_IN_EACH_PART = 2


def parts(dtype, channels, count=1):
    return [noise(dtype, (*SIZE, channels), seed) for seed in range(count)]


def by_pillow(format, mode=None, **options):
    def write(_path, *pictures):
        first, *rest = (
            PIL.frombytes(mode, SIZE[::-1], each.tobytes())
            if mode
            else PIL.fromarray(each.squeeze())
            for each in pictures
        )
        return pillow_bytes(first, format, save_all=bool(rest), append_images=rest, **options)

    return write


def by_codec(encode, **options):
    return lambda _path, *pictures: encode(np.squeeze(pictures), **options)


def pyramid(_path, page, sub_image, mip, last):
    buffer = io.BytesIO()
    with tifffile.TiffWriter(buffer) as tiff:
        tiff.write(page, subifds=1)
        tiff.write(sub_image)
        tiff.write(mip, subfiletype=1)
        tiff.write(last)
    return buffer.getvalue()


def exr_layers(path, color, depth, flat, ids):
    channels = planes([f"V.Combined.{c}" for c in "RGBA"], color) | planes(["V.Depth.Z"], depth)
    return write_exr(path, channels | planes(["LeR", "LeG", "LeB"], flat) | planes(["id"], ids))


def exr_parts(path, one, two, deep):
    samples = np.empty(SIZE, object)
    for place in np.ndindex(SIZE):
        samples[place] = deep[place].copy()
    header = {"type": OpenEXR.deepscanline, "compression": OpenEXR.ZIPS_COMPRESSION}
    flat = [OpenEXR.Part({}, planes("RGB", x), name) for x, name in ((one, "a"), (two, "b"))]
    OpenEXR.File([*flat, OpenEXR.Part(header, {"Z": samples}, "deep")]).write(str(path))


def exr_overscan(path, inside, outside):
    window = (np.int32([0, 0]), np.int32([7, 5]))
    write_exr(path, planes("RGB", np.hstack([inside, outside])), displayWindow=window)


def radiance(_path, mantissas):
    rgbe = np.dstack([mantissas, np.full(SIZE, 130, np.uint8)])
    return b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 6 +X 8\n" + rgbe.tobytes()


def levels(dtype, channels, height, width):
    sizes = [(max(height >> n, 1), max(width >> n, 1)) for n in range(height.bit_length())]
    return [noise(dtype, (*size, channels)) for size in sizes]


def black_inks():
    """Under full black, the other inks do not show in RGB."""
    return [parts("u1", 4)[0] | np.uint8([0, 0, 0, 255])]


# The stored samples of each part of a file, and what writes the file or gives its bytes.
FILES = {
    "png": (parts("u2", 4), lambda _, pixels: png_bytes(pixels)),
    "apng": (parts("u1", 4, 3), by_pillow("PNG", default_image=True)),
    "apng 16": (parts("u2", 3, 2), by_codec(imagecodecs.apng_encode)),
    "gif": (parts("u1", 1, 3), by_pillow("GIF")),
    "webp": (parts("u1", 3, 3), by_pillow("WEBP", lossless=True)),
    "jpeg pair": (parts("u1", 1, 2), by_pillow("MPO", quality=100)),
    "jpeg cmyk": (black_inks(), by_pillow("JPEG", "CMYK", quality=100)),
    "jpeg gain map": (parts("u1", 1, 2), lambda _, *both: gain_map_jpeg(*np.squeeze(both))),
    "tiff stack": (parts("f4", 1, 5), by_codec(tiff_bytes)),
    "tiff bands": (
        parts("u2", 1, 7),
        lambda _, *bands: tiff_bytes(np.dstack(bands), photometric="minisblack", planarconfig=1),
    ),
    "tiff pyramid": ([*parts("u1", 3, 2), noise(shape=(3, 4, 3)), noise()], pyramid),
    "tiff cmyk": (black_inks(), by_codec(tiff_bytes, photometric="separated")),
    "tiff lab": (parts("u1", 3), by_codec(tiff_bytes, photometric="cielab")),
    **{
        f"tiff {dtype}": (parts(dtype, 1, 2), by_codec(tiff_bytes, photometric="minisblack"))
        for dtype in ("int16", "uint32", "int64", "float64")
    },
    "exr layers": (
        [*parts("f2", 4), *parts("f4", 1), *parts("f4", 3), *parts("u4", 1)],
        exr_layers,
    ),
    "exr ids with alpha": (
        [*parts("u4", 1), *parts("f4", 1)],
        lambda path, ids, alpha: write_exr(path, planes(["o.id"], ids) | planes(["o.A"], alpha)),
    ),
    "exr parts": (parts("f4", 3, 3), exr_parts),
    "exr overscan": (parts("f2", 3, 2), exr_overscan),
    "exr cube": (
        levels("f4", 3, 12, 2),
        lambda path, *each: write_mip_exr(path, each, "CubeFace Environment"),
    ),
    "hdr": ([parts("u1", 3)[0] | 128], radiance),
    "ppm pages": (
        parts("u1", 3, 2),
        lambda _, *pages: b"".join(pillow_bytes(page, "PPM") for page in pages),
    ),
    "pfm": (parts("f4", 1), by_pillow("PPM")),
    "bmp": (parts("u1", 4), by_pillow("BMP")),
    "tga": (parts("u1", 4), by_pillow("TGA", rle=True)),
    "qoi": (parts("u1", 4), by_pillow("QOI")),
    "npy": (parts("f4", 3), by_codec(npy_bytes)),
    "dds": (
        levels("f2", 4, 2, 2) * 2,
        lambda _, *surfaces: dds_bytes(10, 2, 2, surfaces, levels=2, items=2),
    ),
    "dpx": (parts("u2", 4), lambda path, pixels: magick_write(path, "dpx", pixels)),
    "jpeg 2000": (parts("u2", 1, 6), by_codec(imagecodecs.jpeg2k_encode, planar=True)),
    "jpeg xl": (parts("u2", 4, 3), by_codec(imagecodecs.jpegxl_encode)),
    "avif": (
        [each >> 4 for each in parts("u2", 3, 2)],
        by_codec(imagecodecs.avif_encode, level=100, speed=10, bitspersample=12),
    ),
}


def with_one_change(stored, part, generator, is_lossy):
    """The sample's lowest bit is turned over, or one that JPEG does not round away."""
    changed = [each.copy() for each in stored]
    bits = changed[part].view(f"u{changed[part].itemsize}").reshape(-1)
    bits[generator.integers(bits.size)] ^= 16 if is_lossy else 1
    return changed


def save(path, write, stored):
    if isinstance(data := write(path, *stored), bytes | bytearray):
        path.write_bytes(data)
    return path


def passes_in_silence(a, b, **options):
    with warnings.catch_warnings(record=True) as seen:
        warnings.simplefilter("always")
        try:
            assert_images_close(a, b, **options)
        except AssertionError:
            return False
    return not any(issubclass(each.category, MantisWarning) for each in seen)


@pytest.mark.parametrize("kind", FILES)
def test_one_changed_sample_is_never_missed(kind, tmp_path):
    stored, write = FILES[kind]
    a, same = (save(tmp_path / name, write, stored) for name in ("a", "same"))
    assert passes_in_silence(a, same) and passes_in_silence(a, same, all_layers=True)
    generator, is_lossy = np.random.default_rng(12), a.read_bytes().startswith(b"\xff\xd8")
    for part in list(range(len(stored))) * CHANGES_IN_EACH_PART:
        b = save(tmp_path / "b", write, with_one_change(stored, part, generator, is_lossy))
        assert not passes_in_silence(a, b), f"part {part}"
        with pytest.raises(AssertionError):
            assert_images_close(a, b, all_layers=True)
