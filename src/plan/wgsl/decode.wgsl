// Reads one pixel of an uploaded image as RGBA in the working space. The samples are in the array's
// order, four in each texel. The planner declares the other names that start with mantis_image_.

fn mantis_image_texel_of(sample: u32) -> vec4u {
  let index = sample >> 2u;
  return textureLoad(mantis_image_samples, vec2u(index & ((1u << mantis_row_shift) - 1u), index >> mantis_row_shift));
}

// The first components of the result are the pixel's samples. Ignore any others.
fn mantis_image_samples_of(pixel: u32) -> vec4u {
  let first = pixel * mantis_image_channels;
  let low = mantis_image_texel_of(first);
  if mantis_image_channels == 4u { return low; }
  var high = low;
  if mantis_image_channels == 3u { high = mantis_image_texel_of(first + 2u); }
  let pairs = select(low, vec4u(low.zw, high.xy), (first & 2u) != 0u);
  return select(pairs, pairs.yzww, (first & 1u) != 0u);
}

// `pixel` is the index y * width + x.
fn mantis_image_decode(pixel: u32, isLinearized: bool) -> vec4f {
  let given = mantis_image_samples_of(pixel);
  let stored = mantis_as_rgba(mantis_image_to_unit(given), mantis_image_channels);
  var color = stored.rgb;
  if mantis_image_unpremultiplies && stored.a != 0.0 { color /= stored.a; }
  if mantis_image_converts {
    let light = mantis_image_to_a(mantis_decode_curve(mantis_image_curve, color));
    color = mantis_encode_curve(mantis_a_curve, light);
  }
  if mantis_image_premultiplies { color *= stored.a; }
  if mantis_image_may_linearize && isLinearized {
    var light = mantis_remove_unit_curve(color);
    if !mantis_image_is_within_unit || mantis_image_converts {
      // Values within 0..1 always use the same function, so that equal values stay equal in every
      // dtype.
      light = select(mantis_decode_curve(mantis_a_curve, color), light, (color >= vec3f(0.0)) & (color <= vec3f(1.0)) & mantis_is_finite(color.rgbb).rgb);
    }
    color = light;
  }
  return vec4f(color, stored.a);
}
