// Runs a shader's `main`, and turns working-space values into a capture's samples.
// The planner declares mantis_color_at, mantis_Samples and mantis_encode.

fn mantis_run_main(position: vec4f) -> vec4f {
  return main(Fragment(position, position.xy / uni.resolution, vec4f(1.0)));
}

// What earlier passes drew.
@group(0) @binding(6) var mantis_drawn: texture_2d<f32>;

fn mantis_load_drawn(position: vec4f) -> vec4f {
  return textureLoad(mantis_drawn, vec2u(position.xy), 0);
}

fn mantis_needs_curve() -> bool {
  return mantis_may_linearize && mantis_is_linearized();
}

fn mantis_to_uint8(color: vec4f) -> vec4f {
  let unit = saturate(select(color, vec4f(0.0), mantis_is_nan(color)));
  if !mantis_needs_curve() { return unit; }
  return vec4f(mantis_apply_unit_curve(unit.rgb), unit.a);
}

fn mantis_to_uint16(color: vec4f) -> vec4u {
  return vec4u(saturate(mantis_to_uint8(color)) * 65535.0 + 0.5);
}

// Rounds to the nearest even with bit operations, because an adapter's own conversion may truncate.
fn mantis_to_float16(color: vec4f) -> vec4u {
  var stored = color;
  if mantis_needs_curve() { stored = vec4f(mantis_encode_curve(mantis_a_curve, color.rgb), color.a); }
  let bits = bitcast<vec4u>(stored);
  let size = bits & vec4u(0x7fffffffu);
  let kept = size >> vec4u(13u);
  let normal = min((size - 0x37fff001u + (kept & vec4u(1u))) >> vec4u(13u), vec4u(0x7c00u));
  let subnormal = vec4u(round(abs(stored) * 0x1p24f));
  let nan = vec4u(0x7c00u) | max(kept & vec4u(0x3ffu), vec4u(1u));
  let number = select(normal, subnormal, size < vec4u(0x38800000u));
  return select(number, nan, mantis_is_nan(stored)) | ((bits >> vec4u(16u)) & vec4u(0x8000u));
}

fn mantis_to_float32(color: vec4f) -> vec4f { return color; }

@fragment
fn mantis_shade(@builtin(position) position: vec4f) -> @location(0) mantis_Samples {
  return mantis_encode(mantis_color_at(position));
}
