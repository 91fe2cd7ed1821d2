// Pass-through
// A as it is, alpha included. The shortest start for a shader of your own.

fn main(frag: Fragment) -> vec4f {
  return sampleA(frag.uv);
}
