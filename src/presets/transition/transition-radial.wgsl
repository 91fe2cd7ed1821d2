// Radial
// A clock's hand sweeps once round from twelve, and leaves B behind it.
// @param progress 0.5 0 1  0 is A and 1 is B
// @shows images

const SOFTNESS = 0.03;

fn main(frag: Fragment) -> vec4f {
  if params.progress <= 0.0 { return sampleA(frag.uv); }
  if params.progress >= 1.0 { return sampleB(frag.uv); }
  // The nudge keeps the middle column off the line where the angle wraps.
  let p = (frag.uv - 0.5) * uni.resolution + 0.01;
  let turns = 0.5 + atan2(-p.x, p.y) / 6.2831853;
  let passed = params.progress * (1.0 + SOFTNESS) - turns;
  return mix(sampleA(frag.uv), sampleB(frag.uv), smoothstep(0.0, SOFTNESS, passed));
}
