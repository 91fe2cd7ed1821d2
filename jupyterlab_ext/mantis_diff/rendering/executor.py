"""Runs Plans with wgpu. Its twin in the browser is src/gpu/executor.ts."""

from collections.abc import Callable
from typing import Any

import wgpu
from wgpu.backends.wgpu_native.extras import set_instance_extras

from .pipelines import Pipelines
from .resources import Resources

_BAND_BYTES = 16 * 2**20

Step = tuple[dict[str, Any], Any, Any]


class Executor:
    def __init__(self) -> None:
        # OpenGL, the secondary backend, lacks formats that plans use.
        set_instance_extras(backends=["Primary"], flags=[])
        adapter = wgpu.gpu.request_adapter_sync(power_preference="high-performance")
        self.adapter = {
            "name": adapter.summary,
            "is_software": adapter.info["adapter_type"] == "CPU",
        }
        self._device = adapter.request_device_sync(label="MantisDiff")
        self._pipelines = Pipelines(self._device)
        self.resources = Resources(self._device)
        self._staging = self._device.create_buffer(
            label="readback", size=_BAND_BYTES, usage="COPY_DST|MAP_READ"
        )

    def limits(self) -> dict[str, int]:
        """The `Limits` of src/plan/plan.ts."""
        return {
            "maxTextureDimension2D": self._device.limits["max-texture-dimension-2d"],
            "maxStorageBufferBindingSize": self._device.limits["max-storage-buffer-binding-size"],
        }

    def compile(self, plan: dict[str, Any]) -> list[Step]:
        """The passes that have to run, each with its pipeline and layout."""
        return [
            (step, *self._pipelines.get(step, plan["modules"][step["module"]]))
            for step in plan["passes"]
            if not self.resources.is_filled(step.get("fills"))
        ]

    def run(self, plan: dict[str, Any], steps: list[Step], pixels: dict[str, bytearray]) -> None:
        self.resources.prepare(plan, pixels)
        encoder = self._device.create_command_encoder(label="plan")
        for step, pipeline, layout in steps:
            entries = [
                {
                    "binding": bound["layout"]["binding"],
                    "resource": self.resources.binding(bound["id"]),
                }
                for bound in step["bindings"]
            ]
            group = self._device.create_bind_group(layout=layout, entries=entries)
            if step["kind"] == "compute":
                recorder, work = encoder.begin_compute_pass(label=step["label"]), step["workgroups"]
                direct, indirect = (
                    recorder.dispatch_workgroups,
                    recorder.dispatch_workgroups_indirect,
                )
            else:
                recorder, work = self._begin_render_pass(encoder, step), step["vertices"]
                direct, indirect = recorder.draw, recorder.draw_indirect
            recorder.set_pipeline(pipeline)
            recorder.set_bind_group(0, group)
            if isinstance(work, dict):
                indirect(self.resources[work["buffer"]].resource, work["offset"])
            else:
                direct(*(work if isinstance(work, list) else [work]))
            recorder.end()
            if "fills" in step:
                self.resources[step["fills"]].filled = True
        self._device.queue.submit([encoder.finish()])

    def _begin_render_pass(self, encoder: Any, step: dict[str, Any]) -> Any:
        def view(key: str | None) -> Any:
            return self.resources[key].view if key else None

        load = "clear" if step["clear"] else "load"
        colors = [
            {
                "view": view(target["texture"]),
                "resolve_target": view(target.get("resolveInto")),
                "clear_value": step["clear"] or (0, 0, 0, 0),
                "load_op": load,
                "store_op": "store",
            }
            for target in step["targets"]
        ]
        depth = {
            "view": view(step.get("depth")),
            "depth_clear_value": 1.0,
            "depth_load_op": load,
            "depth_store_op": "store",
        }
        return encoder.begin_render_pass(
            label=step["label"],
            color_attachments=colors,
            depth_stencil_attachment=depth if depth["view"] else None,
        )

    def read(self, output: dict[str, Any], take: Callable[[bytes | memoryview], None]) -> None:
        """Hands the output's rows to `take`, band by band, with no padding."""
        held, width, height = self.resources[output["texture"]], output["width"], output["height"]
        row_bytes = held.size // height
        stride = -(-row_bytes // 256) * 256
        band_rows = _BAND_BYTES // stride
        for top in range(0, height, band_rows):
            rows = min(band_rows, height - top)
            encoder = self._device.create_command_encoder(label="readback")
            encoder.copy_texture_to_buffer(
                {"texture": held.resource, "origin": (0, top, 0)},
                {"buffer": self._staging, "bytes_per_row": stride},
                (width, rows, 1),
            )
            self._device.queue.submit([encoder.finish()])
            self._staging.map_sync("READ", 0, rows * stride)
            band = self._staging.read_mapped(0, rows * stride, copy=False)
            if stride != row_bytes:
                band = b"".join(band[at : at + row_bytes] for at in range(0, len(band), stride))
            take(band)
            self._staging.unmap()
