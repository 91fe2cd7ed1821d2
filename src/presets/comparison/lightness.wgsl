// Lightness
// The difference in CIE L*, over 100, times the scale: yellow where B is lighter, blue where A is.

fn lightness(color: vec3f) -> f32 {
  let y = dot(working_to_linear_srgb(color), vec3f(0.2126, 0.7152, 0.0722));
  if y <= 216.0 / 24389.0 { return y * 24389.0 / 27.0; }
  return 116.0 * pow(y, 1.0 / 3.0) - 16.0;
}

fn main(frag: Fragment) -> vec4f {
  let change = lightness(sampleB(frag.uv).rgb) - lightness(sampleA(frag.uv).rgb);
  let d = abs(change) / 100.0 * uni.scale;
  return select(vec4f(0.0, 0.0, d, 1.0), vec4f(d, d, 0.0, 1.0), change > 0.0);
}
