"""The parts that join one widget to its browsers."""

import os
from typing import Any

from ..comparison.frame_errors import FrameErrors
from ..comparison.model import Comparison
from ..comparison.neighbours import Neighbours
from ..images.raster import Raster
from ..rendering.picture import ImagePair, describe
from .explaining import LastExplanation
from .frontends import Frontend
from .link import Link
from .state_sync import StateSync
from .view_capture import ViewCaptures


def _announce_neighbours(widget: Comparison, pairs: list[ImagePair]) -> None:
    with widget.step():
        widget.set_trait("_ahead", [describe(pair) for pair in pairs])


class Connection:
    """A widget's connection. It holds the widget weakly, so an unused widget is freed at once."""

    def __init__(self, widget: Any, frontend: Frontend) -> None:
        self.frontend = frontend
        self.link = Link(widget, frontend)
        self.state = StateSync(widget, self.link, frontend)
        self.captures = ViewCaptures(self.link)
        self.neighbours = Neighbours(widget, _announce_neighbours)
        self.frame_errors = FrameErrors(widget)
        self.explanation = LastExplanation()
        self._process = os.getpid()

    @property
    def is_forked(self) -> bool:
        """Whether this is a forked process. The views still belong to the parent."""
        return os.getpid() != self._process

    def find_image(self, key: str) -> Raster | None:
        """Finds any image that a view may refer to, by its id."""
        return self.explanation.find_image(key) or self.link.find_image(key)

    def close(self) -> None:
        self.state.close()
        self.captures.close()
        self.explanation.close()
        self.link.close()
