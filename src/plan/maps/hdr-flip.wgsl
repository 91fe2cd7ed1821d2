// HDR-FLIP (Andersson, Nilsson, Shirley and Akenine-Möller, 2021): flip.wgsl once for each exposure,
// through the ACES tone curve. exposures.wgsl finds the exposures.

@group(0) @binding(4) var<storage, read> exposures: Exposures;

fn laps() -> u32 { return exposures.count; }

fn displayed(light: vec3f) -> vec3f {
  // The curve is past white long before 100.
  let x = clamp(light * gain, vec3f(-100.0), vec3f(100.0));
  return saturate(x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14));
}

var<private> gain: f32;

fn start_lap() { gain = 0.6 * exp2(exposures.first + f32(lap) * exposures.step); }
