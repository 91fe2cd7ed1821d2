// A swell of peaked waves under clouds of value noise.
#include <metal_stdlib>
#include <simd/simd.h>
using namespace metal;

typedef float2 vec2;
typedef float3 vec3;
typedef float4 vec4;
typedef float2x2 mat2;
typedef float3x3 mat3;

constant int COARSE = 4, FINE = 12;
constant float PI = 3.141592, SWELL = .5;
constant vec3 DEEP = vec3(.01, .07, .12), LAGOON = vec3(.1, .6, .5) * .4;
constant mat2 veer = mat2(cos(2.4), sin(2.4), -sin(2.4), cos(2.4));
constant mat2 octave = transpose(veer) * (2.1 / determinant(veer));

float hash(vec2 p) {
    uint2 q = uint2(int2(p)) * uint2(0x9E3779B1, 0x85EBCA6B);
    uint n = q.x ^ (q.y << 13 | q.y >> 19);
    return ((n ^ n >> 15) * 0x2C1B3C6D >> 8) / 16777216.;
}

float noise(const vec2 p) {
    const vec2 e = {0, 1}, i = floor(p), u = smoothstep(0, 1, p - i);
    vec4 corners = {hash(i), hash(i + e.yx), hash(i + e.xy), hash(i + 1)};
    corners.xy = mix(corners.xy, corners.zw, u.y);
    return mix(corners.x, corners.y, u.x);
}

float fbm(vec2 p, int octaves = COARSE, float gain = .5);

mat3 pitch(float angle) {
    mat3 m(1);
    m[1].yz = vec2(cos(angle), sin(angle));
    m[2].yz = m[1].zy * vec2(-1, 1);
    return m;
}

class Sea {
public:
    float time;

    float above(vec3 p, int waves) const {
        vec2 heading = vec2(.7, .2);
        float amplitude = SWELL;
        #pragma unroll
        for (int i = 0; i < waves; i++) {
            p.y -= amplitude * peak(dot(p.xz, heading) + time * sqrt(length(heading)) + i);
            heading = heading * veer * 1.35; amplitude *= .68;
        }
        return p.y;
    }

    float bisect(vec3 origin, vec3 direction, thread vec3 *p) const {
        float slope = max(-direction.y, 1e-3), near = (origin.y - 3 * SWELL) / slope, far = origin.y / slope, middle;
        for (int i = 10; i--;) {
            *p = origin + direction * (middle = (near + far) / 2);
            (above(*p, COARSE) < 0. ? far : near) = middle;
        }
        return middle;
    }

private:
    static float peak(float phase) { return pow(.5 + .5 * sin(phase), 2.); }
};

vec3 skyColour(vec3 e) {
    float cloud = smoothstep(.8, .45, fbm(e.xz * 2 / (abs(e.y) + .15)));
    return mix(1, exp2(-sqrt(abs(e.y)) * vec3(4, 2, .6)), cloud);
}

float fbm(vec2 p, int octaves, float gain) {
    float sum = 0, a = .5;
    for (int i = 0; i < octaves; ++i) sum += a * noise(p), p = octave * p, a *= gain;
    return sum;
}

fragment half4 main() {
    Sea sea = { .time = 2.f * uni.time };
    vec2 uv = (frag.uv * 2 - 1) * vec2(uni.resolution.x * uni.pixelSize.y, -1);
    vec3 origin(0., 4., uni.time), p, direction = pitch(-PI / 16) * normalize(vec3(uv, -2));
    vec3 colour = skyColour(direction);
    if (direction.y < 0) {
        float haze = 1 - exp(-.01 * sea.bisect(origin, direction, &p));
        vec2 e = vec2(.02 + haze, 0);
        vec3 n = e.x;
        n.xz = vec2(sea.above(p + e.xyy, FINE), sea.above(p + e.yyx, FINE)) - sea.above(p, FINE);
        n = normalize(n);
        float fresnel = .03 + pow(saturate(1. + dot(n, direction)), 5.);
        colour = mix(mix(DEEP + LAGOON * p.y * p.y, skyColour(reflect(direction, n)), fresnel), colour, haze);
    }
    return half4(vec4(sqrt(colour), 1));
}
