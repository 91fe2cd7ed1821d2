"""Gets a widget's state through to the browser, though messages may be dropped."""

import threading
import weakref
from typing import Any

from ipywidgets import Widget

# Seconds to wait for a receipt before each repeat.
_REPEATS = (1, 2, 4, 8, 15, 30, 30, 60, 60, 120)


class StateSync:
    def __init__(self, widget: Any) -> None:
        self._widget = weakref.ref(widget)
        self.revision = 0
        self._unconfirmed: set[str] = set()
        self._repeater: threading.Timer | None = None
        self._is_watched = False

    def send(self, widget: Any, keys: set[str]) -> None:
        """Each update carries all that the browser has yet to confirm."""
        with widget.locked():
            self._unconfirmed |= keys
            self.revision += 1
            self._send_unconfirmed(widget, 0)

    def confirm(self, widget: Any, revision: int) -> bool:
        """Takes a browser's receipt, and says whether that browser is up to date."""
        with widget.locked():
            self._is_watched = True
            if revision == self.revision:
                self._unconfirmed.clear()
            else:
                self._repeat_later(0)
            return not self._unconfirmed

    def close(self) -> None:
        self._is_watched = False
        if self._repeater:
            self._repeater.cancel()

    def _send_unconfirmed(self, widget: Any, repeats: int) -> None:
        Widget.send_state(widget, self._unconfirmed)
        self._repeat_later(repeats)

    def _repeat_later(self, repeats: int) -> None:
        if self._repeater or not self._is_watched or repeats == len(_REPEATS):
            return
        self._repeater = threading.Timer(_REPEATS[repeats], self._repeat, (self.revision, repeats))
        self._repeater.daemon = True
        self._repeater.start()

    def _repeat(self, revision: int, repeats: int) -> None:
        widget = self._widget()
        if widget is None:
            return
        with widget.locked():
            self._repeater = None
            if self._unconfirmed and self.revision == revision:
                self._send_unconfirmed(widget, repeats + 1)
            elif self._unconfirmed:
                self._repeat_later(0)
