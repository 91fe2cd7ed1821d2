"""The inset figure: what it shows, where, and what reaches the saved file."""

import base64
import io
import itertools
import re
import sys
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib import colormaps
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image as PIL
from skimage.metrics import peak_signal_noise_ratio

from formulas import noise, stretched, to_srgb, tone_curve
from mantis_diff import Image, ImageError, MantisDiff, MantisError, MantisWarning, Metric

A = noise(0, "uint8", (90, 140, 3)) // 2
CROP = (10, 20, 16, 12)


def offsets(*steps):
    return MantisDiff(A, candidates={f"+{step}": A + step for step in steps})


def axes_named(figure, label):
    [axes] = (axes for axes in figure.axes if axes.get_label() == label)
    return axes


def pixels_of(figure, label):
    """Each pixel once, after checking that it was only repeated."""
    axes = axes_named(figure, label)
    drawn, (_, width, height, _) = (
        np.asarray(axes.images[0].get_array()),
        axes.images[0].get_extent(),
    )
    pixels = stretched(drawn, height, width)
    assert np.array_equal(drawn, stretched(pixels, *drawn.shape[:2]))
    return pixels


def crops_of(figure):
    return [
        tuple(map(int, patch.get_bbox().bounds)) for patch in axes_named(figure, "overview").patches
    ]


def texts_of(figure, weight=None):
    return [text.get_text() for text in figure.texts if weight in (None, text.get_weight())]


def test_each_cell_holds_its_candidates_own_pixels():
    figure = offsets(9, 3).figure(crops=[CROP, (100, 0, 40, 10)])
    assert figure.get_figwidth() * 2.54 == pytest.approx(17.7)
    assert crops_of(figure) == [CROP, (100, 0, 40, 10)]
    assert np.array_equal(pixels_of(figure, "overview"), A)
    for name, step in {"+9": 9, "+3": 3, "Reference": 0}.items():
        assert np.array_equal(pixels_of(figure, f"crop 1: {name}"), A[20:32, 10:26] + step)
        assert np.array_equal(pixels_of(figure, f"crop 2: {name}"), A[:10, 100:] + step)


def test_the_scores_are_of_the_whole_image_with_their_ratios_and_the_best_in_bold():
    figure = offsets(8, 2, 4).figure(metrics=["mae", "psnr"])
    psnr = peak_signal_noise_ratio(A, A + 2)
    times = "\N{MULTIPLICATION SIGN}"
    assert texts_of(figure, "bold") == [f"0.00784 (0.25{times})", f"{psnr:.2f} (+12.04)"]
    assert {"MAE ↓", "PSNR (dB) ↑", f"0.03137 (1.00{times})"} <= set(texts_of(figure))
    assert f"{psnr + 20 * np.log10(255 / 219):.2f}" in texts_of(offsets(2).figure(convention="y"))


def test_crops_go_where_the_candidates_differ_from_each_other():
    one = A.copy()
    one[:45, :60] += 100  # All are wrong here in the same way.
    other = one.copy()
    other[64:68, 28:32] += 90
    other[20:24, 108:112] += 60
    widget = MantisDiff(A, candidates={"one": one, "other": other})
    centres = [(x + w / 2, y + h / 2) for x, y, w, h in crops_of(widget.figure())]
    np.testing.assert_allclose(centres, [(30, 66), (110, 22)], atol=1)
    widget.region = (0, 0, 20, 10)
    np.testing.assert_allclose(crops_of(widget.figure()), [widget.region, (20, 61, 20, 10)], atol=1)
    [(x, y, *_)] = crops_of(MantisDiff(one, other).figure(crops=1))
    assert x < 28 and 38 < y < 64


@pytest.mark.parametrize("seed", range(6))
def test_chosen_crops_never_overlap(seed):
    rng = np.random.default_rng(seed)
    height, width, count = *rng.integers(5, 120, 2), int(rng.integers(2, 9))
    a, b = (noise(seed + side * (seed > 0), "uint8", (height, width, 3)) for side in (0, 1))
    covered = np.zeros((height, width), int)
    crops = crops_of(MantisDiff(a, b).figure(crops=count))
    for x, y, w, h in crops:
        covered[y : y + h, x : x + w] += 1
    assert (len(crops), covered.max(), covered.sum()) == (count, 1, count * w * h)


def test_the_pictures_follow_the_exposure_the_tone_curve_and_the_layer(samples):
    light = 3 * noise(1, "float32", (40, 40, 3))
    widget = MantisDiff(Image(light, color_space="linear"), light / 2, exposure=1, tonemap="aces")
    expected = 255 * to_srgb(tone_curve("aces", light[20:32, 10:26].astype(float)))
    np.testing.assert_allclose(pixels_of(widget.figure([CROP]), "crop 1: B"), expected, atol=1)

    widget = MantisDiff(samples / "reference.exr", samples / "4spp.exr")
    figure = widget.figure(layer="depth")
    depth = Image(samples / "reference.exr", layer="depth").pixels
    assert np.corrcoef(pixels_of(figure, "overview")[..., 0].flat, depth.flat)[0, 1] > 0.5
    assert axes_named(figure, "key to the images") and widget.layer is None
    widget.layer = "depth"
    assert texts_of(widget.figure()) == texts_of(figure)


def test_error_maps_share_one_range_and_a_legend():
    red = Metric("red", lambda a, b: (b - a)[..., 0])
    figure = offsets(51, 102).figure(error_maps=red)
    for name, share in {"+51": 0.5, "+102": 1.0}.items():
        expected = np.broadcast_to(colormaps["magma"](share, bytes=True)[:3], A.shape)
        np.testing.assert_allclose(pixels_of(figure, f"map: {name}"), expected, atol=3)
    assert {"red", "0", "0.4"} <= set(texts_of(figure))
    assert "FLIP" in texts_of(offsets(1).figure(error_maps=True))


def test_files_hold_text_as_text_and_pixels_without_loss():
    name = r"$\oops_1$ <&>"
    figure = MantisDiff(A, candidates={name: A + 1}).figure(crops=[CROP])
    svg, pdf = io.BytesIO(), io.BytesIO()
    figure.savefig(svg, format="svg")
    figure.savefig(pdf, format="pdf")
    root = ElementTree.fromstring(svg.getvalue())
    assert name in [text.text for text in root.iterfind(".//{*}text")]
    link = root.findall(".//{*}image")[1].get("{http://www.w3.org/1999/xlink}href")
    embedded = np.array(PIL.open(io.BytesIO(base64.b64decode(link.partition(",")[2]))))[..., :3]
    assert np.array_equal(embedded, stretched(A[20:32, 10:26] + 1, *embedded.shape[:2]))
    assert re.search(rb"/Subtype\s*/CIDFontType2", pdf.getvalue())
    assert not re.search(rb"/Type3|/DCTDecode|/Interpolate true", pdf.getvalue())
    shown = np.array(PIL.open(io.BytesIO(figure._repr_png_()[0])))[..., :3]
    left, bottom, width, height = axes_named(figure, "crop 1: Reference").get_position().bounds
    ys = (1 - bottom - height * (1 - (np.arange(12) + 0.5) / 12)) * shown.shape[0]
    xs = (left + width * (np.arange(16) + 0.5) / 16) * shown.shape[1]
    assert np.array_equal(shown[ys.astype(int)[:, None], xs.astype(int)], A[20:32, 10:26])


@pytest.mark.parametrize("count", [1, 3, 6])
@pytest.mark.parametrize("size", [(45, 80), (80, 45), (20, 160)])
def test_nothing_overlaps_or_leaves_the_page(count, size):
    a = noise(0, "uint8", (*size, 3)) // 2
    names = ["Ours", "path_tracing_with_guiding_v2", "A very long name (Author 2020)", *"xyz"]
    widget = MantisDiff(a, candidates={name: a + 1 + i for i, name in enumerate(names[:count])})
    figure = widget.figure(metrics=["relmse_trimmed", "psnr"], error_maps="ssim")
    renderer = FigureCanvasAgg(figure).get_renderer()
    parts = [*figure.axes, *(text for text in figure.texts if text.get_text())]
    boxes = [part.get_window_extent(renderer).padded(-1) for part in parts]
    assert all(figure.bbox.contains(*box.p0) and figure.bbox.contains(*box.p1) for box in boxes)
    assert not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))


def test_a_candidate_with_a_stray_nan_is_never_the_best_and_draws_a_warning():
    broken = A / 255
    broken[3, 3] = np.nan
    widget = MantisDiff(A, candidates={"broken": broken, "fair": A + 51})
    with pytest.warns(MantisWarning, match="broken: It has NaN"):
        assert texts_of(widget.figure(), "bold") == ["13.98"]


def test_a_smaller_candidate_is_stretched_on_request():
    widget = MantisDiff(A, candidates={"small": A[::2, ::2]})
    with pytest.raises(ImageError, match=r"Cannot draw 'small'\. The sizes differ"):
        widget.figure()
    found = pixels_of(widget.figure([CROP], resize=True), "crop 1: small")
    assert np.array_equal(found, stretched(A[::2, ::2], 90, 140)[20:32, 10:26])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"crops": 0}, "a count from 1 to 8"),
        ({"crops": CROP}, "a list of"),
        ({"crops": [(130, 0, 16, 12)]}, "must lie within 140 x 90"),
        ({"error_maps": "psnr"}, "it gives no map"),
    ],
)
def test_mistakes_are_refused(options, message):
    with pytest.raises(ImageError, match=message):
        offsets(1).figure(**options)


def test_what_is_missing_is_named(monkeypatch):
    with pytest.raises(ImageError, match="needs image A, and B or candidates"):
        MantisDiff(A).figure()
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(MantisError, match=r"Run: pip install matplotlib$"):
        offsets(1).figure()
