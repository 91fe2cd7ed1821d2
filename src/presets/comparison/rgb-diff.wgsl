// RGB difference
// The size of the difference in each channel, times the scale. Black means equal.

fn main(frag: Fragment) -> vec4f {
  let difference = abs(sampleA(frag.uv) - sampleB(frag.uv)).rgb;
  return vec4f(difference * uni.scale, 1.0);
}
