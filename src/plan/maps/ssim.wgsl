// SSIM (Wang, Bovik, Sheikh and Simoncelli, 2004) for sweep.wgsl.
// Two things make float32 as accurate as float64 here, even in flat or very bright areas. The
// moments are those of b + a and b - a, and they are taken about the window's centre, not zero.

struct Weights { taps: array<vec4f, RADIUS + 1> }
@group(0) @binding(1) var<uniform> weights: Weights;

const C1 = 0.01 * 0.01;
const C2 = 0.03 * 0.03;
// The square of anything larger could overflow.
const LARGEST = vec3f(1e18);

struct Sample { sum: vec3f, difference: vec3f }
// The weighted means of x - centre and of its square.
struct Moments { first: vec3f, second: vec3f }
struct Across { sum: Moments, difference: Moments }
struct Spread { mean: vec3f, variance: vec3f }
struct Row { sum: Spread, difference: Spread }
alias Down = Across;

// The image is mirrored at its edges, repeatedly if it is smaller than the window.
fn inside(index: i32, count: i32) -> i32 {
  let place = f32(index) + 0.5;
  let period = f32(2 * count);
  return i32(abs(place - period * round(place * (1.0 / period))));
}

fn sample_of(pair: Pair) -> Sample {
  let sample = Sample(pair.b + pair.a, pair.b - pair.a);
  if !MAY_BE_NONFINITE { return sample; }
  return Sample(clamp(sample.sum, -LARGEST, LARGEST), clamp(sample.difference, -LARGEST, LARGEST));
}

fn add_values(sums: Moments, before: vec3f, centre: vec3f, after: vec3f, tap: i32) -> Moments {
  let weight = weights.taps[tap].x;
  let p = before - centre;
  let q = after - centre;
  return Moments(sums.first + weight * (p + q), sums.second + weight * (p * p + q * q));
}

fn add_across(sums: Across, left: Sample, centre: Sample, right: Sample, tap: i32) -> Across {
  return Across(
    add_values(sums.sum, left.sum, centre.sum, right.sum, tap),
    add_values(sums.difference, left.difference, centre.difference, right.difference, tap),
  );
}

fn spread_of(centre: vec3f, sums: Moments) -> Spread {
  return Spread(centre + sums.first, sums.second - sums.first * sums.first);
}

fn row_of(centre: Sample, sums: Across) -> Row {
  return Row(spread_of(centre.sum, sums.sum), spread_of(centre.difference, sums.difference));
}

// A window's variance is that of its rows' means, plus the mean of its rows' variances.
fn add_spreads(sums: Moments, above: Spread, centre: Spread, below: Spread, tap: i32) -> Moments {
  let ofMeans = add_values(sums, above.mean, centre.mean, below.mean, tap);
  return Moments(ofMeans.first, ofMeans.second + weights.taps[tap].x * (above.variance + below.variance));
}

fn add_down(sums: Down, above: Row, centre: Row, below: Row, tap: i32) -> Down {
  return Down(
    add_spreads(sums.sum, above.sum, centre.sum, below.sum, tap),
    add_spreads(sums.difference, above.difference, centre.difference, below.difference, tap),
  );
}

fn window_spread(centre: Spread, sums: Moments) -> Spread {
  return spread_of(centre.mean, Moments(sums.first, sums.second + weights.taps[0].x * centre.variance));
}

fn value_of(centre: Row, sums: Down) -> f32 {
  let s = window_spread(centre.sum, sums.sum);
  let d = window_spread(centre.difference, sums.difference);
  let luminance = 1.0 - 2.0 * d.mean * d.mean / (s.mean * s.mean + d.mean * d.mean + 2.0 * C1);
  let structure = 1.0 - 2.0 * d.variance / (s.variance + d.variance + 2.0 * C2);
  return 1.0 - dot(1.0 - luminance * structure, vec3f(1.0 / 3.0));
}
