// For SwiftUI's functions, the planner binds texA and texB as premultiplied sRGB.

// Samples A bilinearly, and is transparent outside it. The position is in pixels of the output.
fn mantis_sample_layer(position: vec2f) -> vec4f {
  let inside = saturate(min(position, uni.resolution - position) + 0.5);
  let cover = inside.x * inside.y;
  if cover == 0.0 || !all(mantis_is_finite(position.xyxy)) { return vec4f(0.0); }
  let size = vec2f(textureDimensions(texA));
  let place = select(position * size / uni.resolution, position, size == uni.resolution);
  return mantis_bilinear_at(texA, place) * cover;
}

fn mantis_from_swiftui(color: vec4f) -> vec4f {
  let alpha = saturate(color.a);
  let weight = select(alpha, 1.0, alpha == 0.0);
  let straight = mantis_srgb_to_working(color.rgb / weight);
  return vec4f(select(straight, straight * weight, mantis_switches.premultiplied != 0u), alpha);
}
