// Turns an image's stored samples into RGBA in the working space.
// The planner declares the image: CHANNELS, to_float, IMAGE_CURVE, image_to_a and the switches in capitals.

struct Layout { width: u32, rowShift: u32, linearized: u32 }

@group(0) @binding(0) var<uniform> image: Layout;
// The samples in the order of the array, four to a texel, wrapped at a power of two.
@group(0) @binding(1) var samples: texture_2d<u32>;

fn texel_at(index: u32) -> vec4u {
  return textureLoad(samples, vec2u(index & ((1u << image.rowShift) - 1u), index >> image.rowShift), 0);
}

// The four samples from `first` on.
fn samples_from(first: u32) -> vec4u {
  let low = texel_at(first >> 2u);
  if CHANNELS == 4u { return low; }
  let high = texel_at((first + CHANNELS - 1u) >> 2u);
  let pairs = select(low, vec4u(low.zw, high.xy), (first & 2u) != 0u);
  return select(pairs, pairs.yzww, (first & 1u) != 0u);
}

// x / 65535 as an exact part and a small rest. An adapter's division may be off in the last bit,
// and then one picture stored at two depths would differ.
fn from_uint16(stored: vec4u) -> vec4f {
  return vec4f(stored) * 0x1p-16f + vec4f(stored << vec4u(8u)) * (0x1p-24f / 65535.0);
}

fn from_uint8(stored: vec4u) -> vec4f { return from_uint16(stored * 257u); }
fn from_float32(stored: vec4u) -> vec4f { return bitcast<vec4f>(stored); }

// By the bits: an adapter's own conversion may flush subnormals and alter NaNs.
fn from_float16(stored: vec4u) -> vec4f {
  let size = stored & vec4u(0x7fffu);
  let bias = select(vec4u(0x38000000u), vec4u(0x70000000u), size >= vec4u(0x7c00u));
  let subnormal = bitcast<vec4u>(vec4f(size) * 0x1p-24f);
  let bits = select((size << vec4u(13u)) + bias, subnormal, size < vec4u(0x400u));
  return bitcast<vec4f>(bits | ((stored & vec4u(0x8000u)) << vec4u(16u)));
}

// An adapter's division may be off in the last bit, so whole steps of an 8-bit range go the way
// that uint8 does. Then a float array draws exactly as its uint8 twin.
fn from_range(given: vec4f, black: f32, span: f32) -> vec4f {
  let above = given - black;
  let steps = vec4u(clamp(above, vec4f(0.0), vec4f(255.0)));
  let is_step = (bitcast<vec4u>(vec4f(steps)) == bitcast<vec4u>(above)) & vec4<bool>(span == 255.0);
  return select(select(above / span, vec4f(1.0), above == vec4f(span)), from_uint8(steps), is_step);
}

fn stored_color(pixel: vec2u) -> vec4f {
  let v = to_float(samples_from((pixel.y * image.width + pixel.x) * CHANNELS));
  if CHANNELS == 1u { return vec4f(v.xxx, 1.0); }
  if CHANNELS == 2u { return v.xxxy; }
  if CHANNELS == 3u { return vec4f(v.xyz, 1.0); }
  return v;
}

@fragment
fn decode(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let stored = stored_color(vec2u(position.xy));
  var color = stored.rgb;
  if UNPREMULTIPLY && stored.a != 0.0 { color /= stored.a; }
  if CONVERT {
    color = mantis_encode_curve(mantis_a_curve, image_to_a(mantis_decode_curve(IMAGE_CURVE, color)));
  }
  if PREMULTIPLY { color *= stored.a; }
  if MAY_LINEARIZE && image.linearized != 0u {
    if IS_WITHIN_UNIT && !CONVERT {
      color = mantis_remove_plain_curve(mantis_a_curve, color);
    } else {
      color = mantis_decode_curve(mantis_a_curve, color);
    }
  }
  return vec4f(color, stored.a);
}

// A missing image.
@fragment
fn white() -> @location(0) vec4f { return vec4f(1.0); }
