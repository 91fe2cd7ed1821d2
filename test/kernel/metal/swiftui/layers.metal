// Layer effects, for View.layerEffect.

#include <SwiftUI/SwiftUI.h>
#include <metal_stdlib>
using namespace metal;

#define TAU (2.0 * M_PI_F)

[[ stitchable ]] half4 splitChannels(float2 position, SwiftUI::Layer layer, float2 offset) {
    half4 color = layer.sample(position);
    color.r = layer.sample(position - offset).r;
    color.b = layer.sample(position + offset).b;
    return color;
}

inline half gaussian(half x, half sigma) {
    return exp(-(x * x) / (2.0h * sigma * sigma));
}

half4 blurAlong(float2 position, SwiftUI::Layer layer, half radius, half2 axis, half taps) {
    half4 sum = layer.sample(position);
    half total = 1.0h;
    for (half away = radius / taps; away <= radius; away += radius / taps) {
        const half2 reach = axis * away;
        const half weight = gaussian(away, radius / 2.0h);
        sum += (layer.sample(position + float2(reach)) + layer.sample(position - float2(reach))) * weight;
        total += 2.0h * weight;
    }
    return sum / total;
}

/// Blurs by as much as the mask is opaque.
[[ stitchable ]] half4 maskedBlur(float2 pos, SwiftUI::Layer layer, float4 boundingRect, float radius,
                                  float maxSamples, texture2d<half> mask, float vertical) {
    const float2 uv = float2(pos.x / boundingRect[2], pos.y / boundingRect[3]);
    const half local = mask.sample(metal::sampler(metal::filter::linear), uv).a * half(radius);
    if (local < 1.0h) { return layer.sample(pos); }
    return blurAlong(pos, layer, local, vertical == 0.0 ? half2(1, 0) : half2(0, 1), maxSamples);
}

[[ stitchable ]] half4 magnifier(float2 position, SwiftUI::Layer layer, float2 size, float2 touch,
                                 float maxDistance, float zoomFactor) {
    half2 uv = half2(position / size);
    half2 center = half2(touch / size);
    half2 delta = uv - center;
    half squared = delta.x * delta.x + delta.y * delta.y;
    half zoom = squared < maxDistance ? 1.0h / zoomFactor : 1.0h;
    return layer.sample(float2(delta * zoom + center) * size);
}

[[ stitchable ]]
half4 rings(float2 position, SwiftUI::Layer layer, float2 origin, float time,
            float amplitude, float wavelength, float speed) {
    float distance = length(position - origin);
    float lift = amplitude * sin(TAU * distance / wavelength - time * speed);
    return layer.sample(position + lift * (position - origin) / max(distance, 1.0));
}

[[ stitchable ]] half4 mosaic(float2 position, SwiftUI::Layer layer, float size) {
    return layer.sample((floor(position / size) + 0.5) * size);
}

/// A transition that slides bands of the picture out.
[[stitchable]] half4 blinds(float2 position, SwiftUI::Layer layer, float2 size, float amount,
                            float slats = 6.0) {
    float way = int(position.y / size.y * slats) % 2 == 0 ? 1 : -1;
    return layer.sample(position + float2(way * amount * size.x, 0)) * half(1.0 - amount * amount);
}
