// Signed alpha and RGB
// Red where A is more opaque, green where B is, and blue for the largest colour difference, as far
// as both are opaque. All three grow with the scale.

fn main(frag: Fragment) -> vec4f {
  let a = sampleA(frag.uv);
  let b = sampleB(frag.uv);
  let d = abs(a.rgb - b.rgb);
  let color = max(d.r, max(d.g, d.b)) * min(a.a, b.a);
  return vec4f(vec3f(max(a.a - b.a, 0.0), max(b.a - a.a, 0.0), color) * uni.scale, 1.0);
}
