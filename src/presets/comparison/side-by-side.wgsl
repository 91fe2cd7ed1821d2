// Side by side
// A on the left and B on the right of a line that the scale moves: 0 is the left edge, 10 the right.
// @scale 5
// @param blend 0.95 0.5 1.0  the share of a side's own image; 1 is no mixing
// @shows images

fn main(frag: Fragment) -> vec4f {
  let a = sampleA(frag.uv).rgb;
  let b = sampleB(frag.uv).rgb;
  let isLeft = frag.uv.x < uni.scale / 10.0;
  let own = select(b, a, isLeft);
  if params.blend == 1.0 { return vec4f(own, 1.0); }
  return vec4f(mix(select(a, b, isLeft), own, params.blend), 1.0);
}
