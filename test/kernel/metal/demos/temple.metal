// A ray-marched temple with soft shadows, ambient occlusion and one bounce.
#include <metal_stdlib>
using namespace metal;

#define MAX_STEPS 64
#define FAR 40.
#define EPS 1e-3
#define AA 1
#define ZERO (min(int(uni.time), 0))
#define sat(x) clamp(x, 0.0, 1.0)

enum MaterialID { SKY = -1, FLOOR, STONE, GOLD };

struct Ray {
    float3 origin, direction;
    float3 at(float t) const { return origin + t * direction; }
};

struct Surface {
    float distance;
    int material;
};

static inline float dot2(float2 v) { return dot(v, v); }
static inline float dot2(float3 v) { return dot(v, v); }

void spin(thread float2 &p, float a) {
    p *= float2x2(cos(a), sin(a), -sin(a), cos(a));
}

int foldAround(thread float2 &p, float copies) {
    int sector = round(atan2(p.y, p.x) * copies / (2 * M_PI_F));
    spin(p, sector * 2 * M_PI_F / copies);
    return sector;
}

float sdBox(float3 p, float3 b, float r = 0) {
    float3 q = abs(p) - b;
    return length(max(q, 0)) + min(max(q.x, max(q.y, q.z)), 0.) - r;
}

float sdTorus(float3 p, float2 t) { return length(float2(length(p.xz) - t.x, p.y)) - t.y; }

float sdGem(float3 p, float s) {
    p = abs(p);
    float3 q;
         if (p.x > p.z) q = p.xyz;
    else if (p.x < p.z) q = p.zyx;
    else return sqrt(dot2(p)) - s / 2;
    return max(dot(q, normalize(float3(3, 2, 1))), q.x) - s / 2;
}

float smin(float a, float b, float k) {
    const float h = sat(.5 + .5 * (b - a) / k);
    return mix(b, a, h) - k * h * (1 - h);
}

Surface opU(Surface a, Surface b) { return (a.distance < b.distance) ? a : b; }

Surface map(float3 p, float time) {
    Surface res = {p.y, FLOOR};
    {
        float2 q = p.xz;
        foldAround(q, 10);
        float3 c = float3(q.x - 3, p.y - 1.2, q.y);
        float column = max(length(c.xz) - .2 + .01 * sin(12 * atan2(c.z, c.x)), abs(c.y) - 1.2);
        c.y = abs(c.y) - 1.15;
        column = smin(column, sdBox(c, {.28, .04, .28}, .02), .08);
        res = opU(res, Surface{min(column, sdTorus(p - float3(0, 2.6, 0), float2(3, .2))), STONE});
    }
    float3 q = p - float3(0, 1.2 + .1 * sin(time), 0);
    float2 xz = q.xz;
    spin(xz, time);
    q.xz = xz;
    return opU(res, {sdGem(q, .9), GOLD});
}

bool march(Ray ray, float time, thread Surface &hit) {
    float t = 0.02;
    for (int i = ZERO; i < MAX_STEPS && t < FAR; ++i) {
        hit = map(ray.at(t), time);
        if (fabs(hit.distance) < EPS * t) break;
        t += hit.distance;
    }
    hit.distance = t;
    if (t >= FAR) hit.material = SKY;
    return t < FAR;
}

float3 normalAt(float3 p, float time) {
    float3 n = 0;
    for (int axis = ZERO; axis < 3; axis++) {
        float3 e = EPS * float3(int3(axis) == int3(0, 1, 2));
        n[axis] = map(p + e, time).distance - map(p - e, time).distance;
    }
    return normalize(n);
}

float shadow(Ray ray, float time) {
    float res = 1, t = .05;
    int steps = 20;
    while (steps-- && res > .01) {
        float h = map(ray.at(t), time).distance;
        res = min(res, 10 * h / t);
        t += clamp(h, .05f, .5f);
    }
    return sat(res);
}

float occlusion(float3 p, float3 n, float time) {
    float open = 0., weight = .5;
    for (float h = .05; h < .5; h *= 2, weight /= 2) open += weight * map(p + h * n, time).distance / h;
    return sat(open);
}

float3x3 lookAt(float3 eye, float3 target, float roll) {
    float3 w = normalize(target - eye), u = normalize(cross(w, float3(sin(roll), cos(roll), 0)));
    return float3x3(u, cross(u, w), w);
}

constant float3 SUN = normalize(float3(-.6, .7, .4));

float3 sky(float3 rd) {
    return mix(float3(.9, .7, .5), float3(.2, .4, .9), sqrt(sat(rd.y))) + pow(sat(dot(rd, SUN)), 64);
}

float3 render(Ray ray, float time) {
    float3 colour = float3(0), throughput = float3(1);
    for (uint bounce = 0; bounce < 2; bounce++) {
        Surface hit;
        if (!march(ray, time, hit)) return colour + throughput * sky(ray.direction);
        float3 p = ray.at(hit.distance), n = normalAt(p, time), albedo;
        float mirror = 0;
        switch (hit.material) {
            case FLOOR: albedo = .2 + .2 * ((int(floor(p.x)) ^ int(floor(p.z))) & 1); mirror = .15; break;
            case GOLD: albedo = float3(1, .6, .1); mirror = .5; break;
            default: albedo = float3(.7, .65, .55);
        }
        float light = sat(dot(n, SUN)) * shadow({p, SUN}, time) + .3 * occlusion(p, n, time);
        float fog = 1 - exp(-.002 * pow(hit.distance, 2));
        colour += throughput * mix(albedo * light, sky(ray.direction), fog) * (1 - mirror);
        if ((throughput *= mirror).x == 0) break;
        ray = Ray{p + n * .01, reflect(ray.direction, n)};
    }
    return colour;
}

fragment half4 main() {
    float2 fragCoord = float2(frag.uv.x, 1 - frag.uv.y) * uni.resolution;
    float angle = .2 * uni.time + 6.28 * uni.touch.x;
    float3 eye = float3(7 * cos(angle), 2.2, 7 * sin(angle));
    float3 total = 0;
#if AA > 1
    for (int m = 0; m < AA; m++) for (int n = 0; n < AA; n++) {
        float2 p = (2 * (fragCoord + float2(m, n) / AA - .5) - uni.resolution) / uni.resolution.y;
#else
        float2 p = (2 * fragCoord - uni.resolution) / uni.resolution.y;
#endif
        total += render({eye, lookAt(eye, float3(0, 1.2, 0), 0) * normalize(float3(p, 2))}, uni.time);
#if AA > 1
    }
    total /= AA * AA;
#endif
    return half4(half3(pow(total, .4545)), 1.0h);
}
