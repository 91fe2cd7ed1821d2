enum Kind { Sphere, Box = 5, Torus };
enum class Mode : uint8_t { Off, On = 200 };
float which(int) { return 1; }
float which(uint) { return 2; }
float which(float) { return 3; }
float which(half) { return 4; }
float which(float2) { return 5; }
float which(Kind) { return 6; }
float which(bool) { return 7; }
constant float ENDLESS = 1.0 / 0.0;

void run() {
  show(float4(1.f, .5h, 1e2, 25E-1F)); // 1, 0.5, 100, 2.5
  show(float4(0x1F, 0b101, 017, 1'000u)); // 31, 5, 15, 1000
  show(float4('A', '\n', '\x41', 0x1.8p1)); // 65, 10, 65, 3
  show(float4(M_PI_F, M_PI_2_F, M_E_F, M_SQRT2_H)); // pi, pi / 2, e, sqrt(2)
  show(float3(MAXFLOAT / 1e38, FLT_EPSILON * 8388608, numeric_limits<short>::max())); // 3.4028235, 1, 32767
  show(float4(I(7) / 2, I(-7) / 2, I(-7) % 3, I(7) % -3)); // 3, -3, -1, 1
  show(float4(7 / 2, -7 / 2, -7 % 3, 7 / 2.0)); // 3, -3, -1, 3.5
  show(float4(I(-1) < U(1), -1 < 1u, I(-1) < 1.0, I(3) == 3.0)); // 0, 0, 1, 1
  showBits(U(1) - 2); // bits(-1)
  showBits(-U(5)); // bits(-5)
  showBits(I(-8) / 2u); // bits(2**31 - 4)
  showBits(2147483647 + 1); // bits(2**31)
  showBits(1664525u * 1013904223u); // bits(1664525 * 1013904223)
  showBits(U(123456789) * 2654435761); // bits(123456789 * 2654435761)
  showBits((U(123456789) * 2654435761) >> 16); // bits(123456789 * 2654435761 >> 16)
  showBits(1 << I(31)); // bits(2**31)
  showBits(U(1) << 33); // bits(2)
  showBits(-2147483648); // bits(2**31)
  show(float3(I(-16) >> 2, U(-16) >> 28, ~I(5))); // -4, 15, -6
  show(U(0x80000000) / float(4294967295)); // 0.5
  int truncated = F(-2.9);
  uint whole = F(2.9);
  bool truth = F(0.1);
  show(float3(truncated, whole, truth)); // -2, 2, 1
  truncated *= 1.6;
  whole -= 0.5;
  truth += 1;
  show(float3(truncated, whole, truth)); // -3, 1, 1
  show(float4(true + true, !I(3), !F(0), -true)); // 2, 0, 1, -1
  show(float4((int)F(2.7), int(F(-2.7)), static_cast<uint>(F(3.5)), (float)I(1) / 2)); // 2, -2, 3, 0.5
  uchar byte = I(250);
  byte += 10;
  char tiny = I(127);
  tiny++;
  short narrow = I(40000);
  uint16_t word = I(-1);
  show(float4(byte, tiny, narrow, word)); // 4, -128, 40000 - 65536, 65535
  show(float3(uchar(200) + uchar(I(100)), (unsigned char)300, int8_t(I(200)))); // 300, 44, -56
  show(float2(uchar2(I(200), 1) + uchar2(100))); // 44, 101
  show(float2(-ushort2(I(1), 0))); // 65535, 0
  unsigned long seed = 6364136223846793005UL * U(12345) + 1442695040888963407;
  showBits(seed >> 33); // bits((6364136223846793005 * 12345 + 1442695040888963407) % 2**64 >> 33)
  showBits(seed % 1000003); // bits((6364136223846793005 * 12345 + 1442695040888963407) % 2**64 % 1000003)
  int64_t debt = I(-7) * 3000000000;
  show(float4(debt / 1000000000, debt % 11, debt < 0, float(debt) / 1e9)); // -21, -(21 * 10**9 % 11), 1, -21
  show(float3(debt >> 34, (long(F(-5e9)) << 1) / 1e9, bool(debt & 1))); // -21 * 10**9 >> 34, -10, 0
  showBits(as_type<uint>(F(1))); // bits(0x3f800000)
  show(as_type<float>(0x40490fdb)); // pi
  show(as_type<float2>(uint2(U(0x3f800000), 0xc0000000))); // 1, -2
  show(float4(as_type<uchar4>(U(0x01020384)))); // 0x84, 3, 2, 1
  showBits(as_type<uint>(half2(F(1), -2))); // bits(0xc0003c00)
  show(float2(as_type<half2>(U(0xc0003c00)))); // 1, -2
  show(float2(as_type<short>(half(F(-2))), as_type<int>(U(0xffffffff)))); // 0xc000 - 65536, -1
  show(float2(as_type<uint2>(0x200000001UL))); // 1, 2
  show(float4(which(I(1)), which(1u), which(1.), which(1.h))); // 1, 2, 3, 4
  show(float4(which(short(1)), which(float2(0)), which(Box), which(1 < 2))); // 1, 5, 6, 7
  show(float4(which(1 + 1u), which(1.h * 2), which(1.h * 2.f), which(Box + 1))); // 2, 4, 3, 1
  Mode mode = Mode::On;
  Kind kind = Kind(I(6));
  show(float4(Sphere, kind == Torus, int(mode), mode != Mode::Off)); // 0, 1, 200, 1
  show(float4(sizeof(float3), sizeof(half2), sizeof(float3x3), sizeof byte)); // 16, 4, 48, 1
  show(float4(isinf(ENDLESS), isnan(NAN), min(INFINITY, F(3)), isinf(1e30 * 1e30))); // 1, 1, 3, 1
  show(I(0) ? I(1) / 0 + 1 % 0 : 4); // 4
  show(float3(not I(0), I(1) and F(2), I(0) or I(0))); // 1, 1, 0
}
