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
  // Whether the working space is A's with its curve taken off.
  linearized: u32,
  is3d: u32,
  wireframe: u32,
  // Whether A's colours, and so the output's, are multiplied by their alpha.
  premultiplied: u32,
  // For the images that the shader decodes itself (plan/direct.ts).
  sizeOfA: vec2i,
  sizeOfB: vec2i,
  // Always 0, which a compiler cannot know.
  zero: u32,
}

@group(0) @binding(0) var<uniform> uni: Uniforms;
@group(0) @binding(2) var texA: texture_2d<f32>;
@group(0) @binding(3) var texB: texture_2d<f32>;
@group(0) @binding(4) var sam: sampler;
@group(0) @binding(5) var<uniform> mantis_switches: mantis_Switches;

fn mantis_is_linearized() -> bool { return mantis_switches.linearized != 0u; }

// A uv on the line between two pixels takes the later one, however the division rounded.
fn mantis_nearest_pixel(size: vec2f, uv: vec2f) -> vec2i {
  return vec2i(clamp(uv * (size * 1.0000004), vec2f(0.0), size - 1.0));
}

fn mantis_nearest(image: texture_2d<f32>, uv: vec2f) -> vec4f {
  return textureLoad(image, mantis_nearest_pixel(vec2f(textureDimensions(image)), uv), 0);
}

fn mantis_a_at(uv: vec2f) -> vec4f { return mantis_nearest(texA, uv); }
fn mantis_b_at(uv: vec2f) -> vec4f { return mantis_nearest(texB, uv); }

fn mantis_bilinear(image: texture_2d<f32>, uv: vec2f) -> vec4f {
  return mantis_bilinear_at(image, uv * vec2f(textureDimensions(image)));
}

// By hand, since an adapter need not be able to filter float32. The position counts texels.
fn mantis_bilinear_at(image: texture_2d<f32>, position: vec2f) -> vec4f {
  let last = vec2f(textureDimensions(image)) - 1.0;
  let place = clamp(position - 0.5, vec2f(0.0), last);
  let low = vec2i(place);
  let high = vec2i(ceil(place));
  let weight = fract(place);
  let top = mix(textureLoad(image, low, 0), textureLoad(image, vec2i(high.x, low.y), 0), weight.x);
  let bottom = mix(textureLoad(image, vec2i(low.x, high.y), 0), textureLoad(image, high, 0), weight.x);
  return mix(top, bottom, weight.y);
}

fn sampleA(uv: vec2f) -> vec4f { return mantis_a_at(uv); }
fn sampleB(uv: vec2f) -> vec4f { return mantis_b_at(uv); }
fn sampleBilinearA(uv: vec2f) -> vec4f { return mantis_bilinear(texA, uv); }
fn sampleBilinearB(uv: vec2f) -> vec4f { return mantis_bilinear(texB, uv); }

// By the bits, since a compiler may assume that all maths is finite.
fn mantis_is_nan(v: vec4f) -> vec4<bool> {
  return (bitcast<vec4u>(v) & vec4u(0x7fffffffu)) > vec4u(0x7f800000u);
}

fn mantis_is_finite(v: vec4f) -> vec4<bool> {
  return (bitcast<vec4u>(v) & vec4u(0x7fffffffu)) < vec4u(0x7f800000u);
}

fn is_nan(v: vec4f) -> vec4<bool> { return mantis_is_nan(v); }
fn is_finite(v: vec4f) -> vec4<bool> { return mantis_is_finite(v); }
