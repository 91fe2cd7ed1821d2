"""The transitions' ends, and the shape of each, on both executors."""

import numpy as np
import pytest

from effect_scenes import (
    BLACK,
    HEIGHT,
    NOISE_A,
    NOISE_B,
    PLACES,
    WHITE,
    WIDTH,
    U,
    X,
    Y,
    close,
    family,
    image,
    run,
)
from formulas import stretched
from mantis_diff import presets

pytestmark = pytest.mark.usefixtures("executor")
each_transition = pytest.mark.parametrize("name", family("transition"))


def share_of_b(name, progress, **params):
    return run(name, BLACK, WHITE, progress=progress, **params)[..., 0]


@each_transition
def test_the_ends_are_a_and_b_bit_for_bit(name):
    a, b = NOISE_A * 1e4 - 5, NOISE_B[:17, :23] * 1e-3
    a[3, 4], b[5, 6] = (np.inf, -0.0, np.nan, 1), (np.nan, -np.inf, 3e38, 0)
    keys = [key for key in presets[name].params if key != "progress"]
    for params in [{}] + [dict.fromkeys(keys, value) for value in (-1, 0, 1e6) if keys]:
        for progress, expected in [(0, a), (1, stretched(b, HEIGHT, WIDTH))]:
            assert run(name, a, b, progress=progress, **params).tobytes() == expected.tobytes()


@each_transition
def test_nothing_jumps_next_to_the_ends(name):
    # At half the size, no pixel's centre is on a line between two of B's.
    b = NOISE_B[::2, ::2]
    close(run(name, NOISE_A, b, progress=1e-5), NOISE_A)
    close(run(name, NOISE_A, b, progress=1 - 1e-5), stretched(b, HEIGHT, WIDTH))


@each_transition
def test_b_only_gains(name):
    shares = np.array([share_of_b(name, progress) for progress in np.linspace(0, 1, 7)])
    assert np.diff(shares, axis=0).min() > -1e-6
    assert 0.2 < shares[3].mean() < 0.9


@pytest.mark.parametrize(("shape", "norm", "radius"), [("circle", 2, 6.16), ("diamond", 1, 8.5)])
def test_each_cell_holds_the_shape(shape, norm, radius):
    away = np.linalg.norm([X % 16 - 8, Y % 16 - 8], norm, axis=0)
    close(share_of_b(f"transition-{shape}", 0.5, size=16), (radius - away).clip(0, 1), 0.01)


@pytest.mark.parametrize("shape", ["circle", "diamond"])
def test_a_wave_of_shapes_starts_at_the_top_left(shape):
    found = share_of_b(f"transition-{shape}-wave", 0.5, size=8)
    cells = found.reshape(5, 8, 8, 8).mean(axis=(1, 3))
    assert (cells[0, 0], cells[-1, -1]) == (1, 0)
    assert max(np.diff(cells, axis=0).max(), np.diff(cells, axis=1).max()) <= 0
    # This cell's centre is 7/16 across and half way down, so it is 1.5 - 15/16 grown.
    cell = np.s_[16:24, 24:32]
    close(found[cell], share_of_b(f"transition-{shape}", 9 / 16, size=8)[cell])


def test_crosswarps_mirror_each_other_and_warp_under_the_front():
    rightwards = share_of_b("transition-crosswarp-ltr", 0.5)
    close(rightwards[:, [0, -1]], [1, 0])
    close(share_of_b("transition-crosswarp-rtl", 0.5), rightwards[:, ::-1])
    for name in ("transition-crosswarp-ltr", "transition-crosswarp-rtl"):
        rows = run(name, PLACES, PLACES)[..., 1]
        close(np.ptp(rows, axis=0)[[0, WIDTH // 2, -1]], [39, 25, 39], 1)


def test_pixellate_has_that_many_squares_and_steps():
    found = run("transition-pixellate", PLACES, PLACES, squares=10)
    close(found[..., :2], np.dstack([X, Y]) // 4 * 4 + 2.5)
    pictures = {
        run("transition-pixellate", NOISE_A, NOISE_B, progress=progress, steps=5).tobytes()
        for progress in np.linspace(0, 1, 12)
    }
    assert len(pictures) == 5


def test_radial_sweeps_clockwise_from_twelve():
    turns = np.arctan2(X - WIDTH / 2, HEIGHT / 2 - Y) / (2 * np.pi) % 1
    found = share_of_b("transition-radial", 0.3)
    close(found[turns < 0.27], 1)
    close(found[turns > 0.32], 0)


def test_swirl_turns_pixels_about_the_centre_within_its_radius():
    found = run("transition-swirl", PLACES, PLACES, radius=0.4)
    before, after = (p[..., 0] - 32 + 1j * (p[..., 1] - 20) for p in (PLACES, found))
    close(abs(after), abs(before), 0.75)
    close(found[abs(before) > 16], PLACES[abs(before) > 16])
    assert abs(np.angle(after / before))[abs(abs(before) - 9) < 1].min() > 1


def test_wind_blows_from_the_left_in_streaks_of_its_size():
    for size in (0.1, 0.4):
        found = share_of_b("transition-wind", 0.5, size=size)
        assert np.diff(found, axis=1).max() <= 0
        close(np.ptp(found.mean(axis=1)) / size, 0.9, 0.11)
    close(share_of_b("transition-wind", 0.5, size=0), U < 0.5)


def test_genie_squeezes_a_into_the_bottom_right_corner():
    found = run("transition-genie", PLACES, image(0, 0, 1), progress=0.4)
    is_a = found[..., 2] == 0
    widths = is_a.sum(axis=1)[is_a.any(axis=1)]
    assert np.diff(widths).max() <= 0
    assert widths[-1] < widths[0] / 3
    assert np.ptp(found[-1, is_a[-1], 0]) > 0.8 * WIDTH
    rows, columns = np.nonzero(share_of_b("transition-genie", 0.85) < 1)
    assert rows.min() > 0.85 * HEIGHT
    assert columns.min() > 0.85 * WIDTH
