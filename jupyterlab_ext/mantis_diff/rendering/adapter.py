"""What the kernel's renderer runs on: a real GPU, a software one, or nothing."""

import sys
from functools import cache
from glob import glob
from typing import Literal

from ..errors import NoRendererError, RenderError
from .renderer import renderer

# On Linux a driver reaches its GPU through one of these: Mesa, NVIDIA, Jetson, WSL, Arm, Qualcomm.
_DEVICE_FILES = ("dri/render*", "nvidia*", "nvgpu", "nvhost-gpu", "dxg", "mali*", "kgsl*")


@cache
def may_have_gpu() -> bool:
    return sys.platform != "linux" or any(glob(f"/dev/{name}") for name in _DEVICE_FILES)


def adapter_kind() -> Literal["gpu", "software", "none"]:
    """The first call starts the renderer's process. Later calls do not wait for it."""
    try:
        return "software" if renderer.adapter()["is_software"] else "gpu"
    except (NoRendererError, RenderError):
        return "none"


def has_real_gpu() -> bool:
    """Starts no process on a machine that plainly has no GPU."""
    return may_have_gpu() and adapter_kind() == "gpu"
