"""The renderer gives the memory of freed images to new ones, and none of their pixels show."""

import numpy as np
import pytest

from formulas import noise, returning, unit
from mantis_diff import Image, render
from mantis_diff.rendering.renderer import renderer
from waiting import until

BOTH = returning("vec4f(sampleA(frag.uv).rg, sampleB(frag.uv).ba)")
MAPS = returning("vec4f(flipError(frag.uv), 1.0 - ssimIndex(frag.uv), 0.0, 0.0)")


def render_and_free(kind, a, b, shader):
    """Returns once the renderer's process has been told that both images are gone."""
    before = set(renderer._watched)
    images = [kind(a.copy()), kind(b.copy())]
    for _ in range(2):  # An `Image` gets a decoded texture when it is drawn again.
        picture = render(*images, shader=shader, dtype="float32", linear=False)
    images.clear()
    until(lambda: renderer._watched <= before)
    return picture


@pytest.mark.parametrize("kind", [np.asarray, Image])
@pytest.mark.parametrize("dtype", ["uint8", "float32"])
def test_each_pair_shows_its_own_pixels(kind, dtype):
    # Each image is over 2 MiB. The last two heights need sample textures of one size.
    for seed, height in enumerate([730, 730, 900, 730, 729]):
        a, b = (noise(2 * seed + side, dtype, (height, 731, 4)) for side in (0, 1))
        expected = np.dstack([unit(a)[..., :2], unit(b)[..., 2:]])
        np.testing.assert_allclose(render_and_free(kind, a, b, BOTH), expected, atol=1e-7)


@pytest.mark.parametrize("dtype", ["uint8", "float32"])
def test_the_maps_of_equal_images_keep_nothing_of_the_pair_before(dtype):
    a, b = (noise(seed, dtype, (40, 50, 3)) for seed in (1, 2))
    assert (render_and_free(Image, a, b, MAPS)[..., :2] > 0.01).mean() > 0.9
    np.testing.assert_allclose(render_and_free(Image, a, a, MAPS), 0, atol=1e-4)
