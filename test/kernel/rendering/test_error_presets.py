"""The presets that show an error, and the prelude's functions behind them, on both executors."""

import numpy as np
import pytest
from matplotlib import colormaps
from matplotlib.colors import LinearSegmentedColormap

from formulas import P3_TO_SRGB, noise, returning, stretched, to_linear, to_srgb, unit
from mantis_diff import Image, compare, render

SCALE, SHAPE = 1.7, (14, 19, 4)
MAGENTA, YELLOW, CYAN, RED = (1, 0, 1), (1, 1, 0), (0, 1, 1), (1, 0, 0)
# The colour maps are drawn through every eighth of matplotlib's colours.
MAP_TOLERANCE = 3 / 255
BLUE_TO_ORANGE = "#bfe3ff #56a8f5 #2a68b8 #18345f #000000 #5c2410 #ad4a17 #f08c35 #ffd9a3"
DIVERGING = LinearSegmentedColormap.from_list("diverging", BLUE_TO_ORANGE.split(), 4097)


def colored(name, values):
    return colormaps[name](np.clip(values, 0, 1))[..., :3]


def shown(a, b, preset, **settings):
    """As sRGB, which is how it is seen."""
    picture = unit(render(a, b, preset=preset, **settings))
    assert (picture[..., 3] == 1).all()
    return to_srgb(picture[..., :3]) if a.dtype.kind == "f" else picture[..., :3]


@pytest.fixture(params=[("uint8", True), ("uint8", False), ("uint16", True), ("float32", True)])
def pair(request):
    """A, B, `linear`, and the colours of A and B in the working space."""
    dtype, linear = request.param
    a, b = noise(1, dtype, SHAPE), noise(2, dtype, SHAPE)
    b[::2] = a[::2]
    to_working = to_linear if linear and dtype == "uint8" else np.asarray
    return a, b, linear, *(to_working(unit(x)[..., :3]) for x in (a, b))


def test_relative_and_squared_error_follow_their_formulas(executor, pair):
    a, b, linear, p, q = pair
    formulas = {"relative-error": abs(q - p) / (p + 0.01), "squared-error": (q - p) ** 2}
    for preset, expected in formulas.items():
        got = render(a, b, preset=preset, scale=SCALE, linear=linear, dtype="float32")
        np.testing.assert_allclose(got[..., :3], expected * SCALE, rtol=1e-4, atol=1e-5)
        assert (got[..., 3] == 1).all()


def test_heatmap_and_signed_diff_follow_their_formulas(executor, pair):
    a, b, linear, p, q = pair
    d = (q - p) * SCALE
    largest = np.take_along_axis(d, abs(d).argmax(-1)[..., None], -1)[..., 0]
    formulas = {
        "heatmap": colored("magma", abs(d).mean(-1)),
        "signed-diff": DIVERGING((largest.clip(-1, 1) + 1) / 2)[..., :3],
    }
    # Where two channels differ equally in opposite directions, rounding picks the sign.
    clear = (abs(d.max(-1) + d.min(-1)) > 1e-5) | (largest == 0)
    for preset, expected in formulas.items():
        got = shown(a, b, preset, scale=SCALE, linear=linear)
        np.testing.assert_allclose(got[clear], expected[clear], atol=MAP_TOLERANCE)


def test_flip_and_ssim_show_the_maps_of_compare(executor, pair):
    a, b, linear, _, _ = pair
    maps = compare(a, b, metrics=["flip", "ssim"])
    formulas = {
        "flip": colored("magma", maps.flip_map * SCALE),
        "ssim": colored("viridis", (1 - maps.ssim_map) * SCALE),
    }
    for preset, expected in formulas.items():
        got = shown(a, b, preset, scale=SCALE, linear=linear)
        np.testing.assert_allclose(got, expected, atol=MAP_TOLERANCE)


@pytest.mark.parametrize("threshold", [0, 0.61])
def test_threshold_marks_differing_pixels_over_a_faded_a(executor, pair, threshold):
    a, b, linear, p, q = pair
    differs = (abs(np.dstack([q - p, (unit(b) - unit(a))[..., 3]])) > threshold).any(-1)
    light = p if a.dtype.kind == "f" else to_linear(unit(a)[..., :3])
    faded = 0.7 + 0.3 * to_srgb(light @ [0.2126, 0.7152, 0.0722])
    got = shown(a, b, "threshold", params={"threshold": threshold}, linear=linear)
    np.testing.assert_allclose(got, np.where(differs[..., None], RED, faded[..., None]), atol=2e-3)


@pytest.fixture
def broken():
    """Two equal pairings with non-finite values, four unequal ones, and a plain one."""
    a, b = np.full((2, 1, 7, 4), 0.5, "float32")
    a[0, :, 1] = [np.nan, np.inf, 0.5, 0.5, -np.inf, np.inf, 0.5]
    b[0, :, 1] = [np.nan, np.inf, np.nan, np.inf, 0.5, np.nan, 0.5]
    return a, b


def test_non_finite_marks_each_kind_in_either_image(executor, broken):
    expected = [MAGENTA, YELLOW, MAGENTA, YELLOW, CYAN, MAGENTA, (0.125,) * 3]
    np.testing.assert_allclose(render(*broken, preset="non-finite")[0, :, :3], expected, atol=1e-5)


def test_only_unequal_non_finite_values_are_shown_as_differences(executor, broken):
    unequal = [False, False, True, True, True, True, False]
    assert (shown(*broken, "threshold")[0, :, 1] == 0).tolist() == unequal
    for preset in ("relative-error", "squared-error", "signed-diff", "heatmap"):
        got = render(*broken, preset=preset)[0]
        assert (got != got[-1]).any(-1).tolist() == unequal
    for preset in ("signed-diff", "heatmap", "flip", "ssim"):
        np.testing.assert_allclose(shown(*broken, preset)[0, 2], MAGENTA, atol=1e-5)


def test_a_colour_map_looks_the_same_in_any_space(executor):
    ramp = returning("vec4f(magma(frag.uv.x), 1.0)")
    a = Image(np.zeros((1, 256, 3), "uint16"), color_space="display-p3")
    seen = to_srgb(to_linear(unit(render(a, shader=ramp))[0, :, :3]) @ P3_TO_SRGB.T)
    np.testing.assert_allclose(seen, colormaps["magma"].colors, atol=MAP_TOLERANCE)


def test_a_shader_reads_both_maps_and_its_ppd_sets_flips(executor):
    a, b = Image(noise(1, "uint8", SHAPE)), Image(noise(2, "uint8", (9, 7, 3)))
    maps = "vec4f(flipError(frag.uv), ssimIndex(frag.uv), 0.0, 1.0)"
    shader = returning(maps, "// @param ppd 30 1 99")
    for ppd in (30, 29):
        got = render(a, b, shader=shader, params={"ppd": ppd}, size=(38, 28), dtype="float32")
        result = compare(a, b, metrics=["flip", "ssim"], ppd=ppd, resize=True)
        np.testing.assert_array_equal(got[..., 0], stretched(result.flip_map, 28, 38))
        np.testing.assert_array_equal(got[..., 1], stretched(result.ssim_map, 28, 38))


def test_a_kept_map_follows_a_change_of_image(executor):
    a, b, c = (Image(noise(seed, "float32", SHAPE)) for seed in range(3))
    shader = returning("vec4f(flipError(frag.uv))")
    for one, other in [(a, b), (a, c), (c, a), (a, b)]:
        expected = compare(one, other, metrics="flip").flip_map
        np.testing.assert_array_equal(render(one, other, shader=shader)[..., 0], expected)


def test_a_missing_image_counts_as_white(executor):
    a, white = noise(1, "uint8", SHAPE), np.full(SHAPE, 255, "uint8")
    for preset in ("flip", "ssim"):
        np.testing.assert_array_equal(render(a, preset=preset), render(a, white, preset=preset))
        np.testing.assert_array_equal(
            render(None, a, preset=preset), render(white, a, preset=preset)
        )
        assert np.ptp(render(preset=preset, size=(3, 3)), axis=(0, 1)).max() == 0


def test_metal_has_the_same_functions(executor):
    a, b = noise(1, "uint8", SHAPE), noise(2, "uint8", SHAPE)
    colors = {
        "flip": "magma(flipError(frag.uv))",
        "ssim": "viridis(1 - ssimIndex(frag.uv))",
        "signed-diff": "diverging(sampleDifference(frag.uv).r)",
    }
    b[..., 1:] = a[..., 1:]
    for preset, color in colors.items():
        shader = f"fragment float4 main() {{ return float4({color}, 1); }}"
        np.testing.assert_array_equal(render(a, b, shader=shader), render(a, b, preset=preset))
