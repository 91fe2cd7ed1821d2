void run() {
  float4 halves = F(1) * float4(0.5, 1.5, -2.5, 0.49999997);
  show(round(halves)); // 1, 2, -3, 0
  show(rint(halves)); // 0, 2, -2, 0
  show(float4(floor(F(-1.5)), ceil(F(-1.5)), trunc(F(-1.5)), fract(F(-1.25)))); // -2, -1, -1, 0.75
  show(fmod(float3(F(-5.5), 5.5, 1), float3(2, -2, 3))); // -1.5, 1.5, 1
  show(float4(smoothstep(1, 0, F(0.25)), smoothstep(1., 0., .25), smoothstep(F(2), 2, 3), smoothstep(0, 2, F(1)))); // 0.84375, 0.84375, 1, 0.5
  show(smoothstep(0, 4, float2(F(1), 9)) + step(2, float2(F(1), 2))); // 0.15625, 2
  show(float4(clamp(F(5), 0, 1), clamp(F(0.5), 1., 0.), clamp(I(-3), -1, 1), saturate(-2))); // 1, 0, -1, 0
  show(mix(float2(0, 10), float2(F(10), 20), 0.25) + mix(0, 1, float2(0.5, 2))); // 3, 14.5
  show(float4(pow(F(-2), 2), pow(F(-2), 3), pow(F(0), F(0)), pow(F(0), 2))); // 4, -8, 1, 0
  show(float4(pow(float2(F(4), 9), 0.5), pow(-2.0, 3.0), powr(F(2), -1))); // 2, 3, -8, 0.5
  show(float4(atan2(F(1), -1), atan2(F(0), 0), atan2(F(-1), 0), atan2(F(0), -1))); // 0.75 * pi, 0, -pi / 2, pi
  show(float4(sin(F(1)), cos(F(1)), tan(F(0.5)), atan(F(2)))); // sin(1), cos(1), tan(0.5), atan(2)
  show(float4(asin(F(0.5)), acos(F(0.5)), sinh(F(1)), cosh(F(1)))); // asin(0.5), acos(0.5), sinh(1), cosh(1)
  show(tanh(float3(F(0.5), 500, -500))); // tanh(0.5), 1, -1
  show(float3(asinh(F(1)), acosh(F(2)), atanh(F(0.5)))); // asinh(1), acosh(2), atanh(0.5)
  show(float3(sinpi(F(100.5)), cospi(F(3)), tanpi(F(0.25)))); // 1, -1, 1
  show(float4(exp(F(1)), exp2(I(3)), exp10(F(2)), rsqrt(F(4)))); // e, 8, 100, 0.5
  show(float4(log(F(2)), log2(F(8)), log10(F(1000)), sqrt(I(16)))); // log(2), 3, 3, 4
  show(float4(abs(I(-3)) / 2, fabs(F(-3)) / 2, sign(F(-2)), sign(F(0)))); // 1, 1.5, -1, 0
  show(float4(min(I(1), 2.5), max(I(7), 2) / 2, fmin(1, F(2)), fmax(F(1), 2))); // 1, 3, 1, 2
  show(float4(min3(F(3), 1, 2), max3(I(3), 1, 2), median3(F(3), 1, 2), fmax3(F(3), 4, 2))); // 1, 3, 2, 4
  show(float4(fma(F(2), 3, 4), fdim(F(2), 3), copysign(F(2), -3), divide(F(1), 4))); // 10, 0, -2, 0.25
  float whole, cosine;
  int exponent;
  show(float2(modf(F(-2.75), whole), whole)); // -0.75, -2
  show(float2(sincos(F(1), cosine), cosine)); // sin(1), cos(1)
  show(float4(frexp(F(12), exponent), exponent, ldexp(3.0, I(2)), ilogb(F(12)))); // 0.75, 4, 12, 3
  float3 v = float3(F(2), 3, 6);
  show(float4(length(v), length_squared(v), distance(v, 0), distance_squared(v, v + 1))); // 7, 49, 7, 3
  show(float4(normalize(v), dot(v, 1))); // 2 / 7, 3 / 7, 6 / 7, 11
  show(cross(v, float3(1, 0, 0))); // 0, 6, -3
  show(float4(reflect(float2(F(1), -1), float2(0, 1)), faceforward(float2(0, F(1)), float2(0, 1), float2(0, 1)))); // 1, 1, 0, -1
  show(refract(float2(F(0.6), -0.8), float2(0, 1), 0.5)); // 0.3, -sqrt(0.91)
  show(float4(length(F(-2)), dot(F(2), 3.0), normalize(F(-2)), dot(float2(1, 2), float2(3, 4)))); // 2, 6, -1, 11
  float4 odd = as_type<float4>(uint4(U(0x7fc00000), 0xff800000, 0, 0x3f800000));
  show(float4(isnan(odd)) + 2 * float4(isinf(odd)) + 4 * float4(isfinite(odd)) + 8 * float4(isnormal(odd))); // 1, 2, 4, 12
  show(float3(signbit(F(-1)), isordered(odd.x, 1.0), isunordered(odd.x, 1.0))); // 1, 0, 1
  show(I(0) ? sqrt(-1.0) + log(0.0) + acos(2.0) + normalize(float2(0)).x + smoothstep(1., 1., 1.) + exp(1e3) + rsqrt(0.) : 1); // 1
  show(float4(popcount(U(0xf1)), clz(U(1)), ctz(I(8)), popcount(char(I(-1))))); // 5, 31, 3, 8
  showBits(reverse_bits(U(3))); // bits(0xc0000000)
  showBits(rotate(U(0x80000001), 4u)); // bits(0x18)
  showBits(mulhi(U(0xfedcba98), 0x87654321u)); // bits(0xfedcba98 * 0x87654321 >> 32)
  showBits(mulhi(I(-123456789), 987654321)); // bits(-123456789 * 987654321 >> 32)
  show(float4(extract_bits(U(0xabc), 4, 4), insert_bits(U(0xf0f), 1u, 4, 4), absdiff(I(-3), 4), hadd(I(3), 4))); // 0xb, 0xf1f, 7, 3
  showBits(addsat(U(0xfffffff0), 99u) - subsat(U(1), 2u)); // bits(-1)
  showBits(addsat(I(2147483640), 99) ^ subsat(I(-2147483640), 99)); // bits(-1)
  showBits(pack_float_to_unorm4x8(float4(F(1), 0, 0.2, 1))); // bits(0xff3300ff)
  show(unpack_unorm4x8_to_float(0xff3300ff)); // 1, 0, 0.2, 1
  show(float4(gamma_to_linear(half4(F(0.5))))); // [((0.5 + 0.055) / 1.055) ** 2.4] * 3 + [0.5]
  show(linear_to_gamma(F(0.5))); // 1.055 * 0.5 ** (1 / 2.4) - 0.055
  show(p3_to_srgb(srgb_to_p3(float3(1, 0, 0.5)))); // 1, 0, 0.5
  show(float4(cross(float3(F(1), 0, 0), {0, 1, 0}), length({F(3), 4}))); // 0, 0, 1, 5
  showBits(as_type<uint>(nextafter(F(1), 2.0))); // bits(0x3F800001)
  showBits(as_type<uint>(nextafter(F(-1), 0.0))); // bits(0xBF7FFFFF)
  show(is_null_texture(texA)); // 0
}
