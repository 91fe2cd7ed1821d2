// Heat map
// The mean size of the difference in red, green and blue, times the scale, in false colour.
// @legend magma 0 1 mean |B − A|

fn main(frag: Fragment) -> vec4f {
  let d = abs(sampleDifference(frag.uv));
  return vec4f(magma((d.r + d.g + d.b) / 3.0 * uni.scale), 1.0);
}
