/** The colour maps: one table gives both the prelude's functions and the legend's colours. */

export interface Colormap {
  /** The argument that gives the first colour; 1 gives the last. */
  start: 0 | -1;
  /** Evenly spaced colours, as sRGB hex digits. */
  stops: readonly string[];
}

const colormap = (start: 0 | -1, stops: string): Colormap => ({ start, stops: stops.split(/\s+/) });

// Magma and viridis are by Nathaniel Smith, Stéfan van der Walt and Eric Firing (CC0).
export const COLORMAPS: ReadonlyMap<string, Colormap> = new Map(
  Object.entries({
    magma: colormap(
      0,
      `000004 030312 0a0822 130d34 1d1147 29115a 36106b 440f76 51127c 5d177f 6a1c81
      762181 832681 902a81 9c2e7f aa337d b73779 c43c75 d0416f dc4869 e75263 ef5d5e
      f56b5c f9795d fc8961 fd9869 fea772 feb67c fec488 fed395 fde2a3 fcf0b2 fcfdbf`,
    ),
    viridis: colormap(
      0,
      `440154 470d60 48186a 482374 472d7b 453781 424086 3e4989 3b528b 375b8d 33638d
      2f6b8e 2c728e 297a8e 26828e 23898e 21918c 1f988b 1fa088 22a785 28ae80 32b67a
      3fbc73 4ec36b 5ec962 70cf57 84d44b 98d83e addc30 c2df23 d8e219 ece51b fde725`,
    ),
    // The middle is black, because black means "equal" in every other difference picture.
    diverging: colormap(-1, 'bfe3ff 56a8f5 2a68b8 18345f 000000 5c2410 ad4a17 f08c35 ffd9a3'),
  }),
);

function declareColormap([name, { start, stops }]: [string, Colormap]): string {
  const last = stops.length - 1;
  return `fn ${name}(t: f32) -> vec3f {
  let stops = array(${stops.map((stop) => `0x${stop}u`).join(', ')});
  if mantis_is_nan(vec4f(t)).x { return mantis_srgb_to_working(vec3f(1.0, 0.0, 1.0)); }
  let place = saturate((t + ${-start}.0) / ${1 - start}.0) * ${last}.0;
  let low = min(u32(place), ${last - 1}u);
  return mantis_ramp_color(stops[low], stops[low + 1u], place - f32(low));
}`;
}

/**
 * The colour maps as WGSL functions. Each returns a working-space colour, so that a map looks the
 * same whatever A's space is. NaN is magenta.
 */
export const COLORMAP_FUNCTIONS = `
fn mantis_ramp_color(low: u32, high: u32, share: f32) -> vec3f {
  return mantis_srgb_to_working(mix(unpack4x8unorm(low), unpack4x8unorm(high), share).zyx);
}

${[...COLORMAPS].map(declareColormap).join('\n\n')}`;

/**
 * No real colour has this green value, so it marks a pixel that came from an unmapped colour map.
 */
export const UNMAPPED_MARK = -8192;

/** Declares a replacement for a colour map, which returns its argument instead of a colour. */
export function declareUnmapped(name: string): string {
  return `fn ${name}(t: f32) -> vec3f { return vec3f(t, ${UNMAPPED_MARK}.0, 0.0); }`;
}
