"""The default diff gives one answer on every route, and takes the fastest."""

import numpy as np
import pytest

from formulas import noise
from mantis_diff import MantisDiff, render
from mantis_diff.rendering import routes
from mantis_diff.rendering.renderer import renderer


@pytest.fixture
def way(route, monkeypatch):
    monkeypatch.setattr(routes, "prefers_numpy", lambda *_: route == "numpy")


@pytest.mark.parametrize(("linear", "scale"), [(True, 1), (True, 7.5), (False, 1), (False, 3)])
def test_every_pair_of_8_bit_values(way, linear, scale):
    a, b = np.indices((256, 256), np.uint8)
    x = np.arange(256) / 255
    light = np.where(x <= 0.04045, x / 12.92, ((x + 0.055) / 1.055) ** 2.4) if linear else x
    d = np.minimum(np.abs(light[a] - light[b]) * scale, 1)
    stored = np.where(d <= 0.0031308, d * 12.92, 1.055 * d ** (1 / 2.4) - 0.055) if linear else d
    got = render(np.dstack([a, b, a]), np.dstack([b, a, a]), linear=linear, scale=scale)
    # The nearest step. Only a value that lies midway may go either way.
    assert np.abs(got[..., :2] - 255 * stored[..., None]).max() < 0.52
    assert (got[..., 2:] == (0, 255)).all()


@pytest.mark.parametrize("channels", [(3, 3), (4, 4), (1, 3), (4, 2), (1, 1)])
@pytest.mark.parametrize("dtype", ["uint8", "float32"])
def test_any_channels_over_several_blocks(way, dtype, channels):
    a, b = (noise(seed, dtype, (301, 257, count)) for seed, count in enumerate(channels))
    one, other = (x[..., : 3 if x.shape[2] > 2 else 1] for x in (a, b))
    expected = np.full((301, 257, 4), 255 if dtype == "uint8" else 1, dtype)
    expected[..., :3] = np.maximum(one, other) - np.minimum(one, other)
    np.testing.assert_array_equal(render(a, b, linear=False), expected)


def test_floats_keep_their_infinities_and_nans(way):
    a = np.float32([[[np.inf, np.nan, -3], [np.inf, 1e30, 0]]])
    b = np.float32([[[1, 1, 2], [np.inf, 0, 0]]])
    expected = np.float32([[[np.inf, np.nan, 10, 1], [np.nan, 2e30, 0, 1]]])
    np.testing.assert_array_equal(render(a, b, scale=2), expected)


@pytest.mark.adapter
@pytest.mark.parametrize("has_gpu", [False, True])
@pytest.mark.parametrize("dtype", ["uint8", "float32"])
def test_a_real_gpu_is_used_and_a_software_one_only_when_asked(monkeypatch, dtype, has_gpu):
    jobs, run = [], renderer.run
    monkeypatch.setattr(routes, "has_real_gpu", lambda: has_gpu)
    monkeypatch.setattr(renderer, "run", lambda *args: (jobs.append(1), run(*args))[1])
    a, b = noise(1, dtype), noise(2, dtype)
    render(a, b)
    MantisDiff(a, b).capture()
    assert len(jobs) == 2 * has_gpu
    MantisDiff(a, b).capture(via="kernel")
    assert len(jobs) == 2 * has_gpu + 1
