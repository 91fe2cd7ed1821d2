// Diamond wave
// B appears through a grid of growing diamonds, first at the top left and last at the bottom right.
// @param progress 0.5 0 1  0 is A and 1 is B
// @param size 32 4 256  the side of a cell, in pixels
// @shows images

fn main(frag: Fragment) -> vec4f {
  if params.progress <= 0.0 { return sampleA(frag.uv); }
  if params.progress >= 1.0 { return sampleB(frag.uv); }
  let size = max(params.size, 1.0);
  let place = frag.position.xy / size;
  let delay = dot(saturate((floor(place) + 0.5) * size / uni.resolution), vec2f(0.5));
  // One pixel past the cell's corner, since the edge is smoothed over a pixel.
  let radius = (3.0 * params.progress - 2.0 * delay) * (size + 1.0);
  let away = dot(abs(fract(place) - 0.5), vec2f(size));
  return mix(sampleA(frag.uv), sampleB(frag.uv), saturate(radius - away));
}
