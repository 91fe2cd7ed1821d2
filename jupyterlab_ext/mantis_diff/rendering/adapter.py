"""What the kernel's renderer runs on: a real GPU, a software one, or nothing."""

from typing import Literal

from ..errors import NoRendererError, RenderError
from .drivers import may_have_gpu
from .renderer import renderer


def adapter_kind() -> Literal["gpu", "software", "none"]:
    """The kind of adapter.

    The first call starts the renderer's process. Later calls return at once.
    """
    try:
        return "software" if renderer.adapter()["is_software"] else "gpu"
    except (NoRendererError, RenderError):
        return "none"


def has_real_gpu() -> bool:
    """Whether the adapter is a real GPU.

    No process is started on a machine that clearly has none.
    """
    return may_have_gpu() and adapter_kind() == "gpu"
