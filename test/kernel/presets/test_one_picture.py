"""Each preset draws one picture on both executors, at the values where adapters part."""

import numpy as np
import pytest

from mantis_diff import Image, presets, render
from mantis_diff.rendering.renderer import renderer

EDGES = np.float32([0, 0, 1e-30, 0.2, 1, -0.5, 3, 1e4])
# Every pair of them, in blocks of two by two, with a tint on a part.
A = np.broadcast_to(EDGES.repeat(2)[:, None, None], (16, 16, 3)).copy()
B = A.transpose(1, 0, 2).copy()
A[:, ::2, 1] = 0
PAIRS = {"edges": (A, B), "black": (0 * A, 0 * B)}


@pytest.mark.parametrize("name", presets)
def test_a_preset_draws_one_picture(name, run_in_chromium, monkeypatch):
    # Adapters may differ along the edge of a triangle, so a mesh gets room for its faces.
    size = (320, 320) if presets[name].family == "mesh" else None

    def draw():
        pictures = [
            render(
                *(Image(x, color_space="linear") for x in pair), preset=name, time=0.7, size=size
            )
            for pair in PAIRS.values()
        ]
        assert np.isfinite(pictures).all()
        return np.clip(pictures, 0, 1)

    renderer.adapter_name()
    first = draw()
    monkeypatch.setattr(renderer, "run", run_in_chromium)
    differs = (abs(draw() - first) > 1 / 255).any(axis=-1)
    assert differs.mean() < 0.01
