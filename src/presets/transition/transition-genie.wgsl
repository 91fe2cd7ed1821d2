// Genie
// A narrows into a funnel and is sucked down it into the bottom right corner, uncovering B.
// @param progress 0.5 0 1  0 is A and 1 is B
// @shows images

fn main(frag: Fragment) -> vec4f {
  if params.progress <= 0.0 { return sampleA(frag.uv); }
  if params.progress >= 1.0 { return sampleB(frag.uv); }
  // What is left of A lies below `top`, and right of the funnel's curved side.
  let top = smoothstep(0.25, 1.0, params.progress);
  let left = 0.97 * smoothstep(0.0, 0.55, params.progress) * smoothstep(-0.1, 1.0, frag.uv.y);
  let inside = frag.uv - vec2f(left, top);
  let a = sampleA(inside / vec2f(1.0 - left, 1.0));
  let cover = saturate(inside * uni.resolution + 0.5);
  return mix(sampleB(frag.uv), a, cover.x * cover.y);
}
