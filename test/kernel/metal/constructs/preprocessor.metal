#include <metal_stdlib>
#include <simd/simd.h>
#pragma clang diagnostic ignored "-Wunused-variable"
using namespace metal;
using metal::float3;

#define PI 3.14159265
#define TAU (2. * PI)
#define SQ(x) ((x) * (x))
#define NAIVE(x) x * x
#define S smoothstep
#define vec2 float2
#define GLUE(a, b) a##b
#define TEXT(x) #x
#define SUM(...) sum(__VA_ARGS__)
#define FIRST(a, ...) sum(a, ##__VA_ARGS__)
#define APPLY(f, x) f(x)
#define REPEAT(i, n) \
  for (int i = 0; i < n; i++)
#define SWAP(a, b) do { auto t = a; a = b; b = t; } while (0)
#define NOTHING
#define QUALITY 2
#define mod(x, y) ((x) - (y) * floor((x) / (y)))
#define inout(T) thread T&

#if QUALITY > 2
  it's never read
  #if 1 / 0
  #endif
#elif defined(QUALITY) && !defined MISSING && (QUALITY << 2) == 8 && UNKNOWN == 0
constant int chosen = 2;
#else
#error not this one
#endif
#undef QUALITY
#ifndef QUALITY
#define QUALITY 7
#endif
#ifdef __METAL_VERSION__
constant int metal_seen = 1;
#endif

typedef float real, pair[2];
typedef struct { real x; } Boxed;
using Colour = metal::float3;
namespace shapes::round { constant float unit = 5; float twice(float x) { return 2 * x; } }
namespace { float hidden() { return 9; } }
namespace opened { float reach() { return 11; } }
using namespace opened;

float sum(float a, float b = 0, float c = 0) { return a + b + c; }
void bump(inout(float) x) { x += 1; }
constant float gain = 3;
#define gain (gain + 1)

void run() {
  show(TAU); // 2 * pi
  show(SQ(SQ(F(2) + 1))); // 81
  show(NAIVE(1 + 2)); // 5
  show(S(0., 1., F(.5))); // 0.5
  show(vec2(1, 2) NOTHING); // 1, 2
  show(GLUE(float, 3)(GLUE(1, 2), GLUE(, 4), GLUE(5, ))); // 12, 4, 5
  show(TEXT(a + b)[2]); // ord("+")
  show(float3(SUM(1, 2, 3), FIRST(1), FIRST(1, 2))); // 6, 1, 3
  show(APPLY(SQ, 4)); // 16
  show(gain); // 4
  int total = 0;
  REPEAT(k, 5) total += k;
  show(total); // 10
  float a = 1, b = 2;
  if (a < b) SWAP(a, b); else a = 0;
  bump(b);
  show(float2(a, b)); // 2, 2
  show(float3(chosen, QUALITY, metal_seen)); // 2, 7, 1
  show(mod(float2(-1, F(7)), 3.)); // 2, 1
  pair p = {1, 2};
  Boxed boxed = {4};
  const auto tint = Colour(p[0], p[1], boxed.x);
  decltype(tint) copy = tint;
  show(copy); // 1, 2, 4
  show(float3(shapes::round::twice(shapes::round::unit), ::hidden(), reach())); // 10, 9, 11
  show(metal::fast::sqrt(F(4)) + precise::sqrt(F(9))); // 5
}
