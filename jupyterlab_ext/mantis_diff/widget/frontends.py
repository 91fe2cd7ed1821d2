"""Detects which front end shows the widget, and lists what each one needs."""

import os
import sys
from dataclasses import dataclass

from .. import private_names
from ..errors import MantisError
from ..json_object import JsonObject
from . import cells

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
_VARIABLE = "MANTIS_DIFF_FRONTEND"
_COLAB_OUTPUT = "google.colab.output"


@dataclass(frozen=True)
class Frontend:
    name: str
    uses_anywidget: bool = True
    fetches_anywidget: bool = False
    """Whether it fetches anywidget's code by name and version, and not from a Jupyter server."""
    uses_subshells: bool = False
    sends_text: bool = False
    """Whether to send bytes as base64, because binary buffers are several times slower there."""
    drops_early_messages: bool = False
    """Whether messages are lost until an output shows the widget."""
    bytes_per_second: float = 20e6
    """How fast pixels may be sent without a receipt."""

    @property
    def may_have_subshell(self) -> bool:
        return self.uses_subshells and cells.kernel_has_subshells()


JUPYTERLAB = Frontend("jupyterlab", uses_anywidget=False, uses_subshells=True)
ANYWIDGET = Frontend("anywidget", drops_early_messages=True)
VS_CODE = Frontend("vscode", fetches_anywidget=True, sends_text=True, bytes_per_second=2e6)
COLAB = Frontend("colab", fetches_anywidget=True, drops_early_messages=True, bytes_per_second=2e6)
MARIMO = Frontend("marimo", drops_early_messages=True, bytes_per_second=10e6)
_BY_NAME = {frontend.name: frontend for frontend in (JUPYTERLAB, ANYWIDGET, VS_CODE, COLAB)}


def present_frontend() -> Frontend:
    if "marimo" in sys.modules and sys.modules["marimo"].running_in_notebook():
        return MARIMO
    if name := os.environ.get(_VARIABLE):
        if name not in _BY_NAME:
            raise MantisError(
                f"{_VARIABLE} is {name!r}. Unset it, or set it to one of {', '.join(_BY_NAME)}."
            )
        return _BY_NAME[name]
    cells.watch()
    # VS Code's environment variables are not a safe test, because a JupyterLab that was started in
    # its terminal inherits them.
    if cells.latest_cell_id().startswith("vscode-notebook-cell:"):
        return VS_CODE
    return COLAB if _COLAB_OUTPUT in sys.modules else JUPYTERLAB


def display_metadata(frontend: Frontend) -> JsonObject:
    url = frontend is COLAB and private_names.colab_manager_url(sys.modules.get(_COLAB_OUTPUT))
    return {WIDGET_VIEW: {"colab": {"custom_widget_manager": {"url": url}}}} if url else {}


def prepare(frontend: Frontend) -> None:
    """Enables third-party widgets in Colab, which does not run them by default."""
    if frontend is COLAB and _COLAB_OUTPUT in sys.modules:
        sys.modules[_COLAB_OUTPUT].enable_custom_widget_manager()
