// Outside sRGB
// A, made transparent wherever its colour fits inside sRGB. What stays needs a wider display.
// @param tolerance 0.004 0.0 0.05  how far outside 0..1, in linear light, still counts as rounding

fn main(frag: Fragment) -> vec4f {
  let a = sampleA(frag.uv);
  let fits = all(abs(working_to_linear_srgb(a.rgb) - 0.5) <= vec3f(0.5 + params.tolerance));
  return vec4f(a.rgb, select(a.a, 0.0, fits));
}
