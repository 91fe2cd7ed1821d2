"""The inset figure of a rendering paper. Only this folder imports matplotlib."""

from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from ...comparison.model import Comparison
from ...errors import MissingExtraError
from .content import content_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def inset_figure(
    now: Comparison, crops: Any, metrics: Any, error_maps: Any, options: dict[str, Any]
) -> "Figure":
    """Draws the figure. `now` must be a detached comparison, because this may change it."""
    if not find_spec("matplotlib"):
        raise MissingExtraError("A figure needs matplotlib. Run: pip install matplotlib")
    from .drawing import draw

    return draw(content_of(now, crops, metrics, error_maps, options))
