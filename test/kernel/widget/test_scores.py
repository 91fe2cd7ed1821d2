"""The scores that stand beside the candidates' names in a view."""

import numpy as np
import pytest

from link_driver import Browser
from mantis_diff import MantisDiff

A = np.random.default_rng(5).random((6, 8, 3), dtype=np.float32)


def scores_of(w, region=None):
    browser = Browser(w)
    return {
        one["name"]: browser.call("score", {"images": one["images"], "region": region})["result"]
        for one in w.get_state()["_candidates"]
    }


def test_scores_are_psnr_and_sort_as_the_table_does():
    stray = A + 0.001
    stray[0, 0, 0] = np.nan
    w = MantisDiff(A, candidates={"far": A + 0.1, "stray": stray, "near": A + 0.01, "same": A})
    scores = scores_of(w)
    assert [scores[name]["value"] for name in ("far", "near", "same")] == [
        pytest.approx(20, abs=1e-3),
        pytest.approx(40, abs=1e-3),
        "inf",
    ]
    order = sorted(scores, key=lambda name: [float(part) for part in scores[name]["badness"]])
    assert order == ["same", "near", "far", "stray"] == [row["name"] for row in w.table()]


def test_scores_follow_a_and_the_region():
    w = MantisDiff(A + 1, candidates={"half": A + np.where(np.arange(8) < 4, 0.1, 0.5)[:, None]})
    w.image_a = A
    left = {"x": 0, "y": 0, "width": 4, "height": 6}
    assert scores_of(w, left)["half"]["value"] == pytest.approx(20, abs=1e-3)
