"""`mantis-diff --info`: what is installed, and what shaders run on."""

import os
import platform
import re
from collections.abc import Iterator
from importlib import metadata

from ..errors import NoRendererError, RenderError
from ..rendering.drivers import ADAPTER_VARIABLE, remedy
from ..rendering.renderer import renderer

_HOSTS = ("jupyterlab", "notebook", "ipykernel")
_VARIABLES = (ADAPTER_VARIABLE, "VK_DRIVER_FILES", "VK_ICD_FILENAMES", "NVIDIA_DRIVER_CAPABILITIES")


def _versions() -> Iterator[str]:
    needed = [re.split(r"[^\w.-]", line)[0] for line in metadata.requires("mantis-diff") or ()]
    for name in dict.fromkeys(["mantis-diff", *needed, *_HOSTS]):
        try:
            yield f"{name}: {metadata.version(name)}"
        except metadata.PackageNotFoundError:
            yield f"{name}: not installed"


def _adapter() -> Iterator[str]:
    try:
        adapter = renderer.adapter()
    except (NoRendererError, RenderError) as error:
        yield "Adapter: none"
        yield str(error)
        return
    yield f"Adapter: {adapter['name']}"
    if adapter["is_software"]:
        yield "This is a software adapter: it runs shaders on the CPU, which is slower."
    if adapter["others"]:
        yield f"Other adapters: {'; '.join(adapter['others'])}"
        yield f"To choose one, set {ADAPTER_VARIABLE} to a part of its name."
    elif adapter["is_software"]:
        yield remedy(has_software_adapter=True)


def info() -> str:
    system = f"Python: {platform.python_version()} on {platform.platform()}"
    variables = [f"{name}={os.environ[name]}" for name in _VARIABLES if name in os.environ]
    return "\n".join([*_versions(), system, "", *_adapter(), *variables])
