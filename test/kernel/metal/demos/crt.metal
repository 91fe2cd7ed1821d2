// An old television: a blur, a swirl, ordered dither and scan lines over image A.
// @param curvature 0.15 0 1
#include <metal_stdlib>
#include <SwiftUI/SwiftUI_Metal.h>
using namespace metal;

constexpr sampler soft(coord::normalized, address::clamp_to_zero, filter::linear);
constant half3 kLuma = half3(0.2126h, 0.7152h, 0.0722h);
constant uint8_t bayer[4][4] = {{0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}};

struct Layer {
    texture2d<float> image;
    float2 size;
    half4 sample(float2 position) const { return half4(image.sample(soft, position / size)); }
};

/// Converts a colour to hue, saturation and lightness.
half3 rgbToHSL(half3 rgb) {
    half min = min3(rgb.r, rgb.g, rgb.b), max = max3(rgb.r, rgb.g, rgb.b);
    half3 hsl = half3(0, 0, (min + max) / 2);
    if (min == max) return hsl;
    ushort top = max == rgb.r ? 0 : max == rgb.g ? 1 : 2;
    hsl[0] = fract((2 * top + (rgb[(top + 1) % 3] - rgb[(top + 2) % 3]) / (max - min)) / 6.0h);
    hsl[1] = (max - min) / fmin(min + max, 2 - min - max);
    return hsl;
}

half3 hslToRGB(half3 hsl) {
    half3 k = fmod(half3(0, 8, 4) + hsl.x * 12, 12);
    return hsl.z - hsl.y * min(hsl.z, 1 - hsl.z) * clamp(min(k - 3, 9 - k), -1.h, 1.h);
}

[[ stitchable ]] float2 swirl(float2 position, float2 size, float2 touch, float amount) {
    half2 delta = half2(position / size - touch);
    if (length(delta) >= 0.3h) return position;
    half theta = pow(1.0h - length(delta) / 0.3h, 2.0h) * amount * M_PI_H;
    delta = half2x2(half2(cos(theta), sin(theta)), half2(-sin(theta), cos(theta))) * delta;
    return (float2(delta) + touch) * size;
}

inline half bell(half x) { return exp(-2.0h * x * x); }

[[ stitchable ]] half4 blur(float2 position, Layer layer, half radius, half2 axis, half taps) {
    half total = 1.0h;
    half4 sum = layer.sample(position);
    for (half distance = 1 / taps; distance <= 1.0h; distance += 1 / taps) {
        for (half side : {-radius, radius}) {
            sum += layer.sample(position + float2(axis * distance * side)) * bell(distance);
            total += bell(distance);
        }
    }
    return sum / total;
}

fragment half4 main() {
    const Layer layer { texA, uni.resolution };
    float2 centred = frag.uv * 2.0f - 1.0f;
    centred *= 1 + params.curvature * centred.yx * centred.yx;
    if (any(abs(centred) > 1)) discard_fragment();
    float2 position = swirl((centred + 1) / 2 * layer.size, layer.size, uni.touch, sin(uni.time));
    half4 color = blur(position, layer, 2, half2(1, 0), 4);
    color.r = layer.sample(position + float2(1.5, 0)).r;
    half3 hsl = rgbToHSL(saturate(color.rgb));
    hsl.x = fract(hsl.x + 0.02h);
    color.rgb = hslToRGB(hsl);
    ushort2 cell = ushort2(frag.position.xy) % 4;
    color.rgb = floor(color.rgb * 7 + bayer[cell.y][cell.x] / 16.0h) / 7;
    half edge = length(half2(dfdx(dot(color.rgb, kLuma)), dfdy(dot(color.rgb, kLuma))));
    color.rgb *= (cell.y & 1 ? 0.8h : 1.1h) + 0.2h * edge;
    return half4(color.rgb, 1.0h) * color.a;
}
