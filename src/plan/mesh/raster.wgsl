// Draws a batch's slots in order. Every slot is drawn with as many primitives as the longest in the
// batch, and the extra primitives are placed outside the picture.
// The planner declares mantis_Varyings and the functions that fill and read it.

@group(0) @binding(16) var<storage> mantis_drawn_batches: array<u32>;
@group(0) @binding(17) var<storage> mantis_drawn_geometry: array<u32>;

fn mantis_corner_of(record: u32, corner: u32) -> VertexOut {
  return mantis_load_vertex(mantis_drawn_geometry[record + corner]);
}

// With w in the determinant, this also holds for a triangle that passes behind the eye.
fn mantis_faces_front(record: u32) -> bool {
  let a = mantis_position_of(mantis_corner_of(record, 0u)).xyw;
  let b = mantis_position_of(mantis_corner_of(record, 1u)).xyw;
  let c = mantis_position_of(mantis_corner_of(record, 2u)).xyw;
  return dot(a, cross(b, c)) > 0.0;
}

@vertex
fn mantis_pull(@builtin(vertex_index) index: u32) -> mantis_Varyings {
  var hidden: mantis_Varyings;
  hidden.position = vec4f(2.0, 2.0, 2.0, 1.0);
  let each = mantis_vertices_per_primitive();
  let longest = mantis_drawn_batches[mantis_batch.number * mantis_draw_words + 4u];
  let slot = index / each / longest;
  let primitive = index / each % longest;
  if primitive >= mantis_drawn_geometry[slot * mantis_SLOT_WORDS] { return hidden; }
  let record = mantis_record_at(slot, primitive);
  if mantis_drawn_geometry[record] == mantis_not_drawn { return hidden; }

  let turn = index % each;
  var corner = turn % mantis_CORNERS;
  if mantis_CORNERS == 3u && mantis_switches.wireframe != 0u {
    if mantis_switches.is3d != 0u && !mantis_faces_front(record) { return hidden; }
    corner = (turn + 1u) / 2u % 3u;
  }
  let vertex = mantis_corner_of(record, corner);
  var varyings = mantis_to_varyings(vertex, record);
  if mantis_CORNERS == 1u {
    let reach = max(mantis_point_size_of(vertex), 0.0) * uni.pixelSize * varyings.position.w;
    varyings.position += vec4f(mantis_side_of(mantis_square_corner(turn)) * reach, 0.0, 0.0);
  }
  return varyings;
}

// A square's corners, counter-clockwise from the bottom left. Each coordinate is -1 or 1.
fn mantis_side_of(corner: u32) -> vec2f {
  return select(vec2f(-1.0), vec2f(1.0), vec2(corner == 1u || corner == 2u, corner >= 2u));
}

// Two triangles of those corners: 0 1 2, 2 3 0.
fn mantis_square_corner(turn: u32) -> u32 { return (turn - turn / 3u) % 4u; }

// Flat members are read straight from the buffer, so only interpolated members need varyings.
@fragment
fn mantis_paint(varyings: mantis_Varyings) -> @location(0) vec4f {
  let vertex = mantis_from_varyings(mantis_corner_of(varyings.record, 0u), varyings);
  let primitive = mantis_load_primitive(varyings.record + mantis_CORNERS);
  return fragmentMesh(mantis_fragment_in(vertex, primitive));
}
