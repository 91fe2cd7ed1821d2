"""Mesh shaders and expected pictures for the tests."""

import numpy as np

from mantis_diff import render

FLAT = "fn fragmentMesh(in: FragmentIn) -> vec4f { return in.p.color; }"

# Rectangle number `n` of a group, from `low` to `high` in clip space; counter-clockwise if
# low is its bottom left.
RECTANGLE = """
fn rectangle(n: u32, low: vec2f, high: vec2f, z: f32, color: vec4f) {
  var corners = array(low, vec2f(high.x, low.y), high, vec2f(low.x, high.y));
  var indices = array(0u, 1u, 2u, 0u, 2u, 3u);
  for (var i = 0u; i < 4u; i++) {
    var vertex: VertexOut;
    vertex.position = vec4f(corners[i], z, 1.0);
    set_vertex(4u * n + i, vertex);
  }
  for (var i = 0u; i < 6u; i++) { set_index(6u * n + i, 4u * n + indices[i]); }
  set_primitive(2u * n, PrimOut(color));
  set_primitive(2u * n + 1u, PrimOut(color));
}
"""


def draw(shader, a=None, b=None, **settings):
    return render(a, b, shader=shader, dtype="float32", **{"object_grid": (1, 1), **settings})


def cell_centres(size, grid):
    """For each pixel, the uv at the centre of its cell, and whether it is well inside the cell.

    An adapter may round a vertex to a sixteenth of a pixel, and so give a nearer pixel either way.
    """
    y, x = np.indices(size[::-1]) + 0.5
    place = np.stack([x, y], axis=-1) * grid / size
    is_inside = np.abs(place - np.round(place)) * size / grid > 1 / 16
    return (np.floor(place) + 0.5) / grid, is_inside.all(axis=-1)


def sampled(image, uv):
    texel = (uv * image.shape[1::-1] + 1e-9).astype(int)
    return image[texel[..., 1], texel[..., 0]]
