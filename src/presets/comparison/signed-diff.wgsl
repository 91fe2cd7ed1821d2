// Signed difference
// B - A in the channel that differs most, times the scale: orange where B is higher, blue where A is.
// @legend diverging 0 1 B − A

fn larger(p: f32, q: f32) -> f32 {
  return select(p, q, abs(q) > abs(p) || is_nan(vec4f(q)).x);
}

fn main(frag: Fragment) -> vec4f {
  let d = sampleDifference(frag.uv);
  return vec4f(diverging(larger(larger(d.r, d.g), d.b) * uni.scale), 1.0);
}
