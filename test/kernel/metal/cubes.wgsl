// The twin of demos/cubes.metal, by another route: each mesh thread works out its own corner.

fn objectStage(positionInGrid: vec3u) {
  payload.uv = (vec2f(positionInGrid.xy) + 0.5) / vec2f(uni.gridSize.xy);
  set_threadgroups_per_grid(vec3u(1u, 1u, 1u));
}

fn turn(p: vec3f) -> vec3f {
  let axis = normalize(vec3f(1.0, 2.0, 0.5));
  let angle = uni.time + payload.uv.x;
  return mix(axis * dot(axis, p), p, cos(angle)) + cross(axis, p) * sin(angle);
}

fn meshStage(lid: u32, tid: u32) {
  set_primitive_count(12u);
  if lid < 24u {
    var n = vec3f(0.0);
    n[lid / 8u] = 1.0 - 2.0 * f32(lid / 4u % 2u);
    let corner = vec2f(vec2u((lid + 1u) & 2u, lid & 2u)) - 1.0;
    let p = turn(n + corner.x * n.yzx + corner.y * cross(n, n.yzx));
    let xy = p.xy * 0.55 / vec2f(uni.gridSize.xy) + payload.uv * 2.0 - 1.0;
    set_vertex(lid, VertexOut(vec4f(xy, 0.5 - 0.1 * p.z, 1.0), turn(n), vec4f(0.0)));
  }
  if lid < 12u {
    set_primitive(lid, PrimOut(sampleA(vec2f(payload.uv.x, 1.0 - payload.uv.y))));
    set_index(3u * lid, lid / 2u * 4u);
    set_index(3u * lid + 1u, lid / 2u * 4u + 1u + lid % 2u);
    set_index(3u * lid + 2u, lid / 2u * 4u + 2u + lid % 2u);
  }
}

fn fragmentMesh(in: FragmentIn) -> vec4f {
  let facing = dot(normalize(in.v.normal), normalize(vec3f(1.0, 2.0, 3.0)));
  return vec4f(in.p.color.rgb * (0.3 + 0.7 * max(facing, 0.0)), 1.0);
}
