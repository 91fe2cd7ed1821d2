"""Every use of a private name of ipywidgets, traitlets or ipykernel.

Any release of those may drop one, so each function says what happens then.
"""

import weakref
from importlib import import_module
from typing import Any


def has_observers(owner: Any, trait: str) -> bool:
    """If traitlets cannot tell, the answer is yes, which costs only time."""
    notifiers = getattr(owner, "_trait_notifiers", None)
    return notifiers is None or bool(notifiers.get(trait, {}).get("change"))


def hold_weakly(widget: Any) -> None:
    """Lets an open widget be freed. Failing that, it lives until `close()`, as others do."""
    registry = getattr(import_module("ipywidgets.widgets.widget"), "_instances", None)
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
