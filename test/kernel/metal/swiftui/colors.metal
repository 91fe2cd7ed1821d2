//
// Colour effects, for View.colorEffect.
//

#include <metal_stdlib>
#include <SwiftUI/SwiftUI_Metal.h>
using namespace metal;

constant half3 kLuma = half3(0.2126h, 0.7152h, 0.0722h);

static inline half luminance(half3 rgb) { return dot(rgb, kLuma); }

/// Maps the picture's brightness onto a ramp between two colours.
/// - Parameter position: The user-space coordinate of the current pixel.
/// - Parameter color: The current colour of the pixel.
/// - Parameter shadows: What black becomes.
/// - Parameter highlights: What white becomes.
[[ stitchable ]] half4 duotone(float2 position, half4 color, half4 shadows, half4 highlights) {
    if (color.a == 0.0h) { return color; }
    half tone = luminance(color.rgb / color.a);
    return mix(shadows, highlights, tone) * color.a;
}

/// Cuts each channel to a few levels.
/// - Parameter levels: How many levels there are. Values from 2 to 16 work
///   well; try starting with 3.
[[ stitchable ]]
half4 posterize(float2 position, half4 color, float levels) {
    half3 straight = color.rgb / max(color.a, 0.001h);
    return half4(floor(straight * half(levels)) / half(levels) * color.a, color.a);
}

[[stitchable]] half4 vignette(float2 position, half4 color, float4 boundingRect, float radius,
                              float smooth = 0.25) {
    float2 uv = (position - boundingRect.xy) / boundingRect.zw;
    float shade = smoothstep(radius + smooth, radius, distance(uv, float2(0.5)));
    return half4(color.rgb * half(shade), color.a);
}

[[stitchable]] half4 spotlight(float2 position, half4 color, float2 center, float radius) {
    return length(position - center) < radius ? color : half4(color.rgb * 0.2h, color.a);
}

[[stitchable]] half4 scanlines(float2 position, half4 color, float width, half4 ink, float opacity) {
    if (fmod(position.y, width * 2) > width) return color;
    return mix(color, ink * color.a, half(opacity));
}

namespace noise {
    float hash(float2 p) { return fract(sin(dot(p, float2(41.3, 289.1))) * 27183.7); }
}

[[stitchable]] half4 grain(float2 position, half4 color, float time, float intensity) {
    half speck = noise::hash(floor(position) + fract(time)) - 0.5;
    return half4(saturate(color.rgb + speck * intensity * color.a), color.a);
}

/// A fill, for ShapeStyle: it gets no colour.
[[stitchable]] half4 sunset(float2 position, float4 bounds, float3 weights, int bands) {
    float band = floor(position.y / bounds.w * bands) / bands;
    return half4(half3(weights * float3(1, band, 1 - band)), 1);
}
