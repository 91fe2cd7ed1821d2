"""Shaders that are only an expression, on both executors."""

import numpy as np
import pytest

from formulas import noise
from mantis_diff import MantisDiff, ShaderError, render

A, B = noise(0, "float32", (3, 5, 4)), noise(1, "float32", (3, 5, 4))
a, b = A[..., :3], B[..., :3]
U = (np.arange(5)[:, None] + 0.5) / 5


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("abs(a - b) * 4", abs(a - b) * 4),
        ("length(a - b);  // grey", np.linalg.norm(a - b, axis=2, keepdims=True)),
        ("a > b", a > b),
        ("a.g < b.g", (a < b)[..., 1:2]),
        ("1", 1),
        ("let d = b - a;\nlet a = a + 0.01;\n\nd * d\n  / a\n", (b - a) ** 2 / (a + 0.01)),
        ("// @param gain 3\nreturn a * params.gain * uni.scale * frag.uv.x;", a * 6 * U),
        (
            "const k = 2.0;\nvar sum = b;\nfn twice(c: vec3f) -> vec3f { return c * k; }\n"
            "for (var i = 0; i < 3; i++) { sum += a; }\ntwice(sum)",
            2 * (b + 3 * a),
        ),
    ],
)
def test_an_expression_gives_an_opaque_colour(executor, text, expected):
    got = render(A, B, shader=text, scale=2, dtype="float32")
    np.testing.assert_allclose(got[..., :3], np.broadcast_to(expected, a.shape), rtol=1e-5)
    assert (got[..., 3] == 1).all()


def test_an_expression_equals_the_preset_and_its_own_wgsl(executor):
    images = noise(0, "uint8"), noise(1, "uint8")
    widget = MantisDiff(*images, shader="// @param gain 4\nabs(a - b) * params.gain")
    expected = render(*images, preset="rgb-diff", scale=4)
    np.testing.assert_array_equal(widget.capture(), expected)
    np.testing.assert_array_equal(render(*images, shader=widget.wgsl), expected)
    widget.close()


@pytest.mark.parametrize(
    ("marked", "words"),
    [
        ("abs(a - §c) * 4", "c"),
        ("let d = a - b;\n  d * §nope", "nope"),
        ("let d = §nope; d", "nope"),
        ("let d = a; fn f() -> f32 { return §nope; } d * f()", "nope"),
        ("a +§", ""),
        ("abs§(a - b", "never closed"),
        ("let d = a - b§\nd * d", 'with ";"'),
        ("let d = a;\n §sampleA(frag.uv)", '".rgb"'),
        ("§frag.uv", "must give a vec3f"),
        ("(a - b) §** 2", "pow"),
        ("a - b  §# signed", '"//"'),
        ("§d = a - b\nd * d", "let d = "),
        ("§np.abs(a - b)", 'Remove "np."'),
        ("§let d = a - b;", "expression such as"),
        ("§fn mian(frag: Fragment) -> vec4f { return vec4f(1); }", "no entry point"),
    ],
)
def test_an_error_is_at_the_users_own_column(executor, marked, words):
    lines = marked.partition("§")[0].split("\n")
    with pytest.raises(ShaderError) as caught:
        render(shader=marked.replace("§", ""), size=(1, 1))
    assert (caught.value.line, caught.value.column) == (len(lines), len(lines[-1]) + 1)
    assert words in caught.value.message


@pytest.mark.parametrize("text", ["max(a - b, 0)", "abs(a - b) > 0.1", "pow(a, 2.2)"])
def test_a_number_in_place_of_a_vector_gets_the_remedy(executor, text):
    with pytest.raises(ShaderError, match=r'Write "vec3f\(0.5\)"'):
        render(shader=text, size=(1, 1))
