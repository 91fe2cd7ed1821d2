import warnings

import numpy as np
import OpenEXR
import pytest
from skimage import data

from image_makers import has_note, noise, pillow_bytes
from mantis_diff import Image, MantisWarning, compare, render
from mantis_diff.images.color.icc import profile_for
from mantis_diff.images.color.space import SRGB, gamma_curve, space_named

pytestmark = pytest.mark.filterwarnings("error::mantis_diff.MantisWarning")

RNG = np.random.default_rng(0)
PHOTO = data.astronaut()[::4, ::4] / np.float32(255)
NOISE = RNG.normal(0, 1, PHOTO.shape).astype(np.float32)
ACESCG = (0.713, 0.293, 0.165, 0.830, 0.128, 0.044, 0.32168, 0.33767)


def exr(path, channels, **header):
    OpenEXR.File({"type": OpenEXR.scanlineimage, **header}, channels).write(str(path))
    return path


@pytest.mark.parametrize(
    ("a", "b", "words"),
    [
        (PHOTO * 255, PHOTO * 255 + 25 * NOISE, r"A and B look like .* Pass data_range=255,"),
        (np.rint(PHOTO * 40), np.rint(PHOTO * 39), "A and B look like floats in 0..255"),
        (PHOTO * 200 + NOISE, PHOTO * 0, r"A looks like .* Pass Image\(a, data_range=255\)"),
        (PHOTO * 2 - 1, PHOTO * 2 - 1 + NOISE / 10, r"A and B .* Pass data_range=\(-1, 1\),"),
        (RNG.uniform(-1, 1, (9, 9, 3)), RNG.uniform(-1, 1, (9, 9, 3)), r"-1\.\.1"),
        (np.uint8(PHOTO * 255), PHOTO * 2 - 1, r"B looks like .* Pass data_range=\(-1, 1\)"),
        (PHOTO, PHOTO * 255, r"B looks like .* Pass Image\(b, data_range=255\)"),
    ],
)
def test_floats_that_look_like_another_range_draw_one_warning(a, b, words):
    with pytest.warns(MantisWarning, match=words) as seen:
        notes = compare(a, b).notes
    [warning] = seen
    assert str(warning.message) in notes and warning.filename == __file__


def test_render_warns_too_and_each_remedy_settles_it():
    with pytest.warns(MantisWarning, match="A looks like floats in 0..255"):
        render(PHOTO * 255)
    render(PHOTO * 255, data_range=255)
    compare(*[Image(PHOTO * 255, color_space="linear")] * 2)


def test_renders_normals_and_noise_draw_none(samples):
    reference, noisy = Image(samples / "reference.exr"), Image(samples / "4spp.exr")
    normals = Image(reference, layer="normal").pixels
    pairs = [
        *((reference.pixels * gain, noisy.pixels * gain) for gain in (1, 4, 16, 100)),
        (normals, normals + RNG.normal(0, 0.1, normals.shape)),
        (PHOTO, PHOTO + NOISE / 5),
        (PHOTO + NOISE / 5, PHOTO),
        (PHOTO / 4 + NOISE / 5, PHOTO / 4 - NOISE / 5),
        (RNG.lognormal(0, 2, PHOTO.shape), RNG.lognormal(0, 2, PHOTO.shape)),
        (PHOTO * 20, PHOTO * 21),
        (NOISE[..., :2] / 3, NOISE[..., 1:] / 3),
        (PHOTO * np.nan, PHOTO * np.nan),
    ]
    for index, (a, b) in enumerate(pairs):
        with warnings.catch_warnings(record=True, action="always") as seen:
            compare(a, b)
        assert not seen, index


def test_layers_of_different_names_draw_a_warning_unless_both_were_named(tmp_path):
    planes = {f"{name}.{c}": np.zeros((4, 4), "f4") for name in ("beauty", "AO") for c in "RGB"}
    a = exr(tmp_path / "a.exr", dict(planes))
    b = exr(tmp_path / "b.exr", {name: x for name, x in planes.items() if "AO" in name})
    with pytest.warns(MantisWarning, match="A is the layer 'beauty', but B is the layer 'AO'"):
        compare(a, b)
    compare(a, b, layer="ao")
    compare(Image(a, layer="beauty"), Image(a, layer="AO"))


def test_a_tagged_exr_beside_its_own_array(tmp_path):
    path = exr(tmp_path / "a.exr", {"RGB": PHOTO}, chromaticities=ACESCG)
    with pytest.warns(MantisWarning, match=r'pass Image\(b, color_space="acescg"\)'):
        assert not compare(path, PHOTO).identical
    assert compare(path, Image(PHOTO, color_space="acescg")).identical
    # A true conversion is what the tag is for, and gets only a note.
    converted = space_named("acescg").convert(PHOTO, space_named("linear"))
    assert has_note(compare(converted, path), 'Image(a, color_space="acescg")')


def test_a_png_that_is_tagged_as_linear_beside_its_own_array():
    pixels, profile = noise(), profile_for(space_named("linear"), grey=False)
    with pytest.warns(MantisWarning, match=r'pass Image\(a, color_space="linear"\)'):
        compare(pixels, pillow_bytes(pixels, "PNG", icc_profile=profile))


def test_a_tag_with_no_name_has_a_remedy_too():
    pixels, profile = noise(), profile_for(SRGB.with_curve(gamma_curve(1.8)), grey=False)
    file = pillow_bytes(pixels, "PNG", icc_profile=profile)
    with pytest.warns(MantisWarning, match=r'pass Image\(a, color_space="srgb"\)'):
        compare(file, pixels)
    assert compare(Image(file, color_space="srgb"), pixels).identical
