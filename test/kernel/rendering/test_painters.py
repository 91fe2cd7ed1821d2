"""The three painters get the same pixels, and must agree with each other and with the formulas."""

import numpy as np
import pytest
from matplotlib import colormaps

from formulas import DTYPES, P3_TO_SRGB, noise, to_linear, to_srgb, tone_curve, unit
from mantis_diff import presets
from mantis_diff.images.color.space import LINEAR, SRGB, space_named
from mantis_diff.images.raster import Raster
from mantis_diff.rendering import picture, planner
from mantis_diff.rendering.display.painter import paint
from mantis_diff.rendering.display.steps import tonemapped
from mantis_diff.rendering.settings import Settings

TONEMAPS = ["reinhard", "aces", "agx"]
A, B, OUTPUT = range(3)


def look(**choices):
    return {"exposure": 0, "channels": "rgba", **choices}


def ranged(kind, low, high, is_log=False, **choices):
    shown = {"kind": kind, "low": low, "high": high, "isLog": is_log, "blackAndWhite": [0, 1]}
    return look(range=shown, **choices)


LOOKS = [
    look(),
    look(exposure=1.5, channels="rgb"),
    look(exposure=-1, channels="g"),
    look(exposure=0.5, channels="a"),
    *(look(tonemap=name, exposure=1) for name in TONEMAPS),
    ranged("normalized", 0.2, 0.7),
    ranged("signed", -1, 1, channels="b"),
    ranged("false-color", 0, 1, exposure=0.5),
    ranged("false-color", 0.01, 4, is_log=True),
]


def over_backdrops(rgba):
    alpha = rgba[..., 3:] / 255
    return [np.rint(rgba[..., :3] * alpha + backdrop * (1 - alpha)) for backdrop in (0, 255)]


@pytest.fixture
def painted(run_in_chromium):
    """Gives an array by painter, look, picture (A, B, A passed through) and backdrop."""

    def run(a, b, looks, size=None):
        size = size or (a.width, a.height)
        settings = Settings().render_settings() | {"shader": presets["pass-through"].source}
        job = picture.picture_job(settings, (a, b))
        request = {"kind": "paint", "job": job, "looks": looks, "size": size}
        in_browser = run_in_chromium(request, (a, b), None)[..., :3]

        def in_numpy(chosen, pixels, meaning):
            shading = planner.call("shadingOf", meaning, chosen, "srgb")
            return over_backdrops(paint(pixels, shading, size))

        pictures = [
            (a.pixels, planner.call("meaningOfImage", job["a"], job["a"])),
            (b.pixels, planner.call("meaningOfImage", job["b"], job["a"])),
            (run_in_chromium(job, (a, b), None), planner.call("meaningOfOutput", job["a"])),
        ]
        third = np.array([[[in_numpy(chosen, *each) for each in pictures] for chosen in looks]])
        return np.concatenate([in_browser.reshape(2, *third.shape[1:]), third])

    return run


@pytest.mark.parametrize(
    ("dtype", "channels", "space", "alpha", "size"),
    [
        ("uint8", 3, "srgb", None, (13, 9)),
        ("uint8", 4, "srgb", "straight", (5, 4)),
        ("uint8", 1, "srgb", None, (39, 27)),
        ("uint16", 2, "srgb", "straight", (13, 9)),
        ("uint16", 3, "display-p3", None, (7, 27)),
        ("float16", 4, "linear", "premultiplied", (13, 9)),
        ("float32", 4, "acescg", "premultiplied", (6, 5)),
        ("float32", 1, "srgb", None, (4, 2)),
    ],
)
def test_the_painters_agree_within_one_step(painted, dtype, channels, space, alpha, size):
    a = Raster(noise(1, dtype, (9, 13, channels)), space_named(space), alpha)
    b = Raster(noise(2, DTYPES[channels - 1], (9, 13, channels)), SRGB, alpha)
    shown = painted(a, b, LOOKS, size)
    assert np.ptp(shown, axis=0).max() <= 1
    assert np.abs(shown[:, :, OUTPUT] - shown[:, :, A]).max() <= 1


@pytest.mark.parametrize(("dtype", "black", "white"), [("float32", -1, 1), ("uint16", 64, 940)])
def test_a_data_range_shows_as_its_8_bit_twin(painted, dtype, black, white):
    twin = noise(6, "uint8")
    pixels = (black + twin / 255 * (white - black) + 0.5 * (dtype == "uint16")).astype(dtype)
    a = Raster(pixels, SRGB, data_range=(black, white))
    shown = painted(a, Raster(twin, SRGB), [look(), look(channels="a"), look(channels="r")])
    assert np.abs(shown - shown[:, :, B, None]).max() <= 1


def test_a_premultiplied_image_passes_through_as_it_is_shown(painted):
    a = Raster(np.full((2, 2, 4), 0.25, np.float32), LINEAR, "premultiplied")
    # White that covers a quarter of its pixel.
    assert np.abs(painted(a, a, [look()])[:, 0, :, 0] - 255 / 4).max() <= 1


@pytest.mark.parametrize("name", TONEMAPS)
def test_tone_curves_follow_their_formulas(painted, name):
    light = np.exp2(np.random.default_rng(3).uniform(-14, 8, (16, 32, 3))).astype(np.float32)
    light[0] = np.geomspace(1e-4, 1e4, 32)[:, None]
    light[1, :3] = [[0], [1e30], [3e38]]
    p3 = Raster((light[2:] @ np.linalg.inv(P3_TO_SRGB).T).astype("f4"), space_named("linear-p3"))
    shown = painted(Raster(light, LINEAR), p3, [look(tonemap=name, exposure=-1)])
    assert np.abs(shown[:, 0, A] - 255 * to_srgb(tone_curve(name, light / 2))).max() <= 1
    assert np.ptp(shown, axis=0).max() <= 1
    assert np.abs(tonemapped(light.astype(float), name) - tone_curve(name, light)).max() < 1e-7


@pytest.mark.parametrize("dtype", ["uint8", "float32"])
def test_ranges_show_stored_values_in_equal_steps(painted, dtype):
    pixels = noise(4, dtype, (9, 13, 3))
    a = Raster(pixels, SRGB if dtype == "uint8" else LINEAR)
    looks = [
        ranged("normalized", 0.25, 0.75),
        ranged("normalized", 0.25, 0.75, exposure=1),
        ranged("signed", -2, 2, exposure=1),
        ranged("false-color", 0, 1),
    ]
    shown, values = painted(a, a, looks)[:, :, A], unit(pixels)
    for index, expected in enumerate([2 * values - 0.5, 4 * values - 1, values / 2 + 0.5]):
        assert np.abs(shown[:, index] - 255 * expected.clip(0, 1)).max() <= 1
    # The map has 33 stops, where matplotlib's has 256.
    assert np.abs(shown[:, 3] - 255 * colormaps["viridis"](values.mean(axis=-1))[..., :3]).max() < 6


@pytest.mark.parametrize("dtype", ["float16", "float32"])
def test_non_finite_values_stay_marked_when_reduced(painted, dtype):
    pixels = np.full((4, 16, 4), 1, dtype)
    pixels[1, 1, 0] = np.nan
    pixels[1, 4:6, 0] = np.inf, -np.inf
    pixels[2, 9] = np.inf, 1, 1, 0
    a = Raster(pixels, LINEAR, "straight")
    shown = painted(a, a, [look(), look(tonemap="agx"), look(channels="g")], (4, 1))
    assert (shown[:, :2, :, :, 0, :3] == [[255, 0, 255], [0, 255, 255], [0, 255, 255]]).all()
    assert (shown[:, 2] == 255).all()


def test_a_reduced_pixel_is_the_mean_light_of_what_it_covers(painted):
    pixels = noise(5, "uint8", (6, 9, 3))
    light = to_linear(pixels / 255).repeat(2, axis=1).reshape(2, 3, 2, 9, 3).mean(axis=(1, 3))
    shown = painted(Raster(pixels, SRGB), Raster(pixels, SRGB), [look()], (2, 2))
    assert np.abs(shown - 255 * to_srgb(light)).max() <= 1
