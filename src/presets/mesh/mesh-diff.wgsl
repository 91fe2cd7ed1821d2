// Mesh difference
// Each pixel of A against the centre of its quad, times the scale: what a picture of that few
// quads would lose. The default stages make the quads; the object and mesh grids set how many.

fn fragmentMesh(in: FragmentIn) -> vec4f {
  let difference = abs(sampleA(in.v.uv.xy) - in.p.color).rgb;
  return vec4f(difference * uni.scale, 1.0);
}
