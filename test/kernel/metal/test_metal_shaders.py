"""Whole shaders: against their WGSL twins, against NumPy, and one compiler against the other."""

from pathlib import Path

import numpy as np
import pytest

from mantis_diff import Image, MantisDiff, ShaderError, render
from mantis_diff.rendering.renderer import renderer

HERE = Path(__file__).parent
DEMOS = sorted((HERE / "demos").glob("*.metal"))
A, B = np.random.default_rng(6).integers(0, 256, (2, 24, 32, 4), np.uint8)

TWINS = {
    "pass-through": "fragment half4 main() { return half4(texA.sample(sam, frag.uv)); }",
    "rgb-diff": """fragment half4 main() {
        float4 a = texA.sample(sam, frag.uv), b = texB.sample(sam, frag.uv);
        return half4(half3(uni.scale * abs(a - b).rgb), 1);
    }""",
    "outside-srgb": """fragment float4 main() {
        float4 colour = texA.sample(sam, frag.uv);
        float3 narrow = p3_to_srgb(colour.rgb);
        if (all(narrow >= -1e-4 && narrow <= 1 + 1e-4)) colour.a = 0;
        return colour;
    }""",
}


@pytest.mark.parametrize("preset", TWINS)
def test_metal_matches_the_preset(executor, preset):
    # Primaries, greys and mid tones: none lies on the edge of sRGB.
    a = Image(np.array([0, 100, 140, 255], np.uint8)[A % 4], color_space="display-p3")
    ours = render(a, B, shader=TWINS[preset], scale=2)
    np.testing.assert_array_equal(ours, render(a, B, preset=preset, scale=2))
    assert len(np.unique(ours)) > 2


def test_three_stage_cubes_match_their_twin(executor):
    settings = {"size": (96, 96), "object_grid": (3, 2), "is_3d": True, "time": 0.7}
    ours = render(A, B, shader=(HERE / "demos" / "cubes.metal").read_text(), **settings)
    twin = render(A, B, shader=(HERE / "cubes.wgsl").read_text(), **settings)
    assert 0.3 < (twin[..., 3] == 255).mean() < 0.9
    assert (np.abs(ours.astype(int) - twin) > 1).mean() < 0.002


@pytest.mark.parametrize("path", DEMOS, ids=lambda path: path.stem)
def test_a_demo_looks_the_same_under_both_compilers(path, run_in_chromium, monkeypatch):
    y, x = np.mgrid[0:48, 0:64]
    a = np.dstack([x * 4, y * 5, (x // 8 + y // 8) % 2 * 200]).astype(np.uint8)

    def draw():
        pixels = render(a, None, shader=path.read_text(), time=1.0, dtype="float32")[..., :3]
        assert np.isfinite(pixels).all()
        # Chaotic shaders differ pixel by pixel with the last bit of a sine, but not block by block.
        return pixels.clip(0, 1).reshape(12, 4, 16, 4, 3).mean(axis=(1, 3))

    first = draw()
    monkeypatch.setattr(renderer, "run", run_in_chromium)
    assert np.abs(draw() - first).mean() < 0.1 * first.std()
    assert first.std(axis=(0, 1)).min() > 0.03


def braces(values):
    return str(values.tolist()).replace("[", "{").replace("]", "}").lower()


def test_long_arrays_are_indexed_at_run_time(executor):
    rng = np.random.default_rng(1)
    points, flags = rng.integers(-99, 99, (2000, 3)) / 4, rng.random((20, 100)) < 0.5
    levels = rng.integers(-128, 128, 2000)
    records = ",".join(f"{{{i}, {{{i}, 1, 2}}, {i}.5, float2x2({i})}}" for i in range(20))
    shader = f"""constant float3 points[] = {braces(points)};
    constant bool flags[20][100] = {braces(flags)};
    struct Record {{ short id; uint3 cell; float weight; float2x2 scale; }};
    constant Record records[] = {{{records}}};
    float sum(constant Record& r) {{ return r.id + r.cell.x * r.cell.z + r.weight + r.scale[1].y; }}
    fragment float4 main() {{
      char levels[] = {braces(levels)};
      int i = frag.position.x;
      if (frag.position.y < 1) return float4(points[i], levels[i]);
      return float4(flags[i / 100][i % 100], sum(records[i % 20]), 0, 0);
    }}"""
    top, bottom = render(None, None, shader=shader, size=(2000, 2), dtype="float32")
    np.testing.assert_array_equal(top, np.column_stack([points, levels]))
    np.testing.assert_array_equal(bottom[:, 0], flags.ravel())
    np.testing.assert_array_equal(bottom[:, 1], np.arange(2000) % 20 * 5 + 0.5)


def test_the_shown_wgsl_draws_the_same_picture(executor):
    shader = f"""constant int ramp[] = {braces(np.arange(64) * 3)};
    fragment half4 main() {{ return ramp[int(frag.position.x)] / 255.0; }}"""
    widget = MantisDiff(shader=shader)
    pixels = render(None, None, shader=widget.wgsl, size=(64, 1), dtype="float32")
    widget.close()
    np.testing.assert_allclose(pixels[0, :, 0], np.arange(64) * 3 / 255, atol=1e-6)


def test_derivatives_discard_and_parameters(executor):
    shader = """// @param gain 2 0 8
    fragment float4 main() {
      float2 p = frag.position.xy * params.gain;
      if (p.x > 16) discard_fragment();
      for (int i = 0; i < p.y; i++)
        if (p.y > 8) return float4(dfdx(3 * p.x), dfdy(p), fwidth(p.x - p.y));
      return 1;
    }"""
    pixels = render(None, None, shader=shader, size=(12, 8), dtype="float32")
    assert (pixels[:4, :8] == 1).all()
    assert (pixels[4:, :8] == [6, 0, 2, 4]).all()
    assert (pixels[:, 8:] == 0).all()


def four_points(stages):
    """The shades of a row of four points, which the mesh stage draws with `put(output, i, ...)`."""
    shader = f"""struct VertexOut {{ float4 position [[position]]; float size [[point_size]]; }};
    struct PrimOut {{ float shade; bool hidden [[primitive_culled]]; }};
    using TriangleMeshType = mesh<VertexOut, PrimOut, 4, 4, topology::point>;
    void put(TriangleMeshType output, uint i, float shade, bool hidden = false) {{
      output.set_vertex(i, {{float4(i / 2.0 - 0.75, 0, 0, 1), 2}});
      output.set_index(i, i);
      output.set_primitive(i, {{shade, hidden}});
      output.set_primitive_count(4);
    }}
    {stages}
    fragment float4 fragmentMesh() {{ return in.p.shade; }}"""
    pixels = render(None, None, shader=shader, size=(8, 2), object_grid=(1, 1), dtype="float32")
    shades = pixels[0, ::2, 0]
    assert (pixels[..., 0] == shades.repeat(2)).all()
    return shades.tolist()


def test_threads_that_have_returned_hold_no_barrier_up(executor):
    stages = """void meshStage() {
      threadgroup float sums[4];
      if (lid >= 4) return;
      sums[lid % 4] = lid + 1;
      for (uint reach = 1; reach < 4; reach *= 2) {
        threadgroup_barrier(mem_flags::mem_threadgroup);
        float earlier = lid >= reach ? sums[lid - reach] : 0;
        simdgroup_barrier(mem_flags::mem_threadgroup);
        sums[lid % 4] += earlier;
      }
      put(output, lid % 4, sums[lid % 4]);
    }"""
    assert four_points(stages) == [1, 3, 6, 10]


def test_a_culled_primitive_is_not_drawn(executor):
    stages = """void meshStage() {
      if (lid < 4) { threadgroup_barrier(mem_flags::mem_none); put(output, lid, 7, lid == 2); }
    }"""
    assert four_points(stages) == [7, 7, 0, 7]


def test_the_payload_is_copied_and_passed_by_value(executor):
    stages = """void objectStage() {
      MeshPayload made;
      for (int i = 0; i < 4 * uni.scale; i++) made.vertices[i].uv.x += i * i + 1;
      payload = made;
      props.set_threadgroups_per_grid(uint3(1));
    }
    void draw(TriangleMeshType to, MeshPayload p, uint i) { put(to, i, p.vertices[i].uv.x); }
    void meshStage() {
      MeshPayload copy = payload;
      if (tid == 0 && lid < 4) draw(output, copy, lid);
    }"""
    assert four_points(stages) == [1, 2, 5, 10]


def test_an_error_of_the_wgsl_compiler_is_placed_in_the_metal(executor):
    shader = (
        "fragment float4 fragmentMesh() { return 1; }\nvoid meshStage() {\n  discard_fragment();\n}"
    )
    with pytest.raises(ShaderError, match="discard_fragment") as raised:
        render(A, B, shader=shader)
    assert raised.value.line == 3


@pytest.mark.parametrize(
    ("opening", "closing"),
    [
        ("(", ")"),
        ("-", ""),
        ("sin(", ")"),
        ("x > 0 ? 1 : ", ""),
        ("SAME(", ")"),
        ("float(1 + ", ")"),
    ],
)
def test_deep_nesting_fits_the_kernels_stack(opening, closing):
    def shader(depth):
        inner = f"{opening} " * depth + "x" + closing * depth
        return (
            f"#define SAME(a) a\nfragment half4 main() {{ float x = uni.scale; return {inner}; }}"
        )

    assert render(A, B, shader=shader(30)).shape == A.shape
    with pytest.raises(ShaderError, match="nesting is too deep"):
        render(A, B, shader=shader(150))
