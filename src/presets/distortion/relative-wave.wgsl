// Relative wave
// A as a flag: a travelling sine wave that grows from nothing at the left edge to its full height
// at the right.
// @param speed 0.5 -3 3  waves a second
// @param smoothing 0.4 0.05 2  the length of a wave, as a share of the width
// @param strength 0.06 0 0.2  the furthest move, as a share of the height

fn main(frag: Fragment) -> vec4f {
  let turns = frag.uv.x / max(params.smoothing, 0.001) - uni.time * params.speed;
  let lift = sin(6.2831853 * fract(turns)) * params.strength * frag.uv.x;
  return sampleBilinearA(frag.uv + vec2f(0.0, lift));
}
