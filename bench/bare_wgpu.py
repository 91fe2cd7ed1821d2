"""A preset's shader, run by wgpu alone in the caller's process.

It keeps its textures between calls. As a script, it takes the files of a pair and of a shader,
draws one picture and exits.
"""

import json
import sys
from functools import partial
from pathlib import Path

import numpy as np
import wgpu
from wgpu.backends.wgpu_native.extras import set_instance_extras

BINDING_OF_A = 2

set_instance_extras(backends=["Primary"], flags=[])


def drawer(shader, like):
    """Gives a function from two RGB arrays to an RGBA one. `presets.shader_of` gives `shader`.

    Called with no arrays, the function draws the last two again, and uploads nothing.
    """
    device = wgpu.utils.get_default_device()
    size, form = (like.shape[1], like.shape[0], 1), shader["format"]
    module = device.create_shader_module(code=shader["code"])
    kinds = {
        **{at: {"texture": {"sample_type": "unfilterable-float"}} for at in shader["images"]},
        **{at: {"sampler": {"type": "non-filtering"}} for at in shader["samplers"]},
        **{at: {"buffer": {"type": "uniform"}} for at, _ in shader["uniforms"]},
    }
    layout = device.create_bind_group_layout(
        entries=[{"binding": at, "visibility": "FRAGMENT", **kind} for at, kind in kinds.items()]
    )
    pipeline = device.create_render_pipeline(
        layout=device.create_pipeline_layout(bind_group_layouts=[layout]),
        vertex={"module": module},
        fragment={"module": module, "targets": [{"format": form}]},
    )
    create = partial(device.create_texture, size=size, format=form)
    output = create(usage="RENDER_ATTACHMENT|COPY_SRC")
    inputs = {at: create(usage="TEXTURE_BINDING|COPY_DST") for at in shader["images"]}
    bound = {at: texture.create_view() for at, texture in inputs.items()}
    bound |= {at: device.create_sampler() for at in shader["samplers"]}
    for at, words in shader["uniforms"]:
        buffer = device.create_buffer_with_data(data=np.uint32(words), usage="UNIFORM")
        bound[at] = {"buffer": buffer}
    entries = [{"binding": at, "resource": resource} for at, resource in bound.items()]
    group = device.create_bind_group(layout=layout, entries=entries)
    target = {"view": output.create_view(), "load_op": "load", "store_op": "store"}
    rgba = np.full((*like.shape[:2], 4), 255 if like.dtype == np.uint8 else 1, like.dtype)
    rows = {"bytes_per_row": rgba[0].nbytes}

    def draw(*images):
        for at, texture in inputs.items() if images else ():
            image = images[at - BINDING_OF_A]
            for channel in range(3):
                rgba[..., channel] = image[..., channel]
            device.queue.write_texture({"texture": texture}, rgba, rows, size)
        encoder = device.create_command_encoder()
        recorder = encoder.begin_render_pass(color_attachments=[target])
        recorder.set_pipeline(pipeline)
        recorder.set_bind_group(0, group)
        recorder.draw(3)
        recorder.end()
        device.queue.submit([encoder.finish()])
        data = device.queue.read_texture({"texture": output}, rows, size)
        return np.frombuffer(data, rgba.dtype).reshape(rgba.shape)

    return draw


if __name__ == "__main__":
    a, b = np.load(sys.argv[1])
    drawer(json.loads(Path(sys.argv[2]).read_text()), a)(a, b)
