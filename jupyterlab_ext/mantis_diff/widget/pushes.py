"""Sends pixels without a request, for a browser whose requests would wait until the cell ends.

When a view learns of an image, it asks for the pixels, and is stuck until the kernel answers. So
without a subshell, the pixels are sent first and the update after them. Updates are held back to
limit the rate at which pixels are sent.
"""

import threading
import time
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from ipywidgets import Box

from .. import private_names
from ..comparison.model import Comparison
from ..images.image import raster_of
from ..images.raster import Raster
from .frontends import MARIMO, Frontend
from .link import Link

_LEAST_SECONDS_BETWEEN = 0.25
# Slow down while no browser answers. It may have been closed, and the server buffers everything
# that we send to it.
_BYTES_THAT_HALVE_THE_RATE = 256e6
# It is better for the browser to pull larger images, if it asks in time, because it can then show
# progress.
_MOST_BYTES_AT_DISPLAY = 32 * 2**20
_SECONDS_FOR_A_SUBSHELL = 5.0
# Pushes are repeated for a front end that may not have been listening yet.
_SECONDS_BEFORE_REPEATS = (1.5, 3.0, 6.0, 12.0, 24.0)


def _rasters_on_show(comparison: Comparison) -> list[Raster]:
    """All the images that a view may ask for, except candidates that have no pane."""
    candidates = () if comparison.mode == "grid" else comparison.candidates.values()
    hidden = {raster_of(image, copy=False).id for image in candidates}
    hidden -= {raster.id for raster in comparison.pair() if raster}
    return [raster for raster in comparison.rasters() if raster.id not in hidden]


class Pushes:
    """Decides when to push pixels. Callers must hold the widget's lock, which guards its state."""

    def __init__(
        self, widget: Any, link: Link, frontend: Frontend, send_held: Callable[[Any], None]
    ) -> None:
        # Weak, as a cycle would keep images until the next collection.
        self._widget = weakref.ref(widget)
        self._send_held = weakref.WeakMethod(send_held)
        self._link = link
        self._frontend = frontend
        self._is_shown = False
        self._is_holding = False
        self._is_answering = False
        self._next_push = 0.0
        self._unheard_bytes = 0
        self._repeats = list(_SECONDS_BEFORE_REPEATS if frontend.drops_early_messages else ())
        self._next_repeat: float | None = None
        self._timer: threading.Timer | None = None

    def start(self, widget: Any) -> None:
        """Called when the widget is displayed.

        Pushing now also saves a new view some round trips.
        """
        self._is_shown = True
        link, missing = self._link, self._link.unsent(_rasters_on_show(widget))
        is_large = sum(image.pixels.nbytes for image in missing) > _MOST_BYTES_AT_DISPLAY
        if link.has_subshell:
            self._push([] if is_large else missing)
        elif is_large and not link.has_browser and self._frontend.may_have_subshell:
            self._next_push = time.monotonic() + _SECONDS_FOR_A_SUBSHELL
            self._hold()
        elif self._frontend is MARIMO and not link.has_browser:
            self._plan_repeat()  # marimo's view cannot be listening yet.
        else:
            self._push(missing)

    def clear_way(self, widget: Any, revision: int) -> bool:
        """Sends the pixels that an update needs, and returns whether the update may go.

        If it is too soon, this returns False and schedules another attempt.
        """
        missing = self._link.unsent(_rasters_on_show(widget)) if self._is_needed(widget) else []
        if missing and time.monotonic() < self._next_push:
            self._hold()
            return False
        self._is_holding = False
        self._link.forget_replaced()
        if self._is_answering:
            self._link.count_as_sent(_rasters_on_show(widget))
        self._push(missing, revision)
        return True

    def note_heard(self, widget: Any) -> None:
        """Called when a browser sends a message, which shows that the link is not congested."""
        self._unheard_bytes, self._next_push = 0, 0.0
        self._repeats, self._next_repeat = [], None
        if self._is_holding:
            self._release(widget)

    @contextmanager
    def answering(self) -> Iterator[None]:
        """Turns pushes off while a browser's message is handled.

        The browser either has the pixels, or will ask for them next.
        """
        self._is_answering = True
        try:
            yield
        finally:
            self._is_answering = False

    def close(self) -> None:
        self._is_holding, self._next_repeat = False, None
        self._set_timer()

    def _release(self, widget: Any) -> None:
        if send_held := self._send_held():
            send_held(widget)

    def _is_needed(self, widget: Any) -> bool:
        if self._link.has_subshell or self._is_answering:
            return False
        if not (self._is_shown or self._link.has_browser):
            # A Box displays its children without notifying them.
            boxes = private_names.open_widgets(Box)
            self._is_shown = any(widget in box.children for box in boxes)
        return self._is_shown or self._link.has_browser

    def _push(self, images: list[Raster], revision: int = 0) -> None:
        if images:
            self._link.push(images, revision)
            size = sum(image.pixels.nbytes for image in images)
            slowing = 2 ** min(self._unheard_bytes / _BYTES_THAT_HALVE_THE_RATE, 16)
            pause = slowing * size / self._frontend.bytes_per_second
            self._next_push = time.monotonic() + max(pause, _LEAST_SECONDS_BETWEEN)
            self._unheard_bytes += size
            self._plan_repeat()

    def _plan_repeat(self) -> None:
        if self._repeats and self._next_repeat is None:
            self._next_repeat = max(time.monotonic() + self._repeats.pop(0), self._next_push)
            self._set_timer()

    def _hold(self) -> None:
        if not self._is_holding:
            self._is_holding = True
            self._set_timer()

    def _set_timer(self) -> None:
        due = self._next_push if self._is_holding else self._next_repeat
        if self._timer:
            self._timer.cancel()
            self._timer = None
        if due is not None:
            self._timer = threading.Timer(due - time.monotonic(), self._wake)
            self._timer.daemon = True
            self._timer.start()

    def _wake(self) -> None:
        widget = self._widget()
        if widget is None:
            return
        with widget.locked():
            if self._next_repeat is not None and time.monotonic() >= self._next_repeat:
                self._next_repeat, self._is_holding = None, True
                self._link.forget_sent()
            if self._is_holding:
                self._release(widget)
            self._set_timer()
