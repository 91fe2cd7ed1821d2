"""Delivers a widget's state to the browser, even if some messages are dropped."""

import threading
import weakref
from typing import Any

from ipywidgets import Widget

from ..json_object import JsonObject
from .frontends import Frontend
from .link import Link
from .pushes import Pushes

# Seconds to wait for a receipt before each repeat.
_REPEATS = (1, 2, 4, 8, 15, 30, 30, 60, 60, 120)


class StateSync:
    def __init__(self, widget: Any, link: Link, frontend: Frontend) -> None:
        self._widget = weakref.ref(widget)
        self.pushes = Pushes(widget, link, frontend, self._send_unconfirmed)
        self._revision = 0
        # For each trait, the revision that first carries its value.
        self._unconfirmed: dict[str, int] = {}
        self._repeater: threading.Timer | None = None
        self._is_watched = False

    def stamp(self) -> JsonObject:
        """The fields sent with every update, so that a browser can tell new values from repeats."""
        return {"_revision": self._revision, "_unconfirmed": self._unconfirmed.copy()}

    def send(self, widget: Any, keys: set[str]) -> None:
        """Sends these traits, together with all that the browser has not confirmed yet."""
        with widget.locked():
            self._unconfirmed |= dict.fromkeys(keys, self._revision + 1)
            self._send_unconfirmed(widget)

    def confirm(self, widget: Any, revision: int) -> bool:
        """Records a browser's receipt, and returns whether that browser is up to date."""
        with widget.locked():
            self._is_watched = True
            self._unconfirmed = {key: at for key, at in self._unconfirmed.items() if at > revision}
            if self._unconfirmed:
                self._repeat_later(0)
            return not self._unconfirmed

    def close(self) -> None:
        self._is_watched = False
        self.pushes.close()
        if self._repeater:
            self._repeater.cancel()
            self._repeater = None

    def _send_unconfirmed(self, widget: Any, repeats: int = 0) -> None:
        if self.pushes.clear_way(widget, self._revision + 1) and self._unconfirmed:
            self._revision += 1
            Widget.send_state(widget, self._unconfirmed)
            self._repeat_later(repeats)

    def _repeat_later(self, repeats: int) -> None:
        if self._repeater or not self._is_watched or repeats == len(_REPEATS):
            return
        self._repeater = threading.Timer(_REPEATS[repeats], self._repeat, (self._revision, repeats))
        self._repeater.daemon = True
        self._repeater.start()

    def _repeat(self, revision: int, repeats: int) -> None:
        widget = self._widget()
        if widget is None:
            return
        with widget.locked():
            self._repeater = None
            if self._unconfirmed and self._revision == revision:
                self._send_unconfirmed(widget, repeats + 1)
            elif self._unconfirmed:
                self._repeat_later(0)
