"""What holds for each preset in the catalogue, on both executors."""

import re
import runpy
from pathlib import Path

import numpy as np
import pytest

from effect_scenes import NOISE_A, NOISE_B, family, image, run
from formulas import noise, to_linear, to_srgb
from mantis_diff import presets, render

ROOT = Path(__file__).parents[3]
EFFECTS = family("generated", "color", "distortion", "touch")


def other_values(param):
    if param.kind == "color":
        return [tuple(1 - part for part in param.default[:3])]
    return [end if param.kind == "scalar" else (end, end) for end in (param.min, param.max)]


@pytest.mark.parametrize("name", presets)
def test_it_draws_and_each_parameter_changes_the_picture(executor, name):
    a = NOISE_A * np.float32([1.2, 1.2, 1.2, 1])
    b = np.concatenate([a[:8], NOISE_B[8:]])
    usual = render(a, b, preset=name, time=0.7)
    assert np.isfinite(usual).all()
    assert np.ptp(usual, axis=(0, 1)).any()
    np.testing.assert_array_equal(render(a, b, preset=name, time=0.7), usual)
    for key, param in presets[name].params.items():
        others = (
            render(a, b, preset=name, time=0.7, params={key: value})
            for value in other_values(param)
        )
        assert any(abs(other - usual).max() > 0.01 for other in others), key


@pytest.mark.parametrize("name", presets)
def test_it_explains_itself(name):
    preset = presets[name]
    assert re.fullmatch(r"[a-z]+(-[a-z]+)*", name)
    assert preset.source.startswith(f"// {preset.title}\n")
    assert preset.description.endswith(".")
    for key, param in preset.params.items():
        assert re.fullmatch(r"[a-z]+(_[a-z]+)*", key)
        assert param.description
        assert param.min <= np.min(param.default) <= np.max(param.default) <= param.max


@pytest.mark.parametrize("name", [name for name in EFFECTS if name != "invert-alpha"])
def test_an_effect_keeps_transparency(executor, name):
    assert abs(run(name, image(0.1, 0.2, 0.1, 0.3), time=0.7)[..., 3] - 0.3).max() < 1e-6
    # Where alpha is premultiplied, any colour here would glow.
    assert not run(name, image(0, 0, 0, 0), time=0.7).any()


@pytest.mark.parametrize("name", EFFECTS + family("transition"))
def test_an_effect_stays_finite_at_zero_and_below(name):
    for key, param in presets[name].params.items():
        for value in (0, -1) if param.kind == "scalar" else ():
            assert np.isfinite(run(name, NOISE_A, NOISE_B, **{key: value})).all(), (key, value)


@pytest.mark.parametrize("name", [*family("generated"), "emboss", "infrared", "recolor", "shimmer"])
def test_an_effect_looks_the_same_in_any_working_space(name):
    stored = noise(3, "uint8", (24, 24, 4)) | np.uint8([0, 0, 0, 255])
    light = to_linear(stored / 255).astype(np.float32)
    expected = 255 * to_srgb(run(name, light).clip(0, 1))
    for linear in (True, False):
        assert abs(render(stored, preset=name, linear=linear) - expected).max() < 1


def test_the_manual_lists_todays_presets():
    script = runpy.run_path(ROOT / "scripts" / "contact_sheet.py")
    page = script["PAGE"].read_text("utf-8")
    tables = script["TABLES"].search(page)[0]
    remedy = "Run scripts/contact_sheet.py"
    assert re.findall(r"^\| `([\w-]+)` \|", tables, re.MULTILINE) == list(presets), remedy
    assert tables == script["tables"](), remedy
