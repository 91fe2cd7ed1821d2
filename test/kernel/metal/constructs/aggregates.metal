static constexpr constant int COUNT = 2 * max(1, 2);
constant float WEIGHTS[] = {0.5, 1, 1.5, 2};
constant int GRID[2][3] = {{1, 2, 3}, {4, 5}};
constant uchar FLAT[][2] = {1, 2, 3, 4, 5, 260};
constant char WORD[] = "Hi" "!";
constant char NAMES[2][4] = {"ab", "cde"};
constant float3 SUN = normalize(float3(0, 3, 4));
constant float2x2 TWICE = float2x2(1, 0, 0, 1) * 2;
constant float DERIVED = length(SUN) + TWICE[1][1];
constant array<float2, 2> CORNERS = {{float2(1, 2), float2(3, 4)}};

struct Material { float3 colour; float shine = 8; };
struct Hit { float t; Material material; bool flags[2]; float time, filter; };
constant Hit HITS[] = {{1, {float3(1, 2, 3), 4}, {true, false}}, {2}};

struct Complex {
  float re, im;
  static constant constexpr float SCALE = 10;
  Complex() : re(-1), im(-1) {}
  Complex(float re, float im = 0) : re(re) { this->im = im; }
  explicit Complex(float2 v) : Complex(v.x, v.y) {}
  Complex operator+(Complex other) const { return {re + other.re, im + other.im}; }
  Complex operator-() const { return Complex(-re, -im); }
  thread Complex& operator*=(const thread Complex& o) { *this = Complex(re * o.re - im * o.im, re * o.im + im * o.re); return *this; }
  bool operator==(Complex o) const { return re == o.re && im == o.im; }
  float operator[](int i) const { return i ? im : re; }
  float operator()(float x) const { return re * x + im; }
  explicit operator float2() const { return float2(re, im); }
  float norm() const;
  void grow() { scale(SCALE); }
  void scale(float k) { re *= k; im *= k; }
  static Complex unit() { return Complex(0, 1); }
};
float Complex::norm() const { return re * re + im * im; }
Complex operator*(float k, Complex c) { c.scale(k); return c; }

class Random {
  uint state;
public:
  Random(uint seed) { state = seed; }
  uint next() { return state = state * 5 + 1; }
};
struct Stack {
  float items[3];
  thread float& operator[](int i) { return items[i]; }
  thread Stack& add(float x) { if (x == 0) return *this; items[0] += x; return *this; }
};
struct Empty { float answer() const { return 42; } };

float later(float x, float y = 2);
float halve(float x) { x /= 2; return x; }
void swap(thread float& a, thread float& b) { float t = a; a = b; b = t; }
void both(thread float& a, thread float& b) { a += 1; b *= 2; }
void readAfterWrite(thread float3& whole, const thread float3& seen) { whole.x = 5; whole.y = seen.x; }
void inside(thread Hit& hit, thread float& part) { part = 3; hit.time = hit.t; }
void flip(thread float2& p) { p = p.yx; }
void pass(thread float2& p) { flip(p); p.x += 1; }
float total(constant float* items, int count) { float sum = 0; for (int i = 0; i < count; ++i) sum += items[i]; return sum; }
void fill(float items[3], float x) { for (int i = 0; i < 3; i++) items[i] = x + i; }
float last(thread const float (&items)[3]) { return items[2]; }
void store(thread float* out, thread Hit* hit) { *out = 6; hit->t = 7; }
Hit nearer(Hit a, Hit b) { return a.t < b.t ? a : b; }
constant array<int, 64> LONG = {1, 2, 3};
int pickFrom(array<int, 64> items, int i) { return items[i]; }
auto deduced(float x) { return float2(x); }

void run() {
  show(float4(COUNT, WEIGHTS[I(2)], GRID[I(1)][I(1)], GRID[1][2])); // 4, 1.5, 5, 0
  show(float4(FLAT[I(2)][1], sizeof(FLAT) / sizeof(FLAT[0]), WORD[I(1)], WORD[3])); // 4, 3, ord("i"), 0
  show(float2(NAMES[I(1)][2], NAMES[0][I(2)])); // ord("e"), 0
  show(float4(SUN, DERIVED)); // 0, 0.6, 0.8, 3
  show(float3(CORNERS[I(1)], CORNERS.size())); // 3, 4, 2
  show(float4(HITS[I(0)].material.colour, HITS[I(1)].material.shine)); // 1, 2, 3, 8
  float local[COUNT] = {F(1), 2}, square[2][2];
  const int table[] = {5, 6, 7};
  square[I(1)][0] = table[I(2)];
  show(float4(local[I(1)], local[3], square[1][0], square[0][0])); // 2, 0, 7, 0
  Hit hit, named = {.t = 2, .time = 3};
  hit.flags[I(1)] = true;
  hit.material.colour.zx = float2(1, 2);
  show(float4(hit.material.colour, hit.material.shine + hit.flags[1] + hit.filter)); // 2, 0, 1, 9
  show(float3(named.time, nearer(named, Hit{F(1)}).t, ((Hit){4}).t)); // 3, 1, 4

  Complex fresh, z(F(1), 2), real = 3;
  show(float4(float2(fresh), float2(z + real + 1))); // -1, -1, 5, 2
  z *= Complex::unit();
  show(float4(z[0], z[I(1)], z.norm(), z(10))); // -2, 1, 5, -19
  z *= z;
  z.grow();
  show(float4(float2(0.5 * -z), z == Complex(float2(30, -40)), z.re)); // -15, 20, 1, 30
  Complex many[2];
  many[I(1)].scale(3);
  show(float2(many[0].re, many[1].im)); // -1, -3
  Random random(U(1));
  show(float4(random.next(), random.next(), Random(2).next(), Empty().answer())); // 6, 31, 11, 42

  float x = F(8), y = 1;
  show(float4(halve(x), x, later(x), later(x, 3))); // 4, 8, 16, 24
  swap(x, y);
  swap(local[I(0)], local[I(1)]);
  show(float4(x, y, local[0], local[1])); // 1, 8, 2, 1
  both(x, x);
  show(x); // 4
  float3 v = float3(1, 2, 3);
  readAfterWrite(v, v);
  pass(v.yz);
  show(v); // 5, 4, 5
  inside(hit, hit.t);
  show(hit.time); // 3
  float three[3];
  fill(three, 10);
  show(float3(total(WEIGHTS, 4), total(&three[0], 3), last(three))); // 5, 33, 12
  store(&three[1], &hit);
  int i = 0;
  thread float& alias = three[i];
  thread float* pointer = &x;
  i++;
  alias = 1;
  *pointer += 1;
  show(float4(three[0], three[i], hit.t, x)); // 1, 6, 7, 5
  int sparse[4] = {[2] = 5, 6, [0] = 1};
  for (int k : {1, 2}) sparse[1] += k;
  show(float4(sparse[0], sparse[1], sparse[2], sparse[3])); // 1, 3, 5, 6
  Stack stack;
  stack[i++] = 4;
  stack.add(1).add(2)[2] += 5;
  show(float4(stack[0], stack[1], stack[2], Stack().add(6)[0])); // 3, 4, 5, 6
  show(pickFrom(LONG, I(2))); // 3
  show(deduced(2)); // 2, 2
}
float later(float x, float y) { return x * y; }
