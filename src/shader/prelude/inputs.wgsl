// What a shader reads: the fragment, the uniforms and the two images.

struct Fragment {
  position: vec4f,
  uv: vec2f,
  color: vec4f,
}

struct Uniforms {
  time: f32,
  scale: f32,
  touch: vec2f,
  resolution: vec2f,
  pixelSize: vec2f,
  resolutionB: vec2f,
  pixelSizeB: vec2f,
  gridSize: vec4u,
}

// Settings that only library code reads. They are uniforms so that a change rebuilds nothing.
struct mantis_Switches {
  // Whether the working space is A's space with its curve removed.
  linearized: u32,
  is3d: u32,
  wireframe: u32,
  // Whether A's colours, and so the output's, are multiplied by their alpha.
  premultiplied: u32,
  // For the images that the shader decodes itself (plan/direct.ts).
  sizeOfA: vec2i,
  sizeOfB: vec2i,
  // Always 0, but a compiler cannot know that. See mantis_as_if_stored.
  zero: u32,
}

@group(0) @binding(0) var<uniform> uni: Uniforms;
@group(0) @binding(2) var texA: texture_2d<f32>;
@group(0) @binding(3) var texB: texture_2d<f32>;
@group(0) @binding(4) var sam: sampler;
@group(0) @binding(5) var<uniform> mantis_switches: mantis_Switches;
// The same sampler as `sam`. Library code uses this one, because a shader may redeclare `sam`.
@group(0) @binding(18) var mantis_sampler: sampler;

fn mantis_is_linearized() -> bool { return mantis_switches.linearized != 0u; }

// A uv on the border between two pixels selects the later one, however its division was rounded.
fn mantis_nearest_pixel(size: vec2f, uv: vec2f) -> vec2i {
  return vec2i(clamp(uv * (size * 1.0000004), vec2f(0.0), size - 1.0));
}

// Sampling the middle of a pixel gives the same as textureLoad, in half the time on a software adapter.
fn mantis_pixel(image: texture_2d<f32>, size: vec2f, pixel: vec2i) -> vec4f {
  return textureSampleLevel(image, mantis_sampler, (vec2f(pixel) + 0.5) / size, 0.0);
}

fn mantis_nearest(image: texture_2d<f32>, uv: vec2f) -> vec4f {
  let size = vec2f(textureDimensions(image));
  return mantis_pixel(image, size, mantis_nearest_pixel(size, uv));
}

fn mantis_a_at(uv: vec2f) -> vec4f { return mantis_nearest(texA, uv); }
fn mantis_b_at(uv: vec2f) -> vec4f { return mantis_nearest(texB, uv); }

fn mantis_bilinear(image: texture_2d<f32>, uv: vec2f) -> vec4f {
  return mantis_bilinear_at(image, uv * vec2f(textureDimensions(image)));
}

// Interpolates in code, because not every adapter can filter float32. The position is in texels.
fn mantis_bilinear_at(image: texture_2d<f32>, position: vec2f) -> vec4f {
  let size = vec2f(textureDimensions(image));
  let place = clamp(position - 0.5, vec2f(0.0), size - 1.0);
  let low = vec2i(place);
  let high = vec2i(ceil(place));
  let weight = fract(place);
  let top = mix(mantis_pixel(image, size, low), mantis_pixel(image, size, vec2i(high.x, low.y)), weight.x);
  let bottom = mix(mantis_pixel(image, size, vec2i(low.x, high.y)), mantis_pixel(image, size, high), weight.x);
  return mix(top, bottom, weight.y);
}

fn sampleA(uv: vec2f) -> vec4f { return mantis_a_at(uv); }
fn sampleB(uv: vec2f) -> vec4f { return mantis_b_at(uv); }
fn sampleBilinearA(uv: vec2f) -> vec4f { return mantis_bilinear(texA, uv); }
fn sampleBilinearB(uv: vec2f) -> vec4f { return mantis_bilinear(texB, uv); }

// These test the bits, because a compiler may assume that all values are finite.
fn mantis_is_nan(v: vec4f) -> vec4<bool> {
  return (bitcast<vec4u>(v) & vec4u(0x7fffffffu)) > vec4u(0x7f800000u);
}

fn mantis_is_finite(v: vec4f) -> vec4<bool> {
  return (bitcast<vec4u>(v) & vec4u(0x7fffffffu)) < vec4u(0x7f800000u);
}

fn is_nan(v: vec4f) -> vec4<bool> { return mantis_is_nan(v); }
fn is_finite(v: vec4f) -> vec4<bool> { return mantis_is_finite(v); }
