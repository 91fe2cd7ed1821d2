"""SwiftUI's shader functions, against NumPy on both executors."""

import re
from pathlib import Path

import numpy as np
import pytest
from scipy.ndimage import map_coordinates
from traitlets import TraitError

from formulas import P3_TO_SRGB, noise, on_color, to_linear, to_srgb, unit
from mantis_diff import Image, MantisDiff, ShaderError, render

FILES = {path.stem: path.read_text() for path in Path(__file__).parent.glob("swiftui/*.metal")}
EFFECTS = {
    name: f"// @entry {name}\n{text}"
    for text in FILES.values()
    for name in re.findall(r"stitchable ?\]\]\s+\w+ (\w+)", text)
}
A, B = noise(0, "uint8", (24, 32, 4)), noise(1, "uint8", (24, 32, 4))
A[0, :4, 3] = 0
Y, X = np.indices(A.shape[:2]) + 0.5


def premultiplied(color):
    return on_color(lambda rgb: rgb * color[..., 3:], color)


LAYER = premultiplied(unit(A))


def sample(x, y):
    planes = LAYER.transpose(2, 0, 1)
    place = [y - 0.5, x - 0.5]
    return np.dstack([map_coordinates(p, place, order=1, mode="grid-constant") for p in planes])


def run(shader, a=A, **settings):
    """What the function returned: the capture, encoded and premultiplied again."""
    light = render(a, B, shader=shader, dtype="float32", **settings)
    return premultiplied(on_color(to_srgb, light))


def returning(value, arguments="", before=""):
    return (
        f"{before}\n[[stitchable]] half4 f(float2 p, half4 color{arguments}) {{ return {value}; }}"
    )


def close(got, expected):
    np.testing.assert_allclose(got, np.broadcast_to(expected, got.shape), atol=1e-4)


def test_a_colour_effect_gets_premultiplied_srgb(executor):
    shadows, highlights = np.array([0, 0.1, 0.25, 0.5]), np.array([1, 0.8, 0.2, 1])
    tone = unit(A)[..., :3] @ [[0.2126], [0.7152], [0.0722]]
    got = run(FILES["colors"], params={"shadows": (0, 0.2, 0.5, 0.5), "highlights": "#ffcc33"})
    close(got, (shadows + (highlights - shadows) * tone) * LAYER[..., 3:])


def test_a_layer_is_bilinear_and_transparent_outside(executor):
    got = run(EFFECTS["blinds"], params={"progress": 0.3})
    way = 1 - 2 * (Y // 4 % 2)
    close(got, sample(X + way * 0.3 * 32, Y) * 0.91)
    assert not got[0, -9:].any()


def test_a_distortion_moves_the_picture(executor):
    got = run(FILES["distortions"], time=0.5, params={"speed": 2, "smoothing": 5, "strength": 3.5})
    close(got, sample(X, Y + np.sin(1 + X / 5) * 3.5))


def test_touch_is_in_pixels(executor):
    got = run(EFFECTS["magnifier"], touch=(0.25, 0.5), params={"maxDistance": 0.05})
    zoom = np.where(((X - 8) / 32) ** 2 + ((Y - 12) / 24) ** 2 < 0.05, 0.5, 1)
    close(got, sample(8 + (X - 8) * zoom, 12 + (Y - 12) * zoom))


@pytest.mark.parametrize(
    ("value", "arguments", "expected"),
    [
        (
            "half4(size.x, size.y, time, 100) / 100",
            ", float time, float2 size",
            [0.32, 0.24, 0.02, 1],
        ),
        ("half4(bounds.zwx / 100, 1 + bounds.y)", ", float4 bounds", [0.32, 0.24, 0, 1]),
        ("image.read(uint2(p))", ", texture2d<half> image", premultiplied(unit(B))),
        ("half4(k, v, 1)", ", float k = 0.25, float2 v = {0.5, 1.0 / 8}", [0.25, 0.5, 0.125, 1]),
        ("tint", ", half4 tint = half4(0.1h, 0.2h, 0.4h, 0.5h)", [0.1, 0.2, 0.4, 0.5]),
        ("half4(v)", ", float4 v = float4(0.1, 0.2, 0.4, 0.5)", [0.1, 0.2, 0.4, 0.5]),
        (
            "half4(filter, uni, from, 1)",
            ", float filter = 1, int uni = 0, bool from = true",
            [1, 0, 1, 1],
        ),
        ("half4(k, 0, 0, 1)", ", float k = smoothstep(0.0, 1.0, 0.5)", [0.5, 0, 0, 1]),
    ],
)
def test_arguments_are_bound_by_custom_or_take_their_defaults(executor, value, arguments, expected):
    close(run(returning(value, arguments), time=2), expected)


def test_a_param_line_beats_the_default_and_the_custom(executor):
    lines = "// @param time 0.75\n// @param k 0.5\n// @param v vec3(2, 0, -1)"
    shader = returning(
        "half4(time, k, v.x + v.z, 1)", ", float time, float3 v, float k = 0.1", lines
    )
    close(run(shader, time=2), [0.75, 0.5, 1, 1])
    close(run(shader, params={"v": (1, 0, -0.75)}), [0.75, 0.5, 0.25, 1])


def test_other_colour_spaces_and_premultiplied_files_are_converted(executor, tmp_path):
    import OpenEXR

    squared = returning("half4(color.rgb * abs(color.rgb), color.a)")
    straight = noise(2, "float32", (4, 4, 4)) * 0.9 + 0.1
    alpha = straight[..., 3:]

    def effect(light):
        return to_linear(to_srgb(light) * abs(to_srgb(light)) * alpha)

    path = str(tmp_path / "a.exr")
    OpenEXR.File({"type": OpenEXR.scanlineimage}, {"RGBA": premultiplied(straight)}).write(path)
    got = render(path, shader=squared, dtype="float32")
    close(got[..., :3], effect(straight[..., :3]) * alpha)

    got = render(Image(straight, color_space="display-p3"), shader=squared, dtype="float32")
    light = effect(to_linear(straight[..., :3]) @ P3_TO_SRGB.T)
    close(got[..., :3], to_srgb(light @ np.linalg.inv(P3_TO_SRGB).T))


@pytest.mark.parametrize("linear", [True, False])
def test_an_effect_that_changes_nothing_gives_a_back(executor, linear):
    got = render(A, shader="[[stitchable]] float2 same(float2 p) { return p; }", linear=linear)
    np.testing.assert_array_equal(got, A * (A[..., 3:] > 0))


@pytest.mark.parametrize("name", EFFECTS)
def test_every_effect_shows_something_with_no_value_given(executor, name):
    y, x = np.mgrid[:72, :96]
    a = np.dstack([x * 2 + 40, y * 3, (x // 6 + y // 6) % 2 * 200]).astype(np.uint8)
    got = render(a, shader=EFFECTS[name]).astype(int)
    changed = abs(got[..., :3] - a).max(axis=2) > 8
    assert changed.mean() > 0.1
    assert got[..., 3].mean() > 64
    assert got[..., :3].std(axis=(0, 1)).max() > 10


def test_arguments_are_parameters_like_any_other():
    widget = MantisDiff(A, shader=EFFECTS["blinds"], params={"slats": 3})
    with pytest.raises(TraitError, match="it declares: progress, slats"):
        widget.params["size"] = 1
    widget.shader += "\n// An edit keeps the value."
    assert widget.params == {"slats": 3}
    widget.close()


@pytest.mark.parametrize(
    ("shader", "line", "words"),
    [
        ("\n// @entry nope\n" + FILES["distortions"], 2, "flag, heat, twirl"),
        ("\n[[stitchable]] float f(float2 p) { return 1; }", 2, "float2 f(float2 position, ...)"),
        (returning("color", ",\ndevice const float *values, int count"), 3, "take floats"),
        (returning("color", ", float2 at", "// @param at 1"), 1, "@param at vec2(1, 1)"),
        (returning("\nnope"), 3, "unknown name 'nope'"),
    ],
    ids=["entry", "form", "array", "kind", "name"],
)
def test_an_error_names_its_line_and_the_remedy(shader, line, words):
    with pytest.raises(ShaderError, match=re.escape(words)) as caught:
        render(A, shader=shader)
    assert caught.value.line == line
