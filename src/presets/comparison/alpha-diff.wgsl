// Alpha difference
// White where the two alphas differ at all, black where they are equal.

fn main(frag: Fragment) -> vec4f {
  let a = sampleA(frag.uv).a;
  let b = sampleB(frag.uv).a;
  // One alpha stored at two integer depths may round to neighbouring floats.
  let differs = abs(a - b) > 1.2e-7 * min(abs(a), abs(b)) || is_nan(vec4f(a)).x != is_nan(vec4f(b)).x;
  return vec4f(vec3f(f32(differs)), 1.0);
}
