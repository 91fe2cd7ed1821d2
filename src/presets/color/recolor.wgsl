// Recolour
// A's silhouette: one colour everywhere, with A's alpha.
// @param color #2f80ed  the new colour; its alpha is how well it covers the old

fn main(frag: Fragment) -> vec4f {
  let a = sampleA(frag.uv);
  if a.a == 0.0 { return a; }
  if params.color.a == 1.0 { return vec4f(params.color.rgb, a.a); }
  return vec4f(mix(a.rgb, params.color.rgb, params.color.a), a.a);
}
