"""Information about the running cell, from IPython and its kernel."""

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
    """False in a script, and under nbconvert or papermill, where cells cannot ask for input."""
    return bool(request().get("content", {}).get("allow_stdin"))


def is_unattended() -> bool:
    """True under nbconvert or papermill.

    False under Voilà, which also allows no input but is live.
    """
    # A widget's callback runs for a message that has no such field.
    allows_input = request().get("content", {}).get("allow_stdin", True)
    return not allows_input and "VOILA_KERNEL_ID" not in os.environ


def kernel_has_subshells() -> bool:
    info = getattr(getattr(shell(), "kernel", None), "kernel_info", {})
    return "kernel subshells" in info.get("supported_features", ())


def running_cell() -> str | None:
    """The running cell's id, or its text if it has none.

    None in a callback or on another thread.
    """
    return _running_cell if threading.current_thread() is threading.main_thread() else None


def latest_cell_id() -> str:
    """The last cell id that the front end sent. It is also available in a callback."""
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
    """Starts tracking cells, including the one that is running."""
    if shell() and shell() not in _watched_shells:
        _watched_shells.add(shell())
        shell().events.register("pre_run_cell", _before_cell)
        shell().events.register("post_run_cell", _after_cell)
        _enter_cell(None, request().get("content", {}).get("code"))
