/** A sampler is a `u32` of these bits. Zero is Metal's default, and the host's: nearest, clamped. */
export const SAMPLER_BITS = { linear: 1, pixels: 2, opaque: 4, white: 8, sShift: 4, tShift: 8 };

export const ADDRESS_MODES = {
  clamp_to_edge: 0,
  repeat: 1,
  mirrored_repeat: 2,
  clamp_to_zero: 3,
  clamp_to_border: 4,
};

const { linear, pixels, opaque, white, sShift, tShift } = SAMPLER_BITS;

function addressing(factor: number): Record<string, number> {
  return Object.fromEntries(
    Object.entries(ADDRESS_MODES).map(([name, mode]) => [name, mode * factor]),
  );
}

/** With one mip level and no derivatives, the magnification filter is always used. */
export const SAMPLER_OPTIONS: Record<string, Record<string, number>> = {
  filter: { nearest: 0, linear },
  mag_filter: { nearest: 0, linear },
  min_filter: { nearest: 0, linear: 0 },
  mip_filter: { none: 0, nearest: 0, linear: 0 },
  coord: { normalized: 0, pixel: pixels },
  address: addressing((1 << sShift) | (1 << tShift)),
  s_address: addressing(1 << sShift),
  t_address: addressing(1 << tShift),
  r_address: addressing(0),
  border_color: { transparent_black: 0, opaque_black: opaque, opaque_white: opaque | white },
  compare_func: { never: 0, none: 0 },
};
