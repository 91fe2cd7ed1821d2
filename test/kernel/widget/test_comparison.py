import threading

import numpy as np
import pytest
from traitlets import TraitError

from mantis_diff import MantisDiff, private_names
from mantis_diff.comparison.model import Comparison
from mantis_diff.records.saving import open_comparison, save_comparison
from mantis_diff.records.snapshot import take_snapshot


@pytest.fixture(params=[Comparison, MantisDiff])
def kind(request):
    return request.param


def test_an_observer_never_sees_half_of_a_swap(kind):
    comparison, seen = kind([[0.25]], [[0.75]]), []
    comparison.observe(lambda _: seen.append(comparison.metrics().max_abs), ["image_a", "image_b"])
    comparison.swap()
    assert seen == [0.5, 0.5]
    assert comparison.image_a.pixels.item() == 0.75


def test_an_observer_of_the_candidates_finds_b_already_changed(kind):
    comparison, seen = kind([[0.0]], [[1.0]]), []
    comparison.observe(lambda _: seen.append(comparison.metrics().max_abs), "candidates")
    comparison.candidates = {"half": [[0.5]]}
    assert seen == [0.5]


@pytest.mark.parametrize("change", [{"preset": "heatmap"}, {"image_b": [[1.0]]}, {"scale": 3}])
def test_a_slow_observer_holds_up_no_other_thread(kind, change):
    comparison, finished = kind([[0.0]]), []

    def wait_for_another_thread(_change):
        other = threading.Thread(target=lambda: comparison.update(exposure=2), daemon=True)
        other.start()
        other.join(30)
        finished.append(not other.is_alive())

    comparison.observe(wait_for_another_thread, list(change))
    comparison.update(**change)
    assert (finished, comparison.exposure) == ([True], 2)


def test_a_step_that_fails_changes_nothing(kind):
    comparison, heard = kind([[0.0]], candidates={"one": [[1.0]]}), []
    before = comparison.image_b
    comparison.observe(heard.append, ["preset", "image_b", "selected"])
    with pytest.raises(TraitError, match="the candidates are"):
        comparison.update(preset="heatmap", image_b=[[0.5]], selected="two")
    assert (comparison.preset, comparison.selected, heard) == ("rgb-diff", "one", [])
    assert comparison.image_b is before


def test_every_observer_runs_though_one_raises(kind):
    comparison, heard = kind(), []
    comparison.observe(lambda _: 1 / 0, "shader")
    comparison.observe(lambda change: heard.append(change.new), "preset")
    with pytest.raises(ZeroDivisionError):
        comparison.preset = "heatmap"
    assert heard == ["heatmap"]


def test_a_detached_copy_keeps_its_state(kind):
    comparison = kind([[0.0]], candidates={"one": [[1.0]], "half": [[0.5]]}, selected="half")
    copy = comparison.detached()
    comparison.update(selected="one", scale=7)
    assert (copy.selected, copy.scale, copy.metrics().max_abs) == ("half", 1, 0.5)


def test_records_need_no_widget(tmp_path):
    save_comparison(tmp_path / "x.mantis", Comparison([[0.0]], [[0.1]], scale=5))
    opened = open_comparison(tmp_path / "x.mantis", Comparison)
    np.testing.assert_allclose(opened.capture()[0, 0, :3], 0.5)
    assert "20.00" in repr(take_snapshot(opened, None, ()))


def test_the_widget_works_on_without_the_private_names(monkeypatch):
    assert private_names.has_observers(object(), "diagnostics")
    monkeypatch.setattr(private_names, "import_module", lambda _name: object())
    widget = MantisDiff([[0.0]], [[0.5]])
    assert widget.capture()[0, 0, 0] == 0.5
    widget.close()
