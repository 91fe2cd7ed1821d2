// SDF animation
// Rings that spread from two circling discs, drawn from their joint distance field and coloured
// by A. The scale sets the strength of the rings.

// Eases from 1 to 0 and back once a turn. Unlike cos, it is the same on every adapter.
fn swing(turns: f32) -> f32 {
  return smoothstep(0.0, 1.0, abs(fract(turns) * 2.0 - 1.0));
}

fn main(frag: Fragment) -> vec4f {
  let p = (frag.uv - 0.5) * uni.resolution / uni.resolution.y;
  let turns = uni.time / 6.0;
  let orbit = 0.44 * (vec2f(swing(turns), swing(turns - 0.25)) - 0.5);
  let field = min(distance(p, orbit), distance(p, -orbit)) - 0.1;
  let wave = swing(10.0 * field - 0.6 * uni.time);
  let rings = wave * wave * exp(-3.0 * abs(field));
  return vec4f(sampleA(frag.uv).rgb * (0.05 + rings * uni.scale), 1.0);
}
