// Colour conversions. All of them keep negative and above-one values.
// The planner declares A's space: mantis_a_curve, mantis_a_to_srgb and mantis_srgb_to_a.

// ICC's parametric curve: (a x + b)^g + e from d up, and c x + f below.
struct mantis_Curve { g: f32, a: f32, b: f32, c: f32, d: f32, e: f32, f: f32, isLinear: bool }

const mantis_srgb_curve = mantis_Curve(2.4, 1.0 / 1.055, 0.055 / 1.055, 1.0 / 12.92, 0.04045, 0.0, 0.0, false);

// These two functions take only finite values from 0 up, which saves a software adapter a third of
// the work. pow(0, y) is undefined on some adapters, so 0 uses the lower part of the curve.
fn mantis_remove_plain_curve(curve: mantis_Curve, x: vec3f) -> vec3f {
  if curve.isLinear { return x; }
  let upper = pow(curve.a * x + curve.b, vec3f(curve.g)) + curve.e;
  return select(upper, curve.c * x + curve.f, x <= vec3f(max(curve.d, -curve.b / curve.a)));
}

fn mantis_apply_plain_curve(curve: mantis_Curve, y: vec3f) -> vec3f {
  if curve.isLinear { return y; }
  let upper = (pow(max(y - curve.e, vec3f(1e-37)), vec3f(1.0 / curve.g)) - curve.b) * (1.0 / curve.a);
  let lower = (y - curve.f) * (1.0 / max(curve.c, 1e-20));
  return select(upper, lower, y <= vec3f(curve.c * curve.d + curve.f));
}

// `size` with the sign of `given`, or `given` itself where that is not finite.
fn mantis_mirror(size: vec3f, given: vec3f) -> vec3f {
  return select(given, select(size, -size, given < vec3f(0.0)), mantis_is_finite(given.rgbb).rgb);
}

fn mantis_decode_curve(curve: mantis_Curve, stored: vec3f) -> vec3f {
  if curve.isLinear { return stored; }
  return mantis_mirror(mantis_remove_plain_curve(curve, abs(stored)), stored);
}

fn mantis_encode_curve(curve: mantis_Curve, light: vec3f) -> vec3f {
  if curve.isLinear { return light; }
  return mantis_mirror(mantis_apply_plain_curve(curve, abs(light)), light);
}

fn mantis_working_to_linear_srgb(c: vec3f) -> vec3f {
  if mantis_is_linearized() { return mantis_a_to_srgb(c); }
  return mantis_a_to_srgb(mantis_decode_curve(mantis_a_curve, c));
}

fn mantis_linear_srgb_to_working(c: vec3f) -> vec3f {
  if mantis_is_linearized() { return mantis_srgb_to_a(c); }
  return mantis_encode_curve(mantis_a_curve, mantis_srgb_to_a(c));
}

fn mantis_srgb_to_working(c: vec3f) -> vec3f {
  return mantis_linear_srgb_to_working(mantis_decode_curve(mantis_srgb_curve, c));
}

fn linear_to_gamma(c: vec3f) -> vec3f { return mantis_encode_curve(mantis_srgb_curve, c); }
fn gamma_to_linear(c: vec3f) -> vec3f { return mantis_decode_curve(mantis_srgb_curve, c); }
fn working_to_linear_srgb(c: vec3f) -> vec3f { return mantis_working_to_linear_srgb(c); }
fn linear_srgb_to_working(c: vec3f) -> vec3f { return mantis_linear_srgb_to_working(c); }
fn srgb_to_working(c: vec3f) -> vec3f { return mantis_srgb_to_working(c); }

fn srgb_to_p3(c: vec3f) -> vec3f {
  return c * mat3x3f(
    0.822461969, 0.177538031, 0.0,
    0.033194199, 0.966805801, 0.0,
    0.017082631, 0.072397441, 0.910519928,
  );
}

fn p3_to_srgb(c: vec3f) -> vec3f {
  return c * mat3x3f(
    1.224940176, -0.224940176, 0.0,
    -0.042056955, 1.042056955, 0.0,
    -0.019637555, -0.078636046, 1.098273601,
  );
}
