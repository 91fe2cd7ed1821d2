import pickle
import warnings
from concurrent.futures import ThreadPoolExecutor

import pytest

from mantis_diff import MantisWarning
from mantis_diff.notes import WarningNote, labelled, warn_about, warnings_held

NOTES = ("Plain.", WarningNote("Odd."), WarningNote("Odd."))


def test_a_warning_survives_a_label_and_a_pickle_and_points_at_the_caller():
    with pytest.warns(MantisWarning) as seen:
        warn_about(pickle.loads(pickle.dumps(labelled("A", NOTES))))
    assert [(str(each.message), each.filename) for each in seen] == [("A: Odd.", __file__)]
    assert issubclass(MantisWarning, UserWarning)


def test_holding_warnings_silences_this_thread_alone():
    with warnings.catch_warnings(record=True, action="always") as seen, warnings_held():
        warn_about(NOTES)
        assert not seen
        with ThreadPoolExecutor(1) as other:
            other.submit(warn_about, NOTES).result()
        assert len(seen) == 1
