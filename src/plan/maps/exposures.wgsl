// Finds HDR-FLIP's exposures from the largest and the median luminance of A. A radix select gives
// the exact median: for each digit of the floats' bits, from the highest, it counts and then picks.
// The planner declares DIGITS, DIGIT_BITS, COLUMNS and ROWS.

struct Exposures { first: f32, step: f32, count: u32 }

struct Search {
  digitsFound: u32,
  prefix: u32,
  // The median's rank among the pixels that start with the prefix.
  rank: u32,
  largest: atomic<u32>,
  counts: array<atomic<u32>, BINS>,
}

@group(0) @binding(0) var<storage, read_write> search: Search;
@group(0) @binding(1) var<storage, read_write> chosen: Exposures;

const BINS = 1u << DIGIT_BITS;
// A luminance counts as at least 2^-23, so that a black median gives finite exposures.
const DARKEST = 0x1p-23f;
// The light that the tone curve shows as 0.85.
const BRIGHT = 2.1188723;

fn digit_shift() -> u32 { return (DIGITS - 1u - search.digitsFound) * DIGIT_BITS; }

@compute @workgroup_size(COLUMNS)
fn count_digits(@builtin(global_invocation_id) id: vec3u) {
  let size = textureDimensions(texA);
  if id.x >= size.x { return; }
  let shift = digit_shift();
  let prefix = search.prefix;
  var largest = 0u;
  // Neighbours usually have the same digit, so a run of them is counted with one atomic operation.
  var digit = 0u;
  var run = 0u;
  for (var y = id.y * ROWS; y < min((id.y + 1u) * ROWS, size.y); y++) {
    let color = textureLoad(texA, vec2u(id.x, y), 0);
    let bits = bitcast<u32>(clamp(dot(color.rgb, vec3f(0.2126, 0.7152, 0.0722)), DARKEST, 1e37));
    let leading = bits >> shift;
    if !all(mantis_is_finite(color).rgb) || leading >> DIGIT_BITS != prefix { continue; }
    largest = max(largest, bits);
    if leading % BINS != digit {
      atomicAdd(&search.counts[digit], run);
      digit = leading % BINS;
      run = 0u;
    }
    run++;
  }
  atomicAdd(&search.counts[digit], run);
  atomicMax(&search.largest, largest);
}

fn exposures_for(median: u32, largest: u32) -> Exposures {
  // ceil(log2(largest / median)), computed from the bits so that every adapter rounds it alike.
  let count = max(2u, (largest - median + 0x7fffffu) >> 23u);
  let stops = log2(BRIGHT / bitcast<vec2f>(vec2u(largest, median)));
  return Exposures(stops.x, (stops.y - stops.x) / f32(count - 1u), count);
}

@compute @workgroup_size(1)
fn pick_digit() {
  var rank = search.rank;
  if search.digitsFound == 0u {
    for (var bin = 0u; bin < BINS; bin++) { rank += atomicLoad(&search.counts[bin]); }
    rank /= 2u;
  }
  var below = 0u;
  var digit = 0u;
  for (var bin = 0u; bin < BINS; bin++) {
    let count = atomicExchange(&search.counts[bin], 0u);
    if count > 0u && below <= rank {
      digit = bin;
      search.rank = rank - below;
    }
    below += count;
  }
  search.prefix = (search.prefix << DIGIT_BITS) | digit;
  search.digitsFound++;
  if search.digitsFound == DIGITS {
    // If no pixel is finite, the prefix and the largest value are still 0.
    let median = max(search.prefix, bitcast<u32>(DARKEST));
    chosen = exposures_for(median, max(atomicLoad(&search.largest), median));
  }
}
