float3 everywhere;
void twice(thread float &x) { x *= 2; }
void put(thread int3 &v, int i) { v[i] = 7; }

void run() {
  float3 v = 1, list[3];
  float2x2 m = float2x2(1, 2, 3, 4);
  int3 whole = 0;
  bool2 flags = false;
  for (int i = 0; i < I(3); i++) {
    v[i] += i;
    twice(v[i]);
    everywhere[i] = v[2 - i];
    list[i] = 1;
    list[i][i] = 5;
  }
  show(v); // 2, 4, 6
  show(everywhere); // 1, 4, 2
  show(list[0] + 2 * list[2]); // 7, 3, 11
  put(whole, I(1));
  whole[U(2)]--;
  show(float3(whole)); // 0, 7, -1
  flags[I(1)] = true;
  show(float2(flags)); // 0, 1
  m[I(1)] = float2(5, 6);
  m[I(0)][I(1)] *= 10;
  m[I(1)].yx += float2(1, 2);
  show(float4(m[0], m[1])); // 1, 20, 7, 7
  int next = I(0);
  v[next++] = 9;
  show(float4(v, next)); // 9, 4, 6, 1
}
