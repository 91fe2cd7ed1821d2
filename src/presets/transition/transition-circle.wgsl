// Circles
// B appears through a grid of circles, which grow until they fill their cells.
// @param progress 0.5 0 1  0 is A and 1 is B
// @param size 32 4 256  the side of a cell, in pixels
// @shows images

fn main(frag: Fragment) -> vec4f {
  if params.progress <= 0.0 { return sampleA(frag.uv); }
  if params.progress >= 1.0 { return sampleB(frag.uv); }
  let size = max(params.size, 1.0);
  let away = length(fract(frag.position.xy / size) - 0.5) * size;
  // One pixel past the cell's corner, since the edge is smoothed over a pixel.
  let radius = params.progress * (size * sqrt(0.5) + 1.0);
  return mix(sampleA(frag.uv), sampleB(frag.uv), saturate(radius - away));
}
