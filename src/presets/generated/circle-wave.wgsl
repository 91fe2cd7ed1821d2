// Circle wave
// Rings of light in A's shape, which spread from a point and fade with the distance from it.
// @param brightness 1 0 4  the light at the centre
// @param speed 1 -5 5  rings a second; below 0 they run inwards
// @param strength 0.9 0 1  how dark the gaps between the rings are
// @param density 10 1 40  rings along the shorter side
// @param center vec2(0.5, 0.5) 0 1  the uv that they spread from
// @param color #38b6ff  the colour of the light

fn main(frag: Fragment) -> vec4f {
  let a = sampleA(frag.uv);
  if a.a == 0.0 { return a; }
  let aspect = uni.resolution / min(uni.resolution.x, uni.resolution.y);
  let away = length((frag.uv - params.center) * aspect);
  let gap = 0.5 - 0.5 * cos(6.2831853 * fract(away * params.density - uni.time * params.speed));
  let ring = 1.0 - params.strength * gap;
  let light = params.brightness * ring * ring / (1.0 + 12.0 * away * away);
  let color = working_to_linear_srgb(params.color.rgb) * light;
  return vec4f(linear_srgb_to_working(color), a.a * params.color.a);
}
