// Gradient fill
// Fills A's shape with a straight gradient. The two colours mix as sRGB values, which looks even.
// @param start_color #3023ae  where the gradient starts
// @param end_color #ff9a5a  where it ends
// @param angle 45 0 360  its direction, in degrees clockwise from left-to-right

fn to_srgb(color: vec4f) -> vec4f {
  return vec4f(linear_to_gamma(working_to_linear_srgb(color.rgb)), color.a);
}

fn main(frag: Fragment) -> vec4f {
  let a = sampleA(frag.uv);
  if a.a == 0.0 { return a; }
  let direction = vec2f(cos(radians(params.angle)), sin(radians(params.angle))) * uni.resolution;
  let along = 0.5 + dot(frag.uv - 0.5, direction) / (abs(direction.x) + abs(direction.y));
  let color = mix(to_srgb(params.start_color), to_srgb(params.end_color), along);
  return vec4f(srgb_to_working(color.rgb), a.a * color.a);
}
