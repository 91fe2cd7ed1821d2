"""The textures and buffers of Plans, kept by id from one run to the next."""

from array import array
from collections import OrderedDict
from dataclasses import dataclass, replace
from typing import Any

from .inbox import Inbox

# How much memory may be kept for other widgets and later calls, in addition to what the running
# plan needs.
IDLE_BYTES = 512 * 2**20
# A new texture must be allocated and cleared, which can take a software adapter as long as the
# shader. So the textures of freed images, up to this size, are kept for the next plan to reuse.
_SPARE_BYTES = 160 * 2**20


@dataclass
class _Held:
    resource: Any
    size: int
    images: list[str]
    view: Any = None
    kind: tuple[Any, ...] = ()
    """Textures of the same kind can stand in for each other."""
    filled: bool = False


def _kind_of(spec: dict[str, Any]) -> tuple[Any, ...]:
    return tuple(spec[key] for key in ("width", "height", "format", "usage", "sampleCount"))


class Resources:
    def __init__(self, device: Any) -> None:
        self._device = device
        self._sampler = device.create_sampler(label="nearest")
        self._held: OrderedDict[str, _Held] = OrderedDict()
        self._spare: list[_Held] = []

    def __getitem__(self, key: str) -> _Held:
        return self._held[key]

    def is_filled(self, key: str | None) -> bool:
        return key is not None and key in self._held and self._held[key].filled

    def binding(self, key: str | None) -> Any:
        if key is None:
            return self._sampler
        return self[key].view or {"buffer": self[key].resource}

    def missing_images(self, plan: dict[str, Any]) -> list[tuple[str, int]]:
        """For each image that must be uploaded, its id and the size of its texture in bytes."""
        return [
            (spec["upload"], spec["bytesPerRow"] * spec["height"])
            for spec in plan["textures"]
            if self._needs_upload(spec)
        ]

    def prepare(self, plan: dict[str, Any], inbox: Inbox) -> None:
        """Creates the resources that the plan needs and that do not exist yet.

        The next packets of `inbox` are the bytes of `missing_images`, in order.
        """
        self._trim({spec["id"] for spec in plan["textures"] + plan["buffers"]})
        self._reuse_spare(plan["textures"])
        for spec in plan["textures"]:
            if spec["id"] not in self._held:
                self._held[spec["id"]] = self._create_texture(spec)
            if self._needs_upload(spec):
                with inbox.take() as packet:
                    self._upload(spec, packet)
        for spec in plan["buffers"]:
            key, size = spec["id"], spec["size"]
            if key not in self._held:
                buffer = self._device.create_buffer(label=key, size=size, usage=spec["usage"])
                self._held[key] = _Held(buffer, size, [])
            if spec.get("words"):
                self._device.queue.write_buffer(self[key].resource, 0, array("I", spec["words"]))

    def forget(self, image: str) -> None:
        for key in [key for key, held in self._held.items() if image in held.images]:
            self._spare.append(self._held.pop(key))
        self.free_spare(keep_bytes=_SPARE_BYTES)

    def free_spare(self, keep_bytes: int = 0) -> None:
        while sum(held.size for held in self._spare) > keep_bytes:
            self._spare.pop(0).resource.destroy()
        self._device.queue.submit([])  # wgpu frees destroyed resources at a submit.

    def _reuse_spare(self, textures: list[dict[str, Any]]) -> None:
        """Gives spare textures to those that are missing, and frees the rest."""
        missing = [spec for spec in textures if spec["id"] not in self._held]
        while self._spare:
            held = self._spare.pop()
            if spec := next((one for one in missing if _kind_of(one) == held.kind), None):
                missing.remove(spec)
                self._held[spec["id"]] = replace(held, images=spec["images"], filled=False)
            else:
                held.resource.destroy()

    def _trim(self, needed: set[str]) -> None:
        """Frees the least recently used resources until the idle ones fit in `IDLE_BYTES`."""
        idle = [key for key in self._held if key not in needed]
        for key in needed.intersection(self._held):
            self._held.move_to_end(key)
        excess = sum(self[key].size for key in idle) - IDLE_BYTES
        for key in idle:
            if excess <= 0:
                break
            excess -= self[key].size
            self._held.pop(key).resource.destroy()

    def _create_texture(self, spec: dict[str, Any]) -> _Held:
        texture = self._device.create_texture(
            label=spec["id"],
            size=(spec["width"], spec["height"], 1),
            format=spec["format"],
            usage=spec["usage"],
            sample_count=spec["sampleCount"],
        )
        size = spec["bytesPerRow"] * spec["height"] * spec["sampleCount"]
        return _Held(texture, size, spec["images"], texture.create_view(), _kind_of(spec))

    def _needs_upload(self, spec: dict[str, Any]) -> bool:
        return "upload" in spec and not self.is_filled(spec["id"])

    def _upload(self, spec: dict[str, Any], data: memoryview) -> None:
        """Uploads in one write, because wgpu first clears a texture that is written in parts."""
        held, size = self[spec["id"]], (spec["width"], spec["height"], 1)
        rows = {"bytes_per_row": spec["bytesPerRow"]}
        self._device.queue.write_texture({"texture": held.resource}, data, rows, size)
        held.filled = True
