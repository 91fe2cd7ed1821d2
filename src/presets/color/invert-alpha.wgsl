// Invert alpha
// A stencil of A: a colour where A is transparent, and nothing where it is opaque.
// @param color #ff5c7a  what fills the transparent parts

fn main(frag: Fragment) -> vec4f {
  let alpha = saturate(1.0 - sampleA(frag.uv).a) * params.color.a;
  if alpha == 0.0 { return vec4f(0.0); }
  return vec4f(params.color.rgb, alpha);
}
