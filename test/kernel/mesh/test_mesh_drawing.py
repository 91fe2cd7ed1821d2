"""Order, limits, topologies and the mesh settings, on both executors."""

import numpy as np
import pytest
from mesh_makers import FLAT, RECTANGLE, draw

from formulas import noise
from mantis_diff import RenderError, ShaderError, render

pytestmark = pytest.mark.usefixtures("executor")

RED, GREEN, BLUE, NOTHING = [1, 0, 0, 1], [0, 1, 0, 1], [0, 0, 1, 1], [0, 0, 0, 0]

# The group with number n of all covers the pixels from n on, in reading order from the bottom, in
# its own colour. If each is drawn after the one before, pixel n keeps the colour of group n.
STAIRS = f"""{FLAT}{RECTANGLE}
// @param groups vec2(1, 1)
// @param allowed 1
struct MeshPayload {{ object: u32 }}
fn objectStage(cell: vec3u) {{
  payload.object = cell.y * uni.gridSize.x + cell.x;
  set_threadgroups_per_grid(vec3u(vec2u(params.groups), 1u));
}}
fn meshStage(lid: u32, tid: u32) {{
  if lid > 1u {{ return; }}
  let n = payload.object * u32(params.allowed) + tid;
  let width = u32(uni.resolution.x);
  let low = vec2f(f32(n % width), f32(n / width)) * uni.pixelSize * 2.0 - 1.0;
  let color = vec4f(f32(payload.object), f32(tid), f32(lid), 1.0);
  rectangle(lid, low, low + vec2f(16.0, 4.0) * uni.pixelSize, 0.0, color);
  set_primitive_count(4u);
}}"""


@pytest.mark.parametrize(
    ("objects", "groups", "allowed"),
    [
        ((3, 2), (2, 3), 6),
        ((1, 1), (4e9, 4e9), 1024),
        ((8, 8), (300, 1), 256),
        ((32, 32), (5, 5), 25),
    ],
)
def test_primitives_draw_in_order_up_to_the_limit(objects, groups, allowed):
    count = objects[0] * objects[1]
    params = {"groups": groups, "allowed": allowed}
    shown = draw(STAIRS, object_grid=objects, params=params, size=(allowed, count + 2))
    rows = shown[::-1]
    object_, group = np.indices((count, allowed))
    np.testing.assert_array_equal(rows[:count, :, :2], np.stack([object_, group], axis=-1))
    assert (rows[:count, :, 2:] == 1).all()
    assert not rows[count + 1].any(), "a group past the limit was drawn"


def test_depth_and_samples_last_from_batch_to_batch():
    params = {"groups": (64, 1), "allowed": 64}
    settings = {"object_grid": (8, 8), "params": params, "size": (64, 64)}
    rows = draw(STAIRS, is_3d=True, antialias=True, **settings)[::-1]
    # At one depth, the first to cover a pixel keeps it: a row lower, and 7 to the left.
    object_, group = np.indices((64, 64))
    expected = np.stack([object_ - 1, group - 7, 0 * group], axis=-1).clip(0)
    np.testing.assert_array_equal(rows[..., :3], expected)


def test_objects_launch_their_own_counts():
    shader = STAIRS.replace("vec2u(params.groups)", "payload.object % 3u, 1u").replace(
        "vec2f(16.0, 4.0)", "2.0"
    )
    rows = draw(shader, object_grid=(7, 1), params={"allowed": 2}, size=(2, 7))[::-1]
    np.testing.assert_array_equal(rows[..., 3], np.arange(7)[:, None] % 3 > np.arange(2))


LAYERS = f"""{FLAT}{RECTANGLE}
fn meshStage(lid: u32, tid: u32) {{
  if lid > 0u {{ return; }}
  rectangle(0u, vec2f(-0.9, -0.9), vec2f(-0.1, 0.9), 0.2, vec4f(1, 0, 0, 1));
  rectangle(1u, vec2f(-0.5, -0.9), vec2f(0.3, 0.9), 0.6, vec4f(0, 1, 0, 1));
  rectangle(2u, vec2f(0.9, -0.9), vec2f(0.5, 0.9), 0.1, vec4f(0, 0, 1, 1));
  set_primitive_count(6u);
}}"""


@pytest.mark.parametrize("antialias", [False, True])
def test_is_3d_culls_back_faces_and_tests_depth(antialias):
    flat, solid = (
        draw(LAYERS, size=(20, 20), is_3d=is_3d, antialias=antialias)[10, [2, 7, 11, 14, 17]]
        for is_3d in (False, True)
    )
    np.testing.assert_array_equal(flat, [RED, GREEN, GREEN, NOTHING, BLUE])
    np.testing.assert_array_equal(solid, [RED, RED, GREEN, NOTHING, NOTHING])


def test_wireframe_draws_edges_and_is_culled_too():
    flat, solid = (draw(LAYERS, size=(50, 50), wireframe=True, is_3d=on) for on in (False, True))
    red = flat[..., 0] == 1
    assert red[5:45, 2].all()
    assert red[2, 4:11].all()
    assert red[40, 4:10].sum() == 1, "the diagonal"
    assert not flat[5:20, 4:11].any()
    assert flat[5:45, 47, 2].all()
    assert solid[5:45, 2, 0].all()
    assert not solid[..., 2].any()


def test_antialias_gives_edges_their_coverage():
    # Each edge halves a pixel.
    hard, soft = (draw(LAYERS, size=(10, 20), antialias=on)[10, :, 3] for on in (False, True))
    assert set(hard) == {0, 1}
    np.testing.assert_array_equal(soft, [0.5, 1, 1, 1, 1, 1, 0.5, 0.5, 1, 0.5])


def test_antialias_names_its_limit():
    with pytest.raises(RenderError, match="antialias works up to 67 megapixels"):
        draw(LAYERS, size=(8192, 8192), antialias=True)


@pytest.mark.parametrize("antialias", [False, True])
def test_the_clear_colour_shows_where_a_fragment_is_discarded(antialias):
    shader = """// @param edge 0
    fn fragmentMesh(in: FragmentIn) -> vec4f {
      if in.v.position.x < params.edge { discard; }
      return textureSample(texB, sam, in.v.uv.xy);
    }"""
    a, b = noise(1, "uint8"), noise(2, "uint8")
    settings = {"params": {"edge": 4}, "clear_color": "#33669980", "antialias": antialias}
    shown = render(a, b, shader=shader, object_grid=(1, 1), mesh_grid=(1, 1), **settings)
    b[:, :4] = [0x33, 0x66, 0x99, 0x80]
    np.testing.assert_array_equal(shown, b)


def test_what_is_out_of_range_or_unset_is_harmless():
    shader = f"""{FLAT}{RECTANGLE}
    const MaxVertexCount = 8;
    const MaxPrimitiveCount = 4;
    fn meshStage(lid: u32, tid: u32) {{
      if lid > 0u {{ return; }}
      rectangle(0u, vec2f(-1.0), vec2f(0.0, 1.0), 0.0, vec4f(1, 0, 0, 1));
      if uni.scale > 0.0 {{ rectangle(1u, vec2f(0.0, -1.0), vec2f(1.0), 0.0, vec4f(0, 1, 0, 1)); }}
      rectangle(2u, vec2f(-1.0), vec2f(1.0), 0.0, vec4f(0, 0, 1, 1));
      rectangle(100000000u, vec2f(-1.0), vec2f(1.0), 0.0, vec4f(0, 0, 1, 1));
      set_index(11u, 0xffffffffu);
      set_primitive_count(0xffffffffu);
    }}"""
    both, after = (draw(shader, size=(8, 8), scale=scale) for scale in (1, 0))
    np.testing.assert_array_equal(both, [[RED] * 4 + [GREEN] * 4] * 8)
    np.testing.assert_array_equal(after, [[RED] * 4 + [NOTHING] * 4] * 8)


def test_workgroup_memory_starts_as_zeros():
    shader = f"""{FLAT}{RECTANGLE}
    struct MeshPayload {{ sum: f32, calls: atomic<i32> }}
    var<workgroup> threads: atomic<u32>;
    var<workgroup> sums: array<f32, 200>;
    fn objectStage(cell: vec3u) {{
      sums[7] += 2.0;
      payload.sum += sums[7];
      atomicAdd(&payload.calls, 1);
      set_threadgroups_per_grid(vec3u(9u, 1u, 1u));
    }}
    fn meshStage(lid: u32, tid: u32) {{
      atomicAdd(&threads, 1u);
      sums[lid + 72u] += 3.0;
      workgroupBarrier();
      if lid > 0u {{ return; }}
      let counts = vec2f(f32(atomicLoad(&payload.calls)), f32(atomicLoad(&threads)));
      rectangle(0u, vec2f(-1.0), vec2f(1.0), 0.0, vec4f(payload.sum, sums[199], counts));
      set_primitive_count(2u);
    }}"""
    assert draw(shader, size=(1, 1), object_grid=(8, 8)).tolist() == [[[2, 3, 1, 128]]]


def test_lines_join_their_vertices():
    shader = """const MeshTopology = Lines;
    struct VertexOut { position: vec4f, along: f32 }
    fn meshStage(lid: u32, tid: u32) {
      if lid > 1u { return; }
      set_vertex(lid, VertexOut(vec4f(f32(lid) * 2.0 - 1.0, 0.375, 0.5, 1.0), f32(lid)));
      set_index(lid, lid);
      set_primitive_count(1u);
    }
    fn fragmentMesh(in: FragmentIn) -> vec4f { return vec4f(in.v.along); }"""
    expected = np.zeros((8, 8))
    expected[2] = (np.arange(8) + 0.5) / 8
    np.testing.assert_allclose(draw(shader, size=(8, 8), is_3d=True)[..., 0], expected, atol=1e-3)


def test_points_are_squares_of_their_size():
    shader = f"""{FLAT}
    const MeshTopology = Points;
    struct VertexOut {{ position: vec4f, pointSize: f32 }}
    fn meshStage(lid: u32, tid: u32) {{
      if lid > 1u {{ return; }}
      let place = array(vec4f(-0.6875, 0.375, 0.0, 1.0), vec4f(1.0, -1.0, 0.0, 2.0))[lid];
      set_vertex(lid, VertexOut(place, f32(1u + 3u * lid)));
      set_primitive(lid, PrimOut(vec4f(f32(lid + 1u))));
      set_index(lid, lid);
      set_primitive_count(2u);
    }}"""
    expected = np.zeros((8, 16))
    expected[2, 2], expected[4:, 10:14] = 1, 2
    np.testing.assert_array_equal(draw(shader, size=(16, 8), is_3d=True)[..., 0], expected)


@pytest.mark.parametrize("topology", ["Lines", "Points"])
def test_the_default_mesh_stage_outlines_its_quad(topology):
    shader = f"""{FLAT}
    const MeshTopology = {topology};
    struct MeshPayload {{ vertices: array<Vertex, 1>, size: f32 }}
    fn objectStage(cell: vec3u) {{
      payload.vertices[0].position.w = 1.0;
      payload.size = 0.625;
      set_threadgroups_per_grid(vec3u(1u));
    }}"""
    expected = np.zeros((8, 8))
    expected[1:7:5, 1:7:5] = 1
    shown = draw(shader, size=(8, 8))[..., 3]
    if topology == "Lines":
        expected[1:7:5, 1:7] = expected[1:7, 1:7:5] = 1
        shown[1:7:5, 1:7:5] = 1  # Whether a line has its end pixels is up to the adapter.
    np.testing.assert_array_equal(shown, expected)


def test_every_kind_of_member_passes_through_the_stages():
    shader = """
    struct Inner { on: vec2<bool>, turn: mat2x3f, list: array<array<i32, 2>, 3> }
    struct MeshPayload { first: bool, many: array<Inner, 70 * 2>, last: u32 }
    struct VertexOut {
      @location(0) @interpolate(flat, first) held: f32,
      @builtin(position) @invariant clip: vec4f,
      @interpolate(linear) even: f32,
      deep: array<mat2x2f, 2>,
      inner: Inner,
    }
    alias PrimOut = Inner;
    struct FragmentIn { face: PrimOut, corner: VertexOut, held: f32 }
    var<workgroup> offset: f32;

    fn objectStage(cell: vec3u) {
      payload.first = true;
      payload.many[139].on.y = true;
      payload.many[139].turn[1].z = sampleA(vec2f()).r;
      payload.many[139].list[2][1] = -7;
      payload.last = 0xfffffffeu;
      set_threadgroups_per_grid(vec3u(1u, 1u, 1u));
    }
    fn meshStage(lid: u32, tid: u32) {
      if lid == 127u { offset = 10.0; }
      workgroupBarrier();
      if lid > 2u || !payload.first || payload.last != 0xfffffffeu { return; }
      var vertex: VertexOut;
      vertex.clip = array(vec4f(-1, -1, 0, 1), vec4f(6, -2, 0, 2), vec4f(-1, 3, 0, 1))[lid];
      vertex.held = offset + f32(lid);
      vertex.even = f32(lid == 1u);
      vertex.deep[1][1].x = vertex.even;
      vertex.inner.list[0][1] = 3 + i32(lid);
      set_vertex(lid, vertex);
      set_index(lid, lid);
      set_primitive(0u, payload.many[139]);
      set_primitive_count(1u);
    }
    fn fragmentMesh(in: FragmentIn) -> vec4f {
      let face = vec4f(vec2f(in.face.on), in.face.turn[1].z, f32(in.face.list[2][1]));
      let v = in.corner;
      let corner = vec4f(in.held, f32(v.inner.list[0][1]), v.even, v.deep[1][1].x);
      return select(face, corner, v.clip.y > 1.0);
    }"""
    shown = draw(shader, np.full((2, 4, 3), 0.25, "float32"))
    even = (np.arange(4) + 0.5) / 8
    np.testing.assert_array_equal(shown[0], [[0, 1, 0.25, -7]] * 4)
    np.testing.assert_array_equal(shown[1, :, :2], [[10, 3]] * 4)
    np.testing.assert_allclose(shown[1, :, 2:].T, [even, even / (2 - even)], atol=1e-4)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("fn meshStage(lid: u32) {}", r"Declare it as \"fn meshStage\(lid: u32, tid: u32\)\""),
        ("fn objectStage() {}", r"Declare it as \"fn objectStage\(positionInGrid: vec3u\)\""),
        ("fn meshStage(lid: u32, tid: u32) { set_vertex(lid, missing); }", "missing"),
        ("struct VertexOut { uv: vec2f }", "VertexOut needs a position in clip space"),
    ],
)
def test_an_error_is_placed_in_the_users_text(line, message):
    with pytest.raises(ShaderError, match=message) as caught:
        draw(f"{FLAT}\n\n{line}\nconst after = 1;", size=(1, 1))
    assert caught.value.line == 3
