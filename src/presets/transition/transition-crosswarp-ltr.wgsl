// Crosswarp, left to right
// A soft front crosses from the left. Under it A swells and fades, and B settles into place.
// @param progress 0.5 0 1  0 is A and 1 is B
// @shows images

fn main(frag: Fragment) -> vec4f {
  if params.progress <= 0.0 { return sampleA(frag.uv); }
  if params.progress >= 1.0 { return sampleB(frag.uv); }
  let passed = smoothstep(0.0, 1.0, 2.0 * params.progress - frag.uv.x);
  let a = sampleA(mix(frag.uv, vec2f(0.5), 0.7 * passed));
  let b = sampleB(mix(frag.uv, vec2f(0.5), 0.7 * (1.0 - passed)));
  return mix(a, b, smoothstep(0.2, 0.8, passed));
}
