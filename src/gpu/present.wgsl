// Shows a texture on a canvas. When magnified, a screen pixel shows the nearest texel. When
// reduced, it shows the mean light of the texels that it covers. This code applies a Shading
// (plan/display/shading.ts) and makes no decisions. The presenter declares `apply_steps` and the
// names in capitals.

struct Presentation {
  watched: vec4f,
  // The canvas's corner and the size of a screen pixel, both measured in the image's pixels.
  origin: vec2f,
  step: vec2f,
  alphaUse: f32,
  isFiltered: f32,
  isEncoded: f32,
  // The first two rows hold the curve. The numbers of each step follow.
  numbers: array<vec4f, MOST_ROWS>,
}

@group(0) @binding(0) var<uniform> shown: Presentation;
@group(0) @binding(1) var image: texture_2d<f32>;
@group(0) @binding(2) var nearestSampler: sampler;

fn curve_at(at: u32) -> mantis_Curve {
  let p = shown.numbers[at];
  let q = shown.numbers[at + 1u];
  return mantis_Curve(p.x, p.y, p.z, p.w, q.x, q.y, q.z, false);
}

// The steps of plan/display/steps.ts. Each has `count` rows of numbers, from row `at` on.

fn step_matrix(c: vec3f, at: u32, count: u32) -> vec3f {
  return vec4f(c, 1.0) * mat3x4f(shown.numbers[at], shown.numbers[at + 1u], shown.numbers[at + 2u]);
}

fn step_clamp(c: vec3f, at: u32, count: u32) -> vec3f {
  return clamp(c, shown.numbers[at].xxx, shown.numbers[at].yyy);
}

fn step_log2(c: vec3f, at: u32, count: u32) -> vec3f { return log2(c); }

// pow(0, y) is undefined on some adapters.
fn step_power(c: vec3f, at: u32, count: u32) -> vec3f {
  return pow(max(c, vec3f(1e-12)), shown.numbers[at].xxx);
}

fn step_ratio(c: vec3f, at: u32, count: u32) -> vec3f {
  var above = vec3f(0.0);
  var below = vec3f(0.0);
  for (var row = at; row < at + count; row++) {
    above = above * c + shown.numbers[row].x;
    below = below * c + shown.numbers[row].y;
  }
  return above / below;
}

fn step_encode(c: vec3f, at: u32, count: u32) -> vec3f { return mantis_encode_curve(curve_at(at), c); }
fn step_decode(c: vec3f, at: u32, count: u32) -> vec3f { return mantis_decode_curve(curve_at(at), c); }

fn step_ramp(c: vec3f, at: u32, count: u32) -> vec3f {
  let place = c.x * f32(count - 1u);
  let low = min(u32(place), count - 2u);
  return mix(shown.numbers[at + low].rgb, shown.numbers[at + low + 1u].rgb, place - f32(low));
}

fn bounded(v: vec4f) -> vec4f { return clamp(v, vec4f(-LARGEST), vec4f(LARGEST)); }

@fragment
fn present(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let size = vec2f(textureDimensions(image));
  let centre = shown.origin + position.xy * shown.step;
  let nearest = clamp(floor(centre), vec2f(0.0), size - 1.0);
  let isReduced = shown.step * shown.isFiltered > vec2f(1.0);
  let low = select(nearest, max(centre - 0.5 * shown.step, vec2f(0.0)), isReduced);
  let high = select(nearest + 1.0, min(centre + 0.5 * shown.step, size), isReduced);
  let share = 1.0 / ((high.x - low.x) * (high.y - low.y));
  let curve = curve_at(0u);
  let texelSize = 1.0 / size;
  let isStraight = shown.alphaUse == STRAIGHT;
  let isBlended = isStraight || shown.alphaUse == PREMULTIPLIED;

  // A compiler may assume that any sum is finite, so NaN and infinity are found from each texel's
  // bits. With the sign bit cleared, NaN is the largest integer and infinity is the next largest.
  var largestBits = vec4u(0u);
  var sum = vec4f(0.0);
  for (var y = floor(low.y); y < high.y; y += 1.0) {
    let rowShare = share * (min(y + 1.0, high.y) - max(y, low.y));
    // This loop takes most of a software adapter's time, so all other work stays outside it.
    for (var x = floor(low.x); x < high.x; x += 1.0) {
      let weight = rowShare * (min(x + 1.0, high.x) - max(x, low.x));
      let texel = textureSampleLevel(image, nearestSampler, (vec2f(x, y) + 0.5) * texelSize, 0.0);
      var light = texel.rgb;
      if HAS_CURVE { light = bounded(mantis_decode_curve(curve, light).rgbb).rgb; }
      if IS_PLAIN {
        sum += vec4f(weight * light, 0.0);
      } else {
        largestBits = max(largestBits, bitcast<vec4u>(texel) & vec4u(0x7fffffffu));
        let alpha = weight * select(texel.a, saturate(texel.a), isBlended);
        sum += vec4f(select(weight, alpha, isStraight) * light, alpha);
      }
    }
  }
  // A channel that is not finite either marks the pixel or is not shown. It must not affect the
  // other channels.
  let mean = bounded(select(sum, vec4f(0.0), largestBits >= vec4u(0x7f800000u)));

  let watched = select(vec4u(0u), largestBits, shown.watched != vec4f(0.0));
  if any(watched > vec4u(0x7f800000u)) { return vec4f(NAN_MARK, 1.0); }
  if any(watched == vec4u(0x7f800000u)) { return vec4f(INFINITY_MARK, 1.0); }

  var color = select(mean.rgb, mean.aaa, shown.alphaUse == SHOWN);
  var coverage = select(1.0, mean.a, isBlended);
  if isStraight { color /= max(coverage, 1e-6); }
  color = clamp(apply_steps(color), vec3f(0.0), vec3f(1e4));
  if shown.alphaUse == PREMULTIPLIED {
    coverage = saturate(max(coverage, max(color.r, max(color.g, color.b))));
    color /= max(coverage, 1e-6);
  }
  let peak = vec3f(select(1.0, PEAK, coverage > 0.999));
  let encoded = select(min(linear_to_gamma(color), peak), saturate(color), shown.isEncoded != 0.0);
  return vec4f(encoded * coverage, coverage);
}
