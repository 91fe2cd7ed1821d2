// Mesh mosaic
// A as small bevelled tiles, each in the colour at its centre and set a little askew. The default
// object stage places them; this mesh stage makes a quad of each.
// @param gap 0.1 0.0 0.8  the share of a cell that is left open
// @param jitter 0.3 0.0 1.0  how far the tiles are turned
// @param bevel 0.5 0.0 1.0  the light and shade on their edges
// @param grout #26221f  what shows between them

struct VertexOut { position: vec4f, inTile: vec2f }

fn meshStage(lid: u32, tid: u32) {
  if lid >= payload.vertexCount { return; }
  let quad = payload.vertices[lid];
  let chance = 2.0 * white_noise(quad.uv * vec2f(uni.gridSize.xy * uni.gridSize.zw)) - 1.0;
  let across = normalize(vec2f(1.0, 0.3 * params.jitter * chance));
  let toTile = mat2x2f(across, vec2f(-across.y, across.x)) * (1.0 / (1.0 - min(params.gap, 0.99)));

  var corners = array(vec2f(-1, -1), vec2f(1, -1), vec2f(1, 1), vec2f(-1, 1));
  for (var i = 0u; i < 4u; i++) {
    let position = quad.position + vec4f(corners[i] * payload.size, 0.0, 0.0);
    set_vertex(4u * lid + i, VertexOut(position, toTile * corners[i]));
  }
  var indices = array(0u, 1u, 2u, 2u, 3u, 0u);
  for (var i = 0u; i < 6u; i++) { set_index(6u * lid + i, 4u * lid + indices[i]); }
  set_primitive(2u * lid, PrimOut(sampleA(quad.uv)));
  set_primitive(2u * lid + 1u, PrimOut(sampleA(quad.uv)));
  set_primitive_count(2u * payload.vertexCount);
}

fn fragmentMesh(in: FragmentIn) -> vec4f {
  // The distance to a rounded square: negative inside the tile.
  let outward = max(abs(in.v.inTile) - 0.6, vec2f(0.0));
  let edge = length(outward) - 0.4;
  let slope = outward * sign(in.v.inTile) / 0.4;
  let tile = in.p.color.rgb * (1.0 + params.bevel * dot(slope, vec2f(-0.6, 0.9)));
  let covered = saturate(0.5 - edge / length(fwidth(in.v.inTile)));
  return vec4f(mix(params.grout.rgb, tile, covered), in.p.color.a);
}
