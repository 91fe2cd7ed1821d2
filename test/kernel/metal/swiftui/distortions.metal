// Distortions, for View.distortionEffect. They need no SwiftUI header.

#include <metal_stdlib>
using namespace metal;

float2 rotated(float2 p, float angle);

/** Waves the picture like a flag. */
[[ stitchable ]] float2 flag(float2 position, float time, float speed, float smoothing, float strength) {
    position.y += sin(time * speed + position.x / smoothing) * strength;
    return position;
}

[[ stitchable ]] float2 heat(float2 position, float2 size, float time, float strength, float frequency) {
    half2 uv = half2(position / size);
    uv.x += cos((uv.y + time) * frequency) * strength / 100.0h;
    return float2(uv) * size;
}

[[ stitchable ]] float2 twirl(float2 position, float2 size, float2 center, float radius,
                              float angle = M_PI_F / 2) {
    float2 p = position / size - center;
    float depth = saturate(1.0 - length(p) / radius);
    return (center + rotated(p, angle * depth)) * size;
}

float2 rotated(float2 p, float angle) {
    return float2x2(cos(angle), sin(angle), -sin(angle), cos(angle)) * p;
}
