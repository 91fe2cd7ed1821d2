// Water
// A seen through ripples: two pairs of crossing waves push each pixel about.
// @param speed 1 0 5  how fast the ripples move
// @param strength 0.012 0 0.05  the furthest push, as a share of the shorter side
// @param frequency 4 1 20  ripples along the shorter side

fn main(frag: Fragment) -> vec4f {
  let aspect = uni.resolution / min(uni.resolution.x, uni.resolution.y);
  let p = 6.2831853 * params.frequency * frag.uv * aspect;
  let time = 2.0 * uni.time * params.speed;
  let swell = sin(p.yx + 0.35 * p + time);
  let chop = sin(1.7 * p.yx - 0.9 * p - 1.3 * time + vec2f(1.0, 4.0));
  return sampleBilinearA(frag.uv + mix(swell, chop, 0.3) * params.strength / aspect);
}
