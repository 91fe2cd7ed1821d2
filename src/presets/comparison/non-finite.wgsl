// Non-finite values
// Magenta where A or B has a NaN, yellow for +infinity and cyan for -infinity, over a dimmed A.

fn is_plus_infinity(v: vec4f) -> vec4<bool> {
  return bitcast<vec4u>(v) == vec4u(0x7f800000u);
}

fn main(frag: Fragment) -> vec4f {
  let a = sampleA(frag.uv);
  let b = sampleB(frag.uv);
  if all(is_finite(a) & is_finite(b)) { return vec4f(saturate(a.rgb) * 0.25, 1.0); }
  var mark = vec3f(0.0, 1.0, 1.0);
  if any(is_plus_infinity(a) | is_plus_infinity(b)) { mark = vec3f(1.0, 1.0, 0.0); }
  if any(is_nan(a) | is_nan(b)) { mark = vec3f(1.0, 0.0, 1.0); }
  return vec4f(srgb_to_working(mark), 1.0);
}
