// SDF animation
// Rings that spread from two orbiting circles, drawn from their joint distance field and coloured
// by A. The scale sets the strength of the rings.

fn main(frag: Fragment) -> vec4f {
  let p = (frag.uv - 0.5) * uni.resolution / uni.resolution.y;
  let orbit = 0.22 * vec2f(cos(uni.time), sin(uni.time));
  let field = min(distance(p, orbit), distance(p, -orbit)) - 0.1;
  let wave = 0.5 + 0.5 * cos(60.0 * field - 4.0 * uni.time);
  let rings = wave * wave * exp(-3.0 * abs(field));
  return vec4f(sampleA(frag.uv).rgb * (0.05 + rings * uni.scale), 1.0);
}
