// HDR threshold
// Red where any channel of A exceeds the scale, over a dimmed A.
// @scale 1

fn main(frag: Fragment) -> vec4f {
  let a = sampleA(frag.uv).rgb;
  if any(a > vec3f(uni.scale)) { return vec4f(1.0, 0.0, 0.0, 1.0); }
  return vec4f(saturate(a) * 0.25, 1.0);
}
