// Animated gradient fill
// Fills A's shape with a gradient that turns while its hues drift round the colour wheel.
// @param speed 1 0 5  turns every ten seconds
// @param spread 0.4 0.1 2  how much of the colour wheel shows at once

const TAU = 6.2831853;

fn main(frag: Fragment) -> vec4f {
  let a = sampleA(frag.uv);
  if a.a == 0.0 { return a; }
  let turns = fract(uni.time * params.speed / 10.0);
  let angle = TAU * turns + 0.8;
  let hue = dot(frag.uv - 0.5, vec2f(cos(angle), sin(angle))) * params.spread + turns + 0.8;
  // Three cosines a third of a turn apart make a colour wheel.
  let color = 0.62 + 0.36 * cos(TAU * (hue - vec3f(0.0, 1.0, 2.0) / 3.0));
  return vec4f(srgb_to_working(color), a.a);
}
