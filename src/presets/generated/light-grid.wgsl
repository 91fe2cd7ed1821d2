// Light grid
// A wall of coloured lamps in A's shape. Each square group of lamps takes a hue and a beat from a
// hash of its place.
// @param density 12 2 48  lamps along the shorter side
// @param speed 1 0 5  how fast they pulse
// @param group_size 2 1 8  lamps along the side of a group
// @param brightness 1.4 0 4  the light of a lamp at its peak

const TAU = 6.2831853;

fn random(cell: vec2u) -> vec2f {
  var bits = cell.x * 0x9e3779b1u + cell.y * 0x7feb352du + 1u;
  bits = (bits ^ (bits >> 16u)) * 0x85ebca6bu;
  bits = (bits ^ (bits >> 13u)) * 0xc2b2ae35u;
  return unpack2x16unorm(bits ^ (bits >> 16u));
}

fn main(frag: Fragment) -> vec4f {
  let a = sampleA(frag.uv);
  if a.a == 0.0 { return a; }
  let place = frag.position.xy * params.density / min(uni.resolution.x, uni.resolution.y);
  let luck = random(vec2u(place) / u32(max(round(params.group_size), 1.0)));
  let hue = 0.56 + 0.44 * cos(TAU * (luck.x - vec3f(0.0, 1.0, 2.0) / 3.0));
  let beat = 0.68 + 0.32 * cos(TAU * fract(luck.y + 0.5 * uni.time * params.speed));
  let bulb = 4.0 * fract(place) * (1.0 - fract(place));
  let glow = hue * beat * bulb.x * bulb.y;
  return vec4f(linear_srgb_to_working(glow * glow * params.brightness), a.a);
}
