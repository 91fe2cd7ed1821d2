"""Compiles a pass's pipeline with wgpu, once."""

import json
import re
from functools import lru_cache
from typing import Any

import wgpu


class CompileFailure(Exception):
    """A module does not compile. `found` holds wgpu's report, for src/shader/naga.ts to read."""

    def __init__(self, module: str, found: dict[str, Any]) -> None:
        self.module = module
        self.found = found


def _snake_keys(descriptor: dict[str, Any]) -> dict[str, Any]:
    """wgpu-py spells WebGPU's keys in snake case."""
    return {re.sub("[A-Z]", r"_\g<0>", key).lower(): value for key, value in descriptor.items()}


class Pipelines:
    def __init__(self, device: Any) -> None:
        self._device = device
        self._module = lru_cache(64)(lambda code: device.create_shader_module(code=code))
        self._pipeline = lru_cache(128)(self._build)

    def get(self, step: dict[str, Any], code: str) -> tuple[Any, Any]:
        """The pass's pipeline, and the layout of its bind group."""
        entries = [binding["layout"] for binding in step["bindings"]]
        try:
            return self._pipeline(code, json.dumps([step["kind"], step["pipeline"], entries]))
        except wgpu.GPUError as error:
            found = {"line": 0, "column": 0, "message": error.message}
            raise CompileFailure(step["module"], found) from None

    def _build(self, code: str, description: str) -> tuple[Any, Any]:
        kind, state, entries = json.loads(description, object_hook=_snake_keys)
        module = self._module(code)
        group = self._device.create_bind_group_layout(entries=entries)
        layout = self._device.create_pipeline_layout(bind_group_layouts=[group])
        if kind == "compute":
            compute = {"module": module, **state}
            return self._device.create_compute_pipeline(layout=layout, compute=compute), group
        state["vertex"]["module"] = state["fragment"]["module"] = module
        return self._device.create_render_pipeline(layout=layout, **state), group
