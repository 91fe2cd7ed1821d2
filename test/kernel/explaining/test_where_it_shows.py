"""The sentences of `explain` in a failed assertion, the command line, its report and the view."""

import json

import numpy as np
import pytest
import skimage.data
from bs4 import BeautifulSoup
from PIL import Image as PIL

from link_driver import Browser
from mantis_diff import MantisDiff, assert_images_close
from mantis_diff.cli import main
from mantis_diff.explaining import explain as explaining
from page_readers import Study

A = skimage.data.astronaut()[:192:4, :256:4]
SENTENCE = "B is upside down (flipped top to bottom). Without that, the images would be identical."


@pytest.fixture(autouse=True)
def folders(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for folder, pixels in (("a", A), ("b", A[::-1])):
        (tmp_path / folder).mkdir()
        PIL.fromarray(pixels).save(f"{folder}/x.png")


def test_a_failed_assertion_has_the_cause_even_where_the_sizes_differ():
    with pytest.raises(AssertionError, match=r"not close.*\n  B is upside down"):
        assert_images_close(A, A[::-1])
    with pytest.raises(AssertionError, match=r"sizes differ.*\n  B is turned by 90 degrees"):
        assert_images_close(A, np.rot90(A))


def test_the_command_line_and_its_report_have_the_cause(tmp_path, capsys):
    assert main(["a/x.png", "b/x.png"]) == 1
    assert SENTENCE in capsys.readouterr().out
    assert main(["a", "b", "--report", "report.html"]) == 1
    assert SENTENCE in capsys.readouterr().out
    report = BeautifulSoup((tmp_path / "report.html").read_text("utf-8"), "html.parser")
    assert [line.text for line in report.select(".cause")] == [SENTENCE]
    assert main(["a/x.png", "b/x.png", "--json"]) == 1
    assert json.loads(capsys.readouterr().out)["causes"] == [SENTENCE]


def test_a_pair_that_passes_is_not_explained(monkeypatch):
    monkeypatch.setattr(explaining, "diagnose", lambda _: pytest.fail("It was explained."))
    assert_images_close(A, A[::-1], min_psnr=1)
    assert main(["a/x.png", "b/x.png", "--min-psnr", "1", "--report", "report.html"]) == 0


def test_no_explain_leaves_the_verdict_and_drops_the_cause(capsys):
    assert main(["a/x.png", "b/x.png", "--json", "--no-explain"]) == 1
    row = json.loads(capsys.readouterr().out)
    assert (row["status"], row["causes"]) == ("failed", [])
    assert main(["a", "b", "--report", "report.html", "--no-explain"]) == 1
    assert "upside down" not in capsys.readouterr().out
    assert not Study.of("report.html").scenes[0]["pairs"][0].get("explanation")


def test_a_page_holds_the_sentences():
    MantisDiff(A, A[::-1]).export("page.html")
    assert Study.of("page.html").scenes[0]["pairs"][0]["explanation"] == [SENTENCE]


def test_a_view_gets_the_corrected_b_and_the_comparison_does_not():
    widget = MantisDiff(A, A[::-1])
    browser = Browser(widget)
    answer = browser.call("explain", {"images": widget._images})["result"]
    assert list(answer["sentences"]) == [SENTENCE]
    blob = browser.call("correctedPixels", {"id": answer["corrected"]["b"]["id"]})["blob"]
    assert browser.call("read", {"id": blob["id"], "index": 0})["chunk"] == A.tobytes()
    np.testing.assert_array_equal(widget.image_b.pixels, A[::-1])
    assert not browser.call("statistics", {"region": None})["result"]["identical"]
