// Bubble
// A soap bubble at the last click. It bends A like a ball, with a rainbow film towards its edge and
// a glint at the top left.
// @param radius 0.3 0.05 0.75  the bubble's radius, as a share of the shorter side

fn main(frag: Fragment) -> vec4f {
  let offset = frag.uv - uni.touch;
  let radius = params.radius * min(uni.resolution.x, uni.resolution.y);
  let inside = radius - length(offset * uni.resolution);
  if inside <= 0.0 { return sampleA(frag.uv); }
  let p = offset * uni.resolution / radius;
  let normal = vec3f(p, sqrt(saturate(1.0 - dot(p, p))));
  let seen = sampleBilinearA(uni.touch + offset * (1.0 - 0.35 * normal.z));
  if seen.a == 0.0 { return seen; }

  let slant = 1.0 - normal.z;
  let film = 0.7 + 0.3 * cos(7.0 * slant + 2.5 * p.y + 1.5 * p.x + vec3f(0.0, 2.1, 4.2));
  let glint = smoothstep(0.975, 1.0, dot(normal, normalize(vec3f(-0.45, -0.55, 0.7))));
  var color = linear_to_gamma(working_to_linear_srgb(seen.rgb));
  color = mix(color, film, 0.04 + 0.85 * slant * slant);
  color += 0.85 * glint * saturate(1.0 - color);
  return mix(sampleA(frag.uv), vec4f(srgb_to_working(color), seen.a), saturate(inside));
}
