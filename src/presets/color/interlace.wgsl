// Interlace
// Tints every other band of rows, like the scan lines of an old screen.
// @param width 3 1 32  the thickness of a line, in pixels
// @param color #000000  the tint
// @param strength 0.8 0 1  how much of the tint a line takes

fn main(frag: Fragment) -> vec4f {
  let a = sampleA(frag.uv);
  let band = u32(frag.position.y / max(params.width, 1.0));
  if a.a == 0.0 || band % 2u == 0u { return a; }
  return vec4f(mix(a.rgb, params.color.rgb, params.strength * params.color.a), a.a);
}
