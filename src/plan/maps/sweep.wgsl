// Filters A and B with a separable window, and needs no texture between the two directions. Each
// invocation walks down a column. It filters each row horizontally, and keeps the latest rows to
// filter them vertically.
// A metric declares inside, sample_of, add_across, row_of, add_down and value_of, and their types.
// The planner declares the constants in capitals, and the unrolled sum_across, sum_down and slide.

@group(0) @binding(0) var map: texture_storage_2d<r32float, read_write>;

// The part of the work that this dispatch does.
struct Slice { left: i32, top: i32, firstLap: u32, lapStep: u32 }
@group(0) @binding(5) var<uniform> slice: Slice;

struct Pair { a: vec3f, b: vec3f }

var<private> size: vec2i;
var<private> window: array<Row, 2 * RADIUS + 1>;

// A metric may sweep several times, and the map keeps the largest value.
var<private> lap: u32;
fn laps() -> u32 { return 1u; }
fn start_lap() {}

// A sample that is not finite takes the other image's value, or 0, so that it spoils no neighbour.
fn pair_at(pixel: vec2i) -> Pair {
  let a = textureLoad(texA, pixel, 0);
  let b = textureLoad(texB, pixel, 0);
  if !MAY_BE_NONFINITE { return Pair(a.rgb, b.rgb); }
  let other = select(vec4f(0.0), b, mantis_is_finite(b));
  let mended = select(other, a, mantis_is_finite(a));
  return Pair(mended.rgb, select(mended, b, mantis_is_finite(b)).rgb);
}

fn sample_at(x: i32, y: i32) -> Sample {
  return sample_of(pair_at(vec2i(inside(x, size.x), y)));
}

fn keep(pixel: vec2i, found: f32) {
  var value = found;
  if lap > 0u { value = max(value, textureLoad(map, pixel).x); }
  if MAY_BE_NONFINITE {
    let finite = mantis_is_finite(textureLoad(texA, pixel, 0)) & mantis_is_finite(textureLoad(texB, pixel, 0));
    value = bitcast<f32>(select(0x7fc00000u, bitcast<u32>(value), all(finite.rgb)));
  }
  textureStore(map, pixel, vec4f(value));
}

@compute @workgroup_size(COLUMNS)
fn sweep(@builtin(global_invocation_id) id: vec3u) {
  size = vec2i(textureDimensions(texA));
  let x = slice.left + i32(id.x);
  if x >= size.x { return; }
  let top = slice.top + i32(id.y) * ROWS;
  let bottom = min(top + ROWS, size.y);
  for (lap = slice.firstLap; lap < laps(); lap += slice.lapStep) {
    start_lap();
    for (var y = top - 2 * RADIUS; y < bottom; y++) {
      let entering = inside(y + RADIUS, size.y);
      let centre = sample_at(x, entering);
      slide(row_of(centre, sum_across(x, entering, centre)));
      if y >= top { keep(vec2i(x, y), value_of(window[RADIUS], sum_down())); }
    }
  }
}
