import base64
import re
import tracemalloc
from pathlib import Path

import numpy as np
import pytest
from noisy_runs import SCENE, filtered, runs
from scipy import stats

from mantis_diff import Frames, Image, ImageError, MantisWarning, detect_bias
from mantis_diff.bias.student import chance_beyond, critical_value

TRIALS = 100
# It is the same test at any significance, and a large one shows an excess in few trials.
SIGNIFICANCE = 0.05


@pytest.fixture(scope="module")
def box():
    return dict(np.load(Path(__file__).with_name("cornell-box.npz")))


def test_the_t_distribution_matches_scipy():
    for freedom in (1, 2, 7, 15, 100, 5000):
        for t in (0, 0.5, 3, 8, 25):
            assert chance_beyond(t, freedom) == pytest.approx(2 * stats.t.sf(t, freedom), 1e-6, 0)
        assert critical_value(1e-7, freedom) == pytest.approx(stats.t.isf(5e-8, freedom), 1e-6)


@pytest.mark.parametrize(
    ("a", "b", "noise", "sigma"),
    [
        ((8, 4), (8, 4), "gamma", 0),
        ((8, 64), (8, 1), "gamma", 1),
        ((8, 16), (8, 16), "fireflies", 0),
        ((8, 256), (8, 8), "fireflies", 0.6),
        (None, (8, 8), "fireflies", 0),
        (None, (8, 1), "lognormal", 0.6),
    ],
)
def test_false_alarms_stay_under_the_significance(a, b, noise, sigma):
    """Each side is (runs, samples in each), or None for the exact image."""
    rng, p_values = np.random.default_rng(0), []
    for _ in range(TRIALS):
        reference = runs(rng, *a, noise, sigma) if a else filtered(SCENE, sigma)
        p_values.append(detect_bias(reference, runs(rng, *b, noise, sigma)).p_value)
    for significance in (0.01, SIGNIFICANCE):
        alarms = np.sum(np.array(p_values) < significance)
        assert alarms <= stats.binom.ppf(0.95, TRIALS, significance)


def test_the_smallest_bias_that_it_claims_to_find_is_found():
    rng = np.random.default_rng(1)
    claimed = detect_bias(runs(rng, 8, 4), runs(rng, 8, 4)).detectable
    scene = np.where(SCENE < 12, SCENE * (1 + claimed), SCENE)
    found = [detect_bias(runs(rng, 8, 4), runs(rng, 8, 4, scene=scene)).biased for _ in range(30)]
    assert claimed < 0.2
    assert sum(found) >= 20


def test_mitsuba_renders(box):
    assert not detect_bias(box["reference"], box["unchanged"]).biased
    for count in (8, 16):
        assert detect_bias(box["reference"][:count], box["darker"][:count]).biased


def test_the_numbers_match_numpy_and_scipy(box):
    a, b = (box[name].astype(float) for name in ("reference", "darker"))
    result = detect_bias(box["reference"], box["darker"], significance=0.05)
    np.testing.assert_allclose(result.bias, b.mean(0) - a.mean(0), atol=1e-6)
    assert result.variance_ratio == pytest.approx(b.var(0).sum() / a.var(0).sum())
    assert result.relative_bias == pytest.approx(b.mean() / a.mean() - 1)
    error = np.hypot(*(stats.sem(side.mean((1, 2, 3))) for side in (a, b))) / a.mean()
    assert result.interval == pytest.approx(stats.t.interval(0.95, 15, result.relative_bias, error))
    tiles = (side.reshape(16, 8, 8, 8, 8, 3).mean((2, 4)) for side in (b, a))
    plain_z = stats.ttest_ind(*tiles, equal_var=False).statistic
    z = result.z[::8, ::8]
    assert (abs(z) <= abs(plain_z) + 1e-5).all()
    assert (z * plain_z >= 0).all()
    # Where all tiles are equally noisy, caution costs little.
    a, b = np.random.default_rng(0).normal([[[[[1]]]], [[[[1.1]]]]], 0.1, (2, 32, 32, 32, 3))
    tiles = (side.reshape(32, 4, 8, 4, 8, 3).mean((2, 4)) for side in (b, a))
    shares = detect_bias(a, b).z[::8, ::8] / stats.ttest_ind(*tiles).statistic
    assert 0.85 < np.median(shares) <= 1


def test_a_small_error_is_found_where_it_is_and_outlined():
    rng, scene = np.random.default_rng(2), SCENE.copy()
    scene[16:24, 8:16, 1] *= 1.5
    result = detect_bias(runs(rng, 16, 32), runs(rng, 16, 32, scene=scene))
    assert result.biased
    assert np.unravel_index(result.z.argmax(), result.z.shape) == (16, 8, 1)
    png = re.findall(r"base64,([^\"]+)", result._repr_html_())[1]
    is_white = (Image(base64.b64decode(png)).pixels == 255).all(-1)
    assert is_white[192, 96:192].all()
    assert not is_white[2:96, 2:-2].any()
    assert re.search(r"biased.*interval.*can find a bias of", repr(result), re.S)
    assert "within the 8 x 8 pixels at (8, 16)" in repr(result)


def test_where_there_is_no_noise_rounding_passes_and_a_change_does_not():
    rng, scene = np.random.default_rng(3), SCENE * 1.001
    assert not detect_bias(scene, runs(rng, 8, 4, scene=scene).astype(np.float16)).biased
    black = np.zeros((8, 32, 32, 3), np.float32)
    black[:, -1, -1] = rng.random((8, 1))
    changed = black[::-1].copy()
    changed[:, 0, 0] = 0.001
    assert not detect_bias(black, black[::-1]).biased
    assert detect_bias(black, changed).p_value == 0


def test_what_is_doubtful_is_said():
    rng = np.random.default_rng(4)
    a, b = runs(rng, 8, 4), runs(rng, 8, 4)
    assert "taken as exact" in detect_bias(SCENE, b).notes[0]
    broken = b.copy()
    broken[3, 5, 5] = np.nan
    for given, message in [
        (list(b[:3]), "3 runs are too few"),
        ([b[0]] * 8, "runs of B are identical"),
        (broken, "B has NaN or infinity in 1 pixels"),
        (np.uint8(b.clip(0, 1) * 255), "runs of B are integers"),
    ]:
        with pytest.warns(MantisWarning, match=message):
            assert message in detect_bias(a, given)._repr_html_()
    for given, message in [(b[0], "One run of B is too few"), (b[:, :9], "at one size")]:
        with pytest.raises(ImageError, match=message):
            detect_bias(a, given)
    with pytest.raises(ImageError, match="significance"):
        detect_bias(a, b, significance=5)
    with pytest.raises(TypeError, match="biased"):
        bool(detect_bias(a, b))


def test_runs_come_from_files_and_generators_and_none_is_kept(tmp_path):
    rng = np.random.default_rng(5)
    a, b = runs(rng, 8, 4), runs(rng, 8, 4)
    for index, run in enumerate(b):
        np.save(tmp_path / f"{index}.npy", run)
    expected = detect_bias(a, b).z
    for given in (tmp_path, Frames(tmp_path / "*.npy"), iter(b)):
        np.testing.assert_array_equal(detect_bias(a, given).z, expected)
    tracemalloc.start()
    detect_bias(a, (runs(rng, 1, 4)[0] for _ in range(400)))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 100 * b[0].nbytes
