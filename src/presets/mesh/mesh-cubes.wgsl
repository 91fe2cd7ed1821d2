// Mesh cubes
// A as a wall of lit, turning cubes. The object stage divides its cell into near squares and
// launches a group for each; six threads of the group then make a face each.
// @param rows 2.0 1.0 4.0  of cubes, in each cell of the object grid
// @param size 0.66 0.1 1.0  a cube's side, as a share of its square
// @param speed 0.6 0.0 3.0  radians a second
// @param ripple 0.6 0.0 4.0  how far the turn lags across the picture
// @param gloss 0.3 0.0 1.0  the highlight on the edges

const MaxVertexCount = 24;
const MaxPrimitiveCount = 12;
struct MeshPayload { cell: vec2u, cubes: vec2u }
struct VertexOut { position: vec4f, onFace: vec2f }
struct PrimOut { color: vec4f, axes: mat3x3f }

fn objectStage(positionInGrid: vec3u) {
  let cell = uni.resolution / vec2f(uni.gridSize.xy);
  let cubes = round(round(params.rows) * cell / min(cell.x, cell.y));
  payload = MeshPayload(positionInGrid.xy, vec2u(clamp(cubes, vec2f(1.0), vec2f(8.0))));
  set_threadgroups_per_grid(vec3u(payload.cubes, 1u));
}

fn meshStage(lid: u32, tid: u32) {
  if lid >= 6u { return; }
  let grid = vec2f(uni.gridSize.xy * payload.cubes);
  let square = payload.cell * payload.cubes + vec2u(tid % payload.cubes.x, tid / payload.cubes.x);
  let place = (vec2f(square) + 0.5) / grid;
  let angle = 0.6 + params.speed * uni.time + params.ripple * (place.x - place.y);
  let spin = mat3x3f(cos(angle), 0, sin(angle), 0, 1, 0, -sin(angle), 0, cos(angle));
  let tilt = mat3x3f(1, 0, 0, 0, 0.9, 0.436, 0, -0.436, 0.9);
  let normal = array(vec3f(0, 0, 1), vec3f(1, 0, 0), vec3f(0, 1, 0))[lid % 3u] * select(1.0, -1.0, lid >= 3u);
  let axes = tilt * spin * mat3x3f(cross(normal.yzx, normal), normal.yzx, normal);

  set_primitive_count(12u);
  for (var i = 0u; i < 6u; i++) { set_index(6u * lid + i, 4u * lid + array(0u, 1u, 2u, 2u, 3u, 0u)[i]); }
  // A face that looks away gets no vertices, and so is not drawn, even without is_3d.
  if axes[2].z <= 0.0 { return; }
  let pixels = uni.resolution / grid;
  let reach = vec3f(params.size * min(pixels.x, pixels.y) * uni.pixelSize, -1.0 / grid.y / 4.0);
  for (var i = 0u; i < 4u; i++) {
    let corner = array(vec2f(-1, -1), vec2f(1, -1), vec2f(1, 1), vec2f(-1, 1))[i];
    let position = vec3f(place * 2.0 - 1.0, 0.5) + reach * (axes * vec3f(corner, 1.0));
    set_vertex(4u * lid + i, VertexOut(vec4f(position, 1.0), corner));
  }
  let face = PrimOut(sampleBilinearA(vec2f(place.x, 1.0 - place.y)), axes);
  set_primitive(2u * lid, face);
  set_primitive(2u * lid + 1u, face);
}

fn fragmentMesh(in: FragmentIn) -> vec4f {
  // The normal leans outward near an edge, as if the edge were rounded.
  let lean = sign(in.v.onFace) * smoothstep(vec2f(0.7), vec2f(1.0), abs(in.v.onFace));
  let normal = normalize(in.p.axes * vec3f(lean, 1.0));
  let diffuse = 0.3 + 1.5 * max(dot(normal, vec3f(-0.45, 0.75, 0.48)), 0.0);
  let shine = params.gloss * pow(max(dot(normal, vec3f(-0.26, 0.44, 0.86)), 1e-4), 40.0);
  return vec4f(in.p.color.rgb * (diffuse + 2.0 * shine) + 0.3 * shine, in.p.color.a);
}
