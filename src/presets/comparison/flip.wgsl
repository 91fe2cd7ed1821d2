// FLIP
// How visible the difference is when flipping between A and B, from 0 (black) to 1, times the scale.
// Linear float images get HDR-FLIP.
// @scale 1
// @param ppd 67.0206 10 200  pixels per degree of visual angle: more is a smaller or farther display
// @legend magma 0 1 FLIP error

fn main(frag: Fragment) -> vec4f {
  return vec4f(magma(flipError(frag.uv) * uni.scale), 1.0);
}
