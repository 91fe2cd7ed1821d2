"""The `%%mantis` cell magic."""

import sys

from .cells import shell, watch


def mantis(line: str, cell: str) -> None:
    """`%%mantis w` sets the shader of the MantisDiff `w` to the rest of the cell.

    Line numbers in errors count from the line after `%%mantis`.
    """
    from IPython.core.error import UsageError

    from .widget import MantisDiff

    target = line.strip()
    try:
        widget = shell().ev(target)
    except (NameError, SyntaxError):
        widget = None
    if not isinstance(widget, MantisDiff):
        found = f"{target!r} is not a MantisDiff" if target else "No widget is named"
        raise UsageError(f"{found}. Make one with w = MantisDiff(a, b), then write %%mantis w.")
    widget.shader = cell
    if error := widget.check_shader():
        # The error is printed and not raised. As in the view, the text is kept, and Run All
        # continues.
        print(f"ShaderError: {error}", file=sys.stderr)


def register() -> None:
    if shell():
        shell().register_magic_function(mantis, "cell")
        # Track cells from the start, so that a widget made in a callback can detect its front end.
        watch()
