// Warping loupe
// A domed lens at the last click. It enlarges most at its centre and eases into A at its edge.
// @param radius 0.35 0.05 0.75  the lens's radius, as a share of the shorter side
// @param zoom 2.5 1 8  how many times its centre enlarges

fn main(frag: Fragment) -> vec4f {
  let offset = frag.uv - uni.touch;
  let radius = params.radius * min(uni.resolution.x, uni.resolution.y);
  let away = length(offset * uni.resolution);
  if away >= radius { return sampleA(frag.uv); }
  let edge = away / radius;
  let shrink = mix(1.0 / max(params.zoom, 0.01), 1.0, edge * edge * edge);
  return sampleBilinearA(uni.touch + offset * shrink);
}
