"""A path that is not UTF-8 is escaped in an error, since a kernel could not send it."""

import os
import sys

import numpy as np
import pytest

from mantis_diff import Frames, MantisDiff, MantisError
from mantis_diff.images.folders import list_folder, pair_folders
from mantis_diff.records import project


@pytest.mark.skipif(sys.platform != "linux", reason="needs file names that are not UTF-8")
@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (Frames, "There is no image"),
        (lambda folder: pair_folders(folder, folder), "Neither"),
        (lambda folder: list_folder(folder / "missing"), "Cannot list"),
        (lambda folder: MantisDiff.open(folder / "missing.mantis"), "no such file"),
        (lambda folder: MantisDiff(np.zeros((4, 4))).save(folder / "a.mantis"), "too large"),
    ],
)
def test_an_error_escapes_a_path_that_is_not_utf8(tmp_path, monkeypatch, attempt, message):
    monkeypatch.setattr(project, "_MAX_PIXEL_BYTES", 1)
    folder = tmp_path / os.fsdecode(b"caf\xe9")
    folder.mkdir()
    with pytest.raises(MantisError, match=message) as raised:
        attempt(folder)
    assert b"caf\\udce9" in str(raised.value).encode()
