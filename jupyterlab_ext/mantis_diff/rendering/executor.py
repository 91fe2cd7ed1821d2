"""Runs Plans with wgpu. src/gpu/executor.ts does the same in the browser."""

import struct
from collections.abc import Iterator
from typing import Any

import wgpu
from wgpu.backends.wgpu_native.extras import set_instance_extras

from .c_types import parse_types_quickly
from .pipelines import Pipelines
from .resources import Resources
from .submits import Step, Submits

_BAND_BYTES = 16 * 2**20
_PROOF = struct.Struct("<II")


class Unfinished(Exception):
    """The driver stopped or dropped a submit, and reported no error."""


class Executor:
    def __init__(self) -> None:
        parse_types_quickly()
        # OpenGL, the secondary backend, lacks formats that plans use.
        set_instance_extras(backends=["Primary"], flags=[])
        adapter = wgpu.gpu.request_adapter_sync(power_preference="high-performance")
        self.adapter = {
            "name": adapter.summary,
            "is_software": adapter.info["adapter_type"] == "CPU",
            "others": sorted(
                {other.summary for other in wgpu.gpu.enumerate_adapters_sync()} - {adapter.summary}
            ),
        }
        self._device = adapter.request_device_sync(label="MantisDiff")
        self._pipelines = Pipelines(self._device)
        self.resources = Resources(self._device)
        self._staging = self._device.create_buffer(
            label="readback", size=_BAND_BYTES, usage="COPY_DST|MAP_READ"
        )

    def limits(self) -> dict[str, int]:
        """The `AdapterLimits` of src/plan/plan.ts."""
        return {
            "maxTextureDimension2D": self._device.limits["max-texture-dimension-2d"],
            "maxStorageBufferBindingSize": self._device.limits["max-storage-buffer-binding-size"],
        }

    def compile(self, plan: dict[str, Any]) -> list[Step]:
        """Compiles the passes that have to run. The receipt is the last of them."""
        return [
            (step, *self._pipelines.get(step, plan["modules"][step["module"]]))
            for step in [*plan["passes"], plan["receipt"]["pass"]]
            if not self.resources.is_filled(step.get("fills"))
        ]

    def run(self, plan: dict[str, Any], steps: list[Step]) -> Iterator[bytes | memoryview]:
        """Yields the output's rows in bands, with no padding.

        Raises `Unfinished` if work was lost.
        """
        *work, receipt = steps
        submits = Submits(self._device, self.resources, receipt, plan["receipt"]["buffer"])
        for step in work:
            submits.add(step)
            if "fills" in step[0]:
                self.resources[step[0]["fills"]].filled = True
        submits.submit()
        return self._read(plan["output"], submits)

    def _read(self, output: dict[str, Any], submits: Submits) -> Iterator[bytes | memoryview]:
        held, width, height = self.resources[output["texture"]], output["width"], output["height"]
        row_bytes = held.size // height
        stride = -(-row_bytes // 256) * 256
        band_rows = (_BAND_BYTES - _PROOF.size) // stride
        for top in range(0, height, band_rows):
            rows = min(band_rows, height - top)
            size = rows * stride
            # The proof holds the count and the band's first row, so a dropped copy is detected too.
            proof = _PROOF.pack(submits.count, top)
            self._device.queue.write_buffer(submits.buffer, 4, proof[4:])
            encoder = self._device.create_command_encoder(label="readback")
            encoder.copy_texture_to_buffer(
                {"texture": held.resource, "origin": (0, top, 0)},
                {"buffer": self._staging, "bytes_per_row": stride},
                (width, rows, 1),
            )
            encoder.copy_buffer_to_buffer(submits.buffer, 0, self._staging, size, len(proof))
            self._device.queue.submit([encoder.finish()])
            self._staging.map_sync("READ", 0, size + len(proof))
            mapped = self._staging.read_mapped(0, size + len(proof), copy=False)
            if mapped[size:] != proof:
                raise Unfinished
            if stride == row_bytes:
                yield mapped[:size]
            else:
                yield b"".join(mapped[at : at + row_bytes] for at in range(0, size, stride))
            self._staging.unmap()
