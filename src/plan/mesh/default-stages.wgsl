// The default object and mesh stages, which use the structs below. The planner declares
// mantis_read_*, mantis_write_* and mantis_make_*, which copy to and from a shader's own structs.

struct mantis_Object { transform: mat4x4f, uv: vec2f, size: vec2f, primitiveCount: u32, vertexCount: u32 }
struct mantis_Quad { position: vec4f, normal: vec4f, uv: vec2f }
struct mantis_Corner { position: vec4f, normal: vec4f, uv: vec4f, pointSize: f32 }
struct mantis_Face { color: vec4f }

fn mantis_quad_grid() -> vec2f { return vec2f(uni.gridSize.xy * uni.gridSize.zw); }

// A cell's centre. Rows count from the bottom, and uv from the top.
fn mantis_uv_of(cell: vec2f, grid: vec2f) -> vec2f {
  return vec2f(cell.x + 0.5, grid.y - cell.y - 0.5) / grid;
}

fn mantis_object_in(cell: vec2u) -> mantis_Object {
  let identity = mat4x4f(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1);
  let uv = mantis_uv_of(vec2f(cell), vec2f(uni.gridSize.xy));
  // Multiples of 2^-24 make centre + size exactly the neighbour's centre - size, so no gaps show.
  let size = round(0x1p24f / mantis_quad_grid()) * 0x1p-24f;
  let count = min(uni.gridSize.z * uni.gridSize.w, mantis_QUADS);
  return mantis_Object(identity, uv, size, count, count);
}

fn mantis_default_object(cell: vec3u) {
  let object = mantis_object_in(cell.xy);
  mantis_write_object(object);
  let grid = mantis_quad_grid();
  for (var i = 0u; i < object.vertexCount; i++) {
    let place = vec2f(cell.xy * uni.gridSize.zw + vec2u(i % uni.gridSize.z, i / uni.gridSize.z));
    let centre = vec4f((2.0 * place + 1.0 - grid) * object.size, 0.0, 1.0);
    mantis_write_quad(i, mantis_Quad(centre, vec4f(0.0, 0.0, 1.0, 0.0), mantis_uv_of(place, grid)));
  }
  mantis_groups = vec3u(1u);
}

fn mantis_quad_at(i: u32) -> mantis_Quad {
  var quad = mantis_Quad(vec4f(0.0, 0.0, 0.0, 1.0), vec4f(0.0, 0.0, 1.0, 0.0), vec2f());
  // The default, in case the shader's Vertex has no uv.
  quad.uv = mantis_read_quad(i, quad).position.xy * vec2f(0.5, -0.5) + 0.5;
  return mantis_read_quad(i, quad);
}

// A quad is two triangles, four lines or four points.
fn mantis_default_mesh(lane: u32, group: u32) {
  var unset = mantis_object_in(vec2u());
  unset.uv = vec2f();
  unset.primitiveCount = select(unset.primitiveCount, mantis_QUADS, mantis_HAS_COUNT);
  unset.vertexCount = unset.primitiveCount;
  let object = mantis_read_object(unset);
  let count = min(min(object.vertexCount, object.primitiveCount), mantis_QUADS);
  if lane >= count { return; }
  let faces = mantis_PRIMITIVES / mantis_QUADS;
  mantis_primitive_count = count * faces;

  let quad = mantis_quad_at(lane);
  let normal = object.transform * vec4f(quad.normal.xyz, 0.0);
  for (var corner = 0u; corner < 4u; corner++) {
    let reach = mantis_side_of(corner) * object.size;
    let position = object.transform * (quad.position + vec4f(reach, 0.0, 0.0));
    let uv = vec4f(quad.uv + reach * vec2f(0.5, -0.5), object.uv);
    mantis_set_vertex(4u * lane + corner, mantis_make_vertex(mantis_Corner(position, normal, uv, 1.0)));
  }
  let face = mantis_make_primitive(mantis_Face(mantis_nearest(texA, quad.uv)));
  for (var i = 0u; i < faces; i++) { mantis_set_primitive(lane * faces + i, face); }
  let indices = faces * mantis_CORNERS;
  for (var i = 0u; i < indices; i++) {
    let outline = (i + mantis_CORNERS - 1u) / mantis_CORNERS % 4u;
    let corner = select(outline, mantis_square_corner(i), mantis_CORNERS == 3u);
    mantis_set_index(lane * indices + i, 4u * lane + corner);
  }
}
