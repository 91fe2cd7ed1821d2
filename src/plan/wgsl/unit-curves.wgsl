// A's curve for values from 0 to 1. Every pixel of an 8-bit image goes through these functions. For
// sRGB they use polynomials, which a software adapter runs two to four times as fast as pow. The
// polynomials are least-squares fits. They are exact at 1, and within 6e-7 of the formula, which is
// as accurate as pow in float32.

fn mantis_remove_unit_curve(x: vec3f) -> vec3f {
  if !mantis_a_is_srgb { return mantis_remove_plain_curve(mantis_a_curve, x); }
  let base = mantis_a_curve.a * x + mantis_a_curve.b;
  let d = sqrt(sqrt(base)) - 1.0;
  let fit = 1.0 + d * (1.59998798 + d * (0.479676127 + d * (-0.0668648705 + d * (0.0115715917 - d * 0.0277938247))));
  return select(base * base * fit, mantis_a_curve.c * x, x <= vec3f(mantis_a_curve.d));
}

fn mantis_apply_unit_curve(y: vec3f) -> vec3f {
  if !mantis_a_is_srgb { return mantis_apply_plain_curve(mantis_a_curve, y); }
  let d = sqrt(sqrt(sqrt(y))) - 1.0;
  let fit = 1.0 + d * (3.51665592 + d * (4.10249472 + d * (1.82104695 + d * (0.14321813 - d * 0.0337065756))));
  return select(fit, y * (1.0 / mantis_a_curve.c), y <= vec3f(mantis_a_curve.c * mantis_a_curve.d));
}
