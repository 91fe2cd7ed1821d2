// Shows a texture on a canvas: nearest when magnified, the mean light of all that a screen pixel
// covers when reduced. Its twin for browsers without WebGPU is widget/pictures/software-painter.ts.
// The presenter declares the names in capitals.

struct Presentation {
  matrix: mat3x3f,
  watched: vec4f,
  // The canvas's corner in the image's pixels, and the size of a screen pixel there.
  origin: vec2f,
  step: vec2f,
  curve: vec4f,
  curveEnd: vec3f,
  gain: f32,
  alphaUse: f32,
  isFiltered: f32,
}

@group(0) @binding(0) var<uniform> shown: Presentation;
@group(0) @binding(1) var image: texture_2d<f32>;

@fragment
fn present(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let size = vec2f(textureDimensions(image));
  let centre = shown.origin + position.xy * shown.step;
  let nearest = clamp(floor(centre), vec2f(0.0), size - 1.0);
  let isReduced = shown.step * shown.isFiltered > vec2f(1.0);
  let low = select(nearest, max(centre - 0.5 * shown.step, vec2f(0.0)), isReduced);
  let high = select(nearest + 1.0, min(centre + 0.5 * shown.step, size), isReduced);
  let share = 1.0 / ((high.x - low.x) * (high.y - low.y));
  let c = shown.curve;
  let curve = mantis_Curve(c.x, c.y, c.z, c.w, shown.curveEnd.x, shown.curveEnd.y, shown.curveEnd.z, false);

  // One non-finite value spoils `stored`, so it stays marked however far the image is reduced.
  var stored = vec4f(0.0);
  var light = vec3f(0.0);
  var coverage = 0.0;
  for (var y = floor(low.y); y < high.y; y += 1.0) {
    let rowShare = share * (min(y + 1.0, high.y) - max(y, low.y));
    for (var x = floor(low.x); x < high.x; x += 1.0) {
      let weight = rowShare * (min(x + 1.0, high.x) - max(x, low.x));
      let texel = textureLoad(image, vec2i(vec2f(x, y)), 0);
      let covered = weight * saturate(texel.a);
      stored += weight * texel;
      var linear = texel.rgb;
      if HAS_CURVE { linear = mantis_decode_curve(curve, linear); }
      light += select(weight, covered, shown.alphaUse == STRAIGHT) * linear;
      coverage += covered;
    }
  }

  let watched = select(vec4f(0.0), stored, shown.watched != vec4f(0.0));
  if any(mantis_is_nan(watched)) { return vec4f(NAN_MARK, 1.0); }
  if !all(mantis_is_finite(watched)) { return vec4f(INFINITY_MARK, 1.0); }
  if shown.alphaUse == SHOWN { return vec4f(vec3f(saturate(stored.a * shown.gain)), 1.0); }

  let finite = select(vec3f(0.0), light, mantis_is_finite(light.rgbb).rgb);
  let color = clamp(finite * shown.matrix, vec3f(0.0), vec3f(1e4));
  if shown.alphaUse == IGNORED { coverage = 1.0; }
  // Premultiplied light may glow where nothing covers.
  if shown.alphaUse == PREMULTIPLIED { coverage = saturate(max(coverage, max(color.r, max(color.g, color.b)))); }
  let encoded = min(linear_to_gamma(color / max(coverage, 1e-6)), vec3f(select(1.0, PEAK, coverage > 0.999)));
  return vec4f(encoded * coverage, coverage);
}
