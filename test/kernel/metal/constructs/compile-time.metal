constexpr int side(int radius) { return 2 * radius + 1; }
constexpr uint bitsFor(uint n) {
  uint count = 0;
  do count++;
  while (n >>= 1);
  return count;
}
constexpr int days(int month) {
  int total = 0;
  switch (month) {
    case 3: total += 31;
    case 2: total += 28; break;
    default: return -1;
  }
  return total;
}
struct Primes { int at[6]; int2 ends; };
constexpr Primes primes() {
  Primes found = {};
  for (int n = 2, count = 0; count < 6; n++) {
    bool isPrime = true;
    for (int d = 2; d < n && isPrime; d++) isPrime = n % d;
    if (!isPrime) continue;
    found.at[count++] = n;
  }
  found.ends.yx = int2(found.at[0], max(found.at[5], 1));
  return found;
}
constexpr uint churn(uint x) {
  for (int i = 0; i < 20000; i++) x = x * 3 + 1;
  return x;
}
constexpr int count(constant char* text) {
  int n = 0;
  while (text[n]) n++;
  return n;
}
constant int AREA = side(2) * side(1);
constant Primes PRIMES = primes();

void run() {
  char a[AREA], b[bitsFor(37)], c[days(3) + days(7)], d[PRIMES.ends.x];
  show(float4(sizeof(a), sizeof(b), sizeof(c), sizeof(d))); // 15, 6, 58, 13
  char e[count("five.")];
  show(sizeof(e)); // 5
  int chosen = 0;
  switch (I(7)) { case side(4): chosen = 1; break; case side(3): chosen = 2; }
  show(float3(chosen, PRIMES.at[I(3)], side(I(4)))); // 2, 7, 9
  // Too long to run while translating, so the GPU does.
  showBits(churn(0)); // bits((3**20000 - 1) >> 1)
}
