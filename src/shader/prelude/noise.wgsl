// Random numbers that are the same on every adapter, as a hash built on `sin` is not.

// The finishing step of MurmurHash3, by Austin Appleby (public domain), after an offset that moves 0.
fn mantis_integer_hash(n: u32) -> u32 {
  var bits = n + 0x9e3779b9u;
  bits = (bits ^ (bits >> 16u)) * 0x85ebca6bu;
  bits = (bits ^ (bits >> 13u)) * 0xc2b2ae35u;
  return bits ^ (bits >> 16u);
}

fn integer_hash(n: u32) -> u32 { return mantis_integer_hash(n); }

// From 0 up to 1, and the same all over each unit square.
fn white_noise(position: vec2f) -> f32 {
  let cell = vec2u(vec2i(floor(position)));
  return f32(mantis_integer_hash(cell.x + mantis_integer_hash(cell.y)) >> 8u) * 0x1p-24;
}
