// Converts an image to a map's size and colour space. The planner declares `converted`.

@group(0) @binding(0) var<uniform> mapSize: vec2u;

@fragment
fn conform(@builtin(position) position: vec4f) -> @location(0) vec4f {
  // Integer arithmetic picks exactly the same pixels as the pixel metrics do.
  let nearest = (2u * vec2u(position.xy) + 1u) * textureDimensions(texA) / (2u * mapSize);
  return vec4f(converted(textureLoad(texA, nearest, 0).rgb), 1.0);
}
