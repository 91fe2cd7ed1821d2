"""What a shader has in scope, the colour rules, and its errors, on both executors."""

import numpy as np
import pytest

from formulas import P3_TO_SRGB, noise, on_color, returning, stretched, to_linear, to_srgb, unit
from mantis_diff import Image, RenderError, ShaderError, render


def evaluate(expression, *images, before="", **settings):
    return render(*images, shader=returning(expression, before), dtype="float32", **settings)


def test_fragment_gives_pixels_and_uv_from_the_top_left(executor):
    got = evaluate("vec4f(frag.position.xy, frag.uv) * frag.color", size=(5, 3))
    y, x = np.indices((3, 5)) + 0.5
    np.testing.assert_allclose(got, np.dstack([x, y, x / 5, y / 3]), rtol=1e-6)


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("vec4f(uni.time, uni.scale, uni.touch)", [1.5, 20, 0.25, 0.75]),
        ("vec4f(uni.resolution, uni.pixelSize)", [4, 2, 1 / 4, 1 / 2]),
        ("vec4f(uni.resolutionB, uni.pixelSizeB)", [8, 5, 1 / 8, 1 / 5]),
        ("vec4f(uni.gridSize)", [32, 7, 2, 3]),
    ],
)
def test_uniforms(executor, expression, expected):
    settings = {"time": 1.5, "scale": 20, "touch": (0.25, 0.75), "object_grid": (32, 7)}
    a, b = np.zeros((2, 4)), np.zeros((5, 8))
    got = evaluate(expression, a, b, mesh_grid=(2, 3), **settings)
    np.testing.assert_allclose(got[0, 0], expected, rtol=1e-6)


def test_size_is_a_then_b_then_512(executor):
    a, b = np.zeros((2, 5)), np.zeros((6, 7))
    sizes = [render(*images).shape for images in ((a, b), (None, b), ())]
    assert sizes == [(2, 5, 4), (6, 7, 4), (512, 512, 4)]


def test_sampling_is_legal_in_any_control_flow(executor):
    a = noise(0, "float32")
    pick = """fn pick(uv: vec2f) -> vec4f {
      if uv.x > 0.5 { return textureSample(texA, sam, uv); }
      return sampleA(uv);
    }"""
    np.testing.assert_array_equal(evaluate("pick(frag.uv)", a, before=pick), a)


def test_bilinear_sampling_interpolates_and_clamps(executor):
    ramp = np.array([[0, 1, 4]], "float32")
    got = evaluate("sampleBilinearA(frag.uv) + sampleBilinearB(frag.uv)", ramp, ramp, size=(12, 1))
    expected = np.interp((np.arange(12) + 0.5) / 4 - 0.5, range(3), ramp[0])
    np.testing.assert_allclose(got[0, :, 0], 2 * expected, atol=1e-5)


@pytest.mark.parametrize("seed", range(4))
def test_b_is_stretched_by_the_nearest_pixel(executor, seed):
    height, width = np.random.default_rng(seed).integers(5, 200, 2)
    b = noise(seed, "float32", (2 * height, 6 * width + seed, 4))
    got = evaluate("sampleB(frag.uv)", np.zeros((height, width)), b)
    np.testing.assert_array_equal(got, stretched(b, height, width))


@pytest.mark.parametrize(
    ("function", "formula"),
    [
        ("linear_to_gamma", to_srgb),
        ("gamma_to_linear", to_linear),
        ("p3_to_srgb", lambda rgb: rgb @ P3_TO_SRGB.T),
        ("srgb_to_p3", lambda rgb: rgb @ np.linalg.inv(P3_TO_SRGB).T),
    ],
)
def test_colour_helpers_keep_negative_and_above_one_values(executor, function, formula):
    a = noise(0, "float32", (8, 8, 3)) * 4 - 2
    a[0, 0] = 0
    got = evaluate(f"vec4f({function}(sampleA(frag.uv).rgb), 1)", a)
    np.testing.assert_allclose(got[..., :3], formula(a.astype(float)), rtol=1e-5, atol=1e-6)


def test_b_is_converted_into_the_working_space(executor):
    b = noise(0, "uint16")
    a = Image(noise(1, "float32"), color_space="linear")
    got = evaluate("sampleB(frag.uv)", a, Image(b, color_space="display-p3"))
    expected = on_color(lambda rgb: to_linear(rgb) @ P3_TO_SRGB.T, unit(b))
    np.testing.assert_allclose(got, expected, atol=1e-5)


def test_b_takes_the_alpha_convention_of_a(executor, tmp_path):
    import OpenEXR
    import PIL.Image

    straight = noise(0, "uint8")
    straight[0, 0, 3] = 0
    light = on_color(to_linear, unit(straight))
    premultiplied = on_color(lambda rgb: rgb * light[..., 3:], light).astype("float32")
    png, exr = tmp_path / "a.png", tmp_path / "a.exr"
    PIL.Image.fromarray(straight).save(png)
    OpenEXR.File({"type": OpenEXR.scanlineimage}, {"RGBA": premultiplied}).write(str(exr))
    np.testing.assert_allclose(evaluate("sampleB(frag.uv)", exr, png), premultiplied, atol=1e-5)
    light[light[..., 3] == 0] = 0
    np.testing.assert_allclose(evaluate("sampleB(frag.uv)", png, exr), light, atol=1e-5)


def test_dtype_float32_is_raw_and_the_others_are_encoded(executor):
    a, shader = np.zeros((1, 1), "uint8"), returning("vec4f(0.25, 2.0, -1.0, 0.5)")

    def pixel(dtype):
        return unit(render(a, shader=shader, dtype=dtype))[0, 0]

    encoded = on_color(to_srgb, np.array([0.25, 2, -1, 0.5]))
    np.testing.assert_array_equal(pixel("float32"), [0.25, 2, -1, 0.5])
    np.testing.assert_allclose(pixel("float16"), encoded, rtol=1e-3)
    np.testing.assert_allclose(pixel(np.uint16), encoded.clip(0, 1), atol=1e-5)


def test_float16_rounds_as_numpy_does(executor):
    a = (noise(0, "float32", (64, 64, 4)) - 0.5) * 2.0 ** np.arange(-40, 24)[:, None, None]
    a = a.astype("float32")
    a[0, 0] = [1 + 2**-11, 1 + 3 * 2**-11, 65519.9, 65520]
    with np.errstate(over="ignore"):
        assert (
            render(a, preset="pass-through", dtype="float16").tobytes() == a.astype("f2").tobytes()
        )


PARAMS = """// @param gain 1.5 0 8  words may follow
// @param center vec2(0.25, -2) -3 3
// @param tint #ff800040"""


def test_parameters_have_defaults_and_take_values(executor):
    def pixel(expression, **params):
        return evaluate(expression, before=PARAMS, params=params, size=(1, 1))[0, 0]

    numbers = "vec4f(params.gain, params.center, 0)"
    assert pixel(numbers).tolist() == [1.5, 0.25, -2, 0]
    assert pixel(numbers, gain=20, center=(1, 2)).tolist() == [20, 1, 2, 0]
    np.testing.assert_allclose(pixel("params.tint"), [1, to_linear(128 / 255), 0, 64 / 255], 1e-6)
    np.testing.assert_allclose(pixel("params.tint", tint=(0, 0.5, 1)), [0, 0.214041, 1, 1], 1e-5)


@pytest.mark.parametrize("linear", [True, False])
def test_discarded_pixels_hold_the_clear_colour(executor, linear):
    shader = "fn main(f: Fragment) -> vec4f { if f.uv.x < 0.5 { discard; } return vec4f(1); }"
    got = render(shader=shader, size=(2, 1), clear_color="#33669980", linear=linear)
    assert got.tolist() == [[[0x33, 0x66, 0x99, 0x80], [255] * 4]]


def test_a_shader_may_redefine_a_prelude_name(executor):
    own = "fn linear_to_gamma(x: f32) -> f32 { return x / 2.0; }"
    got = render(shader=returning("vec4f(linear_to_gamma(0.5))", own), size=(1, 1))
    assert got[0, 0].tolist() == [137, 137, 137, 64]


MAIN = "fn main(frag: Fragment) -> vec4f {\n"


@pytest.mark.parametrize(
    ("shader", "line", "columns", "words"),
    [
        (MAIN + "  let x = 1.0;\n  return vec4f(nope);\n}", 3, [16], "nope"),
        ("\ufeff// é\r\n" + MAIN + "\u00a0 return nope;\r\n}", 3, [10], "nope"),
        (MAIN + "  let x = 1.0\n  return vec4f(x);\n}", 3, [3], ";"),
        (MAIN + "  let y = frag.uv + vec3f(1);\n  return vec4f(y.x);\n}", 2, [11, 19], "vec2<f32>"),
        (MAIN + "  if true {\n  return vec4f(1);\n}", 1, [34], "never closed"),
        (MAIN + "  return vec4f(1;\n}", 2, [15], "never closed"),
        ("\nfn main() -> vec4f { return vec4f(1); }", 2, [4], "fn main(frag: Fragment)"),
        ("", 1, [1], "no entry point"),
        ("\n  // @param gain one\n" + MAIN + "return vec4f(1); }", 2, [6], "@param gain 1.0"),
        ("\n// @param let 1 0 2\n" + MAIN + "return vec4f(params.x); }", 2, [4], ""),
    ],
)
def test_an_error_is_placed_in_the_users_text(executor, shader, line, columns, words):
    with pytest.raises(ShaderError, match=f"line {line}, column") as caught:
        render(shader=shader, size=(1, 1))
    assert caught.value.line == line
    assert caught.value.column in columns
    assert words in caught.value.message


def test_an_image_past_the_texture_limit_is_refused_by_name(executor):
    with pytest.raises(RenderError, match=r"Image B is 40000 x 1.*at most \d+ pixels a side"):
        render(np.zeros((1, 1)), np.zeros((1, 40000), "uint8"))
    with pytest.raises(RenderError, match="The output is 100000 x 100000"):
        render(size=(100_000, 100_000))
