"""What IPython and its kernel can tell of the cell that runs."""

import os
import sys
import threading
import weakref
from typing import Any

_running_cell: str | None = None
_latest_cell_id = ""
_watched_shells: "weakref.WeakSet[Any]" = weakref.WeakSet()


def shell() -> Any:
    """The running IPython shell, or None."""
    return sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None


def request() -> dict[str, Any]:
    """The message that the kernel is handling: a cell's, or a widget's."""
    kernel: Any = getattr(shell(), "kernel", None)
    return dict(kernel.get_parent()) if hasattr(kernel, "get_parent") else {}


def may_have_browser() -> bool:
    """False in a script, and under nbconvert or papermill, whose cells can ask nobody anything."""
    return bool(request().get("content", {}).get("allow_stdin"))


def is_unattended() -> bool:
    """True under nbconvert or papermill. Voilà runs cells as they do, but for a live page."""
    # A widget's callback runs for a message that has no such field.
    allows_input = request().get("content", {}).get("allow_stdin", True)
    return not allows_input and "VOILA_KERNEL_ID" not in os.environ


def kernel_has_subshells() -> bool:
    info = getattr(getattr(shell(), "kernel", None), "kernel_info", {})
    return "kernel subshells" in info.get("supported_features", ())


def running_cell() -> str | None:
    """The cell's id, or else its text. A callback and a thread belong to no cell."""
    return _running_cell if threading.current_thread() is threading.main_thread() else None


def latest_cell_id() -> str:
    """What the front end called the last cell that it named, which a callback can ask too."""
    return _latest_cell_id


def _enter_cell(cell_id: str | None, text: str | None) -> None:
    global _running_cell, _latest_cell_id
    metadata = request().get("metadata", {})
    cell_id = cell_id or metadata.get("cellId") or metadata.get("colab", {}).get("cell_id")
    _running_cell = cell_id or text
    _latest_cell_id = cell_id or _latest_cell_id


def _before_cell(info: Any) -> None:
    # IPython 7 gives no id.
    _enter_cell(getattr(info, "cell_id", None), info.raw_cell)


def _after_cell(_result: Any) -> None:
    global _running_cell
    _running_cell = None


def watch() -> None:
    """Follows the cells from now on, the present one included."""
    if shell() and shell() not in _watched_shells:
        _watched_shells.add(shell())
        shell().events.register("pre_run_cell", _before_cell)
        shell().events.register("post_run_cell", _after_cell)
        _enter_cell(None, request().get("content", {}).get("code"))
