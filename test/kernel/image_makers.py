"""Test files, written by encoders other than the one behind our reader."""

import io
import struct
import zlib

import numpy as np
import OpenEXR
import OpenImageIO as oiio
import png
import tifffile
from PIL import Image as PIL


def noise(dtype="uint8", shape=(6, 7, 3), seed=0):
    generator = np.random.default_rng(seed)
    if np.dtype(dtype).kind == "f":
        return generator.random(shape).astype(dtype)
    return generator.integers(0, np.iinfo(dtype).max, shape, dtype, endpoint=True)


def png_bytes(pixels, chunks=None, **options):
    height, width, channels = pixels.shape
    defaults = {"bitdepth": 8 * pixels.itemsize}
    if "palette" not in options:
        defaults |= {"greyscale": channels < 3, "alpha": channels % 2 == 0}
    buffer = io.BytesIO()
    rows = pixels.reshape(height, -1).tolist()
    png.Writer(width, height, **defaults | options).write(buffer, rows)
    data, after_header = buffer.getvalue(), 33
    extra = b"".join(png_chunk(kind, body) for kind, body in (chunks or {}).items())
    return data[:after_header] + extra + data[after_header:]


def png_chunk(kind, body):
    return struct.pack(">I4s", len(body), kind) + body + struct.pack(">I", zlib.crc32(kind + body))


def pillow_bytes(image, format, **options):
    buffer = io.BytesIO()
    (PIL.fromarray(image) if isinstance(image, np.ndarray) else image).save(
        buffer, format, **options
    )
    return buffer.getvalue()


def tiff_bytes(pixels, **options):
    buffer = io.BytesIO()
    tifffile.imwrite(buffer, pixels, **options)
    return buffer.getvalue()


def npy_bytes(array):
    buffer = io.BytesIO()
    np.save(buffer, array)
    return buffer.getvalue()


def planes(names, pixels):
    """Channels by name, for `write_exr`."""
    return {name: pixels[..., index].copy() for index, name in enumerate(names)}


def write_exr(path, channels, **header):
    OpenEXR.File(header, channels).write(str(path))
    return path


def write_mip_exr(path, levels, kind="Plain Texture"):
    """OpenEXR's own module cannot write levels."""
    output = oiio.ImageOutput.create("exr")
    for index, pixels in enumerate(levels):
        height, width, channels = pixels.shape
        spec = oiio.ImageSpec(width, height, channels, "float")
        spec.tile_width = spec.tile_height = levels[0].shape[1]
        spec.attribute("textureformat", kind)
        spec.attribute("DateTime", "2000:01:01 00:00:00")
        assert output.open(str(path), spec, "AppendMIPLevel" if index else "Create")
        assert output.write_image(pixels.copy())
    output.close()
    del output  # Only this finishes the file.
    return path


def dds_bytes(dxgi, width, height, surfaces, *, levels=1, items=1, cube=False, depth=0):
    """`surfaces` are arrays, in the order of the file."""
    header = struct.pack("<4s7I44x", b"DDS ", 124, 0x21007, height, width, 0, depth, levels)
    header += struct.pack("<II4s20xI16x", 32, 4, b"DX10", 0x1000)
    header += struct.pack("<5I", dxgi, 4 if depth else 3, 4 * cube, items, 0)
    return header + b"".join(surface.tobytes() for surface in surfaces)


def gain_map_jpeg(base, gains, **options):
    def xmp(attributes):
        return (
            '<x:xmpmeta xmlns:x="adobe:ns:meta/">'
            '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
            '<rdf:Description xmlns:hdrgm="http://ns.adobe.com/hdr-gain-map/1.0/" '
            f'hdrgm:Version="1.0" {attributes}/></rdf:RDF></x:xmpmeta>'
        ).encode()

    limits = xmp('hdrgm:GainMapMax="2" hdrgm:HDRCapacityMax="2"')
    first = pillow_bytes(base, "JPEG", xmp=xmp(""), quality=100, **options)
    return first + pillow_bytes(gains, "JPEG", xmp=limits, quality=100)


def srgb_to_light(stored):
    return np.where(stored <= 0.04045, stored / 12.92, ((stored + 0.055) / 1.055) ** 2.4)


def light_to_srgb(light):
    return np.where(light <= 0.0031308, light * 12.92, 1.055 * np.abs(light) ** (1 / 2.4) - 0.055)


def has_note(subject, text):
    return any(text in note for note in subject.notes)


class Tensor:
    """What the package uses of a torch tensor."""

    def __init__(self, values):
        self.values = np.asarray(values)
        self.dtype = f"torch.{self.values.dtype}"
        self.numpy, self.tolist = self.values.view, self.values.tolist
        self.detach = self.cpu = lambda: self
