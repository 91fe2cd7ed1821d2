// Colour planes
// Slides A's red one way and its blue the other, like a print out of register.
// @param offset vec2(6, 2) -32 32  how far red moves right and down, in pixels

fn main(frag: Fragment) -> vec4f {
  let a = sampleA(frag.uv);
  if a.a == 0.0 { return a; }
  let shift = params.offset * uni.pixelSize;
  return vec4f(sampleA(frag.uv - shift).r, a.g, sampleA(frag.uv + shift).b, a.a);
}
