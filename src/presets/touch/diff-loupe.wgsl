// Difference loupe
// A, with a lens at the last click. It shows the difference from B, enlarged and times the scale.
// @param radius 0.25 0.05 0.75  the lens's radius, as a share of the shorter side
// @param zoom 3 1 16  how many times it enlarges
// @shows images

fn main(frag: Fragment) -> vec4f {
  let offset = frag.uv - uni.touch;
  let radius = params.radius * min(uni.resolution.x, uni.resolution.y);
  let inside = radius - length(offset * uni.resolution);
  if inside <= 0.0 { return sampleA(frag.uv); }
  let uv = uni.touch + offset / max(params.zoom, 0.01);
  let a = sampleA(uv);
  let seen = vec4f(abs(a - sampleB(uv)).rgb * uni.scale, a.a);
  // The rim is dark outside and light inside, so that it shows on any picture.
  let grey = mix(0.1, 0.95, saturate(inside - 1.5));
  let rim = vec4f(srgb_to_working(vec3f(grey)) * f32(a.a > 0.0), a.a);
  return mix(sampleA(frag.uv), mix(rim, seen, saturate(inside - 3.0)), saturate(inside));
}
