// Alpha difference
// White where the two alphas differ at all, black where they are equal.

fn main(frag: Fragment) -> vec4f {
  let a = sampleA(frag.uv);
  let b = sampleB(frag.uv);
  let differs = select(a.a != b.a, is_nan(a).a != is_nan(b).a, is_nan(a).a || is_nan(b).a);
  return vec4f(vec3f(f32(differs)), 1.0);
}
