import json
import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import OpenEXR
import pytest
from bs4 import BeautifulSoup
from PIL import Image as PIL

from image_makers import noise, png_bytes
from mantis_diff import (
    Image,
    ImageError,
    MantisDiff,
    MantisWarning,
    assert_images_close,
    compare,
    compare_many,
)
from mantis_diff.cli import main

pytestmark = pytest.mark.filterwarnings("error::mantis_diff.MantisWarning")

COLOR = noise("float32")
A, B = noise(seed=1), noise(seed=2)


def render(path, **depths):
    planes = {f"{name}.Z": np.full(COLOR.shape[:2], z, "f4") for name, z in depths.items()}
    Path(path).parent.mkdir(exist_ok=True)
    OpenEXR.File({"type": OpenEXR.scanlineimage}, {"RGB": COLOR, **planes}).write(path)


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    render("a.exr", depth=1, mist=1)
    render("b.exr", depth=1.25, mist=1)
    np.save("a.npy", A / 127.5 - 1)
    np.save("b.npy", B / 127.5 - 1)


@pytest.fixture
def run(capsys):
    return lambda words: (main(words.split()), *capsys.readouterr())


@pytest.mark.parametrize("given", [str, Image, lambda path: Path(path).read_bytes()])
def test_a_pass_names_the_unread_layer_that_differs(given):
    with pytest.warns(MantisWarning, match="but 'depth' differs. Pass all_layers=True") as seen:
        assert_images_close(given("a.exr"), given("b.exr"))
    assert [warning.filename for warning in seen] == [__file__]
    with pytest.raises(AssertionError, match="close: in layer 'depth', 42 of 42 pixels differ"):
        assert_images_close(given("a.exr"), given("b.exr"), all_layers=True)


def test_there_is_no_warning_where_nothing_was_missed():
    render("same.exr", mist=1, depth=1)
    assert_images_close("a.exr", Path("same.exr").read_bytes())
    assert_images_close("a.exr", COLOR)
    assert_images_close("a.exr", "b.exr", layer="mist")
    assert_images_close(Image("a.exr", layer="rgba"), Image("b.exr", layer="rgba"))
    assert_images_close("a.exr", "b.exr", mask=np.eye(6, 7), threshold=0.25, all_layers=True)
    assert_images_close("a.exr", "b.exr", min_psnr=12, all_layers=True)


def test_a_layer_on_one_side_only_fails_or_is_warned_of():
    render("fewer.exr", depth=1)
    render("plain.exr")
    with pytest.warns(MantisWarning, match="'mist' is only in A"):
        assert_images_close("a.exr", "fewer.exr")
    for other in ("fewer.exr", "plain.exr", COLOR):
        with pytest.raises(AssertionError, match="layer 'mist' is only in B"):
            assert_images_close(other, "a.exr", all_layers=True)
    with pytest.raises(ImageError, match="all_layers checks every layer"):
        assert_images_close("a.exr", "b.exr", all_layers=True, layer="depth")


def test_a_warning_about_many_frames_stays_short():
    frames = [PIL.fromarray(noise(seed=seed)) for seed in range(21)]
    frames[0].save("a.png", save_all=True, append_images=frames[1:])
    frames[0].save("b.tif", save_all=True, append_images=frames[18:0:-1])
    words = "'frame 11' and 8 more layers differ; 'frame 20' and 'frame 21' are only in A. Pass"
    with pytest.warns(MantisWarning, match=words):
        assert_images_close("a.png", "b.tif")
    frames[0].save("b.tif", save_all=True, append_images=frames[1:])
    assert_images_close("a.png", "b.tif", all_layers=True)


def test_a_file_that_changed_after_it_was_opened_does_not_pass_in_silence():
    before = Image("a.exr")
    render("a.exr", depth=2, mist=1)
    with pytest.warns(MantisWarning, match="could not be compared.*has changed"):
        assert_images_close(before, "a.exr")


def test_the_artifacts_show_the_layer_that_fails_and_keep_the_range():
    with pytest.raises(AssertionError):
        assert_images_close("a.exr", "b.exr", all_layers=True, artifacts="layers")
    assert MantisDiff.open(next(Path("layers").glob("*.mantis"))).metrics().max_abs == 0.25
    with pytest.raises(AssertionError, match=f"PSNR {compare(A, B).psnr:.2f} dB"):
        assert_images_close("a.npy", "b.npy", data_range=(-1, 1), artifacts="range")
    project = MantisDiff.open(next(Path("range").glob("*.mantis")))
    assert project.metrics().psnr == pytest.approx(compare(A, B).psnr)


def test_a_workers_warning_is_issued_once_where_the_batch_was_asked_for():
    pairs = [("a.npy", "b.npy"), ("a.exr", "b.exr"), ("b.npy", "a.npy")]
    with (
        ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool,
        pytest.warns(MantisWarning, match=r"data_range=\(-1, 1\)") as seen,
    ):
        rows = compare_many(pairs, executor=pool)
    [text] = [str(warning.message) for warning in seen if warning.filename == __file__]
    assert [row.get("warnings") for row in rows] == [[text], None, [text]]
    [row] = compare_many(pairs[:1], data_range=(-1, 1))
    assert row["psnr"] == pytest.approx(compare(A, B).psnr)
    with open("a.exr", "rb") as a, open("b.exr", "rb") as b:
        assert compare_many(iter([(a, b)]), layer="depth")[0]["max_abs"] == 0.25


@pytest.mark.parametrize("words", ["--data-range -1 1", "--data-range -1,1", "--data-range=-1..1"])
def test_the_range_flag(run, words):
    for command in (f"{words} a.npy b.npy --json", f"a.npy b.npy --json {words}"):
        _, out, err = run(command)
        assert (json.loads(out)["psnr"], err) == (pytest.approx(compare(A, B).psnr), "")


def test_the_command_warns_on_standard_error_and_names_the_flag(run):
    assert "On the command line: --data-range -1,1." in run("a.npy b.npy")[2]
    status, _, err = run("a.exr b.exr")
    assert status == 0 and "warning: Only the layer 'rgba'" in err and "--all-layers" in err
    assert run("a.exr b.exr --layer mist")[::2] == (0, "")
    assert run("a.exr b.exr --layer depth")[0] == 1
    assert "in layer 'depth'" in run("a.exr b.exr --all-layers")[1]
    status, _, err = run("a.exr b.exr --layer albedo")
    assert status == 2 and "'mist'" in err
    assert "data_range=0.0 is not valid" in run("a.npy b.npy --data-range 0")[2]


def test_a_folder_run_tells_of_warnings_skipped_files_and_other_spellings(run):
    for name in ("1.exr", "2.exr"):
        render(f"A/{name}", depth=1)
        render(f"B/{name}", depth=2)
    for name, pixels in {"A/Shot.png": A, "B/shot.tx": B, "A/<b>.heic": None}.items():
        Path(name).write_bytes(b"unknown" if pixels is None else png_bytes(pixels))
    status, out, err = run("A B --report r.html")
    assert (status, out.splitlines()[-1]) == (1, "1 failed, 2 passed (2 with a warning)")
    assert 'It was paired with "shot.tx" in B.' in out
    assert "warning: 1.exr: Only the layer" in err and "also applies to 2.exr" in err
    skipped = str(Path("A/<b>.heic"))
    assert f"skipped 1 file that is in no image format that can be read: {skipped}" in err
    page = BeautifulSoup(Path("r.html").read_text("utf-8"), "html.parser")
    assert ["'depth' differs" in line.text for line in page(class_="warning")] == [True, True]
    assert page.details.li.text == skipped
    assert json.loads(run("A B --json")[1])["skipped"] == [skipped]
    run("A B --all-layers --report r.html")
    page = BeautifulSoup(Path("r.html").read_text("utf-8"), "html.parser")
    assert [caption.text for caption in page("figcaption")].count("B: depth") == 2
