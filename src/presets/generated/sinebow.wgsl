// Sinebow
// Waving rainbow lines in A's shape. Each is a sine curve that glows, a little behind the last.
// @param lines 9 1 24  how many lines there are
// @param speed 1 0 5  how fast they wave
// @param thickness 0.006 0.002 0.03  a line's width, as a share of the height

const TAU = 6.2831853;

fn main(frag: Fragment) -> vec4f {
  let a = sampleA(frag.uv);
  if a.a == 0.0 { return a; }
  let lines = clamp(round(params.lines), 1.0, 256.0);
  let time = uni.time * params.speed;
  let thickness = max(params.thickness, 0.5 * uni.pixelSize.y);
  var light = vec3f(0.0);
  for (var line = 0.5; line < lines; line += 1.0) {
    let share = line / lines;
    let phase = 7.0 * frag.uv.x - 1.5 * time + 2.6 * share;
    let y = 0.5 + 0.36 * (share - 0.5) + 0.2 * sin(phase) * cos(2.0 * frag.uv.x + 0.5 * time - 1.0);
    let away = (frag.uv.y - y) / thickness;
    let hue = 0.5 + 0.5 * cos(TAU * (0.85 * share - vec3f(0.05, 0.38, 0.72)));
    light += hue * hue * pow(1.0 + away * away, -1.2);
  }
  return vec4f(linear_srgb_to_working(light), a.a);
}
