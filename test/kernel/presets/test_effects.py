"""Each effect does what its description says, on both executors."""

import numpy as np
import pytest
from skimage.color import rgb2hsv

from effect_scenes import (
    BLACK,
    HEIGHT,
    NOISE_A,
    NOISE_B,
    PLACES,
    WHITE,
    WIDTH,
    U,
    V,
    X,
    Y,
    close,
    family,
    image,
    run,
)
from formulas import to_linear, to_srgb
from mantis_diff import render

pytestmark = pytest.mark.usefixtures("executor")

ORANGE, ORANGE_LIGHT = "#ff8000", to_linear(np.array([1, 128 / 255, 0]))
TOUCH = (24.5 / WIDTH, 18.5 / HEIGHT)
FROM_TOUCH = np.hypot(X - 24.5, Y - 18.5)


def shown(pixels):
    return to_srgb(pixels[..., :3])


def hues(pixels):
    """Which sixths of the colour wheel occur."""
    return set((6 * rgb2hsv(shown(pixels))[..., 0]).astype(int).flat)


def painted(where, color):
    return np.dstack([np.where(where[..., None], color, NOISE_A[..., :3]), NOISE_A[..., 3]])


@pytest.mark.parametrize("name", family("generated"))
def test_a_generated_effect_needs_no_image_and_moves_if_it_should(name):
    first, later = (render(preset=name, size=(48, 32), time=time) for time in (0, 0.7))
    assert first[..., :3].std(axis=(0, 1)).max() > 20
    assert (first[..., 3] == 255).all()
    assert (first == later).all() == (name == "gradient-fill")


@pytest.mark.parametrize(("angle", "along"), [(0, U), (90, V), (180, 1 - U), (45, (X + Y) / 104)])
def test_gradient_fill_runs_from_colour_to_colour(angle, along):
    found = run("gradient-fill", start_color="#ff0000", end_color="#0000ff", angle=angle)
    close(shown(found), image(1 - along, 0, along)[..., :3])


def test_animated_gradient_is_smooth_and_comes_round_in_ten_seconds():
    first = run("animated-gradient-fill", spread=1)
    assert len(hues(first)) == 6
    assert abs(np.diff(shown(first), axis=1)).max() < 0.04
    close(run("animated-gradient-fill", spread=1, time=10), first)


@pytest.mark.parametrize("lines", [1, 3, 6])
def test_sinebow_draws_that_many_waving_lines(lines):
    params = {"lines": lines, "thickness": 0.002}
    found = render(WHITE, BLACK, preset="sinebow", size=(16, 300), params=params)
    light = found[..., :3].sum(axis=-1)
    peaks = (light[1:-1] > light[:-2]) & (light[1:-1] >= light[2:]) & (light[1:-1] > 0.3)
    assert np.median(peaks.sum(axis=0)) == lines
    assert np.ptp(peaks.argmax(axis=0)) > 30
    assert len(hues(found[1:-1][peaks][None])) >= min(lines, 5)


def test_light_grid_has_lamps_that_are_alike_within_a_group():
    found = run("light-grid", density=5, group_size=2, brightness=1)[:32, :, :3]
    lamps = found.reshape(2, 2, 8, 4, 2, 8, 3).transpose(0, 3, 1, 4, 2, 5, 6).reshape(8, 4, 8, 8, 3)
    close(lamps, lamps[:, :1])
    assert len(np.unique(lamps[:, 0, 4, 4].round(3), axis=0)) == 8
    assert (lamps[:, :, 4, 4] > 10 * lamps[:, :, 0, 4]).all()
    close(run("light-grid", density=5, group_size=2, brightness=2)[:32, :, :3], 2 * found)


def test_circle_wave_sends_round_rings_outwards():
    def rings(time):
        found = run("circle-wave", time=time, center=TOUCH, density=4, strength=1, color=ORANGE)
        close(found[..., :3], found[..., :1] * ORANGE_LIGHT)
        return found[..., 0]

    first, later = rings(0), rings(0.2)
    close(first[FROM_TOUCH == 0], 1)
    close(first[FROM_TOUCH == 10], first[18, 34])
    close(first[np.isin(FROM_TOUCH, (5, 15))], 0)
    close(later[np.isin(FROM_TOUCH, (7, 17))], 0)
    assert first[18, 34] > first[18, 44] > 0.1


@pytest.mark.parametrize(("name", "likeness"), [("white-noise", 1), ("rainbow-noise", 0)])
def test_noise_is_even_and_uncorrelated(name, likeness):
    def correlation(one, other):
        return np.corrcoef(one.ravel(), other.ravel())[0, 1]

    first, later = (shown(run(name, time=time)) for time in (0, 1 / 60))
    close(np.quantile(first, [0.1, 0.5, 0.9]), [0.1, 0.5, 0.9], 0.03)
    close(correlation(first[..., 0], first[..., 2]), likeness, 0.06)
    for one, other in [(first, later), (first[1:], first[:-1]), (first[:, 1:], first[:, :-1])]:
        close(correlation(one, other), 0, 0.06)
    close(shown(run(name, size=4)), first[:10, :16].repeat(4, 0).repeat(4, 1))


def test_checkerboard_paints_every_other_square():
    found = run("checkerboard", NOISE_A, color=ORANGE, size=5)
    close(found, painted((X // 5 + Y // 5) % 2 == 1, ORANGE_LIGHT))


def test_color_planes_moves_red_and_blue_apart():
    found = run("color-planes", NOISE_A, offset=(3, 2))
    close(found[2:, 3:, 0], NOISE_A[:-2, :-3, 0], 0)
    close(found[:-2, :-3, 2], NOISE_A[2:, 3:, 2], 0)
    close(found[..., 1::2], NOISE_A[..., 1::2], 0)


def test_emboss_lights_the_near_edge_and_shades_the_far_one():
    level = np.where((X > 20) & (X < 40), 0.6, 0.5)
    relief = 0.2 * (np.isin(X, (19.5, 20.5)) * 1 - np.isin(X, (39.5, 40.5)))
    found = run("emboss", image(*[to_linear(level)] * 3), strength=2)
    close(shown(found), (level + relief)[..., None])


def test_infrared_runs_from_blue_through_yellow_to_red():
    found = run("infrared", image(*[to_linear(U)] * 3))
    hue = 360 * rgb2hsv(shown(found))[0, :, 0]
    close((hue[[0, WIDTH // 2, -1]] + 30) % 360 - 30, [240, 55, 0], 6)
    close(run("infrared", image(50, 50, 50)), found[0, -1])


def test_interlace_tints_every_other_band():
    found = run("interlace", NOISE_A, width=4, color=ORANGE, strength=0.25)
    close(found, painted(Y // 4 % 2 == 1, 0.75 * NOISE_A[..., :3] + 0.25 * ORANGE_LIGHT))


def test_invert_alpha_fills_what_was_transparent():
    close(run("invert-alpha", NOISE_A, color=ORANGE), image(*ORANGE_LIGHT, 1 - NOISE_A[..., 3]))
    assert not run("invert-alpha", WHITE).any()


def test_recolor_leaves_only_the_alpha():
    a = NOISE_A * np.float32([np.inf, 1e9, 1, 1])
    close(run("recolor", a, color=ORANGE), image(*ORANGE_LIGHT, NOISE_A[..., 3]))


def test_shimmer_crosses_once_in_its_duration():
    def row(time):
        return shown(run("shimmer", BLACK, time=time, duration=4, lightness=0.5))[HEIGHT // 2, :, 0]

    close([row(time).argmax() for time in (-0.5, 0, 0.5, 4)], [16.5, 31, 46, 31], 1)
    close(row(0).max(), 0.5)
    assert not run("shimmer", BLACK, time=2, duration=4)[..., :3].any()
    close(run("shimmer", image(9, 9, 9))[..., :3], 9)


def test_water_pushes_both_ways_as_far_as_its_strength():
    def push(frequency):
        return (run("water", PLACES, strength=0.05, frequency=frequency) - PLACES)[3:-3, 3:-3, :2]

    def ripples(frequency):
        return np.count_nonzero(np.diff(np.sign(push(frequency)), axis=1))

    close(abs(push(4)).max(axis=(0, 1)), 1.95, 0.06)
    close(ripples(4) / ripples(2), 2, 0.3)
    close(run("water", NOISE_A, strength=0), NOISE_A)


@pytest.mark.parametrize(("name", "growth"), [("wave", 1), ("relative-wave", U)])
def test_waves_lift_columns_along_a_travelling_sine(name, growth):
    found = run(name, PLACES, time=0.1, speed=2, smoothing=0.5, strength=0.1)
    lift = 4 * growth * np.sin(2 * np.pi * (2 * U - 0.2))
    close(found, image(X, (Y + lift).clip(0.5, HEIGHT - 0.5), 0), 0.01)


@pytest.mark.parametrize("name", family("touch"))
def test_a_lens_is_round_and_changes_nothing_outside(name):
    changed = (run(name, PLACES, touch=TOUCH, radius=0.3) != PLACES).any(axis=-1)
    assert not changed[FROM_TOUCH > 12.01].any()
    assert changed[(FROM_TOUCH > 0) & (FROM_TOUCH < 11.9)].all()


def test_flat_loupes_enlarge_a_and_the_difference():
    rows, columns = np.int_(18.5 + (Y - 18.5) / 3), np.int_(24.5 + (X - 24.5) / 3)
    lens = {"touch": TOUCH, "radius": 0.4, "zoom": 3, "scale": 2}
    difference = painted(X > 0, 2 * abs(NOISE_A - NOISE_B)[..., :3])
    for name, source in [("simple-loupe", NOISE_A), ("diff-loupe", difference)]:
        found = run(name, NOISE_A, NOISE_B, **lens)
        close(found[FROM_TOUCH < 12], source[rows, columns][FROM_TOUCH < 12])


def test_warping_loupe_enlarges_its_centre_most_and_joins_its_edge():
    steps = np.diff(run("warping-loupe", PLACES, touch=TOUCH, radius=0.4, zoom=4)[18, 24:41, 0])
    close(steps[0], 1 / 4, 0.01)
    assert (np.diff(steps) > 0).all()
    close(steps.sum(), 16)


def test_bubble_enlarges_and_has_a_glint_and_a_coloured_edge():
    spot = image(*[FROM_TOUCH < 4] * 3)
    assert run("bubble", spot, touch=TOUCH, radius=0.4)[18, 29, :3].min() > 0.5
    found = run("bubble", BLACK, touch=TOUCH, radius=0.4)
    close(np.unravel_index(found[..., :3].sum(axis=-1).argmax(), X.shape), (9, 17), 1)
    assert len(hues(found[(FROM_TOUCH > 13) & (FROM_TOUCH < 15)][None])) >= 4
