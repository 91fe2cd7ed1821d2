// Brings an image to a map's size and space. The planner declares `converted`.

@group(0) @binding(0) var<uniform> mapSize: vec2u;

@fragment
fn conform(@builtin(position) position: vec4f) -> @location(0) vec4f {
  // In integers, to take the very pixels that the pixel metrics take.
  let nearest = (2u * vec2u(position.xy) + 1u) * textureDimensions(texA) / (2u * mapSize);
  return vec4f(converted(textureLoad(texA, nearest, 0).rgb), 1.0);
}
