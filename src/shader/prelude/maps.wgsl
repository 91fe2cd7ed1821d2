// How B differs from A. The planner computes a map only for a shader that calls its function.

@group(0) @binding(7) var mantis_flip_map: texture_2d<f32>;
@group(0) @binding(8) var mantis_ssim_map: texture_2d<f32>;

fn flipError(uv: vec2f) -> f32 { return mantis_nearest(mantis_flip_map, uv).x; }
fn ssimIndex(uv: vec2f) -> f32 { return mantis_nearest(mantis_ssim_map, uv).x; }

// B - A, but 0 where both are NaN or the same infinity.
fn sampleDifference(uv: vec2f) -> vec4f {
  let a = mantis_a_at(uv);
  let b = mantis_b_at(uv);
  let same = (bitcast<vec4u>(a) == bitcast<vec4u>(b)) | (mantis_is_nan(a) & mantis_is_nan(b));
  return select(b - a, vec4f(0.0), same);
}
