// Mesh cubes
// A lit, turning cube for each cell of the object grid, with that cell of A on its faces. The
// object stage places a cube, and six threads of the mesh stage make a face each.
// @param size 0.7 0.1 1.0  a cube's side, as a share of its cell
// @param speed 0.6 0.0 3.0  radians a second
// @param ripple 0.8 0.0 4.0  how far the turn lags from one side of the picture to the other
// @param gloss 0.4 0.0 1.0  the highlight on faces and edges

struct MeshPayload { turn: mat3x3f, centre: vec3f, reach: vec3f, uv: vec2f }
struct VertexOut { position: vec4f, onFace: vec2f, uv: vec2f }
struct PrimOut { axes: mat3x3f }

fn objectStage(positionInGrid: vec3u) {
  let grid = vec2f(uni.gridSize.xy);
  let place = (vec2f(positionInGrid.xy) + 0.5) / grid;
  let cell = uni.resolution / grid;
  let angle = 0.5 + params.speed * uni.time + params.ripple * (place.x - place.y) * 0.5;
  let spin = mat3x3f(cos(angle), 0, sin(angle), 0, 1, 0, -sin(angle), 0, cos(angle));
  payload.turn = mat3x3f(1, 0, 0, 0, 0.9, 0.436, 0, -0.436, 0.9) * spin;
  // Each cube has a layer of depth in front of the last, so is_3d changes nothing.
  let layer = 0.5 / (grid.x * grid.y);
  let order = f32(positionInGrid.y * uni.gridSize.x + positionInGrid.x);
  payload.centre = vec3f(place * 2.0 - 1.0, 0.75 - order * layer);
  payload.reach = vec3f(params.size * min(cell.x, cell.y) * uni.pixelSize, -0.25 * layer);
  payload.uv = vec2f(place.x, 1.0 - place.y);
  set_threadgroups_per_grid(vec3u(1u, 1u, 1u));
}

fn meshStage(lid: u32, tid: u32) {
  if lid >= 6u { return; }
  set_primitive_count(12u);
  var normals = array(vec3f(0, 0, 1), vec3f(1, 0, 0), vec3f(0, 0, -1), vec3f(-1, 0, 0), vec3f(0, 1, 0), vec3f(0, -1, 0));
  let up = select(vec3f(0, 1, 0), vec3f(0, 0, -1), lid >= 4u);
  let axes = payload.turn * mat3x3f(cross(up, normals[lid]), up, normals[lid]);
  var indices = array(0u, 1u, 2u, 2u, 3u, 0u);
  for (var i = 0u; i < 6u; i++) { set_index(6u * lid + i, 4u * lid + indices[i]); }
  // A face that looks away gets no vertices, and so is not drawn.
  if axes[2].z <= 0.0 { return; }
  var corners = array(vec2f(-1, -1), vec2f(1, -1), vec2f(1, 1), vec2f(-1, 1));
  for (var i = 0u; i < 4u; i++) {
    let position = payload.centre + payload.reach * (axes * vec3f(corners[i], 1.0));
    let uv = payload.uv + corners[i] * vec2f(0.5, -0.5) / vec2f(uni.gridSize.xy);
    set_vertex(4u * lid + i, VertexOut(vec4f(position, 1.0), corners[i], uv));
  }
  set_primitive(2u * lid, PrimOut(axes));
  set_primitive(2u * lid + 1u, PrimOut(axes));
}

fn fragmentMesh(in: FragmentIn) -> vec4f {
  // The normal leans outward near an edge, as if the edge were rounded.
  let lean = sign(in.v.onFace) * smoothstep(vec2f(0.8), vec2f(1.0), abs(in.v.onFace));
  let normal = normalize(in.p.axes * vec3f(lean, 1.0));
  let light = normalize(vec3f(-0.45, 0.7, 0.55));
  let diffuse = 0.3 + 1.1 * max(dot(normal, light), 0.0);
  let shine = params.gloss * pow(max(dot(normal, normalize(light + vec3f(0, 0, 1))), 1e-4), 60.0);
  let color = sampleBilinearA(in.v.uv);
  return vec4f(color.rgb * diffuse + 0.5 * shine, color.a);
}
