"""An image that is drawn once is decoded inside the shader, and one that is kept, in a pass."""

import numpy as np
import pytest

from formulas import DTYPES, noise, returning, to_linear, to_srgb, unit
from mantis_diff import Image, MantisDiff, render
from mantis_diff.rendering import planner
from mantis_diff.rendering.adapter import has_real_gpu
from mantis_diff.rendering.renderer import renderer

BOTH = returning("vec4f(sampleA(frag.uv).rg, sampleB(frag.uv).ba)")
TWO_READS = "fn two() -> vec4f { return sampleB(vec2f()) * sampleB(vec2f(1)); }"
READ_IN_LOOP = "fn looped() -> vec4f { loop { return sampleA(vec2f()); } return vec4f(); }"


def second_render(*images, **options):
    """On a software adapter, the kernel decodes even an `Image` inside its first shader."""
    render(*images, **options)
    return render(*images, **options)


@pytest.fixture
def decoded(monkeypatch):
    """The sides that the last job decoded in a pass."""
    sides, run = set(), renderer.run

    def spy(job, *rest):
        sides.clear()
        sides.update(planner.call("planJob", job, renderer.adapter()["limits"])["sides"])
        return run(job, *rest)

    monkeypatch.setattr(renderer, "run", spy)
    return sides


@pytest.mark.filterwarnings("ignore::mantis_diff.MantisWarning")
@pytest.mark.parametrize("seed", range(8))
def test_both_ways_give_the_same_bits(executor, decoded, seed):
    rng = np.random.default_rng(seed)
    a = noise(seed, DTYPES[seed % 4], (7, 11, 1 + seed // 2))
    b = Image(
        noise(seed + 50, rng.choice(DTYPES), (6, 13, rng.integers(1, 5))),
        color_space=rng.choice(["srgb", "display-p3", "linear"]),
    )
    options = {"shader": BOTH, "dtype": "float32", "linear": seed != 4}
    in_shader = render(a, b, **options)
    assert not decoded
    in_passes = second_render(Image(a), b, **options)
    assert decoded == {"a", "b"}
    np.testing.assert_array_equal(in_shader, in_passes)


@pytest.mark.parametrize("dtype", ["uint8", "float32"])
@pytest.mark.parametrize("preset", ["heatmap", "lightness", "squared-error"])
def test_the_first_capture_of_new_images_equals_the_next(monkeypatch, preset, dtype):
    plans, call = [], planner.call

    def spy(function, *args, **options):
        result = call(function, *args, **options)
        plans.extend([result] * (function == "planJob"))
        return result

    widget = MantisDiff(noise(1, dtype, (60, 80, 4)), noise(2, dtype, (60, 80, 4)), preset=preset)
    monkeypatch.setattr(planner, "call", spy)
    np.testing.assert_array_equal(widget.capture(), widget.capture())
    assert ["a" in plan["sides"] for plan in plans] == [has_real_gpu(), True]


@pytest.mark.parametrize("channels", [1, 2, 3, 4])
@pytest.mark.parametrize("kind", [np.asarray, Image])
def test_samples_that_fill_several_rows_of_their_texture(executor, kind, channels):
    a = noise(channels, "uint8", (301, 299, channels))
    picture = second_render(kind(a), preset="pass-through", dtype="float32")
    colors = unit(a[..., : 3 if channels > 2 else 1]).repeat(1 if channels > 2 else 3, 2)
    np.testing.assert_allclose(picture[..., :3], to_linear(colors), atol=1e-5)


def test_the_srgb_curve_is_as_exact_as_float32_allows(executor):
    levels = np.arange(256, dtype=np.uint8).reshape(16, 16)
    light = render(levels, preset="pass-through", dtype="float32")[..., 0]
    np.testing.assert_allclose(light, to_linear(levels / 255), rtol=1e-6)
    assert light.max() == 1
    ramp = returning("vec4f(pow(vec3f(frag.uv.x), vec3f(4.0)), 1.0)")
    options = {"shader": ramp, "size": (4096, 1)}
    exact = 65535 * to_srgb(render(levels, dtype="float32", **options)[..., 0].astype(float))
    stored = render(levels, dtype="uint16", **options)[..., 0]
    np.testing.assert_allclose(stored, exact, rtol=0, atol=0.55)


@pytest.mark.parametrize(
    ("expression", "before", "size", "expected"),
    [
        ("sampleA(frag.uv)", "", None, ""),
        ("sampleBilinearA(frag.uv) + sampleB(frag.uv)", "", None, "a"),
        ("textureLoad(texB, vec2i(), 0) + sampleDifference(frag.uv)", "", None, "b"),
        ("two() + two()", TWO_READS, None, "b"),
        ("looped()", READ_IN_LOOP, None, "a"),
        ("sampleA(frag.uv)", "", (64, 64), "a"),
        ("sampleA(frag.uv) * pow", "const pow = 2.0;", None, "ab"),
    ],
)
def test_an_image_that_is_read_often_or_as_a_texture_is_decoded_in_a_pass(
    decoded, expression, before, size, expected
):
    a, b = noise(1, "float32"), noise(2, "float32")
    options = {"shader": returning(expression, before), "size": size}
    picture = render(a, b, **options)
    assert decoded == set(expected)
    np.testing.assert_array_equal(picture, second_render(Image(a), Image(b), **options))
