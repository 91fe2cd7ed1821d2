"""Entry points that spell out their parameters and attributes, as in a Metal app."""

import numpy as np
import pytest

from formulas import noise
from mantis_diff import render

A, B = noise(0, "float32", (4, 6, 4)), noise(1, "float32", (4, 6, 4))
Y, X = np.indices((4, 6))[..., None] + 0.5

WHOLE_APP = """#include <metal_stdlib>
using namespace metal;
// @param gain 3
typedef enum { SlotBase = 4, SlotOver = 7 } Slot;
struct Rasterized { float4 clipPosition [[position]]; half3 color; float2 textureCoordinate; };
struct Frame { float2 resolution; float time; float gain; };

vertex Rasterized place(uint id [[vertex_id]], device const Rasterized *all [[buffer(0)]]) {
  return *(all + id);
}

fragment float4 blend(Rasterized in [[stage_in]],
                      texture2d<half> base [[texture(SlotBase)]],
                      texture2d<half, access::sample> over [[texture(SlotOver)]],
                      constant Frame *frame [[buffer(0)]]) {
  constexpr sampler nearest(mag_filter::nearest);
  in.color *= frame->gain;
  float2 uv = in.textureCoordinate;
  float4 d = float4(over.sample(nearest, uv) - base.sample(nearest, uv));
  return d * in.color.g + in.clipPosition.x / frame->resolution.x + frame->time;
}

fragment half4 row(float4 place [[position]], constant float &scale [[buffer(1)]]) {
  return place.y * scale;
}"""


@pytest.mark.parametrize(
    ("shader", "expected"),
    [
        (WHOLE_APP, (B - A) * 3 + X / 6 + 0.5),
        ("// @entry row\n" + WHOLE_APP, Y * 2),
        (
            """fragment half4 main(VertexInOut frag [[stage_in]],
                texture2d<float> texA [[texture(0)]],
                texture2d<float> texB [[texture(1)]], sampler sam [[sampler(0)]],
                constant Uniforms &uni [[buffer(0)]]) {
              return half4(uni.scale * texA.sample(sam, frag.uv) - texB.sample(sam, frag.uv));
            }""",
            2 * A - B,
        ),
        (
            """[[fragment]] float4 second(const VertexInOut v [[stage_in]],
                texture2d<float> image [[texture(1)]], constant Uniforms *u [[buffer(0)]]) {
              return image.read(uint2(v.position.xy)) * u->scale;
            }""",
            2 * B,
        ),
    ],
    ids=["app", "entry", "main", "slot"],
)
def test_a_fragment_function_gets_what_it_asks_for(executor, shader, expected):
    got = render(A, B, shader=shader, scale=2, time=0.5, dtype="float32")
    np.testing.assert_allclose(got, np.broadcast_to(expected, got.shape), atol=1e-5)


def test_the_mesh_stages_get_what_they_ask_for(executor):
    shader = """struct VertexOut { float4 position [[position]]; float size [[point_size]]; };
    struct PrimOut { float shade; };
    using TriangleMeshType = mesh<VertexOut, PrimOut, 2, 2, topology::point>;
    [[object]] void spread(object_data MeshPayload &out [[payload]], mesh_grid_properties grid,
                           uint2 cell [[threadgroup_position_in_grid]]) {
      out.uv.x = cell.x;
      grid.set_threadgroups_per_grid(uint3(2, 1, 1));
    }
    [[mesh]] void dots(TriangleMeshType to, const object_data MeshPayload &given [[payload]],
                       uint lane [[thread_index_in_threadgroup]],
                       uint3 group [[threadgroup_position_in_grid]]) {
      if (lane >= 2) return;
      float place = given.uv.x * 4 + group.x * 2 + lane;
      to.set_vertex(lane, {float4((place + 0.5) / 4 - 1, 0, 0, 1), 1});
      to.set_index(lane, lane);
      to.set_primitive(lane, {place + 1});
      to.set_primitive_count(2);
    }
    fragment float4 shade(FragmentIn point [[stage_in]]) { return point.p.shade; }"""
    got = render(shader=shader, size=(8, 1), object_grid=(2, 1), dtype="float32")
    assert got[0, :, 0].tolist() == list(range(1, 9))
