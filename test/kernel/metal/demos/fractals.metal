// Newton's method, a Julia set and dual numbers, all through overloaded operators.
struct complex {
    float re = 0, im = 0;
    complex() = default;
    constexpr complex(float r, float i = 0) : re{r}, im{i} {}
    complex conj() const { return {re, -im}; }
    thread complex &operator+=(complex o) { re += o.re, im += o.im; return *this; }
    thread complex &operator-=(complex o) { return *this += complex(-o.re, -o.im); }
    friend complex operator+(complex a, complex b) { return a += b; }
    friend complex operator-(complex a, complex b) { return a -= b; }
};

float norm(complex z) { return z.re * z.re + z.im * z.im; }
float abs(complex z) { return sqrt(norm(z)); }
complex exp(complex z) { return complex(exp(z.re) * cos(z.im), exp(z.re) * sin(z.im)); }
complex operator*(const thread complex &a, const thread complex &b) {
    return complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
}
complex operator/(complex a, complex b) { return a * b.conj() * (1 / norm(b)); }

struct dual {
    complex value, slope;
    dual operator*(dual o) const { return {value * o.value, value * o.slope + slope * o.value}; }
    dual operator-(complex c) const { return {value - c, slope}; }
};

using Roots = array<complex, 5>;

Roots makeRoots(float phase) {
    Roots roots;
    for (uint k = 0; k < roots.size(); k++) roots[k] = exp(complex(0, phase + k * 2 * M_PI_F / roots.size()));
    return roots;
}

dual polynomial(complex z, const thread Roots &roots) {
    dual product{1, 0};
    for (const thread auto &root : roots) product = product * (dual{z, 1} - root);
    return product;
}

float3 palette(float t, float3 a = .5, float3 b = float3(.5), float3 d = {0, .33, .67}) {
    return a + b * cos(6.28318 * (t + d));
}

float3 newton(complex z, float time) {
    const Roots roots = makeRoots(time / 4);
    for (int step = 0; step < 20; step++) {
        const dual f = polynomial(z, roots);
        z -= f.value / f.slope;
        for (int k = 0; k < 5; k++)
            if (abs(z - roots[k]) < 1e-2) return palette(k / 5.f) * exp(-.08f * step);
    }
    return 0;
}

float3 julia(complex z, complex c) {
    int n = 0;
    while (true) {
        if (norm(z = z * z + c) > 256) break;
        if (++n >= 60) return float3();
    }
    return palette(.03 * (n - log2(log2(norm(z)))), .5, .5, float3(.5, .6, .7));
}

fragment float4 main() {
    float2 p = 3 * (float2(fract(2 * frag.uv.x), frag.uv.y) - .5);
    complex z = {p.x * .7f, p.y};
    auto colour = frag.uv.x < .5 ? newton(z, uni.time) : julia(z, .7885 * exp(complex(0, 2.2 + uni.time / 9)));
    return {colour.r, colour.g, colour.b, 1};
}
