constexpr sampler tiled(address::repeat, filter::nearest);
constant sampler blended = sampler(mag_filter::linear, min_filter::linear);

float4 fetch(texture2d<float> image, sampler how, float2 uv) { return image.sample(how, uv); }
float2 sizeOf(const thread texture2d<half, access::sample>& image) { return float2(image.get_width(), image.get_height(0)); }
float scaleOf(constant Uniforms& u) { return u.scale; }

void run() {
  constexpr sampler mirrored(address::mirrored_repeat), bare;
  constexpr metal::sampler zeroed(metal::address::clamp_to_zero, metal::filter::linear);
  constexpr sampler inPixels(coord::pixel, filter::linear);
  constexpr sampler sideways(s_address::repeat, t_address::clamp_to_edge, filter::linear, mip_filter::linear);
  constexpr sampler bordered(address::clamp_to_border, border_color::opaque_white);
  show(texA.sample(sam, float2(0.6, 0.7))); // 2, 1, 6, 1
  show(texB.sample(bare, float2(9, -9))); // 50, 60, 70, 1
  show(texA.sample(tiled, float2(1.3, -0.2)).xy); // 1, 1
  show(texA.sample(tiled, float2(-1.1, -2.9)).xy); // 3, 0
  show(texA.sample(mirrored, float2(1.3, -0.2)).xy); // 2, 0
  show(texA.sample(blended, float2(0.5, 0.375)).xyz); // 1.5, 0.25, 2.5
  show(texA.sample(zeroed, float2(1, 0.75))); // 1.5, 0.5, 3.5, 0.5
  show(texA.sample(inPixels, float2(2.75, 1)).xy); // 2.25, 0.5
  show(texA.sample(sideways, float2(0, 2)).xy); // 1.5, 1
  show(texA.sample(bordered, float2(-0.1, 0.5))); // 1, 1, 1, 1
  show(texA.sample(sam, float2(0.1), level(0), int2(2, 1)).xy); // 2, 1
  show(texA.gather(sam, float2(0.5), int2(0), component::z)); // 5, 6, 2, 1
  show(texA.read(uint2(3, 1)) + texA.read(ushort2(I(1), 0), 0) + texA.read(uint2(9, 0))); // 4, 1, 8, 2
  show(float4(sizeOf(texA), sizeOf(texB))); // 4, 2, 2, 1
  show(fetch(texB, blended, 0.5)); // 30, 40, 50, 1
  show(fetch(I(1) ? texA : texB, I(0) ? sam : tiled, float2(1.3, 0)).x); // 1
  float sum = 0;
  for (int i = 0; i < 4; i++) if (i != countdown) sum += texA.sample(sam, float2(i / 4.0 + 0.1, 0)).x; else sum += i;
  show(sum); // 6
  show(scaleOf(uni)); // 1
}
