// Checkerboard
// Paints every other square of A: those whose row and column add up to an odd number.
// @param color #1c1c22  the paint; its alpha is how well it covers
// @param size 24 1 128  the side of a square, in pixels

fn main(frag: Fragment) -> vec4f {
  let a = sampleA(frag.uv);
  let square = vec2u(frag.position.xy / max(params.size, 1.0));
  if a.a == 0.0 || (square.x + square.y) % 2u == 0u { return a; }
  return vec4f(mix(a.rgb, params.color.rgb, params.color.a), a.a);
}
