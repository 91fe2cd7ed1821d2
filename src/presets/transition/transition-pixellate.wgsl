// Pixellate
// A coarsens into squares, which fade to B's and sharpen again.
// @param progress 0.5 0 1  0 is A and 1 is B
// @param squares 16 2 64  squares along the shorter side, at the coarsest
// @param steps 40 3 120  how many pictures it passes through, A and B included
// @shows images

fn main(frag: Fragment) -> vec4f {
  let last = max(round(params.steps), 2.0) - 1.0;
  let index = floor(params.progress * (last + 1.0));
  if index <= 0.0 { return sampleA(frag.uv); }
  if index >= last { return sampleB(frag.uv); }
  let stage = index / last;
  let coarsest = min(uni.resolution.x, uni.resolution.y) / max(params.squares, 1.0);
  let side = max(coarsest * saturate(2.5 * min(stage, 1.0 - stage)), 1.0) * uni.pixelSize;
  // The squares grow from the centre of the picture.
  let uv = (floor((frag.uv - 0.5) / side + 0.001) + 0.5) * side + 0.5;
  return mix(sampleA(uv), sampleB(uv), smoothstep(0.3, 0.7, stage));
}
