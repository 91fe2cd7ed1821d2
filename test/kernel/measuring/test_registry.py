"""A metric is defined once, and everything that ranks, limits or shows metrics reads that."""

import re
import sys

import numpy as np
import pytest

from conftest import ROOT
from formulas import noise
from mantis_diff import MantisDiff, assert_images_close, compare
from mantis_diff.cli import main
from mantis_diff.measuring import builtin
from mantis_diff.measuring.registry import builtin_metrics, optional_names

A = noise(0, "uint8", (24, 30, 3)) // 2
NEAR, FAR = (A + noise(1, "uint8", A.shape) // divisor for divisor in (32, 4))


@pytest.fixture
def contributed_metric(tmp_path, monkeypatch):
    """Adds the file that CONTRIBUTING.md gives as an example, and changes nothing else."""
    guide = (ROOT / "CONTRIBUTING.md").read_text("utf-8").partition("## Add a metric")[2]
    (tmp_path / "contributed.py").write_text(re.search("```text\n(.*?)```", guide, re.S)[1])
    monkeypatch.setattr(builtin, "__path__", [*builtin.__path__, str(tmp_path)])
    builtin_metrics.cache_clear()
    yield
    builtin_metrics.cache_clear()
    sys.modules.pop(f"{builtin.__name__}.contributed", None)


def test_one_new_file_is_a_metric_everywhere(contributed_metric, tmp_path, capsys):
    expected = (((FAR - A) / 255) ** 3).mean()
    assert compare(A, FAR, metrics="cubed_error").cubed_error == pytest.approx(expected)
    assert compare(A, FAR).cubed_error is None
    widget = MantisDiff(A, candidates={"far": FAR, "near": NEAR})
    table = widget.table("cubed_error")
    assert [row["name"] for row in table] == ["near", "far"]
    assert "<th>cubed error</th>" in table._repr_html_()
    assert f"cubed error {expected:.5g}" in repr(widget.snapshot(metrics=["cubed_error"]))
    with pytest.raises(SystemExit):
        main(["--help"])
    assert "cubed_error" in capsys.readouterr().out


@pytest.mark.parametrize(
    "metric", ["psnr", "mae", "rmse", "max_abs", "relmse", "smape", "ssim", "flip"]
)
def test_a_table_puts_the_nearer_image_first(metric):
    widget = MantisDiff(A, candidates={"far": FAR, "same": A, "near": NEAR})
    assert [row["name"] for row in widget.table(metric)] == ["same", "near", "far"]


def test_a_stray_nan_in_alpha_ranks_last_and_passes_no_limit():
    a = np.full((4, 4, 4), 0.5, np.float32)
    broken = a.copy()
    broken[1, 2, 3] = np.nan
    widget = MantisDiff(a, candidates={"broken": broken, "offset": a + 0.1})
    assert [row["name"] for row in widget.table()] == ["offset", "broken"]
    with pytest.raises(AssertionError, match="NaN or infinite values where the other does not"):
        assert_images_close(a, broken, min_psnr=20)


def test_the_manual_names_every_metric():
    manual = (ROOT / "docs" / "metrics.md").read_text("utf-8")
    assert optional_names()
    assert [name for name in builtin_metrics() if f"`{name}`" not in manual] == []
