"""The traits that tell a front end which code to load: our extension's, or an anywidget's."""

from functools import cache
from importlib.resources import files
from typing import Any

from ..rendering.trait_type import TraitType
from .frontends import Frontend

ANYWIDGET_TRAITS = ("_esm", "_anywidget_id", "_link")


@cache
def _anywidget_module() -> str:
    from ..records.view_bundle import view_bundle

    module = (files(__package__) / "anywidget.generated.js").read_text("utf-8")
    return f"const BUNDLE = {view_bundle()};\n{module}"


@cache
def _anywidget_release() -> str:
    """The range of anywidget versions whose JavaScript matches the installed package."""
    from importlib.metadata import version

    major, minor, *_ = version("anywidget").split(".")
    return f"~{major}.{minor}.*"


def _values(widget: Any, frontend: Frontend) -> dict[str, Any]:
    # Where possible, accept any version, so that a notebook's saved widget state opens in every
    # later release.
    version = _anywidget_release() if frontend.fetches_anywidget else "*"
    name, module = (
        ("Any", "anywidget") if frontend.uses_anywidget else ("MantisDiff", "mantis-diff")
    )
    values: dict[str, Any] = {
        "_model_name": f"{name}Model",
        "_view_name": f"{name}View",
        "_model_module": module,
        "_view_module": module,
        "_model_module_version": version,
        "_view_module_version": version,
    }
    if frontend.uses_anywidget:
        synced = [name for name in widget.trait_names(sync=True) if name != "layout"]
        values["_esm"] = _anywidget_module()
        values["_anywidget_id"] = "mantis_diff.MantisDiff"
        # The `LinkOptions` of src/widget/hosts/anywidget.ts.
        stamp = widget._connection.state.stamp()
        values["_link"] = {"traits": [*synced, *stamp], "sendsText": frontend.sends_text}
    return values


class LoadingTrait(TraitType[Any, Any]):
    """A trait whose value depends on the widget's front end. It is set when first read."""

    def default(self, obj: Any = None) -> Any:
        return obj and _values(obj, obj._connection.frontend).get(str(self.name))
