import zipfile
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import av
import numpy as np
import pandas as pd
import pytest
from distributed import Client
from skimage.metrics import peak_signal_noise_ratio

from frame_makers import grey, levels, write_folder
from mantis_diff import ImageError, MantisDiff, MantisWarning, compare_many, progress

VERSION_2 = Path(__file__).parents[1] / "records" / "version-2.mantis"


@pytest.fixture
def study(tmp_path):
    """The pixels of three sequences, and a widget on their folders."""
    rng = np.random.default_rng(0)
    truth = rng.integers(60, 190, (5, 16, 16, 3))
    pixels = {
        name: (truth + rng.integers(-spread, spread + 1, truth.shape)).astype(np.uint8)
        for name, spread in (("gt", 0), ("rough", 40), ("fine", 4))
    }
    for name, batch in pixels.items():
        write_folder(tmp_path / name, {f"{index}.png": one for index, one in enumerate(batch)})
    candidates = {name: tmp_path / name for name in ("rough", "fine")}
    return pixels, MantisDiff(tmp_path / "gt", candidates=candidates)


def decibels(pixels, name):
    return [peak_signal_noise_ratio(*pair) for pair in zip(pixels["gt"], pixels[name], strict=True)]


def test_means_and_rows_match_numpy(study):
    pixels, widget = study
    table = widget.table()
    assert [(row["rank"], row["name"], row["frames"]) for row in table] == [
        (1, "fine", 5),
        (2, "rough", 5),
    ]
    for row in table:
        assert row["psnr"] == pytest.approx(np.mean(decibels(pixels, row["name"])))
        errors = abs(pixels["gt"] / 255 - pixels[row["name"]] / 255)
        assert row["mae"] == pytest.approx(errors.mean())
    rows = pd.DataFrame(widget.table(per_frame=True)).pivot(index="frame", columns="name")
    assert list(rows.index) == list(widget.frames)
    np.testing.assert_allclose(rows["psnr"]["rough"], decibels(pixels, "rough"))
    assert "3.png" in widget.table(per_frame=True)._repr_html_()


def test_a_missing_frame_is_reported_and_shifts_nothing(study, tmp_path):
    pixels, widget = study
    (tmp_path / "fine" / "1.png").unlink()
    with pytest.warns(MantisWarning, match="lacks 1 of the 5"):
        widget.candidates = {"fine": tmp_path / "fine"}
    with pytest.warns(MantisWarning, match=r'1 of the 5 frames of "fine".*"1\.png"'):
        [row], rows = widget.table(), widget.table(per_frame=True)
    expected = np.delete(decibels(pixels, "fine"), 1)
    assert (row["frames"], row["missing"]) == (4, ["1.png"])
    assert row["psnr"] == pytest.approx(expected.mean())
    np.testing.assert_allclose([row["psnr"] for row in rows if not row["error"]], expected)
    assert "no frame to go with" in rows[1]["error"]


def test_a_bad_option_raises_and_fills_no_table(study):
    with pytest.raises(ImageError, match="threshold"):
        study[1].table(threshold=-1)
    with pytest.raises(TypeError, match="nope"):
        study[1].table(nope=1)


def test_tables_run_on_other_processes_and_on_dask(study, tmp_path):
    widget = study[1]
    expected = widget.table(["ssim"])
    widget.save(tmp_path / "x.mantis")
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        assert widget.table(["ssim"], executor=pool) == expected
        assert MantisDiff.open(tmp_path / "x.mantis").table(["ssim"], executor=pool) == expected
    with Client(
        processes=False, dashboard_address=None, protocol="tcp://", host="127.0.0.1"
    ) as client:
        assert widget.table(["ssim"], executor=client) == expected


def test_long_work_shows_its_progress(study, monkeypatch, capsys):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    study[1].table()
    compare_many([(grey(0), grey(1))] * 3)
    printed = capsys.readouterr().err
    assert "5/5" in printed
    assert "3/3" in printed


def test_a_project_file_holds_every_frame(study, tmp_path):
    pixels, widget = study
    (tmp_path / "fine" / "4.png").write_bytes(b"\x89PNG")
    widget.update(frame=2, selected="fine")
    widget.save(path := tmp_path / "x.mantis")
    again = MantisDiff.open(path)
    again.save(path)
    for opened in (again, MantisDiff.open(path)):
        assert (opened.frames, opened.frame, opened.selected) == (widget.frames, 2, "fine")
        for opened.frame in range(4):
            np.testing.assert_array_equal(opened.image_a.pixels, pixels["gt"][opened.frame])
            np.testing.assert_array_equal(opened.image_b.pixels, pixels["fine"][opened.frame])
        with pytest.warns(MantisWarning, match=r"Cannot read .*4\.png"):
            opened.frame = 4


def test_a_damaged_frame_of_a_project_fails_alone(study, tmp_path):
    study[1].save(path := tmp_path / "x.mantis")
    with zipfile.ZipFile(path) as archive:
        start = archive.getinfo("pixels/14.raw").header_offset + 80
    data = bytearray(path.read_bytes())
    data[start] ^= 0xFF
    path.write_bytes(data)
    opened = MantisDiff.open(path)
    with pytest.warns(MantisWarning, match="from the project file: it is damaged"):
        opened.frame = 4


def test_the_kept_version_2_file_opens():
    widget = MantisDiff.open(VERSION_2)
    assert (widget.frames, widget.frame, widget.selected) == (("0", "1", "2"), 1, "floats")
    assert (widget.data_range, widget.scale) == (255, 3)
    assert levels([widget.image_a, *widget.candidates.values()]) == [20, 25, 99]
    means = {row["name"]: 255 * row["mae"] for row in widget.table()}
    assert means == pytest.approx({"floats": 5, "still": 79})


def test_a_video_shows_each_frame_once_whatever_its_size(tmp_path):
    a = [grey(50, 32, 64), grey(100, 16, 16), grey(150, 32, 64), grey(200, 32, 64)]
    with pytest.warns(MantisWarning, match="lacks"):
        widget = MantisDiff(a, a[:3], preset="pass-through", frame=2)
    with pytest.warns(MantisWarning, match='black at "3"'):
        widget.record(tmp_path / "x.mp4", fps=10)
    with av.open(tmp_path / "x.mp4") as file:
        video = np.array([frame.to_ndarray(format="rgb24") for frame in file.decode(video=0)])
    assert (video.shape, widget.frame) == ((4, 32, 64, 3), 2)
    np.testing.assert_allclose(video[:, 16, 32, 0], [50, 100, 150, 0], atol=3)
    np.testing.assert_allclose(video[:, 16, 4, 0], [50, 0, 150, 0], atol=3)
    widget.record(tmp_path / "x.mp4", seconds=0.2, fps=10, frames=False)
    with av.open(tmp_path / "x.mp4") as file:
        assert len(list(file.decode(video=0))) == 2
