import io

import imagecodecs
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image as PIL
from PIL import ImageSequence

from image_makers import noise, npy_bytes, pillow_bytes, tiff_bytes
from mantis_diff import Image, ImageError
from mantis_diff.images.formats.files import is_image_file, open_file
from mantis_diff.images.pairing import with_channels

FRAMES = noise(shape=(4, 9, 11, 4))
FRAMES[1:, :3] = FRAMES[0, :3]  # So that writers store later frames as patches.


def animation(frames, format, **options):
    first, *rest = (PIL.fromarray(frame) for frame in frames)
    return pillow_bytes(first, format, save_all=True, append_images=rest, **options)


@pytest.mark.parametrize(
    ("format", "channels", "options"),
    [
        ("PNG", 3, {}),
        *(("PNG", 4, {"disposal": disposal}) for disposal in range(3)),
        *(("GIF", 4, {"disposal": disposal}) for disposal in range(4)),
        ("WEBP", 4, {"lossless": True}),
        ("WEBP", 3, {}),
        ("AVIF", 4, {"speed": 10}),
        ("TIFF", 4, {}),
    ],
)
def test_every_frame_is_a_layer_in_any_order(format, channels, options):
    data = animation(FRAMES[..., :channels], format, **options)
    expected = [
        np.asarray(f.convert("RGBA")) for f in ImageSequence.Iterator(PIL.open(io.BytesIO(data)))
    ]
    names = tuple(f"{'page' if format == 'TIFF' else 'frame'} {n}" for n in (1, 2, 3, 4))
    assert (Image(data).layer, Image(data).layers) == (names[0], names)
    assert_array_equal(with_channels(Image(data, layer=names[2]).pixels, 4), expected[2])
    with open_file(data) as file:
        assert file.frames == names
        for index in (0, 1, 3, 3, 2, 0):
            assert_array_equal(with_channels(file.read(names[index]).pixels, 4), expected[index])


def test_the_pictures_of_a_stereo_jpeg_are_frames():
    views = FRAMES[:3, ..., :3]
    image = Image(animation(views, "MPO"))
    assert image.layers == ("frame 1", "frame 2", "frame 3")
    for name, view in zip(image.layers, views, strict=True):
        alone = PIL.open(io.BytesIO(pillow_bytes(view, "JPEG")))
        assert_array_equal(Image(image, layer=name).pixels, alone)


def test_png_frames_blend_over_each_other():
    first, second = (PIL.fromarray(frame) for frame in noise(shape=(2, 9, 11, 4)))
    data = pillow_bytes(first, "PNG", save_all=True, append_images=[second], blend=1)
    assert_allclose(Image(data, layer="frame 2").pixels, PIL.alpha_composite(first, second), atol=1)


def test_the_still_picture_of_a_png_is_the_default_but_no_frame():
    data = animation(FRAMES[:3], "PNG", default_image=True)
    with open_file(data) as file:
        assert (file.default, file.frames) == ("image", ("frame 1", "frame 2"))
        assert_array_equal([file.read(name).pixels for name in file.layers], FRAMES[:3])


@pytest.mark.parametrize("encode", [imagecodecs.apng_encode, imagecodecs.jpegxl_encode])
@pytest.mark.parametrize("channels", [1, 3, 4])
def test_frames_keep_16_bits(encode, channels):
    frames = noise("uint16", (3, 9, 11, channels))
    image = Image(encode(frames))
    assert_array_equal([Image(image, layer=name).pixels for name in image.layers], frames)


def test_grey_jpeg_xl_frames_three_pixels_wide_are_not_taken_for_colour():
    frames = noise(shape=(2, 5, 3, 1))
    assert_array_equal(Image(imagecodecs.jpegxl_encode(frames), layer="frame 2").pixels, frames[1])


def test_a_damaged_later_frame_is_refused():
    data = bytearray(animation(FRAMES, "PNG"))
    data[-30] ^= 1
    with pytest.raises(ImageError, match="truncated or damaged"):
        Image(data, layer="frame 4")


def test_a_pil_image_gives_the_frame_that_it_stands_at():
    opened = PIL.open(io.BytesIO(animation(FRAMES, "TIFF")))
    assert_array_equal(Image(Image(opened), layer="page 2").pixels, FRAMES[1])
    opened.seek(2)
    assert_array_equal(Image(opened).pixels, FRAMES[2])


def test_one_picture_has_no_layers_or_frames():
    for format in ("PNG", "GIF", "TIFF", "JPEG", "WEBP", "AVIF", "DDS"):
        data = pillow_bytes(FRAMES[0, ..., :3], format)
        with open_file(data) as file:
            assert (file.layers, file.frames, file.default) == ((), (), None)
        with pytest.raises(ImageError, match="it has no layers"):
            Image(data, layer="frame 2")


def test_the_content_tells_whether_a_file_is_an_image(tmp_path):
    files = {
        "a.tx": tiff_bytes(FRAMES[0]),
        "b": pillow_bytes(FRAMES[0], "QOI"),
        "c.dat": npy_bytes(FRAMES[0]),
        "notes.png": b"Not a picture at all.",
        "empty.png": b"",
    }
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    assert [name for name in (*files, "gone", ".") if is_image_file(tmp_path / name)] == [*files][
        :3
    ]
