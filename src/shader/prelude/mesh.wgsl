// What only mesh shaders see. A shader may redeclare the structs and the last three constants.

// A topology is the number of vertices that a primitive has.
const Points = 1;
const Lines = 2;
const Triangles = 3;

const MeshTopology = Triangles;
const MaxVertexCount = 128;
const MaxPrimitiveCount = 128;

struct VertexOut {
  position: vec4f,
  normal: vec3f,
  uv: vec4f,
}

struct PrimOut {
  color: vec4f,
}

struct FragmentIn {
  v: VertexOut,
  p: PrimOut,
}

struct Vertex {
  position: vec4f,
  normal: vec4f,
  uv: vec2f,
}

struct MeshPayload {
  vertices: array<Vertex, MaxVertexCount>,
  transform: mat4x4f,
  uv: vec2f,
  size: vec2f,
  primitiveCount: u32,
  vertexCount: u32,
}

var<workgroup> payload: MeshPayload;

fn set_threadgroups_per_grid(groups: vec3u) { mantis_groups = groups; }
fn set_vertex(i: u32, v: VertexOut) { mantis_set_vertex(i, v); }
fn set_primitive(i: u32, p: PrimOut) { mantis_set_primitive(i, p); }
fn set_index(i: u32, v: u32) { mantis_set_index(i, v); }
fn set_primitive_count(n: u32) { mantis_primitive_count = n; }
