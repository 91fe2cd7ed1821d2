"""Ties a widget's life to the cell that shows it.

ipywidgets keeps every widget until `close()`, so re-running a cell would pile up images. Here a
widget lives while the user holds it, or until the cell that showed it runs again.
"""

import os
import sys
import threading
import weakref
from typing import Any

_shown: dict[str | None, dict[int, object]] = {}
_running_cell: str | None = None
_watched_shells: "weakref.WeakSet[Any]" = weakref.WeakSet()


def shell() -> Any:
    """The running IPython shell, or None."""
    return sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None


def _request() -> dict[str, Any]:
    kernel: Any = getattr(shell(), "kernel", None)
    return dict(kernel.get_parent()) if hasattr(kernel, "get_parent") else {}


def may_have_browser() -> bool:
    """False in a script, and under nbconvert or papermill, whose cells can ask nobody anything."""
    return bool(_request().get("content", {}).get("allow_stdin"))


def is_unattended() -> bool:
    """True under nbconvert or papermill. Voilà runs cells as they do, but for a live page."""
    # A widget's callback runs for a message that has no such field.
    allows_input = _request().get("content", {}).get("allow_stdin", True)
    return not allows_input and "VOILA_KERNEL_ID" not in os.environ


def _before_cell(info: Any) -> None:
    global _running_cell
    _running_cell = info.cell_id or info.raw_cell
    outdated = _shown.pop(_running_cell, {})
    # IPython also keeps a cell's last value, as Out[n] and _n.
    namespace = shell().user_ns
    outputs = namespace.get("_oh", {}) if outdated else {}
    for count in [count for count, value in outputs.items() if id(value) in outdated]:
        del outputs[count]
        namespace.pop(f"_{count}", None)
        shell().user_ns_hidden.pop(f"_{count}", None)


def _after_cell(_result: Any) -> None:
    global _running_cell
    _running_cell = None


def _watch_cells() -> None:
    global _running_cell
    if shell() not in _watched_shells:
        _watched_shells.add(shell())
        shell().events.register("pre_run_cell", _before_cell)
        shell().events.register("post_run_cell", _after_cell)
        request = _request()
        cell_id = request.get("metadata", {}).get("cellId")
        _running_cell = cell_id or request.get("content", {}).get("code")


def keep_while_shown(widget: object) -> None:
    if shell():
        _watch_cells()
        # What a callback shows belongs to no cell, and stays until it is closed.
        in_cell = threading.current_thread() is threading.main_thread()
        _shown.setdefault(_running_cell if in_cell else None, {})[id(widget)] = widget


def let_go(widget: object) -> None:
    for widgets in list(_shown.values()):
        widgets.pop(id(widget), None)
