"""A DOMWidget that can be freed, and whose state gets through though messages are dropped."""

import os
import sys
import threading
import weakref
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from ipywidgets import DOMWidget
from ipywidgets.widgets.widget import _instances
from traitlets import Int

from ..errors import MantisError
from . import cells

# Seconds to wait for a receipt before each repeat.
_REPEATS = (1, 2, 4, 8, 15, 30, 30, 60, 60, 120)

_living: "weakref.WeakSet[SyncedWidget]" = weakref.WeakSet()


def _after_fork() -> None:
    """The views stay the parent's, and a lock may be held by a thread that is no more."""
    for widget in _living:
        widget._state_lock = threading.RLock()
        widget._is_forked = True


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)


class SyncedWidget(DOMWidget):  # type: ignore[misc]
    _revision = Int(0).tag(sync=True)
    comm: Any

    def __init__(self) -> None:
        # With subshells, a browser's changes arrive on another thread while a cell runs.
        self._state_lock = threading.RLock()
        self._unconfirmed: set[str] = set()
        self._repeater: threading.Timer | None = None
        self._is_watched = False
        self._is_forked = False
        _living.add(self)
        # DOMWidget would open the comm before the subclass has applied its settings.
        self.__dict__["open"] = lambda: None
        super().__init__()
        del self.__dict__["open"]

    def _open_comm(self) -> None:
        """ipywidgets calls this `open`, a name that MantisDiff needs for project files."""
        super().open()
        _instances[self.model_id] = weakref.proxy(self)
        handler = weakref.WeakMethod(self._handle_msg)
        self.comm.on_msg(lambda message: (handle := handler()) and handle(message))
        # ipykernel 7.4 sends a browser's messages to whichever shell last spoke on the comm, which
        # would queue them behind the very cell that waits for them.
        self.comm._reply_subshell_for = None

    def _require_open(self) -> None:
        if self.comm is None:
            raise MantisError("This widget was closed, and its images are gone. Make a new one.")

    def __del__(self, is_finalizing: Callable[[], bool] = sys.is_finalizing) -> None:
        # At the interpreter's exit, modules and their names may be gone already.
        if not is_finalizing():
            SyncedWidget.close(self)

    def close(self) -> None:
        cells.let_go(self)
        if self._repeater:
            self._repeater.cancel()
        if self.comm is not None and not self._is_forked:
            super().close()
            self.layout.close()

    def _send(self, msg: dict[str, Any], buffers: Any = None) -> None:
        if not self._is_forked:
            super()._send(msg, buffers)

    @contextmanager
    def _together(self) -> Iterator[None]:
        with self._state_lock, self.hold_sync():
            yield

    def set_state(self, sync_data: dict[str, Any]) -> None:
        with self._state_lock:
            super().set_state(sync_data)

    def send_state(self, key: str | Iterable[str] | None = None) -> None:
        """Each update carries all that the browser has yet to confirm."""
        keys = {key} if isinstance(key, str) else set(self.keys if key is None else key)
        if not keys or self.comm is None:
            return
        with self._state_lock:
            self._unconfirmed |= keys
            self._trait_values["_revision"] = self._revision + 1
            self._send_unconfirmed(0)

    def _send_unconfirmed(self, repeats: int) -> None:
        super().send_state({*self._unconfirmed, "_revision"})
        self._repeat_later(repeats)

    def _repeat_later(self, repeats: int) -> None:
        if self._repeater or not self._is_watched or repeats == len(_REPEATS):
            return
        arguments = (weakref.ref(self), self._revision, repeats)
        self._repeater = threading.Timer(_REPEATS[repeats], SyncedWidget._repeat, arguments)
        self._repeater.daemon = True
        self._repeater.start()

    @staticmethod
    def _repeat(widget: "weakref.ref[SyncedWidget]", revision: int, repeats: int) -> None:
        self = widget()
        if self is None:
            return
        with self._state_lock:
            self._repeater = None
            if self._unconfirmed and self._revision == revision:
                self._send_unconfirmed(repeats + 1)
            elif self._unconfirmed:
                self._repeat_later(0)

    def _confirm(self, revision: int) -> bool:
        """Takes a browser's receipt, and says whether that browser is up to date."""
        with self._state_lock:
            self._is_watched = True
            if revision == self._revision:
                self._unconfirmed.clear()
            else:
                self._repeat_later(0)
            return not self._unconfirmed
