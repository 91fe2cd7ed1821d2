// Four size-coded effects ported from GLSL, one to a quadrant.
#define vec2 float2
#define vec3 float3
#define vec4 float4
#define mat2 float2x2
#define iResolution vec3(uni.resolution * .5, 1)
#define iTime uni.time
#define R(a) mat2(cos(a), -sin(a), sin(a), cos(a))
#define H(p) fract(sin(dot(p, vec2(12.9898, 78.233))) * 437.585)
#define L length
#define N normalize
#define F(i, n) for (float i = 0.; i++ < n;)
#define EFFECT(name) void name##Image(thread vec4 &O, vec2 I)

EFFECT(tunnel)
{
    float i, d, z, t = iTime;
    for (O *= i; i++ < 4e1; O += (cos(z * .4 + t + vec4(0, 1, 2, 0)) + 1.2) / d) {
        vec3 p = z * N(vec3(I + I, 0) - iResolution.xyy);
        p.z -= t;
        for (d = 1.; d < 9.; d /= .6)
            p += cos(p.yzx * d + z * .2) / d;
        z += d = .02 + .2 * abs(3. - L(p.xy));
    }
    O = tanh(O * O / 1e6);
}

EFFECT(fold)
{
    vec3 r = iResolution, p;
    float g, e, s;
    O -= O;
    F(i, 40) {
        p = vec3((I - .5 * r.xy) / r.y * g, g - 3.);
        p.xz = p.xz * R(iTime * .3), p.yz *= R(.6);
        s = 2.;
        for (int j; j++ < 5; p = abs(p) * e - vec3(1, 2.5, 1))
            p.x < p.y ? p = p.yxz : p, s *= e = 2.2 / clamp(dot(p, p), .4, 1.6);
        g += e = L(p.xz) / s;
        O.rgb += (e < .01 ? .025 : 0.) * (1. + sin(vec3(1, 2, 3) + log(s)));
    }
}

EFFECT(maze)
{
    vec2 U = 8. * I / iResolution.y, f = fract(U);
    H(floor(U)) < .5 ? f.x = 1. - f.x : 0.;
    float v = min(abs(L(f) - .5), abs(L(--f) - .5));
    O = smoothstep(.1 + fwidth(U.y), .1, v) * (.6 + .4 * sin(U.xyxy + iTime)).wzyx;
}

EFFECT(munch)
{
    int2 c = int2(I);
    int t = iTime * 9, k = (c.x ^ c.y) + t & 63;
    O = vec4(k % 7 == 0, !(k & 8), k >> 4, 1) / vec4(1, 2, 3, 1);
    O.gb += ~c.x & c.y ? 0 : .4;
}

fragment half4 main() {
    vec4 O;
    vec2 I = fmod(frag.position.xy, iResolution.xy);
    bool2 side = frag.uv > .5;
    side.y ? side.x ? munchImage(O, I) : mazeImage(O, I) : side.x ? foldImage(O, I) : tunnelImage(O, I);
    return O.a = 1, (half4)O;
}
