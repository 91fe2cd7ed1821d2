"""Every use of a private name of ipywidgets, traitlets, ipykernel, Colab or marimo.

Any release of those may drop one, so each function says what happens then.
"""

import weakref
from importlib import import_module
from typing import Any


def has_observers(owner: Any, trait: str) -> bool:
    """If traitlets cannot tell, the answer is yes, which costs only time."""
    notifiers = getattr(owner, "_trait_notifiers", None)
    return notifiers is None or bool(notifiers.get(trait, {}).get("change"))


def _widget_registry() -> dict[str, Any] | None:
    module = import_module("ipywidgets.widgets.widget")
    registry = getattr(module, "_instances", None)
    if registry is None:  # ipywidgets 7 has it on the class.
        registry = getattr(getattr(module, "Widget", None), "widgets", None)
    return registry if isinstance(registry, dict) else None


def open_widgets(kind: type) -> list[Any]:
    """Those of a class. Failing that, none: an Output's widgets then count as its cell's."""
    widgets = (_widget_registry() or {}).copy().values()
    # Not `isinstance`, which would follow our weak proxies.
    return [widget for widget in widgets if issubclass(type(widget), kind)]


def hold_weakly(widget: Any) -> None:
    """Lets an open widget be freed. Failing that, it lives until `close()`, as others do."""
    registry = _widget_registry()
    handle_message = getattr(widget, "_handle_msg", None)
    if registry is not None and handle_message is not None:
        registry[widget.model_id] = weakref.proxy(widget)
        handler = weakref.WeakMethod(handle_message)
        widget.comm.on_msg(lambda message: (handle := handler()) and handle(message))


def keep_on_subshell(comm: Any) -> None:
    """Stops ipykernel 7.4 from sending a browser's messages to the shell that last spoke.

    That would queue them behind the very cell that waits for them. Other versions ignore the name.
    """
    comm._reply_subshell_for = None


def colab_manager_url(colab_output: Any) -> str | None:
    """Without it, Colab may show a widget in its default manager, which cannot load ours."""
    return getattr(getattr(colab_output, "_widgets", None), "_installed_url", None)


def is_closed_by_marimo(comm: Any) -> bool:
    """marimo closes a widget's comm when its cell runs again. Failing that, the widget stays."""
    return getattr(comm, "kernel", None) == "marimo" and getattr(comm, "_closed", False)
