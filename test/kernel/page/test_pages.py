from pathlib import Path

import numpy as np
import pytest
from PIL import Image as PIL
from skimage.metrics import peak_signal_noise_ratio

from formulas import noise
from image_makers import write_exr
from mantis_diff import Image, MantisDiff, MantisError, MantisWarning, Metric, ShaderError
from mantis_diff.cli import main, run
from mantis_diff.errors import NoRendererError
from mantis_diff.page import export, scenes
from page_readers import Study, soup_of

A = noise(0, "uint8", (32, 40, 3)) // 2
HOSTILE = "</script><!--<script>alert('$a$')</script><img src=x onerror=alert(1)>&amp;"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def exported(*images, **settings):
    MantisDiff(*images, **settings).export("page.html")
    return Study.of("page.html")


def save(name, pixels):
    Path(name).parent.mkdir(exist_ok=True)
    PIL.fromarray(pixels).save(name)


@pytest.mark.filterwarnings("ignore::mantis_diff.MantisWarning")
@pytest.mark.parametrize("seed", range(8))
def test_every_bit_of_every_sample_is_kept(seed):
    random = np.random.default_rng(seed)
    dtype = np.dtype(("uint8", "uint16", "float16", "float32")[seed % 4])
    shape = (*random.integers(5, 40, 2), random.integers(1, 5))
    # Random bits hold NaNs of every kind, and a running sum of them is smooth.
    words = random.integers(0, 256, (*shape, dtype.itemsize), "uint8").view(f"u{dtype.itemsize}")
    words = words[..., 0] if seed < 4 else (words[..., 0] % 3).cumsum(1, dtype=words.dtype)
    a, b = words.view(dtype), (words ^ (random.random(shape) < 0.1)).view(dtype)
    study = exported(a, b)
    assert (study.image("a").tobytes(), study.image("b").tobytes()) == (a.tobytes(), b.tobytes())


def test_a_page_is_its_compressed_pixels_its_stills_and_under_700_kb():
    a = noise(1, "uint8", (400, 500, 3)) // 2
    study = exported(a, a + 1)
    pixels = sum(len(block) for name, block in study.blocks.items() if name != "study")
    stills = sum(len(image["src"]) for image in soup_of("page.html")("img"))
    # Seven bits of each byte of A are noise, and B is nearly free.
    assert pixels < a.size * 4 / 3 * 0.9
    assert Path("page.html").stat().st_size - pixels - stills < 700_000


def test_candidates_have_their_scores_and_the_strip_its_metrics():
    worst = Metric("worst", lambda a, b: float(abs(a - b).max()))
    tested = {"near": A + 1, "far": A + 9}
    study = exported(A, A + 4, candidates=tested, shown_metrics=[worst])
    pairs = study.scenes[0]["pairs"]
    assert [pair["selected"] for pair in pairs] == [None, "near", "far"]
    for index, (pair, step) in enumerate(zip(pairs, (4, 1, 9), strict=True)):
        assert np.array_equal(study.image("b", pair=index), A + step)
        assert pair["statistics"]["psnr"] == pytest.approx(peak_signal_noise_ratio(A, A + step))
        assert pair["score"]["value"] == pytest.approx(step / 255, rel=1e-4)
        assert pair["metrics"][0]["score"]["value"] == pair["score"]["value"]


def test_frames_are_held_with_their_errors_and_a_missing_one_stays_missing():
    for index in range(3):
        save(f"A/{index}.png", A + index)
        save(f"B/{index}.png", A + 3 * index)
    Path("B/1.png").unlink()
    with pytest.warns(MantisWarning, match="lacks"):
        widget = MantisDiff("A", "B", frame=1)
    widget.export("page.html")
    study = Study.of("page.html")
    assert (widget.frame, study.json["first"]) == (1, 1)
    assert study.json["frameErrors"]["byFrame"] == [[0], [None], [pytest.approx(4 / 255)]]
    assert "no frame" in study.scenes[1]["pairs"][0]["traits"]["_absences"]["b"]
    assert np.array_equal(study.image("b", scene=2), A + 6)


def layered(name, seed):
    layers = {key: noise(seed + i, "float32", (32, 40)) for i, key in enumerate(("R", "G", "B"))}
    write_exr(name, layers | {"depth.Z": np.full((32, 40), seed, "float32")})
    return name


@pytest.mark.filterwarnings("ignore::mantis_diff.MantisWarning")
def test_other_layers_are_held_while_they_fit_and_named_if_not(monkeypatch):
    files = layered("a.exr", 1), layered("b.exr", 5)
    study = exported(*files)
    assert (study.image("b", scene=1) == 5).all()
    assert "leaves out" not in soup_of("page.html").header.text
    monkeypatch.setattr(export, "LAYERS_WITHIN", sum(map(len, list(study.blocks.values())[1:4])))
    study = exported(*files)
    assert (len(study.scenes), len(study.json["pixels"])) == (1, 2)
    assert 'leaves out the layers "depth' in soup_of("page.html").header.text


def test_another_shader_has_its_inputs_and_its_output():
    shader = "// @input extra\nextra(frag.uv).bgr"
    study = exported(A, A, shader=shader, inputs={"extra": A + 7}, linear=False)
    [scene] = study.scenes
    assert np.array_equal(
        study.pixels(scene["pairs"][0]["traits"]["_inputs"]["extra"]["id"]), A + 7
    )
    assert np.array_equal(study.pixels(scene["pairs"][0]["output"])[..., 2::-1], A + 7)


def test_with_no_renderer_the_page_is_written_and_says_what_it_lacks(monkeypatch):
    def refuse(*_arguments, **_options):
        raise NoRendererError("No driver.")

    monkeypatch.setattr("mantis_diff.rendering.picture.draw", refuse)
    with pytest.warns(MantisWarning, match="only in a browser with WebGPU"):
        exported(A, A + 1, preset="heatmap")
    page = soup_of("page.html")
    assert scenes._NO_OUTPUT in page.header.text
    assert "No driver." in page.img["alt"]


def test_users_text_stays_text():
    shader = f"// {HOSTILE}\nabs(a - b)"
    widget = MantisDiff(Image(A, name=HOSTILE), candidates={HOSTILE: A + 1}, shader=shader)
    widget.export("page.html", caption=HOSTILE)
    page = soup_of("page.html")
    assert (page.h1.text, page.pre.text) == (HOSTILE, shader)
    assert len(page("script")) == 5
    assert not page(onerror=True)
    assert Study.of("page.html").json["traits"]["shader"] == shader


def test_a_refusal_names_the_remedy_and_keeps_the_old_page(monkeypatch):
    Path("page.html").write_text("old")
    with pytest.raises(ShaderError):
        exported(A, A, shader="a + nothing")
    monkeypatch.setattr(export, "MOST_BYTES", 20_000)
    frames = [noise(seed, "uint8", A.shape) for seed in range(9)]
    with pytest.raises(MantisError, match=r"limit of 0\.02 MB.*frame 4 of 9.*fewer frames"):
        exported(A, frames)
    with pytest.raises(MantisError, match="does not exist"):
        MantisDiff(A, A).export("nowhere/page.html")
    with pytest.raises(ValueError, match=r"only an \.html page"):
        MantisDiff(A, A).export("diff.png", caption="Why")
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("page.html", "old")]


def test_the_command_writes_a_page_of_a_pair_or_of_two_folders():
    for name, step in (("x.png", 2), ("y.png", 0)):
        save(f"A/{name}", A)
        save(f"B/{name}", A + step)
    assert main(["A/x.png", "B/x.png", "-o", "pair.HTML", "--scale", "3", "--metrics", "ssim"]) == 1
    study = Study.of("pair.HTML")
    assert np.array_equal(study.image("b"), A + 2)
    assert study.json["traits"]["scale"] == 3
    assert study.scenes[0]["pairs"][0]["metrics"][0]["score"]["name"] == "ssim"
    assert "failed" in soup_of("pair.HTML").header.text
    assert main(["A", "B", "-o", "all.html", "--border", "2"]) == 1
    assert Study.of("all.html").json["traits"]["frames"] == ["x.png", "y.png"]
    assert "use no mask, border" in soup_of("all.html").header.text


def test_a_report_spends_its_budget_on_the_worst_pairs(monkeypatch):
    for step in (1, 9, 5):
        save(f"A/{step}.png", A)
        save(f"B/{step}.png", A + step)
    monkeypatch.setattr(run, "MOST_VIEWED_BYTES", 15_000)
    assert main(["A", "B", "--report", "report.html"]) == 1
    page = soup_of("report.html")
    assert len(page("script", type="module")) == 1
    held = [Study(holder).image("b") - A for holder in page.select(".study")]
    assert [np.unique(steps).tolist() for steps in held] == [[9], [5]]
    assert "opens 2 of the 3" in page.header.text
