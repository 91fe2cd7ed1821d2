"""Detecting a GPU without a driver, and advice on how to install a driver."""

import sys
from functools import cache
from glob import glob

ADAPTER_VARIABLE = "WGPUPY_WGPU_ADAPTER_NAME"
"""The environment variable that makes wgpu choose an adapter by name."""

# On Linux a driver reaches its GPU through one of these: Mesa, NVIDIA, Jetson, WSL, Arm, Qualcomm.
_DEVICE_FILES = ("dri/render*", "nvidia*", "nvgpu", "nvhost-gpu", "dxg", "mali*", "kgsl*")


@cache
def _devices() -> list[str]:
    return [file for name in _DEVICE_FILES for file in glob(f"/dev/{name}")]


def may_have_gpu() -> bool:
    return sys.platform != "linux" or bool(_devices())


def remedy(has_software_adapter: bool = False) -> str:
    """Advice on how to get an adapter, or a better one than the software adapter."""
    system: str = sys.platform
    if system == "win32":
        return "Install the graphics card's own driver, with Vulkan or Direct3D 12."
    if system == "darwin":
        return "Shaders need Metal. A virtual machine or a sandbox may hide it, so run outside one."
    advice = []
    if not has_software_adapter:
        advice.append(
            "Install a Vulkan driver; with no GPU, `sudo apt install mesa-vulkan-drivers` "
            "(or `conda install -c conda-forge mesalib`) gives a software one."
        )
    elif not _devices():
        advice.append(
            "No GPU is visible here. If this is a container, start it with `--device /dev/dri`, "
            "or for NVIDIA with `--gpus all -e NVIDIA_DRIVER_CAPABILITIES=all`."
        )
    if any("nvidia" in file for file in _devices()):
        advice.insert(
            0,
            "There is an NVIDIA GPU, but Vulkan cannot reach it. Install `libvulkan1` and the "
            "graphics part of NVIDIA's driver. In a container, add `graphics` to "
            "NVIDIA_DRIVER_CAPABILITIES before it starts.",
        )
    return " ".join(advice) or (
        "There is a GPU, but Vulkan cannot reach it. Install its Vulkan driver, and check that "
        "you are in the group that may open it, which is usually `render`."
    )
