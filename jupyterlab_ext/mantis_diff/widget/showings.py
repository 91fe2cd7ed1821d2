"""Keeps a widget alive while an output shows it.

ipywidgets keeps every widget until `close()`, so images would pile up in memory. Here a widget
lives while the user holds a reference to it, or an output shows it. An output stops showing it when
it is cleared or updated, or when its cell runs again.
"""

import threading
import weakref
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ipywidgets import Output

from .. import private_names
from . import cells
from .frontends import WIDGET_VIEW

Area = frozenset[str] | str | None
"""Where output goes: to the Output widgets that capture it, or else to a cell. None is unknown."""


@dataclass(eq=False)
class _Showing:
    widget: Any
    model_id: str
    cell: str | None
    # These are known once the display is published. Data that is assigned directly to an Output is
    # never published.
    area: Area = None
    display_id: str | None = None
    is_published: bool = False
    # After `clear_output(wait=True)`, it stays until the area's next output.
    is_outgoing: bool = False


_showings: list[_Showing] = []
_lock = threading.RLock()
_watched: "weakref.WeakSet[Any]" = weakref.WeakSet()


def _end(is_over: Callable[[_Showing], bool]) -> list[_Showing]:
    with _lock:
        ended = [showing for showing in _showings.copy() if is_over(showing)]
        _showings[:] = [showing for showing in _showings if showing not in ended]
    return ended


def _present_area() -> Area:
    request_id = cells.request().get("header", {}).get("msg_id")
    capturing = frozenset(
        widget.model_id
        for widget in private_names.open_widgets(Output)
        if request_id and widget.msg_id == request_id
    )
    return capturing or cells.running_cell()


def _note_clearing(wait: bool) -> None:
    area = _present_area()
    if area is not None:
        _end(lambda showing: showing.area == area and (showing.is_outgoing or not wait))
        for showing in _showings.copy():
            showing.is_outgoing |= showing.area == area


def _note_output(data: dict[str, Any], display_id: str | None, is_update: bool) -> None:
    area = _present_area()
    model_id = data.get(WIDGET_VIEW, {}).get("model_id")
    if is_update:
        _end(lambda showing: showing.is_published and showing.display_id == display_id)
    else:
        _end(lambda showing: showing.is_outgoing and showing.area == area)
    for showing in reversed(_showings.copy()):
        if showing.model_id == model_id and not showing.is_published:
            showing.is_published, showing.display_id = True, display_id
            # An update replaces an earlier display, which may be in any area.
            showing.area = None if is_update else area
            break


def _watch_publisher(publisher: Any) -> None:
    """Wraps `publish` and `clear_output`, because IPython has no events for them."""
    publish, clear_output = publisher.publish, publisher.clear_output

    def publish_and_note(data: dict[str, Any], *args: Any, **options: Any) -> None:
        publish(data, *args, **options)
        if _showings:
            display_id = (options.get("transient") or {}).get("display_id")
            _note_output(data, display_id, options.get("update", False))

    def clear_and_note(wait: bool = False) -> None:
        clear_output(wait)
        if _showings:
            _note_clearing(wait)

    publisher.publish, publisher.clear_output = publish_and_note, clear_and_note


def _before_cell(_info: Any) -> None:
    cell, shell = cells.running_cell(), cells.shell()
    ended = _end(lambda showing: cell is not None and showing.cell == cell)
    outdated = {id(showing.widget) for showing in ended}
    # IPython also keeps a cell's last value, as Out[n] and _n.
    outputs = shell.user_ns.get("_oh", {}) if outdated else {}
    for count in [count for count, value in outputs.items() if id(value) in outdated]:
        del outputs[count]
        shell.user_ns.pop(f"_{count}", None)
        shell.user_ns_hidden.pop(f"_{count}", None)


def begin(widget: Any) -> None:
    """Records that the widget is about to be shown."""
    _end(lambda showing: private_names.is_closed_by_marimo(showing.widget.comm))
    shell = cells.shell()
    if shell and shell not in _watched:
        _watched.add(shell)
        cells.watch()
        shell.events.register("pre_run_cell", _before_cell)
    if shell and shell.display_pub not in _watched:
        _watched.add(shell.display_pub)
        _watch_publisher(shell.display_pub)
    with _lock:
        _showings.append(_Showing(widget, widget.model_id, cells.running_cell()))


def end_all(widget: object) -> None:
    _end(lambda showing: showing.widget is widget)
