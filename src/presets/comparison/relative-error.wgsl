// Relative error
// The size of the difference over that of A, in each channel, times the scale. An error in a shadow
// counts as much as one in a highlight.
// @param epsilon 0.01 0.001 0.1  added to A, so that black does not divide by zero

fn main(frag: Fragment) -> vec4f {
  let d = abs(sampleDifference(frag.uv).rgb);
  let relative = d / (abs(sampleA(frag.uv).rgb) + params.epsilon);
  return vec4f(select(relative, vec3f(0.0), d == vec3f(0.0)) * uni.scale, 1.0);
}
