// SSIM
// Structural similarity: dark where it is 1, and brighter as it falls. The scale magnifies the fall.
// @scale 1
// @legend viridis 1 0 SSIM

fn main(frag: Fragment) -> vec4f {
  return vec4f(viridis((1.0 - ssimIndex(frag.uv)) * uni.scale), 1.0);
}
