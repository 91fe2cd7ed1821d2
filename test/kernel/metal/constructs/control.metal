int next(thread int& n) { return ++n; }
int fall(int n) {
  int sum = 0;
  switch (n) {
    case 0: sum += 1;
    case 1: case 2: sum += 10; if (n == 2) break;
    default: sum += 100;
    case 4: { sum += 1000; break; }
    case 5: int late; late = 7; sum = late;
    case 6: late += 1; return sum + late;
  }
  return sum;
}
float pick(uint n) { switch (n) { case 0: return 1; case 1u: return 2; default: return 3; } }
float firstAbove(float limit) { for (float x = 1;; x *= 2) if (x > limit) return x; }
float once() { do { return 4; } while (true); }
float runsOff(bool early) { if (early) return 1; }
float early() { return 1; float unreachable = 2; return unreachable; }
#define TEN(n) else if (x == n##0) return n##0; else if (x == n##1) return 0; else if (x == n##2) return 0; \
  else if (x == n##3) return 0; else if (x == n##4) return 0; else if (x == n##5) return 0; else if (x == n##6) return 0;
#define FORTY(n) TEN(n##1) TEN(n##2) TEN(n##3) TEN(n##4) TEN(n##5)
int ladder(int x) { if (x < 0) return -1; FORTY(1) FORTY(2) FORTY(3) FORTY(4) else return -2; }
#define TEN_TERMS x + x + x + x + x + x + x + x + x + x +
float longSum(float x) { return TEN_TERMS TEN_TERMS TEN_TERMS TEN_TERMS TEN_TERMS TEN_TERMS 0; }
float mix(float x) { return -x; }

void run() {
  int n = 0;
  show(I(1) ? next(n) : next(n) + 100); // 1
  show(float3(I(0) && next(n), I(1) || next(n), n)); // 0, 1, 1
  show(float2(I(1) && next(n) > 5, n)); // 0, 2
  show(float3(next(n), I(1) ? next(n) : 0, next(n))); // 3, 4, 5
  show(float4(n++, n++, --n, n)); // 5, 6, 6, 6
  int a, b, c = a = b = 3;
  show(float3(a, b, c)); // 3, 3, 3
  show((a += 2, b *= a, a + b)); // 20
  (I(0) ? a : b) = 1;
  I(1) ? c++ : c--;
  show(float3(a, b, c)); // 5, 1, 4
  int list[4] = {}, at = 0;
  list[at++] = 7;
  list[at++] += 8;
  list[++at]++;
  show(float4(list[0], list[1], list[3], at)); // 7, 8, 1, 3
  float z = 0, d;
  for (float i = 0; i++ < 3; z += d = i * 2);
  show(float2(z, d)); // 12, 6
  int sum = 0;
  for (int i = 0, j = 10; i < j; i++, j -= 2) { if (i == 1) continue; sum += j; }
  show(sum); // 20
  sum = 0;
  n = 4;
  while (n--) sum += n;
  show(float2(sum, n)); // 6, -1
  sum = 0;
  do { if (++n == 1) continue; sum += 10; } while (n < 3);
  show(sum); // 30
  sum = 0;
  for (int i = 0; i < 3; i++) { int fresh; float2 zeroed; fresh += 2; zeroed.x++; sum += fresh + zeroed.x; }
  show(sum); // 9
  for (float4 o = 1 - o * 0; sum < 10; sum++) z = o.x;
  show(z); // 1
  sum = 0;
  for (int i = 0; i < 5; i++) { switch (i) { case 1: continue; case 2: sum += 10; case 3: break; } sum++; }
  show(sum); // 14
  show(float4(fall(I(0)), fall(I(1)), fall(I(2)), fall(I(3)))); // 1111, 1110, 10, 1100
  show(float3(fall(I(4)), fall(I(5)), fall(I(6)))); // 1000, 15, 1
  show(float4(pick(U(1)), firstAbove(F(9)), once(), runsOff(true) + early())); // 2, 16, 4, 2
  show(float4(ladder(I(110)), ladder(I(450)), ladder(I(7)), longSum(F(1)))); // 110, 450, -2, 60
  n = 0;
  if (n++ == 5) sum = 1; else if (n++ == 1) sum = 2; else if (n++) sum = 3;
  show(float2(sum, n)); // 2, 2
  if (int left = n - 2) sum = 0; else if (int again = left + 4; again > 3) sum = again;
  show(sum); // 4
  for (thread int& item : list) item *= 2;
  sum = 0;
  for (auto item : list) sum += item;
  show(sum); // 32
  { float sum = 1; { float sum = 2; z = sum; } z += sum; }
  show(float2(z, sum)); // 3, 32
  float var = 1, let = 2, fn = 3, loop = 4, target = 5, ref = 6, f32 = 7, vec3f = 8, _ = 9, __x = 10, self = 11;
  show(var + let + fn + loop + target + ref + f32 + vec3f + _ + __x + self); // 66
  float length = length(float2(F(3), 4)), step = 2, select = 1, array = 3, texB = 1, mantis_nearest = 2, θ = 1;
  show(float4(length, metal::step(step, 3.0), z > 0 ? select : array, texB + mantis_nearest + θ)); // 5, 1, 1, 4
  show(float2(mix(F(2)), mix(0, 10, F(0.5)))); // -2, 5
}
