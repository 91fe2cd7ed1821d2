// Squared error
// The square of the difference in each channel, times the scale: the pixels that MSE and PSNR mind most.

fn main(frag: Fragment) -> vec4f {
  let d = sampleDifference(frag.uv).rgb;
  return vec4f(d * d * uni.scale, 1.0);
}
