"""What the kernel's renderer runs on: a real GPU, a software one, or nothing."""

from typing import Literal

from ..errors import NoRendererError, RenderError
from .drivers import may_have_gpu
from .renderer import renderer


def adapter_kind() -> Literal["gpu", "software", "none"]:
    """The first call starts the renderer's process. Later calls do not wait for it."""
    try:
        return "software" if renderer.adapter()["is_software"] else "gpu"
    except (NoRendererError, RenderError):
        return "none"


def has_real_gpu() -> bool:
    """Starts no process on a machine that plainly has no GPU."""
    return may_have_gpu() and adapter_kind() == "gpu"
