"""The default object and mesh stages against NumPy, on both executors."""

import numpy as np
import pytest
from mesh_makers import FLAT, RECTANGLE, cell_centres, draw, sampled

from formulas import DTYPES, noise, to_linear
from mantis_diff import render

pytestmark = pytest.mark.usefixtures("executor")

GRIDS = [
    ((1, 1), (1, 1), (9, 7)),
    ((3, 7), (4, 2), (101, 67)),
    ((8, 8), (5, 5), (400, 200)),
    ((32, 32), (5, 5), (485, 331)),
]
# Scale picks what is shown, so that one pipeline serves.
MEMBERS = """fn fragmentMesh(in: FragmentIn) -> vec4f {
  if uni.scale == 0.0 { return in.p.color; }
  if uni.scale == 1.0 { return in.v.uv; }
  if uni.scale == 2.0 { return vec4f(in.v.normal, 1.0); }
  return in.v.position;
}"""


def image_of(size, seed=1):
    return noise(seed, "float32", (size[1], size[0], 4))


@pytest.mark.parametrize(("objects", "quads", "size"), GRIDS)
def test_quads_tile_the_picture(objects, quads, size):
    a = image_of(size)
    color, uv, normal, position = (
        draw(MEMBERS, a, scale=scale, object_grid=objects, mesh_grid=quads) for scale in range(4)
    )
    centres, is_inside = cell_centres(size, np.multiply(objects, quads))
    pixels = np.stack(np.indices(size[::-1])[::-1], axis=-1) + 0.5
    assert is_inside.mean() > 0.8
    np.testing.assert_array_equal(color[is_inside], sampled(a, centres)[is_inside])
    np.testing.assert_allclose(uv[..., :2] * size, pixels, atol=1 / 16)
    object_centres = cell_centres(size, np.array(objects))[0]
    np.testing.assert_allclose(uv[is_inside][:, 2:], object_centres[is_inside], atol=1e-5)
    np.testing.assert_allclose(normal, np.broadcast_to([0, 0, 1, 1], normal.shape), atol=1e-5)
    np.testing.assert_array_equal(position[..., :2], pixels)


def test_no_grid_leaves_a_crack():
    rng = np.random.default_rng(5)
    # Sizes that put edges on pixel centres, and where an adapter's rounding of a vertex turns.
    cases = [((32, 32), (5, 5), size) for size in [(80, 240), (85, 245), (165, 315)]]
    cases += [[tuple(rng.integers(1, n, 2)) for n in (13, 6, 200)] for _ in range(12)]
    for objects, quads, size in cases:
        covered = draw(MEMBERS, scale=0, object_grid=objects, mesh_grid=quads, size=size)
        assert (covered == 1).all(), (objects, quads, size)


def test_the_default_payload_is_as_documented():
    shader = f"""{FLAT}{RECTANGLE}
    fn meshStage(lid: u32, tid: u32) {{
      if lid > 0u {{ return; }}
      let last = payload.vertices[5];
      let joint = payload.vertices[0].position.xy + payload.size;
      let sameJoint = payload.vertices[4].position.xy - payload.size;
      var shown = array(
        last.position, last.normal, vec4f(last.uv, payload.uv),
        vec4f(payload.size, f32(payload.vertexCount), f32(payload.primitiveCount)),
        payload.transform * vec4f(1, 2, 3, 4), vec4f(vec2f(joint == sameJoint), f32(tid), 0.0),
      );
      for (var i = 0u; i < 6u; i++) {{
        rectangle(i, vec2f(f32(i) / 3.0 - 1.0, -1.0), vec2f(1.0), 0.0, shown[i]);
      }}
      set_primitive_count(12u);
    }}"""
    # The last object drawn is the top right one, and its last quad the top right of 15 x 14.
    expected = [
        [1 - 1 / 15, 1 - 1 / 14, 0, 1],
        [0, 0, 1, 0],
        [1 - 0.5 / 15, 0.5 / 14, 1 - 0.5 / 5, 0.5 / 7],
        [1 / 15, 1 / 14, 6, 6],
        [1, 2, 3, 4],
        [1, 1, 0, 0],
    ]
    shown = draw(shader, object_grid=(5, 7), mesh_grid=(3, 2), size=(6, 1))
    np.testing.assert_allclose(shown[0], expected, atol=1e-6)


def test_the_default_mesh_stage_follows_a_custom_payload():
    shader = f"""{FLAT}
    fn objectStage(positionInGrid: vec3u) {{
      if positionInGrid.y > 0u {{ return; }}
      payload.vertices[0] = Vertex(vec4f(0, 0, 0, 1), vec4f(), vec2f(0.75, 0.25));
      payload.size = vec2f(0.5, 0.25);
      payload.transform = mat4x4f(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0.5, -0.75, 0, 1);
      payload.vertexCount = 1u;
      payload.primitiveCount = 1u;
      set_threadgroups_per_grid(vec3u(1u));
    }}"""
    a = image_of((2, 2))
    expected = np.zeros((8, 8, 4))
    expected[6:, 4:] = a[0, 1]
    np.testing.assert_array_equal(draw(shader, a, size=(8, 8), object_grid=(1, 2)), expected)


@pytest.mark.parametrize(
    "structs",
    [
        """struct V { extra: array<bool, 3>, uv: vec2f, @builtin(position) clip: vec4f }
        alias VertexOut = V;
        struct PrimOut { id: i32, color: vec3<f32> }
        struct FragmentIn { p: PrimOut, v: V }""",
        """const MaxVertexCount: u32 = (1u << 3u) - 2;
        struct Vertex { weight: f32, position: vec2f }
        struct MeshPayload { vertices: array<Vertex, MaxVertexCount> }""",
    ],
    ids=["outputs", "payload"],
)
def test_the_defaults_fill_redefined_structs(structs):
    shader = f"""{structs}
    fn fragmentMesh(in: FragmentIn) -> vec4f {{ return vec4f(in.p.color.rgb, in.v.uv.y); }}"""
    a = image_of((18, 12))
    shown = draw(shader, a, object_grid=(2, 2), mesh_grid=(3, 2))
    expected = sampled(a, cell_centres((18, 12), np.array([6, 4]))[0])
    np.testing.assert_array_equal(shown[..., :3], expected[..., :3])
    np.testing.assert_allclose(shown[:, 0, 3], (np.arange(12) + 0.5) / 12, atol=1e-5)


@pytest.mark.parametrize("dtype", DTYPES)
def test_a_quad_a_pixel_gives_a_back(dtype):
    a = noise(2, dtype, (10, 15, 4))
    np.testing.assert_array_equal(render(a, shader=MEMBERS, scale=0, object_grid=(3, 2)), a)


def test_mesh_diff_compares_each_pixel_with_its_quad():
    a = noise(3, "uint8", (120, 200, 3))
    light = to_linear(a / 255)
    expected = 2 * np.abs(light - sampled(light, cell_centres((200, 120), np.array([40, 40]))[0]))
    shown = render(a, preset="mesh-diff", scale=2, dtype="float32")
    np.testing.assert_allclose(shown[..., :3], expected, atol=1e-4)
    assert (shown[..., 3] == 1).all()


def test_mesh_mosaic_shows_tiles_in_grout():
    a = image_of((60, 45))
    grid = {"object_grid": (2, 1), "mesh_grid": (2, 3)}
    params = {"gap": 0.3, "grout": "#ff0000"}
    shown = render(a, preset="mesh-mosaic", params=params, **grid)
    np.testing.assert_allclose(shown[7::15, 7::15], a[7::15, 7::15], atol=1e-6)
    np.testing.assert_allclose(
        shown[::15, ::15, :3], np.broadcast_to([1, 0, 0], (3, 4, 3)), atol=1e-6
    )


def test_mesh_cubes_are_lit_turn_and_need_no_depth_test():
    a = np.zeros((64, 128, 3), "float32")
    a[:, :64, 0] = a[:, 64:, 2] = 0.5
    settings = {"preset": "mesh-cubes", "object_grid": (2, 1), "params": {"gloss": 0, "size": 0.55}}
    flat, solid = (render(a, is_3d=is_3d, **settings) for is_3d in (False, True))
    np.testing.assert_array_equal(flat, solid)
    is_cube = flat[..., 3] == 1
    assert is_cube[16::32, 16::32].all()
    assert not is_cube[::32, ::32].any()
    np.testing.assert_array_equal(flat[is_cube][:, :3] > 0, a[is_cube] > 0)
    assert np.ptp(flat[:32, :32, 0][is_cube[:32, :32]]) > 0.3
    assert (render(a, time=0.5, **settings)[..., 3] != flat[..., 3]).any()
