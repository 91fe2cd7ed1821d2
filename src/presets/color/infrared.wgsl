// Infrared
// A as a thermal camera would show it, with brightness for heat: blue, through yellow, to red.
// @param contrast 1.2 0.25 4  how far the heat is stretched about middle grey

fn main(frag: Fragment) -> vec4f {
  let a = sampleA(frag.uv);
  if a.a == 0.0 { return a; }
  let luminance = dot(working_to_linear_srgb(a.rgb), vec3f(0.2126, 0.7152, 0.0722));
  let heat = 4.0 * (0.5 + (linear_to_gamma(vec3f(luminance)).x - 0.5) * params.contrast);
  // Five colours, one at each whole step of heat.
  var color = mix(vec3f(0.02, 0.0, 0.35), vec3f(0.0, 0.55, 0.95), saturate(heat));
  color = mix(color, vec3f(1.0, 0.92, 0.15), saturate(heat - 1.0));
  color = mix(color, vec3f(1.0, 0.45, 0.0), saturate(heat - 2.0));
  color = mix(color, vec3f(0.9, 0.0, 0.05), saturate(heat - 3.0));
  return vec4f(srgb_to_working(color), a.a);
}
