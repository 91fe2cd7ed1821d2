// Random numbers that are the same on every adapter, unlike those from a hash that uses `sin`.

// The final step of MurmurHash3, by Austin Appleby (public domain). An offset is added first, so
// that 0 does not hash to 0.
fn mantis_integer_hash(n: u32) -> u32 {
  var bits = n + 0x9e3779b9u;
  bits = (bits ^ (bits >> 16u)) * 0x85ebca6bu;
  bits = (bits ^ (bits >> 13u)) * 0xc2b2ae35u;
  return bits ^ (bits >> 16u);
}

fn integer_hash(n: u32) -> u32 { return mantis_integer_hash(n); }

// A value from 0 up to, but not including, 1. It is constant within each unit square.
fn white_noise(position: vec2f) -> f32 {
  let cell = vec2u(vec2i(floor(position)));
  return f32(mantis_integer_hash(cell.x + mantis_integer_hash(cell.y)) >> 8u) * 0x1p-24;
}
