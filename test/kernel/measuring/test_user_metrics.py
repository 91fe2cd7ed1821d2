"""A user's function or shader is a metric like any other."""

import math
import pickle

import numpy as np
import pytest

from formulas import noise, returning
from image_makers import Tensor, has_note
from mantis_diff import (
    ImageError,
    MantisDiff,
    MantisError,
    Metric,
    ShaderError,
    assert_images_close,
    compare,
    compare_many,
)

A = noise(0, "uint8", (12, 15, 3)) // 2
NEAR, FAR = (A + noise(1, "uint8", A.shape) // divisor for divisor in (32, 4))
ERRORS = (FAR - A) / 255


def red_error(a, b):
    return np.abs(b - a)[..., 0]


RED = Metric("red", red_error)
WORST = Metric("worst", lambda a, b: np.abs(b - a).max())
LIKENESS = Metric("Likeness", lambda a, b: 1 - np.abs(b - a).mean(), higher_is_better=True)


def test_a_function_gives_a_number_or_a_map():
    result = compare(A, FAR, metrics=[RED, "relmse", WORST])
    assert result.as_dict()["red"] == result.red == pytest.approx(ERRORS[..., 0].mean())
    assert result.as_dict()["worst"] == pytest.approx(ERRORS.max())
    np.testing.assert_allclose(result.red_map, ERRORS[..., 0], atol=1e-7)
    assert result.worst_map is None
    assert pickle.loads(pickle.dumps(result)) == result


@pytest.mark.parametrize("channels", [1, 2, 3, 4])
def test_a_function_gets_its_own_float32_copies_of_what_is_measured(channels):
    seen = []

    def spoil(a, b):
        seen.extend([a.copy(), b.copy()])
        a[:] = b[:] = 0
        return 0

    a, b = (noise(seed, "float32", (12, 15, channels)) for seed in (1, 2))
    assert compare(a, b, metrics=Metric("spoil", spoil)).mae == compare(a, b).mae > 0
    colors = [0, 1, 2] if channels > 2 else [0, 0, 0]
    assert np.array_equal(seen, [a[..., colors], b[..., colors]])
    compare(A, FAR, metrics=Metric("spoil", spoil), convention="y", border=2)
    luma = (16 + A[2:-2, 2:-2] / 255 @ [65.481, 128.553, 24.966]) / 255
    np.testing.assert_allclose(seen[2], np.dstack([luma] * 3), atol=1e-7)
    assert {image.dtype.name for image in seen} == {"float32"}


def test_a_function_may_give_a_tensor():
    number = Metric("number", lambda a, b: Tensor(np.full((1, 1, 1, 1), 0.25)))
    spatial = Metric("spatial", lambda a, b: Tensor(red_error(a, b)[None, None]))
    result = compare(A, FAR, metrics=[number, spatial, RED])
    assert (result.number, result.spatial) == (0.25, result.red)


def test_regions_and_masks():
    result = compare(A, FAR, metrics=[RED, WORST], region=(3, 4, 2, 2), border=1)
    expected = ERRORS[4:6, 3:5]
    assert (result.red, result.worst) == pytest.approx((expected[..., 0].mean(), expected.max()))
    mask = noise(2, "float32", (12, 15)) < 0.3
    result = compare(A, FAR, metrics=[RED, WORST], mask=mask)
    assert result.red == pytest.approx(ERRORS[mask][:, 0].mean())
    assert has_note(result, "worst gives one number and no map, so the mask does not apply")


def test_a_shader_is_the_mean_of_its_channels_on_the_stored_values(executor):
    shader = returning("vec4f((sampleDifference(frag.uv).rgb - vec3f(1, 0, 0)) * uni.scale, 0.5)")
    result = compare(A, FAR, metrics=Metric("signed", shader=shader), convention="y")
    assert result.signed == pytest.approx(ERRORS.mean() - 1 / 3, abs=1e-6)
    np.testing.assert_allclose(result.signed_map, ERRORS.mean(axis=2) - 1 / 3, atol=1e-6)
    with pytest.raises(ShaderError, match="nothing"):
        compare(A, FAR, metrics=Metric("broken", shader=returning("nothing")))


def test_tables_and_snapshots_know_the_direction_and_keep_the_name_as_text():
    widget = MantisDiff(A, candidates={"far": FAR, "same": A, "near": NEAR})
    for metric in (RED, LIKENESS):
        assert [row["name"] for row in widget.table(metric)] == ["same", "near", "far"]
    hostile = Metric("<b>&", lambda a, b: 7.5)
    assert "<b>& 7.5" in repr(widget.snapshot(metrics=[hostile]))
    for shown in (widget.table, widget.metrics, widget.snapshot):
        html = shown(metrics=[hostile])._repr_html_()
        assert "&lt;b&gt;&amp;" in html and "<b>" not in html


def test_limits_know_the_direction():
    assert_images_close(A, NEAR, limits={RED: 0.05, LIKENESS: 0.95, "mae": 0.05})
    message = r"red is 0\.1\d+, and must be at most 0\.05; Likeness is 0\.8\d+, .* at least 0\.95"
    with pytest.raises(AssertionError, match=message):
        assert_images_close(A, FAR, limits={RED: 0.05, LIKENESS: 0.95})


@pytest.mark.parametrize("higher_is_better", [False, True])
@pytest.mark.parametrize("value", [math.nan, np.where(A[..., 0] == A[0, 0, 0], math.nan, 0)])
def test_nan_passes_no_limit_and_ranks_last(value, higher_is_better):
    metric = Metric(
        "odd", lambda a, b: value if (a == b).all() else 0, higher_is_better=higher_is_better
    )
    with pytest.raises(AssertionError, match="odd is nan"):
        assert_images_close(A, A, limits={metric: 0})
    table = MantisDiff(A, candidates={"same": A, "far": FAR}).table(metric)
    assert [row["name"] for row in table] == ["far", "same"]


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda a, b: 1 / 0, "The metric 'bad' raised ZeroDivisionError: division by zero"),
        (lambda a, b: None, "gave None. It must give one number"),
        (lambda a, b: "0.5", "gave '0.5'"),
        (lambda a, b: b - a, r"shape \(12, 15, 3\)\. It must .* a map of shape \(12, 15\)"),
    ],
)
def test_a_function_that_fails_passes_no_limit(function, message):
    with pytest.raises(MantisError, match=message):
        assert_images_close(A, A, limits={Metric("bad", function): math.inf})
    [row] = compare_many([(A, A)], metrics=Metric("bad", function))
    assert "The metric 'bad'" in row["error"] and "psnr" not in row


def test_a_batch_sends_the_metric_to_other_processes():
    from distributed import Client

    pairs, cluster = [(A, FAR), (A, A)], {"n_workers": 1, "dashboard_address": None}
    with Client(host="127.0.0.1", **cluster) as client:
        rows = compare_many(pairs, executor=client, metrics=Metric("m", lambda a, b: (b - a).max()))
    assert [row["m"] for row in rows] == pytest.approx([ERRORS.max(), 0])


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Metric("SSIM", red_error), "results already use it"),
        (lambda: Metric("rank", red_error), "results already use it"),
        (lambda: Metric("warnings", red_error), "results already use it"),
        (lambda: Metric(red_error), "give the metric a name"),
        (lambda: Metric("x"), "either a function or shader="),
        (lambda: Metric("x", red_error, shader="a"), "either a function or shader="),
        (lambda: Metric("x", "abs(a - b)"), "pass a shader's text as shader="),
        (lambda: Metric("x", red_error, higher_is_better="no"), "True or False"),
        (lambda: compare(A, A, metrics=[RED, Metric("red", np.add)]), "two metrics have this name"),
        (lambda: compare(A, A, metrics=red_error), r"Metric\(name, function\)"),
    ],
)
def test_mistakes_are_refused(make, message):
    with pytest.raises(ImageError, match=message):
        make()
