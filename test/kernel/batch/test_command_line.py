import codecs
import csv
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from bs4 import BeautifulSoup
from PIL import Image as PIL
from skimage.metrics import peak_signal_noise_ratio

from formulas import noise, returning, to_linear, to_srgb
from mantis_diff.batch import results
from mantis_diff.cli import main
from mantis_diff.cli.shader_file import read_shader

COMMAND = [sys.executable, "-m", "mantis_diff"]
A = noise(0, "uint8", (16, 20, 3)) // 2
HOSTILE = "=1+<img src=x onerror=\"alert('x')\">,&amp;.png"
SHADER = returning("vec4f(sampleA(frag.uv).bgr, 1.0)", "// größer… 表\nconst unused = 1;") + "\n"
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs signals and limits")


def save(name, pixels):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    PIL.fromarray(pixels).save(name)


def picture(name):
    return np.array(PIL.open(name))


def strict(text):
    return json.loads(text, parse_constant=pytest.fail)


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save("a.png", A)
    save("b.png", A + 2)
    save("small.png", A[1:])


@pytest.fixture
def folders():
    for name, offset in {"same.png": 0, "f10.png": 1, "f2.png": 9, "deep/x.TIF": 30}.items():
        save(f"A/{name}", A)
        save(f"B/{name}", A + offset)
    for ignored in ("A/notes.txt", "A/._f2.png"):
        Path(ignored).write_text("not an image")


@pytest.fixture
def run(capsys):
    def run(*words):
        status = main([word for text in words for word in text.split(" ")])
        return status, *capsys.readouterr()

    return run


@pytest.mark.parametrize(
    ("words", "status", "text"),
    [
        ("a.png a.png", 0, "identical"),
        ("a.png b.png", 1, "320 of 320 pixels differ"),
        ("a.png b.png --threshold 2/255", 0, "passed"),
        ("a.png b.png --max-differing 320", 0, "passed"),
        ("a.png b.png --min-psnr 42", 0, "PSNR 42.11 dB"),
        ("a.png b.png --min-psnr 43", 1, "must be at least 43"),
        ("a.png b.png --min-ssim 0.9 --max-flip 0.5", 0, "SSIM 0.9"),
        ("a.png b.png --metrics relmse,smape", 1, "SMAPE"),
        ("a.png b.png --limit MAE=0.008 --limit psnr=42", 0, "passed"),
        ("a.png b.png --limit relmse_trimmed=0", 1, "and must be at most 0"),
        ("a.png b.png --limit ssim=95", 2, "from -1 to 1"),
        ("a.png b.png --limit lpips=1", 2, "choose from relmse"),
        ("a.png b.png --limit psnr=1 --min-psnr 2", 2, "two limits"),
        ("a.png b.png --limit psnr=1 --limit psnr=2", 2, "one metric twice"),
        # Y moves by 2 x 219 / 255 steps.
        ("a.png b.png --min-psnr 43 --convention y", 0, "PSNR 43.43 dB"),
        ("a.png b.png --border 3", 1, "140 of 140 pixels differ"),
        ("a.png b.png --convention luma", 2, "choose from stored"),
        ("a.png b.png --tonemap filmic", 2, "choose from reinhard"),
        ("a.png small.png --min-psnr 1", 1, "A is 20 x 16 and B is 20 x 15"),
        ("a.png gone.png", 2, 'Cannot read "gone.png"'),
        ("a.png .", 2, "Give two files or two folders"),
        ("a.png b.png --metrics sim", 2, "choose from relmse"),
        ("a.png b.png --min-psnr nan", 2, "min_psnr=nan is not valid"),
        ("a.png b.png --preset rgbdiff", 2, "did you mean 'rgb-diff'"),
        ("a.png b.png --scale -1", 2, "Cannot set scale"),
        ("a.png b.png --shader gone.wgsl", 2, 'Cannot read "gone.wgsl"'),
        ("a.png b.png --shader a.png", 2, "a.png: line"),
        ("a.png b.png -o d.jpg", 2, ".jpg files are not written"),
        ("a.png b.png -o gone/d.png", 2, "does not exist"),
        ("a.png b.png --csv x --report x", 2, "another output too"),
        ("a.png b.png --scheduler nonsense://", 2, "Cannot reach a Dask scheduler"),
    ],
)
def test_exit_status_and_message(run, words, status, text):
    found, out, err = run(words)
    assert found == status
    assert text in (err if status == 2 else out)


def test_a_mask_leaves_pixels_out(run):
    save("b.png", np.vstack([A[:8], A[8:] + 9]))
    save("mask.png", np.arange(16)[:, None].repeat(20, 1) < 8)
    assert run("a.png b.png --mask mask.png")[0] == 0


def test_json_is_strict(run):
    assert strict(run("a.png a.png --json")[1])["psnr"] == "inf"
    row = strict(run("a.png b.png --json")[1])
    assert row["psnr"] == pytest.approx(peak_signal_noise_ratio(A, A + 2))
    assert strict(run("a.png gone.png --json")[1])["status"] == "error"
    np.save("nan.npy", np.full(A.shape, np.nan))
    status, out, _ = run("a.png nan.npy --json --min-psnr 1 --max-differing 999")
    assert (status, strict(out)["psnr"], strict(out)["max_abs"]) == (1, None, "inf")


def test_the_diff_is_written(run):
    run("a.png b.png -o d.png --scale 8")
    expected = 255 * to_srgb(8 * (to_linear((A + 2) / 255) - to_linear(A / 255)))
    assert np.abs(picture("d.png")[..., :3] - expected).max() < 0.51
    assert run("a.png small.png -o d.png --preset pass-through")[0] == 1
    assert np.array_equal(picture("d.png")[..., :3], A)


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_unicode_shader_files_read_alike(encoding, newline):
    Path("s").write_bytes(SHADER.replace("\n", newline).encode(encoding))
    assert read_shader(Path("s")) == SHADER


@pytest.mark.parametrize(
    "data",
    [
        SHADER.encode("cp1252", "replace"),
        SHADER.encode("shift_jis", "replace"),
        codecs.BOM_UTF16_BE + SHADER.encode("utf-16-be"),
        "// 表\nfragment half4 main() { return half4(texA.sample(sam, frag.uv).bgra); }".encode(
            "shift_jis"
        ),
    ],
    ids=["cp1252", "shift_jis", "utf-16", "metal"],
)
def test_a_shader_file_gives_its_picture_however_it_was_saved(run, data):
    Path("s").write_bytes(data)
    assert run("a.png a.png --shader s -o d.png")[0] == 0
    assert np.array_equal(picture("d.png")[..., :3], A[..., ::-1])


@posix
@pytest.mark.parametrize("flag", ["-o", "--csv", "--report"])
def test_an_input_is_never_overwritten(run, folders, flag):
    os.symlink("b.png", "link.png")
    for words in (f"a.png b.png {flag} link.png", f"A B {flag} B/f2.png"):
        status, _, err = run(words)
        assert (status, "input" in err) == (2, True)
    assert np.array_equal(picture("b.png"), A + 2)
    assert np.array_equal(picture("B/f2.png"), A + 9)


def test_folders_are_paired_by_name_and_faults_do_not_stop_the_run(run, folders):
    assert run("A B --threshold 0.5")[0] == 0
    save("B/extra.png", A)
    assert run("A B --threshold 0.5")[0] == 1
    save("A/broken.png", A)
    Path("B/broken.png").write_bytes(Path("a.png").read_bytes()[:80])
    status, out, err = run("A B --json --threshold 1/255 -o diffs")
    assert [(row["name"], row["status"]) for row in strict(out)["pairs"]] == [
        ("broken.png", "error"),
        ("deep/x.TIF", "failed"),
        ("extra.png", "unmatched"),
        ("f2.png", "failed"),
        ("f10.png", "passed"),
        ("same.png", "passed"),
    ]
    assert (status, "6/6" in err) == (2, True)
    assert sorted(path.name for path in Path("diffs").rglob("*.png")) == [
        "f2.png.diff.png",
        "x.TIF.diff.png",
    ]
    assert "unmatched extra.png: only in B" in run("A B")[1]


def test_folders_with_no_images_do_not_pass(run):
    os.mkdir("empty")
    status, _, err = run("empty empty")
    assert (status, "holds an image" in err) == (2, True)


def test_the_report_has_the_worst_first_with_their_pictures(run, folders, monkeypatch):
    monkeypatch.setattr(results, "MOST_PICTURED", 2)
    run("A B --report r.html")
    page = BeautifulSoup(Path("r.html").read_text("utf-8"), "html.parser")
    found = [(part.bdi.text, len(part("img"))) for part in page("section")]
    assert found == [("deep/x.TIF", 3), ("f2.png", 3), ("f10.png", 0), ("same.png", 0)]
    assert all(image["src"].startswith("data:image/png;base64,") for image in page("img"))
    assert not page(["script", "link"], src=True) + page(href=True)
    assert [bool(part.button) for part in page("section")] == [True, True, False, False]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such names")
def test_names_stay_text(run):
    names = [HOSTILE, "@x\n\x1b[2J.png", os.fsdecode(b"caf\xe9.png")]
    for name in names:
        save(f"A/{name}", A)
        save(f"B/{name}", A + 1)
    status, out, _ = run("A B --report r.html --csv r.csv")
    assert (status, "\x1b" in out) == (1, False)
    page = BeautifulSoup(Path("r.html").read_text("utf-8"), "html.parser")
    assert page.bdi.text == HOSTILE
    assert not page(onerror=True)
    with open("r.csv", newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert [row["name"] for row in rows] == [f"'{HOSTILE}", f"'{names[1]}", "caf\\udce9.png"]
    assert float(rows[0]["psnr"]) == pytest.approx(peak_signal_noise_ratio(A, A + 1))


def test_the_command_loads_neither_widgets_nor_a_renderer_for_the_default_diff():
    script = """
import sys
from mantis_diff.cli import main
from mantis_diff.rendering.renderer import renderer
assert main(["a.png", "b.png", "-o", "d.png", "--report", "r.html"]) == 1
assert "ipywidgets" not in sys.modules and renderer._process is None
"""
    subprocess.run([sys.executable, "-c", script], check=True)


@posix
def test_a_closed_pipe_costs_neither_the_files_nor_the_status(folders):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, "A", "B", "--csv", "r.csv"], stdout=writer, stderr=writer)
    os.close(writer)
    assert done.returncode == 1
    assert len(Path("r.csv").read_text().splitlines()) == 5


@posix
def test_a_full_disk_keeps_the_old_report_and_the_other_results(folders):
    Path("r.html").write_text("old")
    limited = ["sh", "-c", 'ulimit -f 4; exec "$@"', "sh", *COMMAND]
    words = ["A", "A", "--report", "r.html", "--csv", "r.csv"]
    for frame in range(8):
        save(f"A/{frame}.png", A)
    done = subprocess.run([*limited, *words], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (2, "12 passed\n")
    assert 'Cannot write "r.html"' in done.stderr
    assert Path("r.html").read_text() == "old"
    assert Path("r.csv").exists()


@posix
def test_ctrl_c_ends_the_run_even_in_a_shader_that_never_ends(folders):
    loops = "for (var i = 0; i < 60000; i++) { for (var j = 0; j < 60000; j++) { x = sin(x); } }"
    Path("s").write_text(
        f"fn main(f: Fragment) -> vec4f {{ var x = f.uv; {loops} return x.xyxy; }}"
    )
    save("A/0.png", A)
    for side in "AB":
        save(f"{side}/1.png", noise(ord(side), "uint8", (1000, 1000)))
    Path("r.html").write_text("old")
    words = ["A", "B", "--shader", "s", "--report", "r.html"]
    pipe = subprocess.PIPE
    with subprocess.Popen([*COMMAND, *words], stdout=pipe, stderr=pipe, text=True) as process:
        assert "only in A" in process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert process.wait(30) == 130
        assert process.stderr.read().splitlines()[-1] == "mantis-diff: interrupted."
    assert Path("r.html").read_text() == "old"
    assert not list(Path().glob(".mantis*"))


def test_float64_files_are_measured_unrounded(run):
    np.save("a.npy", np.full((4, 4), 0.5))
    np.save("b.npy", np.full((4, 4), 0.5 + 1e-12))
    assert run("a.npy b.npy -o diff.png")[0] == 1
    assert picture("diff.png").shape == (4, 4, 4)


def test_metrics_may_come_before_the_files(run):
    assert run("--metrics relmse smape a.png b.png") == run("a.png b.png --metrics relmse smape")


def test_modules_in_the_working_folder_are_not_loaded():
    Path("numpy.py").write_text("raise SystemExit(1)")
    assert subprocess.run([*COMMAND, "a.png", "a.png"], capture_output=True).returncode == 0
