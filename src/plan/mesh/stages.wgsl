// The object and mesh stages as compute passes. Groups are numbered in drawing order, and run in
// batches: each group of a batch has a slot in the geometry buffer, which raster.wgsl then draws.
// A slot holds a count of primitives, then their records (indices and PrimOut), then the vertices.
// The planner declares the names in capitals, and mantis_run_*, _zero_*, _store_* and _load_*.

struct mantis_Batch {
  number: u32,
  batchCount: u32,
  groupsPerBatch: u32,
  groupsPerObject: u32,
}

const mantis_lanes = 128u;
const mantis_not_drawn = 0xffffffffu;
// A batch's entry in mantis_draws has its draw's arguments, then its largest count of primitives.
const mantis_draw_words = 5u;

// It is not a uniform, since lavapipe 22 crashes when a branch depends on a fourth uniform buffer.
@group(0) @binding(10) var<storage> mantis_batch: mantis_Batch;
@group(0) @binding(11) var<storage, read_write> mantis_payloads: array<u32>;
// Three words of dispatch arguments for each batch, then one word for each object. That word first
// holds the object's count of groups, and after scheduling, the number of its first group.
@group(0) @binding(12) var<storage, read_write> mantis_schedule: array<u32>;
@group(0) @binding(13) var<storage> mantis_scheduled: array<u32>;
@group(0) @binding(14) var<storage, read_write> mantis_draws: array<atomic<u32>>;
@group(0) @binding(15) var<storage, read_write> mantis_geometry: array<u32>;

fn mantis_object_count() -> u32 { return uni.gridSize.x * uni.gridSize.y; }
fn mantis_entry_of(object: u32) -> u32 { return 3u * mantis_batch.batchCount + object; }

fn mantis_record_at(slot: u32, primitive: u32) -> u32 {
  return slot * mantis_SLOT_WORDS + 1u + primitive * (mantis_CORNERS + mantis_PRIMITIVE_WORDS);
}

fn mantis_vertex_at(slot: u32, vertex: u32) -> u32 {
  return mantis_record_at(slot, mantis_PRIMITIVES) + vertex * mantis_VERTEX_WORDS;
}

// Points are drawn as two triangles, and a wireframe's triangles as three lines.
fn mantis_vertices_per_primitive() -> u32 {
  if mantis_CORNERS == 2u { return 2u; }
  return select(3u, 6u, mantis_CORNERS == 1u || mantis_switches.wireframe != 0u);
}

var<private> mantis_groups: vec3u;

@compute @workgroup_size(1)
fn mantis_objects(@builtin(workgroup_id) cell: vec3u) {
  mantis_zero_object();
  mantis_run_object(cell);
  let object = cell.y * uni.gridSize.x + cell.x;
  mantis_store_payload(object * mantis_PAYLOAD_WORDS);
  let most = mantis_batch.groupsPerObject;
  let groups = min(mantis_groups, vec3u(most));
  mantis_schedule[mantis_entry_of(object)] = min(groups.x * groups.y * groups.z, most);
}

@compute @workgroup_size(1)
fn mantis_number_groups() {
  var total = 0u;
  for (var object = 0u; object < mantis_object_count(); object++) {
    let count = mantis_schedule[mantis_entry_of(object)];
    mantis_schedule[mantis_entry_of(object)] = total;
    total += count;
  }
  for (var batch = 0u; batch < mantis_batch.batchCount; batch++) {
    let groups = min(total, mantis_batch.groupsPerBatch);
    total -= groups;
    mantis_schedule[3u * batch] = groups;
    mantis_schedule[3u * batch + 1u] = 1u;
    mantis_schedule[3u * batch + 2u] = 1u;
    for (var word = 0u; word < mantis_draw_words; word++) {
      atomicStore(&mantis_draws[batch * mantis_draw_words + word], u32(word == 1u));
    }
  }
}

// The last object whose groups start at or before this one.
fn mantis_object_of(group: u32) -> u32 {
  var object = 0u;
  for (var leap = 1u << firstLeadingBit(mantis_object_count()); leap > 0u; leap >>= 1u) {
    let next = min(object + leap, mantis_object_count() - 1u);
    if mantis_scheduled[mantis_entry_of(next)] <= group { object = next; }
  }
  return object;
}

var<private> mantis_slot: u32;
var<private> mantis_primitive_count: u32;
var<workgroup> mantis_group_count: atomic<u32>;
var<workgroup> mantis_indices: array<u32, mantis_PRIMITIVES * mantis_CORNERS>;
// One bit for each vertex and primitive that was set. The rest of a slot holds old data.
var<workgroup> mantis_marks: array<atomic<u32>, mantis_mark_words>;
const mantis_mark_words = (mantis_VERTICES + mantis_PRIMITIVES + 31u) / 32u;

fn mantis_mark(bit: u32) { atomicOr(&mantis_marks[bit / 32u], 1u << (bit % 32u)); }

fn mantis_is_marked(bit: u32) -> bool {
  return (atomicLoad(&mantis_marks[bit / 32u]) & (1u << (bit % 32u))) != 0u;
}

fn mantis_set_vertex(i: u32, vertex: VertexOut) {
  if i >= mantis_VERTICES { return; }
  mantis_store_vertex(mantis_vertex_at(mantis_slot, i), vertex);
  mantis_mark(i);
}

fn mantis_set_primitive(i: u32, primitive: PrimOut) {
  if i >= mantis_PRIMITIVES { return; }
  mantis_store_primitive(mantis_record_at(mantis_slot, i) + mantis_CORNERS, primitive);
  mantis_mark(mantis_VERTICES + i);
}

fn mantis_set_index(i: u32, vertex: u32) {
  if i < mantis_PRIMITIVES * mantis_CORNERS { mantis_indices[i] = min(vertex, mantis_VERTICES - 1u); }
}

fn mantis_finish_primitive(i: u32) {
  let record = mantis_record_at(mantis_slot, i);
  var isWhole = true;
  for (var corner = 0u; corner < mantis_CORNERS; corner++) {
    let vertex = mantis_indices[i * mantis_CORNERS + corner];
    isWhole &= mantis_is_marked(vertex);
    mantis_geometry[record + corner] = mantis_vertex_at(mantis_slot, vertex);
  }
  if !isWhole { mantis_geometry[record] = mantis_not_drawn; }
  if !mantis_is_marked(mantis_VERTICES + i) { mantis_store_primitive(record + mantis_CORNERS, PrimOut()); }
}

@compute @workgroup_size(mantis_lanes)
fn mantis_meshes(@builtin(workgroup_id) slot: vec3u, @builtin(local_invocation_index) lane: u32) {
  let group = mantis_batch.number * mantis_batch.groupsPerBatch + slot.x;
  let object = mantis_object_of(group);
  mantis_slot = slot.x;
  if lane == 0u { atomicStore(&mantis_group_count, 0u); }
  if lane < mantis_mark_words { atomicStore(&mantis_marks[lane], 0u); }
  for (var i = lane; i < mantis_PRIMITIVES * mantis_CORNERS; i += mantis_lanes) { mantis_indices[i] = 0u; }
  mantis_zero_group(lane);
  mantis_load_payload(object * mantis_PAYLOAD_WORDS, lane);
  workgroupBarrier();
  mantis_run_mesh(lane, group - mantis_scheduled[mantis_entry_of(object)]);
  // Take the largest count, so that the picture is the same each time even if threads disagree.
  if mantis_primitive_count > 0u { atomicMax(&mantis_group_count, mantis_primitive_count); }
  workgroupBarrier();
  let count = min(atomicLoad(&mantis_group_count), mantis_PRIMITIVES);
  for (var i = lane; i < count; i += mantis_lanes) { mantis_finish_primitive(i); }
  if lane == 0u {
    mantis_geometry[slot.x * mantis_SLOT_WORDS] = count;
    let entry = mantis_batch.number * mantis_draw_words;
    let groups = mantis_scheduled[3u * mantis_batch.number];
    atomicMax(&mantis_draws[entry], groups * count * mantis_vertices_per_primitive());
    atomicMax(&mantis_draws[entry + 4u], count);
  }
}
