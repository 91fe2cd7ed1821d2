"""What a preview says. Its pictures are tested in test_notebook_records.py."""

import matplotlib
import numpy as np
import pytest
from skimage.metrics import peak_signal_noise_ratio

from formulas import noise
from mantis_diff import Image, MantisDiff
from record_readers import centres, preview_of

A = noise(0, "uint8", (20, 20, 3)) // 2


def words_of(widget):
    return widget._repr_mimebundle_()["text/plain"].split("\n", 1)[1]


def captions_of(widget):
    return preview_of(widget)[320:]


@pytest.mark.parametrize("mode", ["panes", "diff"])
def test_it_names_the_images_and_the_preset_and_gives_psnr(mode):
    widget = MantisDiff(Image(A, name="truth"), candidates={"ours": A + 3}, scale=4, mode=mode)
    psnr = f"PSNR {peak_signal_noise_ratio(A, A + 3):.2f} dB"
    for part in ("A: truth", "B: ours", "rgb-diff, scale 4", psnr):
        assert part in words_of(widget)


def test_the_words_are_drawn_in_the_picture_under_their_pane():
    one, other = (captions_of(MantisDiff(A, Image(A + 3, name=name))) for name in ("one", "other"))
    columns = np.flatnonzero((one != other).any(axis=(0, 2)))
    assert 326 < columns[0] < columns[-1] < 646


def test_a_colour_map_has_its_legend():
    captions = captions_of(MantisDiff(A, A + 3, preset="flip"))[..., :3].reshape(-1, 1, 3)
    magma = 255 * matplotlib.colormaps["magma"]([0.25, 0.5, 0.75])[:, :3]
    assert (abs(captions - magma).max(axis=2).min(axis=0) < 8).all()


def test_it_says_why_the_output_is_missing():
    widget = MantisDiff(A, A + 3, shader="a + nothing")
    assert "No output" in words_of(widget)
    assert "nothing" in words_of(widget)
    assert len(captions_of(widget)) > len(captions_of(MantisDiff(A, A + 3)))


def test_it_shows_what_the_viewport_does():
    a = np.zeros((20, 20, 3), "uint8")
    a[2:6, 12:16] = 200
    widget = MantisDiff(a, a, viewport=(12, 2, 4, 4))
    assert centres(preview_of(widget))[:, 0].tolist() == [200, 200, 0]
    assert "Zoomed to 4 x 4 at (12, 2)" in words_of(widget)
