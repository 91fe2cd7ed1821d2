import pickle

import numpy as np
import OpenEXR
import pytest
from numpy.testing import assert_array_equal

from image_makers import has_note, noise, planes, write_exr, write_mip_exr
from mantis_diff import Image, ImageError, compare
from mantis_diff.images.formats.exr_layers import default_layer, find_layers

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
        ("AO.R AO.G C.R C.G", ["AO", "C"], "C"),
        ("Albedo.R Albedo.G Ci.r Ci.g", ["Albedo", "Ci"], "Ci"),
        ("C.R C.G beauty.R beauty.G", ["C", "beauty"], "beauty"),
        ("A_rgb.R A_rgb.G FinalImage.R FinalImage.G", ["A_rgb", "FinalImage"], "FinalImage"),
        ("HitMask00.R HitMask00.G lit.R lit.G", ["HitMask00", "lit"], "lit"),
        ("LeB LeG LeR Z", ["Le", "Z"], "Le"),
        ("R G B sun_a sun_b sun_g sun_r", ["rgba", "sun"], "rgba"),
        ("x.LeB x.LeG x.LeR y.LeB y.LeG y.LeR y.W", ["x", "y.Le", "y"], "x"),
        ("LeG LeR", ["LeG", "LeR"], "LeG"),
    ],
)
def test_every_channel_is_in_one_layer(channels, names, beauty):
    layers = find_layers([("", channels.split())])
    assert [layer.name for layer in layers] == names
    assert default_layer(layers).name == beauty
    used = sorted(index for layer in layers for index in layer.channels if index is not None)
    assert used == list(range(len(channels.split())))


def test_channels_with_no_dot_are_one_colour_and_can_still_be_read_alone(path):
    image = Image(write_exr(path, planes(["LeR", "LeG", "LeB"], HALF)))
    assert image.layers == ("Le",)
    assert_array_equal(image.pixels, HALF[..., :3])
    assert_array_equal(Image(path, layer="LeG").pixels, HALF[..., 1:2])
    assert_array_equal(Image(image, layer="LeG").pixels, HALF[..., 1:2])


COMPRESSIONS = [name for name in dir(OpenEXR) if name.endswith("_COMPRESSION")]


@pytest.mark.parametrize("compression", COMPRESSIONS)
@pytest.mark.parametrize("layout", ["up", "down", "tiles"])
def test_every_compression_gives_the_writers_pixels(path, compression, layout):
    header = {
        "up": {},
        "down": {"lineOrder": OpenEXR.DECREASING_Y},
        "tiles": {"type": OpenEXR.tiledimage, "tiles": OpenEXR.TileDescription()},
    }[layout] | {"compression": getattr(OpenEXR, compression)}
    halves, floats, ids = (noise(dtype, (45, 37, 3)) for dtype in ("f2", "f4", "u4"))
    channels = planes("RGB", halves) | planes(["N.X", "N.Y", "N.Z"], floats) | planes(["id"], ids)
    write_exr(path, channels, **header)
    stored = OpenEXR.File(str(path), separate_channels=True).channels()
    for layer, names in {"rgba": "RGB", "N": ["N.X", "N.Y", "N.Z"], "id": ["id"]}.items():
        expected = np.dstack([stored[name].pixels for name in names])
        for source in (path, path.read_bytes()):
            assert compare(Image(source, layer=layer), expected).identical


@pytest.mark.parametrize(("kind", "height"), [("Plain Texture", 8), ("CubeFace Environment", 48)])
def test_mip_levels_are_layers_and_a_cube_keeps_its_faces(path, kind, height):
    sizes = [(max(height >> n, 1), max(8 >> n, 1), 3) for n in range(height.bit_length())]
    levels = [noise("float32", size) for size in sizes]
    image = Image(write_mip_exr(path, levels, kind))
    assert image.layers == ("rgba", *(f"rgba.mip {n}" for n in range(1, len(levels))))
    assert_array_equal(image.pixels, levels[0])
    for name, pixels in zip(image.layers, levels, strict=True):
        assert_array_equal(Image(image, layer=name).pixels, pixels)


def test_overscan_is_a_layer(path):
    write_exr(path, planes("RGBA", HALF), displayWindow=(np.int32([1, 1]), np.int32([4, 4])))
    assert Image(path).layers == ("rgba", "rgba.overscan")
    assert_array_equal(Image(path, layer="overscan").pixels, HALF)


def test_deep_data_is_named_and_never_the_default(path):
    samples = np.empty((6, 8), object)
    samples.fill(np.float32([1, 2]))
    header = {"type": OpenEXR.deepscanline, "compression": OpenEXR.ZIPS_COMPRESSION}
    deep = OpenEXR.Part(header, dict.fromkeys("RGB", samples), "beauty")
    OpenEXR.File([deep, OpenEXR.Part({}, planes("RGB", HALF), "flat")]).write(str(path))
    image = Image(path)
    assert (image.layer, image.layers) == ("flat", ("beauty", "flat"))
    with pytest.raises(ImageError, match="deep or volume data"):
        Image(image, layer="beauty")


def test_a_subsampled_channel_is_enlarged(path, capfd):
    small, stored = noise("float16", (3, 2)), np.zeros((6, 8), np.float16)
    stored.flat[:6] = small.flat  # The writer takes the samples from the start of a full array.
    channels = {name: OpenEXR.Channel(name, x) for name, x in planes("RGB", HALF).items()}
    write_exr(path, {**channels, "S": OpenEXR.Channel("S", stored, 4, 2)})
    assert_array_equal(Image(path).pixels, HALF[..., :3])
    assert_array_equal(Image(path, layer="S").pixels[..., 0], np.kron(small, np.ones((2, 4))))
    assert capfd.readouterr() == ("", "")


def test_ripmap_levels_are_named(path):
    tiles = OpenEXR.TileDescription()
    tiles.mode = OpenEXR.RIPMAP_LEVELS
    write_exr(path, planes("RGB", HALF), type=OpenEXR.tiledimage, tiles=tiles)
    with pytest.raises(ImageError, match="its ripmap levels cannot be read"):
        Image(path, layer="ripmap levels")
