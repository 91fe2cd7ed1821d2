// Emboss
// Reads A's brightness as height and lights it from the top left, so that edges stand out in relief.
// @param strength 1.5 0 10  the depth of the relief

fn to_srgb(color: vec4f) -> vec3f {
  return linear_to_gamma(working_to_linear_srgb(color.rgb));
}

fn height(uv: vec2f) -> f32 {
  let a = sampleA(uv);
  return dot(saturate(to_srgb(a)), vec3f(0.2126, 0.7152, 0.0722)) * a.a;
}

fn main(frag: Fragment) -> vec4f {
  let a = sampleA(frag.uv);
  if a.a == 0.0 { return a; }
  let slope = height(frag.uv + uni.pixelSize) - height(frag.uv - uni.pixelSize);
  let lit = srgb_to_working(to_srgb(a) + slope * params.strength);
  return vec4f(max(lit, vec3f(0.0)), a.a);
}
