import threading

import numpy as np
import pytest

from formulas import noise
from link_driver import Browser
from mantis_diff import MantisDiff, NoRendererError
from mantis_diff.widget.transfer import CHUNK_BYTES
from waiting import until


@pytest.fixture
def widget():
    widget = MantisDiff([[0.25]], [[0.75]])
    yield widget
    widget.close()


def test_a_swap_whose_reply_was_lost_runs_once(widget):
    browser = Browser(widget)
    first, repeated = (browser.call("swap", key="same") for _ in range(2))
    assert first == repeated
    assert widget.image_a.pixels.item() == 0.75
    browser.call("swap")
    assert widget.image_a.pixels.item() == 0.25


def test_a_swap_reaches_the_browser_in_one_update(widget):
    browser, before = Browser(widget), widget.get_state()["_images"]
    browser.call("swap")
    [update] = browser.updates
    assert update["_images"] == {"a": before["b"], "b": before["a"]}


def test_a_lost_update_comes_again_until_it_is_confirmed(widget):
    browser = Browser(widget)
    browser.call("confirm", {"revision": widget.get_state()["_revision"]})
    widget.scale = 3
    until(lambda: len(browser.updates) > 1)
    first, repeat = browser.updates[:2]
    assert first["_unconfirmed"] == {"scale": first["_revision"]}
    assert repeat == {**first, "_revision": first["_revision"] + 1}
    widget.exposure = 1
    assert browser.updates[-1].keys() == {"scale", "exposure", "_revision", "_unconfirmed"}
    browser.call("confirm", {"revision": browser.updates[-1]["_revision"]})
    widget.fps = 10
    assert browser.updates[-1].keys() == {"fps", "_revision", "_unconfirmed"}


def test_chunks_may_be_read_in_any_order_and_again(widget):
    widget.image_a = pixels = np.random.default_rng(0).random((1100, 1000), np.float32)
    browser, key = Browser(widget), widget.get_state()["_images"]["a"]["id"]
    assert CHUNK_BYTES < pixels.nbytes <= 2 * CHUNK_BYTES
    last = browser.call("read", {"id": key, "index": 1})["chunk"]
    widget.image_a = None
    first, again = (browser.call("read", {"id": key, "index": 0})["chunk"] for _ in range(2))
    assert first + last == again + last == pixels.tobytes()


def test_a_repeated_upload_is_loaded_once(widget, samples):
    browser, data, loads = Browser(widget), (samples / "4spp.exr").read_bytes(), []
    widget.observe(loads.append, "image_b")
    for _ in range(2):
        browser.call("write", {"id": "file", "size": len(data), "index": 0}, chunk=data)
    for _ in range(2):
        reply = browser.call("load", {"side": "b", "name": "x.exr"}, key="load", blob="file")
        assert "error" not in reply
    assert [change.new.name for change in loads] == ["x.exr"]


def test_a_lost_upload_is_an_error_that_changes_nothing(widget):
    reply = Browser(widget).call("load", {"side": "b", "name": "x.exr"}, blob="never-written")
    assert "Try again" in reply["error"]["message"]
    assert widget.image_b.pixels.item() == 0.75


def test_a_browsers_choice_of_candidate_is_one_step_and_is_not_sent_back(widget):
    widget.candidates = {"one": noise(0, "uint8"), "two": noise(1, "uint8")}
    browser, seen = Browser(widget), []
    browser.call("confirm", {"revision": widget.get_state()["_revision"]})
    widget.observe(
        lambda _: seen.append(widget.image_b is widget.candidates.get("two")), "selected"
    )
    browser.set(selected="two")
    assert seen == [True]
    assert browser.updates[0].keys() == {"_images", "_revision", "_unconfirmed"}


def test_setting_time_to_the_same_value_reaches_the_view(widget):
    browser = Browser(widget)
    browser.set(time=0.0)
    assert browser.updates == []
    widget.time = 0
    assert browser.updates[0]["_seeks"] == 1


def test_each_widget_knows_its_own_handler_thread(widget):
    other = MantisDiff()
    Browser(widget).call("ping")
    subshell = threading.Thread(target=Browser(other).call, args=["ping"])
    subshell.start()
    subshell.join()
    with pytest.raises(NoRendererError, match="A view cannot answer here"):
        widget.capture(via="view", timeout=0.01)
    with pytest.raises(NoRendererError, match="No view answered"):
        other.capture(via="view", timeout=0.01)
