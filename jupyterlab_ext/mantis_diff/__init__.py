"""Compare two images through an editable WebGPU shader.

The names in `__all__` are the public API; the submodules are internal.
"""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import (
    ImageError,
    MantisError,
    MantisWarning,
    NoRendererError,
    RenderError,
    ShaderError,
)

if TYPE_CHECKING:
    from .batch.assertion import assert_images_close
    from .batch.many import compare_many
    from .bias.detect import detect_bias
    from .explaining.explain import explain
    from .frames.sequence import Frames
    from .images.image import Image
    from .measuring.compare import compare
    from .measuring.metrics import Metrics
    from .measuring.user_metric import Metric
    from .rendering.catalogue import presets
    from .rendering.picture import render
    from .widget.widget import MantisDiff

__all__ = [
    "Frames",
    "Image",
    "ImageError",
    "MantisDiff",
    "MantisError",
    "MantisWarning",
    "Metric",
    "Metrics",
    "NoRendererError",
    "RenderError",
    "ShaderError",
    "assert_images_close",
    "compare",
    "compare_many",
    "detect_bias",
    "explain",
    "presets",
    "render",
]

# Loaded on first use, so that the command line and the renderer import only what they need.
_HOMES = {
    "Frames": ".frames.sequence",
    "Image": ".images.image",
    "MantisDiff": ".widget.widget",
    "Metric": ".measuring.user_metric",
    "Metrics": ".measuring.metrics",
    "assert_images_close": ".batch.assertion",
    "compare": ".measuring.compare",
    "compare_many": ".batch.many",
    "explain": ".explaining.explain",
    "detect_bias": ".bias.detect",
    "presets": ".rendering.catalogue",
    "render": ".rendering.picture",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name == "__version__":
            return import_module("importlib.metadata").version("mantis-diff")
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        value = getattr(import_module(_HOMES[name], __name__), name)
        setattr(sys.modules[__name__], name, value)
        return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


if "IPython" in sys.modules:
    import_module(".widget.magic", __name__).register()
