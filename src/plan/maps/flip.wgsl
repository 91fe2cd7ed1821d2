// LDR-FLIP (Andersson, Nilsson, Akenine-Möller, Oskarsson, Åström and Fairchild, 2020) for
// sweep.wgsl, on linear sRGB. The filters act on differences from the centre, so that a flat area
// gives exactly zero. Otherwise the square root in the feature term would magnify rounding errors.

struct Tap {
  // Contrast sensitivity: luminance, red-green, and the two Gaussians of blue-yellow.
  color: vec4f,
  // A Gaussian, and its first and second derivatives.
  feature: vec4f,
}
struct Weights { blueYellowShares: vec4f, taps: array<Tap, RADIUS + 1> }
@group(0) @binding(1) var<uniform> weights: Weights;

const COLOR_EXPONENT = 0.7;
// Distances up to KNEE.x of the largest distance are mapped to the first KNEE.y of the range.
const KNEE = vec2f(0.4, 0.95);

// Linear sRGB to XYZ divided by the white point, and the inverse. Both are written row by row.
const TO_XYZ = mat3x3f(
  vec3f(0.412386563, 0.357591491, 0.180450491) / 0.950428545,
  vec3f(0.212636822, 0.715182982, 0.072180196),
  vec3f(0.019330620, 0.119197164, 0.950372587) / 1.088900371,
);
const WHITE = vec3f(0.950428545, 1.0, 1.088900371);
const FROM_XYZ = mat3x3f(
  vec3f(3.241003275, -1.537398934, -0.498615861) * WHITE,
  vec3f(-0.969224334, 1.875930071, 0.041554224) * WHITE,
  vec3f(0.055639423, -0.204011202, 1.057148933) * WHITE,
);

// Each image's YyCxCz, without the scale factors that would be undone after the filter.
alias Sample = Pair;
// After the horizontal filter: four colour channels, then smoothed luminance and its derivatives.
struct Line { color: vec4f, feature: vec3f }
struct Across { a: Line, b: Line }
// A Line without its padding, so that the widest window fits the 8192 bytes that Safari allows.
struct Packed { c0: f32, c1: f32, c2: f32, c3: f32, f0: f32, f1: f32, f2: f32 }
struct Row { a: Packed, b: Packed }
// After the vertical filter. The features are edge x and y, then point x and y.
struct Patch { color: vec4f, feature: vec4f }
struct Down { a: Patch, b: Patch }

fn inside(index: i32, count: i32) -> i32 { return clamp(index, 0, count - 1); }

fn displayed(light: vec3f) -> vec3f { return saturate(light); }

fn opponent(light: vec3f) -> vec3f {
  let xyz = displayed(light) * TO_XYZ;
  return vec3f(xyz.y, xyz.x - xyz.y, xyz.y - xyz.z);
}

fn sample_of(pair: Pair) -> Sample { return Sample(opponent(pair.a), opponent(pair.b)); }

fn add_samples(sums: Line, left: vec3f, centre: vec3f, right: vec3f, tap: i32) -> Line {
  let bend = (left - centre) + (right - centre);
  return Line(
    sums.color + weights.taps[tap].color * bend.xyzz,
    sums.feature + weights.taps[tap].feature.xyz * vec3f(bend.x, right.x - left.x, bend.x),
  );
}

fn add_across(sums: Across, left: Sample, centre: Sample, right: Sample, tap: i32) -> Across {
  return Across(
    add_samples(sums.a, left.a, centre.a, right.a, tap),
    add_samples(sums.b, left.b, centre.b, right.b, tap),
  );
}

fn line_of(centre: vec3f, sums: Line) -> Packed {
  let c = sums.color + centre.xyzz;
  return Packed(c.x, c.y, c.z, c.w, sums.feature.x + centre.x, sums.feature.y, sums.feature.z);
}

fn unpacked(p: Packed) -> Line { return Line(vec4f(p.c0, p.c1, p.c2, p.c3), vec3f(p.f0, p.f1, p.f2)); }

fn row_of(centre: Sample, sums: Across) -> Row {
  return Row(line_of(centre.a, sums.a), line_of(centre.b, sums.b));
}

fn add_lines(sums: Patch, above: Line, centre: Line, below: Line, tap: i32) -> Patch {
  let bend = (above.feature - centre.feature) + (below.feature - centre.feature);
  let slope = below.feature.x - above.feature.x;
  return Patch(
    sums.color + weights.taps[tap].color * ((above.color - centre.color) + (below.color - centre.color)),
    sums.feature + weights.taps[tap].feature.xyxz * vec4f(bend.y, slope, bend.z, bend.x),
  );
}

fn add_down(sums: Down, above: Row, centre: Row, below: Row, tap: i32) -> Down {
  return Down(
    add_lines(sums.a, unpacked(above.a), unpacked(centre.a), unpacked(below.a), tap),
    add_lines(sums.b, unpacked(above.b), unpacked(centre.b), unpacked(below.b), tap),
  );
}

// CIELAB, with the Hunt effect: chroma fades in the dark.
fn hunt_lab(light: vec3f) -> vec3f {
  let xyz = light * TO_XYZ;
  let rough = pow(max(xyz, vec3f(0.008)), vec3f(1.0 / 3.0));
  // One step of Newton's method, since an adapter's pow may be imprecise.
  let root = rough + (xyz / (rough * rough) - rough) * (1.0 / 3.0);
  let f = select(xyz * (841.0 / 108.0) + 4.0 / 29.0, root, xyz > vec3f(216.0 / 24389.0));
  let lightness = 116.0 * f.y - 16.0;
  return vec3f(lightness, lightness * vec2f(5.0 * (f.x - f.y), 2.0 * (f.y - f.z)));
}

fn perceived(centre: Line, sums: Patch) -> vec3f {
  let c = centre.color + sums.color;
  let xyz = vec3f(c.x + c.y, c.x, c.x - dot(c.zw, weights.blueYellowShares.xy));
  return hunt_lab(saturate(xyz * FROM_XYZ));
}

fn power(base: f32, exponent: f32) -> f32 { return select(0.0, pow(base, exponent), base > 0.0); }

// HyAB, compressed.
fn color_distance(p: vec3f, q: vec3f) -> f32 {
  return power(abs(p.x - q.x) + distance(p.yz, q.yz), COLOR_EXPONENT);
}

// The strengths of the edge and of the point.
fn features(centre: Line, sums: Patch) -> vec2f {
  let f = sums.feature + vec4f(centre.feature.y, 0.0, centre.feature.z, 0.0);
  return vec2f(length(f.xy), length(f.zw));
}

fn value_of(row: Row, sums: Down) -> f32 {
  let centre = Across(unpacked(row.a), unpacked(row.b));
  let largest = color_distance(hunt_lab(vec3f(0.0, 1.0, 0.0)), hunt_lab(vec3f(0.0, 0.0, 1.0)));
  let share = color_distance(perceived(centre.a, sums.a), perceived(centre.b, sums.b)) / largest;
  let color = min(share * (KNEE.y / KNEE.x), mix(KNEE.y, 1.0, (share - KNEE.x) / (1.0 - KNEE.x)));
  let change = abs(features(centre.a, sums.a) - features(centre.b, sums.b));
  return power(color, 1.0 - sqrt(max(change.x, change.y) * sqrt(0.5)));
}
