"""The parts that join one widget to its browsers."""

import os
from typing import Any

from .link import Link
from .state_sync import StateSync
from .view_capture import ViewCaptures


class Connection:
    """It holds the widget weakly, so that a dropped widget is freed at once."""

    def __init__(self, widget: Any) -> None:
        self.link = Link(widget)
        self.state = StateSync(widget)
        self.captures = ViewCaptures(self.link)
        self._process = os.getpid()

    @property
    def is_forked(self) -> bool:
        """In a forked process, the views stay the parent's."""
        return os.getpid() != self._process

    def close(self) -> None:
        self.state.close()
        self.captures.close()
        self.link.close()
