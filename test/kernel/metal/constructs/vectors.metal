float2x2 turn(float a) { float c = cos(a), s = sin(a); return float2x2(c, -s, s, c); }
float3 same(float3 v) { return v; }

void run() {
  float2 two = float2(F(1), 2);
  show(float4(two, I(3), true)); // 1, 2, 3, 1
  show(float4(0, int2(I(1), 2), 3u)); // 0, 1, 2, 3
  show(float4(half4(half3(float3(F(2))), 1))); // 2, 2, 2, 1
  float3 splat = F(2), braces = {1, 2, 3}, direct(4, 5, 6), partial{7}, none;
  show(splat + braces + direct + partial + none); // 14, 9, 11
  show(same(1) + same({1, 2, 3}) + (float3)2 + (float3){0, 0, 1}); // 4, 5, 7
  show(2 * two - 1 / two); // 1, 3.5
  show(float2(int2(I(7), -7) / 2 % 2 + (int2(1, 2) << 2 | 1))); // 6, 8
  show(float2(uint2(U(6), 9) >> uint2(1, 2) ^ 1)); // 2, 3
  show(float2(1 << int2(I(1), 3))); // 2, 8
  float4 v = float4(F(1), 2, 3, 4);
  show(v.wzyx); // 4, 3, 2, 1
  show(v.bgr.yx); // 2, 3
  v.xy = v.yx;
  show(v); // 2, 1, 3, 4
  v.zw *= 2;
  v.rb += float2(10, 20);
  show(v); // 12, 1, 26, 8
  v.wzy.xz = 0;
  v.xz.y++;
  show(v); // 12, 0, 27, 0
  show((v.yw = two) + 1); // 2, 3
  v[I(2)] = 5;
  v[0] -= v[I(3)];
  show(v); // 10, 1, 5, 2
  bool3 less = braces < float3(F(2.5));
  show(float3(less)); // 1, 1, 0
  show(float4(any(less), all(less), all(less || !less), any(less && bool3(false, false, true)))); // 1, 0, 1, 0
  show(float3(less ^ bool3(true)) + float3(less == bool3(true, false, false))); // 1, 0, 2
  show(select(float3(0), braces, less)); // 1, 2, 0
  show(select(1.0, 2.0, F(1) > 0)); // 2
  show(float2(bool2(two.x < two.y, two.x > two.y))); // 1, 0
  show(F(1) > 0 ? two : 0); // 1, 2

  float2x2 m = float2x2(F(1), 2, 3, 4);
  show(float4(m[0], m[1])); // 1, 2, 3, 4
  show(float4(m * two, two * m)); // 7, 10, 5, 11
  show((m * m)[1]); // 15, 22
  show(float4((2 * m - m / 2)[0], (-m + m * 3)[I(1)])); // 1.5, 3, 6, 8
  m[1] = float2(5, 6);
  m[0][1] = 7;
  m[I(1)].yx += float2(1, 2);
  show(float4(m[0], m.columns[1])); // 1, 7, 7, 7
  show(float2(determinant(m), transpose(float2x2(1, 2, 3, 4))[0].y)); // -42, 3
  float3 p = float3(1, 5, 0);
  p.xz *= turn(F(M_PI_2_F));
  show(p); // 0, 5, 1
  p.xz = turn(F(M_PI_2_F)) * p.xz;
  show(p); // 1, 5, 0
  float3x3 diagonal = float3x3(F(2));
  diagonal *= diagonal;
  show(diagonal * braces); // 4, 8, 12
  float4x4 moved = float4x4(1);
  moved[3].xyz = braces;
  show(moved * float4(1)); // 2, 3, 4, 1
  const float2x3 tall = {{1, 2, 3}, {4, 5, 6}};
  show(tall * two); // 9, 12, 15
  show(float3(1, 1, 1) * tall); // 6, 15
  show((transpose(tall) * tall)[1]); // 32, 77
  show(float3x3(moved[0].xyz, moved[1].xyz, moved[3].xyz)[2] + float3x3(moved)[2]); // 1, 2, 4
  show(float2(half2x2(m) * half2(1, 0))); // 1, 7
  show(float2(m == m, m != m)); // 1, 0
  vec<float, 2> spelt = packed_float2(1, 2);
  show(matrix<float, 2, 2>(3) * spelt); // 3, 6
}
