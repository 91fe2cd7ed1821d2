"""The `%%mantis` cell magic."""

import sys

from .cells import shell, watch


def mantis(line: str, cell: str) -> None:
    """`%%mantis w` makes the rest of the cell the shader of the MantisDiff `w`.

    An error's line counts from the line after `%%mantis`.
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
        # Shown, not raised: as in the view, the text is kept and Run All goes on.
        print(f"ShaderError: {error}", file=sys.stderr)


def register() -> None:
    if shell():
        shell().register_magic_function(mantis, "cell")
        # From the start, so that a widget which a callback makes can tell its front end.
        watch()
