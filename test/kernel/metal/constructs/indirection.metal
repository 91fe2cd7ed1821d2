constant char* constant NAMES[] = {"a", "longer", "mid"};
int lengthOf(constant char* text) {
  int n = 0;
  while (text[n]) n++;
  return n;
}
float halve(float x, thread float* rest = nullptr) {
  if (rest) *rest = fmod(x, 2);
  return floor(x / 2) + 10 * !rest + 100 * (rest != nullptr);
}
float forward(float x, thread float* rest) { return halve(x, rest); }
struct Hit { float t; int id; };
struct Big { float at[100]; };
Big big;
float bump(Big copy) {
  big.at[I(1)]++;
  return copy.at[I(1)];
}

void run() {
  show(float3(sizeof(NAMES) / sizeof(NAMES[0]), lengthOf(NAMES[I(1)]), NAMES[I(2)][1])); // 3, 6, 105
  for (int i = 0; i < I(1); i++)
    show(lengthOf(i == 0 ? "no" : i == 1 ? "yes" : "maybe") + lengthOf(i ? "a" : "four")); // 6

  float rest = 0, whole = forward(F(7), &rest);
  show(float4(whole, rest, halve(F(9)), forward(F(5), nullptr))); // 103, 1, 14, 12

  float sum = 0, factor = F(2);
  auto add = [&sum, factor](float x, float times = 1) -> void { sum += x * times * factor; };
  factor = 100;
  auto twice = [&](float x) { add(x); add(x, 2); return factor; };
  auto one = [] { return 1; };
  float seen = twice(F(3));
  show(float3(sum, seen, one())); // 18, 100, 1

  Hit hit = {F(1), 2};
  auto [t, id] = hit;
  auto& [near, which] = hit;
  t += 10;
  which = 5;
  show(float4(t, id, near, hit.id)); // 11, 2, 1, 5

  Big before = big;
  float passed = bump(big);
  show(float3(before.at[I(1)], passed, big.at[I(1)])); // 0, 0, 1
  before = big;
  big = {};
  show(float2(before.at[I(1)], big.at[I(1)])); // 1, 0
}
