"""What the view's frame bar asks for: the `FrameMethods` of src/widget/frame-host.ts."""

from typing import TYPE_CHECKING

from .link import Reply

if TYPE_CHECKING:
    from .requests import Request


def _show_frame(request: "Request") -> None:
    request.comparison.frame = request.args["index"]


def _read_ahead(request: "Request") -> None:
    request.connection.neighbours.read()


def _frame_errors(request: "Request") -> Reply:
    return request.connection.frame_errors.news(
        request.args["edition"], request.args["count"]
    ), None


FRAME_METHODS = {"frameErrors": _frame_errors, "readAhead": _read_ahead, "showFrame": _show_frame}
