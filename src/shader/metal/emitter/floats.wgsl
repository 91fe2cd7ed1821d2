// Metal's float functions, with Metal's results for zero, infinity, NaN and values outside their
// domains. WGSL leaves those to the adapter. It also allows a sine so imprecise that hashes built
// on it differ.
// Each function is generated for the vector size that a shader uses, which replaces these aliases.

alias T = f32;
alias U = u32;
alias I = i32;
alias B = bool;

// These tests read the bits, since a compiler may assume that every number is finite.
fn msl_size(a: T) -> U { return bitcast<U>(a) & U(0x7fffffff); }
fn msl_isnan(a: T) -> B { return msl_size(a) > U(0x7f800000); }
fn msl_isinf(a: T) -> B { return msl_size(a) == U(0x7f800000); }
fn msl_isfinite(a: T) -> B { return msl_size(a) < U(0x7f800000); }
// As on Apple's GPUs, a subnormal number counts as zero.
fn msl_is_zero(a: T) -> B { return msl_size(a) < U(0x800000); }
fn msl_isnormal(a: T) -> B { return msl_isfinite(a) & !msl_is_zero(a); }
fn msl_signbit(a: T) -> B { return bitcast<I>(a) < I(0); }
fn msl_isunordered(a: T, b: T) -> B { return max(msl_size(a), msl_size(b)) > U(0x7f800000); }
fn msl_isordered(a: T, b: T) -> B { return !msl_isunordered(a, b); }

fn msl_nan_if(a: T, test: B) -> T { return bitcast<T>(select(bitcast<U>(a), U(0x7fc00000), test)); }
fn msl_inf_if(a: T, test: B) -> T { return bitcast<T>(select(bitcast<U>(a), U(0x7f800000), test)); }
fn msl_zero_for_nan(a: T) -> T { return select(a, T(0), msl_isnan(a)); }

fn msl_copysign(a: T, b: T) -> T {
  return bitcast<T>(msl_size(a) | (bitcast<U>(b) & U(0x80000000)));
}

fn msl_to_int(a: T) -> I {
  let inside = I(clamp(msl_zero_for_nan(a), T(-2147483648.0), T(2147483520.0)));
  return select(inside, I(2147483647), msl_zero_for_nan(a) >= T(2147483648.0));
}

fn msl_to_uint(a: T) -> U {
  let inside = U(clamp(msl_zero_for_nan(a), T(0), T(4294967040.0)));
  return select(inside, U(0xffffffff), msl_zero_for_nan(a) >= T(4294967296.0));
}

// Choosing and rounding. Given a number and a NaN, `min` and `max` return the number.

fn msl_min(a: T, b: T) -> T { return select(select(min(a, b), a, msl_isnan(b)), b, msl_isnan(a)); }
fn msl_max(a: T, b: T) -> T { return select(select(max(a, b), a, msl_isnan(b)), b, msl_isnan(a)); }
fn msl_min3(a: T, b: T, c: T) -> T { return msl_min(msl_min(a, b), c); }
fn msl_max3(a: T, b: T, c: T) -> T { return msl_max(msl_max(a, b), c); }
fn msl_median3(a: T, b: T, c: T) -> T { return msl_max(msl_min(a, b), msl_min(msl_max(a, b), c)); }
fn msl_clamp(a: T, b: T, c: T) -> T { return msl_min(msl_max(a, b), c); }
fn msl_saturate(a: T) -> T { return saturate(msl_zero_for_nan(a)); }
fn msl_sign(a: T) -> T { return sign(msl_zero_for_nan(a)); }
fn msl_step(a: T, b: T) -> T { return select(T(1), T(0), (b < a) & msl_isordered(a, b)); }
fn msl_fdim(a: T, b: T) -> T { return msl_nan_if(select(T(0), a - b, a > b), msl_isunordered(a, b)); }
fn msl_mix(a: T, b: T, c: T) -> T { return a + (b - a) * c; }

fn msl_smoothstep(a: T, b: T, c: T) -> T {
  let t = msl_saturate((c - a) / (b - a));
  return t * t * (3.0 - 2.0 * t);
}

fn msl_round(a: T) -> T {
  let whole = trunc(a);
  return select(whole, whole + sign(a), abs(a - whole) >= T(0.5));
}

fn msl_fract(a: T) -> T { return msl_nan_if(min(a - floor(a), T(0x1.fffffep-1)), !msl_isfinite(a)); }
fn msl_fraction(a: T) -> T { return select(a - trunc(a), T(0), msl_isinf(a)); }

// Parts of a float.

fn msl_biased_exponent(a: T) -> I { return I(msl_size(a) >> U(23)); }
fn msl_significand(a: T) -> U { return (bitcast<U>(a) & U(0x7fffff)) | U(0x800000); }
fn msl_exponent(a: T) -> I { return select(I(0), msl_biased_exponent(a) - 126, msl_isnormal(a)); }

fn msl_mantissa(a: T) -> T {
  return select(a, bitcast<T>((bitcast<U>(a) & U(0x807fffff)) | U(0x3f000000)), msl_isnormal(a));
}

fn msl_ldexp(a: T, b: I) -> T {
  let biased = msl_biased_exponent(a) + clamp(b, I(-255), I(255));
  let size = bitcast<T>((bitcast<U>(a) & U(0x7fffff)) | (U(biased) << U(23)));
  let bounded = msl_inf_if(select(size, T(0), biased <= I(0)), biased >= I(255));
  return select(a, msl_copysign(bounded, a), msl_isnormal(a));
}

fn msl_ilogb(a: T) -> I {
  let special = select(I(-2147483648), I(2147483647), msl_isinf(a));
  return select(special, msl_biased_exponent(a) - 127, msl_isnormal(a));
}

fn msl_logb(a: T) -> T { return select(msl_log2(abs(a)), T(msl_ilogb(a)), msl_isnormal(a)); }

fn msl_nextafter(a: T, b: T) -> T {
  let next = bitcast<T>(bitcast<I>(a) + select(I(-1), I(1), (b > a) == (a > T(0))));
  let least = bitcast<T>(U(1) | (bitcast<U>(b) & U(0x80000000)));
  return msl_nan_if(select(select(next, least, a == T(0)), b, a == b), msl_isunordered(a, b));
}

// Uses long division, eight bits at a time, which is exact.
fn msl_fmod(a: T, b: T) -> T {
  let divisor = msl_significand(b);
  let isDefined = msl_isfinite(a) & !msl_is_zero(b) & !msl_isnan(b);
  var gap = select(I(0), msl_biased_exponent(a) - msl_biased_exponent(b), isDefined);
  var rest = (msl_significand(a) << U(clamp(gap, I(0), I(8)))) % divisor;
  // Skip the loop if possible, since lavapipe limits the total iterations of all loops.
  if any(gap > I(8)) {
    loop {
      gap -= I(8);
      rest = (rest << U(clamp(gap, I(0), I(8)))) % divisor;
      if all(gap <= I(8)) { break; }
    }
  }
  let size = T(rest) * 0x1p-23 * bitcast<T>(bitcast<U>(b) & U(0x7f800000));
  return msl_nan_if(select(msl_copysign(size, a), a, msl_size(a) < msl_size(b)), !isDefined);
}

// Powers and logarithms.

fn msl_has_no_root(a: T) -> B { return (msl_signbit(a) & !msl_is_zero(a)) | msl_isnan(a); }
fn msl_sqrt(a: T) -> T { return msl_nan_if(select(a, sqrt(a), msl_isnormal(a)), msl_has_no_root(a)); }

fn msl_rsqrt(a: T) -> T {
  let size = msl_inf_if(select(1.0 / sqrt(a), T(0), msl_isinf(a)), msl_is_zero(a));
  return msl_nan_if(msl_copysign(size, a), msl_has_no_root(a));
}

fn msl_exp2(a: T) -> T {
  return msl_nan_if(msl_inf_if(select(exp2(a), T(0), a < T(-126)), a >= T(128)), msl_isnan(a));
}

fn msl_log2(a: T) -> T {
  let size = msl_inf_if(log2(a), !msl_isnormal(a));
  return msl_nan_if(select(size, msl_copysign(size, T(-1)), msl_is_zero(a)), msl_has_no_root(a));
}

fn msl_exp(a: T) -> T { return msl_exp2(a * 1.44269504); }
fn msl_exp10(a: T) -> T { return msl_exp2(a * 3.32192809); }
fn msl_log(a: T) -> T { return msl_log2(a) * 0.693147181; }
fn msl_log10(a: T) -> T { return msl_log2(a) * 0.301029996; }

fn msl_powr(a: T, b: T) -> T {
  let isUndefined = (msl_is_zero(b) & !msl_isnormal(a)) | (msl_isinf(b) & (a == T(1)));
  return msl_nan_if(msl_exp2(b * msl_log2(a)), isUndefined | msl_has_no_root(a));
}

fn msl_pow(a: T, b: T) -> T {
  let isWhole = (b == trunc(b)) & !msl_isnan(b);
  let isOdd = isWhole & (b * 0.5 != trunc(b * 0.5));
  let size = select(msl_exp2(b * msl_log2(abs(a))), T(1), msl_size(a) == U(0x3f800000));
  let power = select(select(size, msl_copysign(size, a), isOdd), a * a, b == T(2));
  let isUndefined = (msl_has_no_root(a) & !msl_isinf(a) & !isWhole) | msl_isunordered(a, b);
  let isOne = msl_is_zero(b) | (bitcast<U>(a) == U(0x3f800000));
  return select(msl_nan_if(power, isUndefined), T(1), isOne);
}

// Angles.

// A word of 1 / (2 pi), counted from the one before the binary point.
fn msl_turn_word(index: U) -> U {
  let isOdd = (index & U(1)) != U(0);
  let early = select(select(U(0), U(0x28be60db), isOdd), select(U(0x9391054a), U(0x7f09d5f4), isOdd), index > U(1));
  let late = select(select(U(0x7d4d3770), U(0x36d8a566), isOdd), U(0x4f10e410), index > U(5));
  return select(early, late, index > U(3));
}

// The angle as a fraction of a turn, times 2^32. Integer arithmetic is the same on every adapter.
fn msl_turn(a: T) -> U {
  let start = U(max(msl_biased_exponent(a) - 118, I(0)));
  let word = start >> U(5);
  let shift = start & U(31);
  let middle = msl_turn_word(word + U(1));
  let high = (msl_turn_word(word) << shift) | ((middle >> U(1)) >> (U(31) - shift));
  let low = (middle << shift) | ((msl_turn_word(word + U(2)) >> U(1)) >> (U(31) - shift));
  let whole = msl_significand(a);
  let turn = whole * high + U(I(T(I(whole)) * T(I(low >> U(8))) * 0x1p-24 + 0.5));
  return select(turn, U(0) - turn, msl_signbit(a));
}

// The sine of `quarters` right angles plus a `rest` of at most 45 degrees, by a Taylor series.
fn msl_wave(quarters: U, rest: T) -> T {
  let s = rest * rest;
  let sine = rest + rest * s * (-0.166666667 + s * (0.00833333333 + s * (-1.98412698e-4 + s * 2.75573192e-6)));
  let cosine = 1.0 + s * (-0.5 + s * (0.0416666667 + s * (-0.00138888889 + s * (2.48015873e-5 - s * 2.75573192e-7))));
  let size = select(sine, cosine, (quarters & U(1)) != U(0));
  return select(size, -size, (quarters & U(2)) != U(0));
}

fn msl_sine_after(quarters: u32, a: T) -> T {
  let turn = msl_turn(a);
  let isSmall = abs(a) < T(0.785);
  let nearest = select((turn + U(0x20000000)) >> U(30), U(0), isSmall);
  let rest = select(T(I(turn - (nearest << U(30)))) * 1.46291808e-9, a, isSmall);
  return msl_nan_if(msl_wave(nearest + U(quarters), rest), !msl_isfinite(a));
}

fn msl_sin(a: T) -> T { return msl_sine_after(0u, a); }
fn msl_cos(a: T) -> T { return msl_sine_after(1u, a); }
fn msl_tan(a: T) -> T { return msl_sin(a) / msl_cos(a); }

fn msl_sinpi_after(quarters: u32, a: T) -> T {
  let angle = (a - 2.0 * round(a * 0.5)) * 2.0;
  let nearest = round(angle);
  let wave = msl_wave(U(I(nearest)) + U(quarters), (angle - nearest) * 1.57079633);
  return msl_nan_if(wave, !msl_isfinite(a));
}

fn msl_sinpi(a: T) -> T { return msl_sinpi_after(0u, a); }
fn msl_cospi(a: T) -> T { return msl_sinpi_after(1u, a); }

fn msl_tanpi(a: T) -> T {
  let isPole = msl_is_zero(msl_cospi(a));
  return select(msl_sinpi(a) / msl_cospi(a), msl_copysign(msl_inf_if(a, isPole), msl_sinpi(a)), isPole);
}

fn msl_atan2(a: T, b: T) -> T {
  let low = bitcast<T>(min(msl_size(a), msl_size(b)));
  let high = bitcast<T>(max(msl_size(a), msl_size(b)));
  let slope = select(select(low / high, T(1), msl_isinf(low)), T(0), msl_is_zero(low));
  let isSteep = slope > T(0.414213562);
  let t = select(slope, (slope - 1.0) / (slope + 1.0), isSteep);
  let s = t * t;
  let tail = 1.0 / 9.0 - s * (1.0 / 11.0 - s * (1.0 / 13.0 - s * (1.0 / 15.0)));
  let series = t - t * s * (1.0 / 3.0 - s * (0.2 - s * (1.0 / 7.0 - s * tail)));
  let eighth = select(series, series + 0.785398163, isSteep);
  let quarter = select(eighth, 1.57079633 - eighth, msl_size(a) > msl_size(b));
  let angle = select(quarter, 3.14159265 - quarter, msl_signbit(b));
  return msl_nan_if(msl_copysign(angle, a), msl_isunordered(a, b));
}

fn msl_atan(a: T) -> T { return msl_atan2(a, T(1)); }
fn msl_asin(a: T) -> T { return msl_atan2(a, msl_sqrt((1.0 - a) * (1.0 + a))); }
fn msl_acos(a: T) -> T { return msl_atan2(msl_sqrt((1.0 - a) * (1.0 + a)), a); }

// Hyperbolic functions.

// For an odd function with slope 1 at zero. Near zero its formula loses precision, so `a` is used.
fn msl_odd(size: T, a: T) -> T {
  return select(msl_copysign(size, a), a, (msl_size(a) < U(0x3b800000)) | msl_isnan(a));
}

fn msl_half_exp(a: T) -> T { return msl_exp2(abs(a) * 1.44269504 - 1.0); }
fn msl_sinh(a: T) -> T { return msl_odd(msl_half_exp(a) - 0.25 / msl_half_exp(a), a); }
fn msl_cosh(a: T) -> T { return msl_half_exp(a) + 0.25 / msl_half_exp(a); }
fn msl_tanh(a: T) -> T { return msl_odd(1.0 - 2.0 / (exp2(min(abs(a), T(15)) * 2.88539008) + 1.0), a); }
fn msl_atanh(a: T) -> T { return msl_odd(0.5 * (msl_log(1.0 + a) - msl_log(1.0 - a)), a); }

// log(a + sqrt(a * a + b)), without the overflow of a * a.
fn msl_area(a: T, b: f32) -> T {
  let isLarge = a > T(1e4);
  return msl_log(select(a + sqrt(a * a + b), a, isLarge)) + select(T(0), T(0.693147181), isLarge);
}

fn msl_asinh(a: T) -> T { return msl_odd(msl_area(abs(a), 1.0), a); }
fn msl_acosh(a: T) -> T { return msl_nan_if(msl_area(a, -1.0), (a < T(1)) | msl_isnan(a)); }

// Vectors. An adapter's own `dot` rounds in its own order, and a hash magnifies the last bit.
// `msl_sum` adds the lanes from the first to the last.

fn msl_dot(a: T, b: T) -> f32 { return msl_sum(a * b); }
fn msl_length_squared(a: T) -> f32 { return msl_dot(a, a); }
fn msl_distance_squared(a: T, b: T) -> f32 { return msl_length_squared(a - b); }
fn msl_length(a: T) -> f32 { return sqrt(msl_dot(a, a)); }
fn msl_distance(a: T, b: T) -> f32 { return msl_length(a - b); }
fn msl_normalize(a: T) -> T { return msl_nan_if(a / msl_length(a), B(all(msl_is_zero(a)))); }
fn msl_reflect(a: T, b: T) -> T { return a - 2.0 * msl_dot(b, a) * b; }
fn msl_faceforward(a: T, b: T, c: T) -> T { return select(-a, a, msl_dot(c, b) < 0.0); }

fn msl_refract(a: T, b: T, c: f32) -> T {
  let cosine = msl_dot(b, a);
  let k = 1.0 - c * c * (1.0 - cosine * cosine);
  return select(c * a - (c * cosine + sqrt(k)) * b, T(0), k < 0.0);
}
