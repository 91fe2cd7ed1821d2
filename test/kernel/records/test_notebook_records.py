import hashlib
import json

import nbformat
import numpy as np
import pandas as pd
import pytest
from bs4 import BeautifulSoup
from matplotlib import colormaps
from nbclient import NotebookClient
from nbconvert import HTMLExporter
from skimage.metrics import peak_signal_noise_ratio
from traitlets import TraitError

from formulas import P3_TO_SRGB, noise, returning, to_linear, to_srgb
from mantis_diff import Image, ImageError, MantisDiff, ShaderError
from mantis_diff.records import preview
from record_readers import centres, decoded, page_of, panes_of, preview_of

VIEW = "application/vnd.jupyter.widget-view+json"
HOSTILE = "=1+<img src=x onerror=\"alert('$a$')\"></td>&amp;"


def flat(color, dtype="float32"):
    return np.full((30, 40, len(color)), color, dtype)


def test_a_display_has_the_view_a_picture_and_text():
    widget = MantisDiff(flat([200, 10, 0], "uint8"), flat([100, 10, 50], "uint8"))
    assert set(widget._repr_mimebundle_()) == {VIEW, "image/png", "text/plain"}
    diff = 255 * to_srgb(to_linear(200 / 255) - to_linear(100 / 255))
    expected = [[200, 10, 0], [100, 10, 50], [round(diff), 0, 50]]
    assert centres(preview_of(widget)).tolist() == expected


@pytest.mark.parametrize("exposure", [-2, 0, 1.5])
def test_linear_light_is_exposed_and_encoded(exposure):
    a, b = np.array([0.2, 0.1, 2.0]), np.array([0.05, 0.1, 0.5])
    widget = MantisDiff(Image(flat(a), color_space="linear-p3"), exposure=exposure)
    widget.image_b = Image(flat(b), color_space="linear-p3")
    light = np.array([a, b, abs(a - b)]) @ P3_TO_SRGB.T * 2**exposure
    assert np.abs(centres(preview_of(widget)) - 255 * to_srgb(light.clip(0, 1))).max() < 0.6


def test_exposure_reveals_what_an_8_bit_capture_would_clip():
    widget = MantisDiff(flat([255] * 3, "uint8"), flat([0] * 3, "uint8"), scale=4, exposure=-3)
    assert (centres(preview_of(widget))[2] == round(255 * to_srgb(0.5))).all()


def test_a_colour_map_has_its_legend_and_ignores_exposure():
    widget = MantisDiff(flat([0.25]), flat([0.5]), preset="heatmap", scale=2, exposure=2)
    a, _, output, ramp = panes_of(widget)
    assert "0  0.5" in page_of(widget.snapshot()).text
    magma = colormaps["magma"]([0, 0.5, 1.0], bytes=True)[:, :3]
    assert np.abs([ramp[0, 0], output[0, 0], ramp[0, -1]] - magma).max() <= 3
    assert (a == 255).all()


def test_reducing_averages_light():
    pixels = noise(0, "uint8", (960, 1440, 3))
    light = to_linear(pixels / 255).reshape(320, 3, 480, 3, 3).mean(axis=(1, 3))
    assert np.abs(panes_of(MantisDiff(pixels))[0] - 255 * to_srgb(light)).max() < 0.6


def test_one_wrong_pixel_in_4k_is_findable_and_the_saved_state_is_small():
    a = np.zeros((2160, 3840, 1), np.uint8)
    b = a.copy()
    b[1000, 3001] = 128
    widget = MantisDiff(a, b, mode="diff")
    shown = preview_of(widget)[:270, :, 0]
    assert np.argwhere(shown).tolist() == [[1000 // 8, 3001 // 8]]
    assert shown.max() > 50
    assert len(json.dumps(widget.get_state())) < 5000


def test_nan_infinity_and_transparency_show():
    a = np.zeros((960, 960, 4), np.float32)
    a[0, 0, 0], a[-1, -1, 1] = np.nan, np.inf
    shown = panes_of(MantisDiff(a))[0]
    assert (shown[0, 0].tolist(), shown[-1, -1].tolist()) == ([255, 0, 255], [0, 255, 255])
    assert len(np.unique(shown[1:-1])) == 2


@pytest.mark.parametrize("shape", [(320, 320, 3), (1, 5000, 4), (5000, 1, 2), (1, 1, 1)])
def test_the_preview_is_small_whatever_the_images(shape):
    widget = MantisDiff(noise(1, "uint8", shape), noise(2, "float16", (333, 317, 3)))
    assert 0 < len(widget._repr_mimebundle_()["image/png"]) <= 300_000


@pytest.mark.parametrize(
    "shader",
    [
        "fn main( {",
        """fn main(frag: Fragment) -> vec4f {
          var x = frag.uv.x;
          for (var i = 0; i < 60000; i++) { for (var j = 0; j < 60000; j++) { x = sin(x + 1.0); } }
          return vec4f(x);
        }""",
    ],
    ids=["broken", "endless"],
)
def test_a_shader_that_fails_costs_only_its_own_pane(shader, monkeypatch):
    monkeypatch.setattr(preview, "_SECONDS_IF_AWAITED", 2)
    black = np.zeros((320, 320), np.uint8)
    assert preview_of(MantisDiff(black, black, shader=shader, size=(2000, 2000))).shape[1] == 646


def test_a_preview_that_fails_leaves_the_view(monkeypatch, tmp_path):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "gone"))
    assert set(MantisDiff(flat([0.5]))._repr_mimebundle_()) == {VIEW, "text/plain"}


def test_a_snapshot_has_the_evidence_and_does_not_change():
    a, b = noise(1, "uint8", (9, 13, 3)), noise(2, "uint8", (9, 13, 3))
    widget = MantisDiff(Image(a, name="truth"), b, scale=3, exposure=1, region=(0, 0, 2, 2))
    snapshot = widget.snapshot("First try")
    widget.close()
    for text in (page_of(snapshot).text, repr(snapshot)):
        for part in ("First try", "truth", "13 x 9", "'rgb-diff'", "scale=3", "exposure=1"):
            assert part in text
        assert f"PSNR {peak_signal_noise_ratio(a, b):.2f} dB" in text
        assert f"PSNR {peak_signal_noise_ratio(a[:2, :2], b[:2, :2]):.2f} dB" in text
        assert all(hashlib.sha256(image).hexdigest() in text for image in (a, b))
        assert "fn main" not in text
    assert len(page_of(snapshot)("img")) == 3


def test_a_snapshot_has_the_users_shader_and_all_text_stays_text():
    shader = returning("vec4f(0.0, 1.0, 0.0, 1.0)", f"// {HOSTILE}</pre>")
    image = Image(flat([0.5]), name=HOSTILE)
    widget = MantisDiff(image, candidates={HOSTILE: image}, shader=shader)
    page = page_of(widget.snapshot(HOSTILE))
    assert (page.pre.text, page.p.text, page.th.text) == (shader, HOSTILE, f"A: {HOSTILE}")
    assert [set(tag.attrs) for tag in page("img")] == [{"src", "alt", "style"}] * 3
    assert (decoded(page("img")[2]["src"]) == (0, 255, 0)).all()
    assert page_of(widget.table())("td")[1].text == HOSTILE


def test_a_snapshot_says_when_sizes_differ_and_refuses_a_broken_shader():
    widget = MantisDiff(flat([0.5]), np.zeros((3, 5)))
    assert "B was stretched from 5 x 3 to 40 x 30" in repr(widget.snapshot())
    widget.shader = returning("nothing")
    with pytest.raises(ShaderError, match="nothing"):
        widget.snapshot()


def test_the_html_export_of_an_executed_notebook_holds_the_pictures():
    cells = [
        "import numpy as np\nfrom mantis_diff import MantisDiff\n"
        "w = MantisDiff(np.full((8, 8), 200, 'u1'), np.zeros((8, 8), 'u1'))\nw",
        "w.snapshot('Kept')",
    ]
    notebook = nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, cells)])
    NotebookClient(notebook, kernel_name="python3").execute()
    page = BeautifulSoup(HTMLExporter().from_notebook_node(notebook)[0], "html.parser")
    strip, *panes = (decoded(image["src"]) for image in page.body("img"))
    assert centres(strip)[:, 0].tolist() == [pane[0, 0, 0] for pane in panes] == [200, 0, 200]
    assert "Kept" in page.text


def test_selecting_a_candidate_changes_b_alone():
    images = {"x": noise(1, "uint8"), 64: noise(2, "uint8")}
    widget = MantisDiff(noise(0, "uint8"), candidates=images, scale=3, region=(0, 0, 2, 2))
    assert widget.selected == "x"
    widget.selected = 64
    assert np.array_equal(widget.image_b, images[64])
    assert (widget.scale, widget.region) == (3, (0, 0, 2, 2))
    with pytest.raises(TraitError, match=r"the candidates are \['x', '64'\]"):
        widget.selected = "y"
    widget.image_b = images["x"]
    assert widget.selected is None


def test_the_table_ranks_by_the_first_metric():
    a = flat([0.5] * 3)
    spike, broken = a.copy(), a.copy()
    spike[0, 0], broken[0, 0] = 1, np.nan
    candidates = {"nan": broken, "offset": a + 0.1, "spike": spike, "same": a}
    widget = MantisDiff(a, candidates=candidates)
    frame = pd.DataFrame(widget.table(metrics=["relmse"]))
    assert frame["name"].tolist() == ["same", "spike", "offset", "nan"]
    assert frame["rank"].tolist() == [1, 2, 3, 4]
    assert frame["relmse"][2] == pytest.approx(0.01 / 0.26)
    assert frame["psnr"][2] == pytest.approx(20)
    assert [row["name"] for row in widget.table("max_abs")] == ["same", "offset", "spike", "nan"]
    assert widget.selected == "nan"


def test_the_table_names_a_candidate_that_cannot_be_compared():
    widget = MantisDiff(flat([0.5]), candidates={"small": np.zeros((2, 2))})
    with pytest.raises(ImageError, match=r"Cannot rank 'small'\. The sizes differ"):
        widget.table()
    assert widget.table(resize=True)[0]["mae"] == 0.5
