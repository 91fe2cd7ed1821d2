// Shimmer
// A slanted gleam that crosses A again and again, lifting its colours towards white.
// @param duration 2 0.25 10  seconds for one crossing
// @param width 0.4 0.05 1  the gleam's width, as a share of the picture's
// @param lightness 0.6 0 1  how near to white its middle comes

fn main(frag: Fragment) -> vec4f {
  let a = sampleA(frag.uv);
  // It is half way at time 0, and wholly outside the picture when it starts again.
  let phase = fract(uni.time / max(params.duration, 0.001) + 0.5);
  let middle = 0.5 + (phase - 0.5) * (1.0 + params.width);
  let away = abs(mix(frag.uv.x, frag.uv.y, 0.25) - middle);
  if a.a == 0.0 || 2.0 * away >= params.width { return a; }
  let gleam = smoothstep(0.0, 1.0, 1.0 - 2.0 * away / params.width) * params.lightness;
  let color = linear_to_gamma(working_to_linear_srgb(a.rgb));
  return vec4f(srgb_to_working(color + gleam * saturate(1.0 - color)), a.a);
}
