// Swirl
// A winds up about its centre, fades to B, and unwinds.
// @param progress 0.5 0 1  0 is A and 1 is B
// @param radius 0.6 0.1 1.5  how far the swirl reaches, as a share of the shorter side
// @shows images

fn main(frag: Fragment) -> vec4f {
  if params.progress <= 0.0 { return sampleA(frag.uv); }
  if params.progress >= 1.0 { return sampleB(frag.uv); }
  let aspect = uni.resolution / min(uni.resolution.x, uni.resolution.y);
  let p = (frag.uv - 0.5) * aspect;
  let depth = saturate(1.0 - length(p) / max(params.radius, 0.001));
  let wound = smoothstep(0.0, 0.5, min(params.progress, 1.0 - params.progress));
  let angle = 10.0 * wound * depth * depth;
  let uv = 0.5 + (p * cos(angle) + vec2f(p.y, -p.x) * sin(angle)) / aspect;
  return mix(sampleA(uv), sampleB(uv), smoothstep(0.3, 0.7, params.progress));
}
