"""Folders that are gone or read-only end in the right result or a clear error."""

import errno
import tempfile
from pathlib import Path

import pytest

from formulas import noise
from mantis_diff import Image, MantisDiff, MantisError, compare_many


@pytest.fixture
def widget():
    return MantisDiff(noise(0, "uint8"), noise(1, "uint8"))


@pytest.fixture
def file(widget, tmp_path):
    widget.export(tmp_path / "x.png")
    return tmp_path / "x.png"


def test_a_deleted_working_folder_spoils_only_relative_paths(widget, file, tmp_path, monkeypatch):
    (tmp_path / "gone").mkdir()
    monkeypatch.chdir(tmp_path / "gone")
    (tmp_path / "gone").rmdir()
    for use in (Image, MantisDiff.open, widget.export, widget.save):
        with pytest.raises(MantisError, match=r'"x.png": the working folder was deleted'):
            use("x.png")
    good, bad = compare_many([(file, file), (file, "x.png")])
    assert good["identical"]
    assert "working folder was deleted" in bad["error"]


def test_a_read_only_disk_keeps_the_old_file(widget, file, monkeypatch):
    def refuse(*_, **__):
        raise OSError(errno.EROFS, "Read-only file system")

    before = file.read_bytes()
    monkeypatch.setattr(Path, "touch", refuse)  # Permissions would not stop root.
    for write in (widget.export, widget.save):
        with pytest.raises(MantisError, match=r"Read-only file system\. Choose"):
            write(file)
    assert file.read_bytes() == before


def test_an_unusable_temp_folder_is_named(widget, file, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(file))
    for use, argument in ((Image, file.read_bytes()), (widget.export, file)):
        with pytest.raises(MantisError, match=r"temp folder.*TMPDIR"):
            use(argument)
