// Turns stored samples into numbers, with black at 0 and white at 1.

fn mantis_as_rgba(v: vec4f, channels: u32) -> vec4f {
  if channels == 1u { return vec4f(v.xxx, 1.0); }
  if channels == 2u { return v.xxxy; }
  if channels == 3u { return vec4f(v.xyz, 1.0); }
  return v;
}

// Computes x / 65535 as an exact part plus a small remainder. An adapter's division may be wrong in
// the last bit, and then the same image stored at two depths would differ.
fn mantis_from_uint16(stored: vec4u) -> vec4f {
  let signed = vec4i(stored); // A CPU converts these faster.
  return vec4f(signed) * 0x1p-16f + vec4f(signed << vec4u(8u)) * (0x1p-24f / 65535.0);
}

fn mantis_from_uint8(stored: vec4u) -> vec4f { return mantis_from_uint16(stored * 257u); }
fn mantis_from_float32(stored: vec4u) -> vec4f { return bitcast<vec4f>(stored); }

// Uses bit operations, because an adapter's own conversion may flush subnormals and alter NaNs.
fn mantis_from_float16(stored: vec4u) -> vec4f {
  let size = stored & vec4u(0x7fffu);
  let bias = select(vec4u(0x38000000u), vec4u(0x70000000u), size >= vec4u(0x7c00u));
  let subnormal = bitcast<vec4u>(vec4f(size) * 0x1p-24f);
  let bits = select((size << vec4u(13u)) + bias, subnormal, size < vec4u(0x400u));
  return bitcast<vec4f>(bits | ((stored & vec4u(0x8000u)) << vec4u(16u)));
}

// An adapter's division may be wrong in the last bit, so whole steps of an 8-bit range are
// converted in the same way as uint8. A float array then draws exactly like a uint8 array of the
// same values.
fn mantis_from_range(given: vec4f, black: f32, span: f32) -> vec4f {
  let above = given - black;
  let steps = vec4u(clamp(above, vec4f(0.0), vec4f(255.0)));
  let is_step = (bitcast<vec4u>(vec4f(steps)) == bitcast<vec4u>(above)) & vec4<bool>(span == 255.0);
  return select(select(above / span, vec4f(1.0), above == vec4f(span)), mantis_from_uint8(steps), is_step);
}

// Rounds a decoded colour as writing it to a texture would. A compiler could otherwise join the
// last step of decoding to the shader's first, and then equal images would differ in the last bit.
fn mantis_as_if_stored(color: vec4f) -> vec4f {
  return bitcast<vec4f>(bitcast<vec4u>(color) ^ vec4u(mantis_switches.zero));
}
