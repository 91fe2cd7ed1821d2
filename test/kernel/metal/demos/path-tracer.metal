// A box of spheres, path traced with a PCG generator.
#include <metal_stdlib>
using namespace metal;

namespace rng {
struct PCG {
    uint64_t state;
    PCG(uint2 pixel, uint frame) : state(0) {
        next();
        state += (ulong(pixel.x) << 32) | (pixel.y * 9781u + frame);
        next();
    }
    uint32_t next() thread {
        uint64_t old = state;
        state = old * 6364136223846793005ULL + 1442695040888963407ULL;
        uint32_t shifted = uint32_t(((old >> 18u) ^ old) >> 27u), rot = old >> 59u;
        return (shifted >> rot) | (shifted << ((-rot) & 31));
    }
    float uniform() { return as_type<float>(0x3f800000u | (next() >> 9)) - 1.0f; }
    float3 onSphere() {
        float z = 2 * uniform() - 1, c, s = sincos(2 * M_PI_F * uniform(), c);
        return float3(sqrt(1 - z * z) * float2(c, s), z);
    }
};
}

enum class Kind : uchar { diffuse, metal, glass };

struct Material {
    Kind kind;
    packed_float3 albedo;
    float3 emission = float3(0);
};

struct Record {
    float t = INFINITY;
    float3 normal;
    bool inside;
    Material material;
    explicit operator bool() const { return !isinf(t); }
};

struct Sphere {
    float3 centre;
    float radius;
    Material material;

    bool intersect(const float3 o, const float3 d, thread Record& record) const constant {
        const auto oc = o - centre;
        const float b = dot(oc, d), h = b * b - length_squared(oc) + radius * radius;
        if (h < 0.f) return false;
        float t = -b - sqrt(h);
        bool inside = t < 1e-2f;
        if (inside) t = -b + sqrt(h);
        if (t < 1e-2f or t > record.t) return false;
        record = {t, (oc + t * d) / (inside ? -radius : radius), inside, material};
        return true;
    }
};

constant Sphere scene[] = {
    {{0, -101, 0}, 100, {Kind::diffuse, {.75, .75, .75}}},
    {{-102, 0, 0}, 100, {Kind::diffuse, {.75, .2, .2}}},
    {{102, 0, 0}, 100, {Kind::diffuse, {.2, .75, .2}}},
    {{0, 0, -102}, 100, {Kind::diffuse, {.75, .75, .75}}},
    {{-.8, -.4, -.6}, .6, {Kind::metal, {.9, .9, .9}}},
    {{.7, -.5, .3}, .5, {Kind::glass, {1, 1, 1}}},
    {{0, 3, 0}, 1.4, {Kind::diffuse, {0, 0, 0}, {5, 4.5, 4}}},
};
constant constexpr int sphereCount = sizeof(scene) / sizeof(Sphere);
static_assert(sphereCount == 7, "the scene changed");

Record trace(constant Sphere *spheres, int count, float3 o, float3 d) {
    Record record;
    for (int i = 0; i != count; ++i) spheres[i].intersect(o, d, record);
    return record;
}

float schlick(float cosine, float index) {
    float r0 = (1 - index) / (1 + index);
    r0 *= r0;
    return r0 + (1 - r0) * powr(1 - cosine, 5);
}

float3 radiance(float3 o, float3 d, thread rng::PCG &random) {
    float3 sum(0), weight(1);
    short depth = 0;
    do {
        Record hit = trace(scene, sphereCount, o, d);
        if (!hit) return sum + weight * .15;
        thread const Material &m = hit.material;
        sum += weight * m.emission;
        weight *= m.albedo;
        o += hit.t * d;
        switch (m.kind) {
        case Kind::glass: {
            float3 bent = refract(d, hit.normal, hit.inside ? 1.5 : 1 / 1.5);
            if (any(bent != 0) && random.uniform() > schlick(-dot(d, hit.normal), 1.5)) {
                d = bent;
                break;
            }
        }
            [[fallthrough]];
        case Kind::metal:
            d = reflect(d, hit.normal);
            break;
        case Kind::diffuse:
            d = normalize(hit.normal + random.onSphere());
            break;
        }
    } while (++depth < 5 && max3(weight.r, weight.g, weight.b) > 0);
    return sum;
}

fragment float4 main()
{
    constexpr int samples = 24;
    rng::PCG random(uint2(frag.position.xy), uint(uni.time * 60));
    float3 colour = {};
    for (size_t s = 0; s < samples; s++) {
        float2 p = (frag.position.xy + float2(random.uniform(), random.uniform()) - .5) * uni.pixelSize * 2 - 1;
        p *= float2(uni.resolution.x / uni.resolution.y, -1);
        colour += radiance(float3(0, .2, 4), normalize(float3(p, -2.4)), random);
    }
    return float4(linear_to_gamma(saturate(colour / samples)), 1);
}
