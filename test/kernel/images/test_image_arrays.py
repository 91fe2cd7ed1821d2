import io
import pickle
import subprocess
import sys

import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_array_equal
from PIL import Image as PIL

from image_makers import has_note, noise, pillow_bytes, png_bytes
from mantis_diff import Image, ImageError
from mantis_diff.images.image import image_of, raster_of

FORMS = {
    "plain": lambda x: x,
    "strided": lambda x: x[::2, ::3],
    "flipped": lambda x: x[::-1, ::-1, ::-1],
    "fortran": np.asfortranarray,
    "big-endian": lambda x: x.astype(x.dtype.newbyteorder(">")),
    "broadcast": lambda x: np.broadcast_to(x[:1], x.shape),
}


@pytest.mark.parametrize("dtype", ["uint8", "uint16", "float16", "float32"])
@pytest.mark.parametrize("form", FORMS)
def test_every_memory_layout_gives_its_values_packed(dtype, form):
    array = FORMS[form](noise(dtype, (10, 15, 3)))
    for pixels in (Image(array).pixels, raster_of(array, copy=False).pixels):
        assert_array_equal(pixels, array)
        assert pixels.dtype == np.dtype(dtype)
        assert pixels.flags.c_contiguous and not pixels.flags.writeable


def test_an_image_keeps_its_own_copy_and_a_borrowed_raster_does_not():
    array = np.zeros((5, 5, 3), np.uint8)
    image, borrowed = Image(array), raster_of(array, copy=False)
    array += 1
    assert image.pixels.max() == 0
    assert borrowed.pixels.min() == 1


def test_layouts_follow_the_shape():
    hwc = noise()
    chw = hwc.transpose(2, 0, 1)
    for array in (hwc[None], chw, chw[None]):
        assert_array_equal(Image(array).pixels, hwc)
    assert has_note(Image(chw), "CHW")
    assert Image(hwc).notes == ()
    assert Image(hwc[..., 0]).pixels.shape == (6, 7, 1)


def test_channels_overrides_the_shape():
    cube, rgba = noise(shape=(3, 3, 3)), noise(shape=(5, 5, 4))
    assert_array_equal(Image(cube).pixels, cube)
    assert_array_equal(Image(cube, channels="chw").pixels, cube.transpose(1, 2, 0))
    assert_array_equal(Image(cube, channels="bgr").pixels, cube[..., ::-1])
    assert_array_equal(Image(rgba, channels="bgr").pixels, rgba[..., [2, 1, 0, 3]])


@pytest.mark.parametrize(
    ("array", "expected", "note"),
    [
        (np.array([[True, False]]), np.uint8([255, 0]), None),
        (np.array([[0, 255]]), np.uint8([0, 255]), "8-bit"),
        (np.int32([[0, 256]]), np.uint16([0, 256]), "16-bit"),
        (np.array([[0.1, 1e300]]), np.float32([0.1, np.inf]), "rounded to float32"),
        (np.array([[-1, 3]]), np.float32([-1, 3]), "from -1 to 3 were read as 8-bit"),
        (np.array([[70000]]), np.float32([70000]), "read as ids"),
        ([[1, 2]], np.uint8([1, 2]), "8-bit"),
    ],
)
def test_other_types_become_a_stored_type(array, expected, note):
    image = Image(array)
    assert_array_equal(image.pixels.ravel(), expected, strict=True)
    assert has_note(image, note) if note else image.notes == ()


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (np.zeros(5), r"shape \(5,\) is not an image's. Pass H x W"),
        (np.zeros((5, 6, 7)), "1 to 4 channels"),
        (np.zeros((2, 5, 5, 3)), r"batch of 2 images. Pass one"),
        (np.zeros((0, 5)), "no pixels"),
        (np.zeros((2, 2), complex), "complex128, not real numbers"),
        (np.broadcast_to(np.uint8(0), (20000, 20000)), "20000 x 20000, too large"),
        ([[1, 2], [3]], "its values could not be read"),
        (None, "NoneType object: it is not an image. Pass a path"),
    ],
)
def test_what_is_no_image_is_refused(source, message):
    with pytest.raises(ImageError, match=message):
        Image(source)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"channels": "rgb"}, "channels='rgb' is not valid: use \"hwc\""),
        (
            {"color_space": "p4"},
            "color_space='p4' is not valid: use one of srgb, linear, display-p3",
        ),
        ({"layer": "depth"}, "no layers, so 'depth' cannot be read"),
        ({"name": 3}, "name=3 is not valid"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(ImageError, match=message) as caught:
        Image(noise(), **options)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


class TorchLike:
    """Gives its values only once detached, on the CPU and out of bfloat16, as torch does."""

    def __init__(self, values, obstacles=frozenset({"grad", "cuda", "bfloat16"})):
        self.values, self.obstacles = values, obstacles
        self.dtype = "torch.bfloat16" if "bfloat16" in obstacles else "torch.float32"

    def detach(self):
        return TorchLike(self.values, self.obstacles - {"grad"})

    def cpu(self):
        return TorchLike(self.values, self.obstacles - {"cuda"})

    def float(self):
        return TorchLike(self.values, self.obstacles - {"bfloat16"})

    def numpy(self):
        if self.obstacles:
            raise TypeError(self.obstacles)
        return self.values


class CupyLike:
    __cuda_array_interface__ = None

    def __init__(self, values):
        self.get = lambda: values

    def __array__(self, dtype=None, copy=None):
        raise TypeError("Implicit conversion is not allowed")


class JaxLike:
    def __init__(self, values):
        self.__array__ = lambda dtype=None, copy=None: values


@pytest.mark.parametrize("kind", [TorchLike, CupyLike, JaxLike])
def test_tensors_are_read_by_their_protocols(kind):
    values = noise("float32")
    assert_array_equal(Image(kind(values.transpose(2, 0, 1)[None])).pixels, values)


@pytest.mark.parametrize("mode", ["1", "L", "LA", "P", "RGB", "RGBA", "CMYK", "YCbCr"])
def test_pillow_modes(mode):
    source = PIL.fromarray(noise(shape=(6, 7, 4))).convert(mode)
    ours = PIL.fromarray(Image(source).pixels.squeeze())
    assert_array_equal(ours.convert("RGBA"), source.convert("RGBA"))


def test_a_16_bit_file_opened_by_pillow_is_not_silently_cut(tmp_path):
    pixels, path = noise("uint16"), tmp_path / "deep.png"
    path.write_bytes(png_bytes(pixels))
    with PIL.open(path) as opened:
        assert_array_equal(Image(opened).pixels, pixels)
        opened.load()
        assert has_note(Image(opened), "Pillow cut this 16-bit file")


def test_a_pillow_image_that_cannot_be_decoded_is_refused():
    with pytest.raises(ImageError, match="Pillow could not decode it"):
        Image(PIL.open(io.BytesIO(pillow_bytes(noise(), "PNG")[:80])))


def test_a_figure_is_drawn_at_its_own_size():
    pixels = Image(Figure(figsize=(2, 1), dpi=20, facecolor="red")).pixels
    assert_array_equal(pixels, np.broadcast_to([255, 0, 0, 255], (20, 40, 4)))


def test_an_image_can_be_relabelled_pickled_and_viewed():
    first = Image(noise(), name="one")
    second = pickle.loads(pickle.dumps(Image(first, color_space="display-p3")))
    assert repr(second) == "<Image 'one' 7 x 6 RGB uint8, display-p3>"
    assert first.color_space == "srgb"
    assert not second.pixels.flags.writeable
    assert_array_equal(np.asarray(second), noise())
    assert np.array(second).flags.writeable
    raster = raster_of(first, copy=True)
    assert raster_of(image_of(raster), copy=True) is raster


def test_comparing_arrays_loads_no_decoder():
    code = (
        "import sys, mantis_diff; mantis_diff.compare([[1]], [[2]]);"
        "print({'OpenImageIO', 'PIL', 'wgpu', 'ipywidgets'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
