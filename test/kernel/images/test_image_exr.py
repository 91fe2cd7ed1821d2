import pickle

import numpy as np
import OpenEXR
import pytest
from numpy.testing import assert_array_equal

from image_makers import has_note, noise, planes, write_exr
from mantis_diff import Image, ImageError
from mantis_diff.images.formats.exr_layers import choose_layer, find_layers

HALF = noise("float16", (6, 8, 4))


@pytest.fixture
def path(tmp_path):
    return tmp_path / "image.exr"


@pytest.fixture
def layered(path):
    channels = {
        **planes([f"ViewLayer.Albedo.{c}" for c in "RGB"], HALF[::-1]),
        **planes([f"ViewLayer.Combined.{c}" for c in "RGBA"], HALF),
        **planes(["ViewLayer.Flow.u", "ViewLayer.Flow.v"], HALF),
        "ViewLayer.Depth.Z": np.full((6, 8), 1e9, np.float32),
        "id": np.full((6, 8), 7, np.uint32),
    }
    return write_exr(path, channels)


@pytest.mark.parametrize("dtype", ["float16", "float32"])
@pytest.mark.parametrize("tiled", [False, True])
@pytest.mark.parametrize("names", ["Y", "YA", "RGB", "RGBA"])
def test_values_are_kept_even_where_alpha_is_zero(path, dtype, tiled, names):
    pixels = noise(dtype, (40, 37, len(names))) * 100 - 10
    pixels[0, :, -1], pixels[1, :2, 0] = 0, (np.nan, np.inf)
    header = {"type": OpenEXR.tiledimage, "tiles": OpenEXR.TileDescription()} if tiled else {}
    image = Image(write_exr(path, planes(names, pixels), **header))
    assert_array_equal(image.pixels, pixels, strict=True)
    assert (image.color_space, image.layers, image.notes) == ("linear", (), ())


@pytest.mark.parametrize(
    ("x", "y", "note"), [(1, 2, "rest is zero"), (-4, -3, "overscan"), (30, 0, "overscan")]
)
def test_the_data_window_is_placed_in_the_display_window(path, x, y, note):
    windows = {
        "dataWindow": (np.int32([x, y]), np.int32([x + 7, y + 5])),
        "displayWindow": (np.int32([-2, -1]), np.int32([12, 9])),
    }
    image = Image(write_exr(path, planes("RGBA", HALF), **windows))
    plane = np.zeros((100, 100, 4), np.float16)
    plane[50 + y : 56 + y, 50 + x : 58 + x] = HALF
    assert_array_equal(image.pixels, plane[49:60, 48:63])
    assert has_note(image, note)


def test_a_huge_display_window_is_refused(path):
    write_exr(path, planes("RGB", HALF), displayWindow=(np.int32([0, 0]), np.int32([29999] * 2)))
    with pytest.raises(ImageError, match="30000 x 30000, too large"):
        Image(path)


def test_the_beauty_layer_is_chosen_and_named(layered):
    image = Image(layered)
    assert_array_equal(image.pixels, HALF)
    assert has_note(image, "'ViewLayer.Combined' was chosen")
    assert set(image.layers) == {
        "id",
        *(f"ViewLayer.{name}" for name in ("Albedo", "Combined", "Depth", "Flow")),
    }


def test_data_layers_keep_their_numbers(layered):
    assert Image(layered, layer="depth").pixels[0, 0].tolist() == [1e9]
    assert Image(layered, layer="id").pixels[0, 0].tolist() == [7]
    assert_array_equal(Image(layered, layer="Flow").pixels, HALF[..., :3] * [1, 1, 0])


def test_an_unknown_layer_lists_the_known(layered):
    with pytest.raises(ImageError, match=r"no layer named 'Shadow'. Choose .*'ViewLayer.Albedo'"):
        Image(layered, layer="Shadow")


@pytest.mark.parametrize("as_bytes", [False, True])
def test_an_open_image_gives_its_other_layers(layered, as_bytes):
    image = Image(layered.read_bytes() if as_bytes else layered, name="shot")
    albedo = Image(pickle.loads(pickle.dumps(image)), layer="ViewLayer.Albedo")
    assert_array_equal(albedo.pixels, HALF[::-1, :, :3])
    assert (albedo.name, albedo.layer) == ("shot", "ViewLayer.Albedo")
    assert_array_equal(Image(albedo, layer=image.layer).pixels, HALF)


def test_a_layer_never_comes_from_a_changed_file(layered):
    image = Image(layered)
    write_exr(layered, planes(["R", "G", "B", "id"], HALF))
    with pytest.raises(ImageError, match="has changed since it was opened"):
        Image(image, layer="id")


def test_a_layer_name_that_is_not_utf8_can_be_sent_and_chosen(path):
    data = write_exr(path, planes(["R", "G", "B", "cafX"], HALF)).read_bytes()
    image = Image(data.replace(b"cafX", b"caf\xe9"))
    name = image.layers[1].encode().decode()
    assert_array_equal(Image(image, layer=name).pixels, HALF[..., 3:])


def test_parts_are_layers(path):
    depth = OpenEXR.Part({}, {"Z": HALF[..., 0].copy()}, "depth")
    OpenEXR.File([depth, OpenEXR.Part({}, planes("RGBA", HALF), "main")]).write(str(path))
    image = Image(path)
    assert (image.layer, image.layers) == ("main", ("depth", "main"))
    assert_array_equal(image.pixels, HALF)
    assert_array_equal(Image(path, layer="depth").pixels, HALF[..., :1])


def test_luminance_and_chroma_become_rgb(path):
    one = np.ones((4, 4), np.float16)
    chroma = {n: OpenEXR.Channel(n, one * v, 2, 2) for n, v in (("RY", 0.5), ("BY", 0))}
    image = Image(write_exr(path, {"Y": OpenEXR.Channel("Y", one), **chroma}))
    assert image.pixels[1, 1] == pytest.approx([1.5, (1 - 1.5 * 0.2126 - 0.0722) / 0.7152, 1], 1e-2)


def test_a_truncated_file_is_refused_quietly(path, capfd):
    data = write_exr(path, planes("RGB", noise("float16", (64, 64, 3)))).read_bytes()
    for length in (6, 100, len(data) // 2, len(data) - 1):
        with pytest.raises(ImageError, match="truncated"):
            Image(data[:length])
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("channels", "names", "beauty"),
    [
        ("R G B A Z", ["rgba", "Z"], "rgba"),
        ("beauty.R beauty.G R G B", ["beauty", "rgba"], "rgba"),
        ("N.X N.Y N.Z N.W lit.red lit.green lit.blue", ["N", "N.W", "lit"], "lit"),
        ("diffuse_color.R diffuse_color.G color.R color.G", ["diffuse_color", "color"], "color"),
        ("a.p a.q a.r a.s", ["a.p", "a.q", "a.r", "a.s"], "a.p"),
        ("Y Z", ["Y", "Z"], "Y"),
    ],
)
def test_every_channel_is_in_one_layer(channels, names, beauty):
    layers = find_layers([("", channels.split())])
    assert [layer.name for layer in layers] == names
    assert choose_layer(layers, None).name == beauty
    used = sorted(index for layer in layers for index in layer.channels if index is not None)
    assert used == list(range(len(channels.split())))
