"""The view's code, with its styles, for hosts that cannot load the JupyterLab extension."""

from functools import cache
from importlib.resources import files


@cache
def view_bundle() -> str:
    """A JavaScript expression: a promise of the exports of src/widget/hosts/bundle.ts.

    It is ASCII and holds no `<`, so it can stand in a script element as it is.
    """
    return (files(__package__) / "view.generated.js").read_text("ascii")
