// Threshold
// Red where any channel, alpha included, is off by more than the threshold, over a faded A.
// @param threshold 0.0 0.0 0.25  the difference that is tolerated, in the working space; white is 1

fn main(frag: Fragment) -> vec4f {
  let d = sampleDifference(frag.uv);
  if any(abs(d) > vec4f(params.threshold)) || any(is_nan(d)) {
    return vec4f(srgb_to_working(vec3f(1.0, 0.0, 0.0)), 1.0);
  }
  let a = sampleA(frag.uv);
  let light = working_to_linear_srgb(select(vec4f(0.0), a, is_finite(a)).rgb);
  let grey = saturate(vec3f(dot(light, vec3f(0.2126, 0.7152, 0.0722))));
  return vec4f(srgb_to_working(0.7 + 0.3 * linear_to_gamma(grey)), 1.0);
}
