"""Submits a Plan's passes with wgpu, and counts the submits, as src/gpu/submits.ts does."""

import random
from array import array
from typing import Any

from .resources import Resources

# A pass, its pipeline, and the layout of its bind group.
Step = tuple[dict[str, Any], Any, Any]


class Submits:
    """One run's submits. Each ends with the Plan's receipt, which counts it on the GPU."""

    def __init__(self, device: Any, resources: Resources, receipt: Step, buffer: str) -> None:
        self._device, self._resources, self._receipt = device, resources, receipt
        self._encoder: Any = None
        # The compute pass stays open, so that a driver that stops the work also stops its receipt.
        self._computing: Any = None
        self.buffer = resources[buffer].resource
        # The count starts at a random number, so that an earlier run's count cannot be mistaken for
        # this one's.
        self.count = random.randrange(1, 2**31)
        device.queue.write_buffer(self.buffer, 0, array("I", [self.count]))

    def add(self, step: Step) -> None:
        if step[0].get("startsSubmit"):
            self.submit()
        self._encoder = self._encoder or self._device.create_command_encoder(label="plan")
        (self._dispatch if step[0]["kind"] == "compute" else self._draw)(*step)

    def submit(self) -> None:
        if self._encoder:
            self._dispatch(*self._receipt)
            self._stop_computing()
            self._device.queue.submit([self._encoder.finish()])
            self._encoder = None
            self.count += 1

    def _stop_computing(self) -> None:
        if self._computing:
            self._computing.end()
        self._computing = None

    def _bind(self, recorder: Any, step: dict[str, Any], pipeline: Any, layout: Any) -> None:
        entries = [
            {"binding": one["layout"]["binding"], "resource": self._resources.binding(one["id"])}
            for one in step["bindings"]
        ]
        recorder.set_pipeline(pipeline)
        recorder.set_bind_group(0, self._device.create_bind_group(layout=layout, entries=entries))

    def _indirect(self, place: dict[str, Any]) -> tuple[Any, int]:
        return self._resources[place["buffer"]].resource, place["offset"]

    def _dispatch(self, step: dict[str, Any], pipeline: Any, layout: Any) -> None:
        self._computing = self._computing or self._encoder.begin_compute_pass(label=step["label"])
        self._bind(self._computing, step, pipeline, layout)
        if isinstance(step["workgroups"], dict):
            self._computing.dispatch_workgroups_indirect(*self._indirect(step["workgroups"]))
        else:
            self._computing.dispatch_workgroups(*step["workgroups"])

    def _draw(self, step: dict[str, Any], pipeline: Any, layout: Any) -> None:
        self._stop_computing()
        recorder = self._begin_render_pass(step)
        self._bind(recorder, step, pipeline, layout)
        if "scissor" in step:
            recorder.set_scissor_rect(*step["scissor"])
        if isinstance(step["vertices"], dict):
            recorder.draw_indirect(*self._indirect(step["vertices"]))
        else:
            recorder.draw(step["vertices"])
        recorder.end()

    def _begin_render_pass(self, step: dict[str, Any]) -> Any:
        def view(key: str | None) -> Any:
            return self._resources[key].view if key else None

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
        return self._encoder.begin_render_pass(
            label=step["label"],
            color_attachments=colors,
            depth_stencil_attachment=depth if depth["view"] else None,
        )
