"""Every use of a private name of ipywidgets, traitlets, ipykernel, Colab or marimo.

Any release of these packages may remove a name, so each function says what happens without it.
"""

import weakref
from importlib import import_module
from typing import Any


def has_observers(owner: Any, trait: str) -> bool:
    """Whether a trait has observers. Without the name it says True, which only costs time."""
    notifiers = getattr(owner, "_trait_notifiers", None)
    return notifiers is None or bool(notifiers.get(trait, {}).get("change"))


def _widget_registry() -> dict[str, Any] | None:
    module = import_module("ipywidgets.widgets.widget")
    registry = getattr(module, "_instances", None)
    if registry is None:  # ipywidgets 7 has it on the class.
        registry = getattr(getattr(module, "Widget", None), "widgets", None)
    return registry if isinstance(registry, dict) else None


def open_widgets(kind: type) -> list[Any]:
    """The open widgets of a class.

    Without the name the list is empty, and the widgets in an Output count as part of its cell.
    """
    widgets = (_widget_registry() or {}).copy().values()
    # Not `isinstance`, which would follow our weak proxies.
    return [widget for widget in widgets if issubclass(type(widget), kind)]


def hold_weakly(widget: Any) -> None:
    """Lets an open widget be freed. Without the names it lives until `close()`, as others do."""
    registry = _widget_registry()
    handle_message = getattr(widget, "_handle_msg", None)
    if registry is not None and handle_message is not None:
        registry[widget.model_id] = weakref.proxy(widget)
        handler = weakref.WeakMethod(handle_message)
        widget.comm.on_msg(lambda message: (handle := handler()) and handle(message))


def keep_on_subshell(comm: Any) -> None:
    """Stops ipykernel 7.4 from routing a browser's messages to the shell that last sent one.

    That would queue them behind the cell that is waiting for them. Other versions ignore the name.
    """
    comm._reply_subshell_for = None


def colab_manager_url(colab_output: Any) -> str | None:
    """The URL of Colab's custom widget manager.

    Without the name, Colab may show a widget in its default manager, which cannot load ours.
    """
    return getattr(getattr(colab_output, "_widgets", None), "_installed_url", None)


def is_closed_by_marimo(comm: Any) -> bool:
    """Whether marimo has closed the comm, as it does when the widget's cell runs again.

    Without the name, the widget stays open.
    """
    return getattr(comm, "kernel", None) == "marimo" and getattr(comm, "_closed", False)
