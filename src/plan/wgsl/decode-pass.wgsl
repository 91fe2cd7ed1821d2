// Fills a texture with an image in the working space.

struct Layout { width: u32, linearized: u32 }

@group(0) @binding(0) var<uniform> image: Layout;

@fragment
fn decode(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let pixel = vec2u(vec2i(position.xy));
  return mantis_image_decode(pixel.y * image.width + pixel.x, image.linearized != 0u);
}

// A missing image is white.
@fragment
fn white() -> @location(0) vec4f { return vec4f(1.0); }
