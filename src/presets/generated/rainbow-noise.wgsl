// Rainbow noise
// Coloured static in A's shape, new in every frame: each channel is a byte of an integer hash.
// @param size 1 1 32  the side of a grain, in pixels

fn scramble(seed: u32) -> u32 {
  var bits = (seed ^ (seed >> 16u)) * 0x85ebca6bu;
  bits = (bits ^ (bits >> 13u)) * 0xc2b2ae35u;
  return bits ^ (bits >> 16u);
}

fn main(frag: Fragment) -> vec4f {
  let a = sampleA(frag.uv);
  if a.a == 0.0 { return a; }
  let grain = vec2u(frag.position.xy / max(params.size, 1.0));
  let bits = scramble(grain.x + scramble(grain.y + scramble(bitcast<u32>(uni.time) + 1u)));
  return vec4f(srgb_to_working(unpack4x8unorm(bits).rgb), a.a);
}
