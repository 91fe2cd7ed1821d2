// Wind
// B blows in from the left in streaks: each row starts after a delay that is a hash of its number.
// @param progress 0.5 0 1  0 is A and 1 is B
// @param size 0.25 0 1  the length of the streaks, as a share of the width
// @shows images

fn random(row: u32) -> f32 {
  var bits = (row + 1u) * 0x9e3779b1u;
  bits = (bits ^ (bits >> 16u)) * 0x85ebca6bu;
  bits = (bits ^ (bits >> 13u)) * 0xc2b2ae35u;
  return f32(bits >> 8u) / 16777216.0;
}

fn main(frag: Fragment) -> vec4f {
  if params.progress <= 0.0 { return sampleA(frag.uv); }
  if params.progress >= 1.0 { return sampleB(frag.uv); }
  let streak = max(params.size, 0.001);
  let delay = streak * random(u32(frag.position.y));
  let fade = 0.5 * streak;
  let front = params.progress * (1.0 + streak + fade) - delay;
  return mix(sampleA(frag.uv), sampleB(frag.uv), saturate((front - frag.uv.x) / fade));
}
