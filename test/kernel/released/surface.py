"""Lists what a program can rely on. At a release, run it and keep the output as surface.json."""

import contextlib
import dataclasses
import inspect
import io
import json
import re

import mantis_diff
from mantis_diff.cli import main

# These override methods of ipywidgets, and are no part of our own promise.
OVERRIDES = {"send_state", "set_state"}


def signature_of(function):
    """Each parameter's name, kind and default."""
    return [
        [one.name, one.kind.name, None if one.default is one.empty else repr(one.default)]
        for one in inspect.signature(function).parameters.values()
    ]


def _own_members(cls):
    for base in cls.__mro__:
        if base.__module__.startswith("mantis_diff"):
            yield from (name for name in vars(base) if not name.startswith("_"))
    if dataclasses.is_dataclass(cls):
        yield from (field.name for field in dataclasses.fields(cls) if field.name[0] != "_")


def flags():
    with contextlib.redirect_stdout(io.StringIO()) as printed, contextlib.suppress(SystemExit):
        main(["--help"])
    options = re.findall(r"^  (-\S.*?)(?:  |$)", printed.getvalue(), re.MULTILINE)
    return sorted({flag for line in options for flag in re.findall(r"(?<!\S)--?[\w-]+", line)})


def surface():
    exported = {name: getattr(mantis_diff, name) for name in mantis_diff.__all__}
    classes = {name: cls for name, cls in exported.items() if inspect.isclass(cls)}
    members = {name: sorted(set(_own_members(cls)) - OVERRIDES) for name, cls in classes.items()}
    functions = exported | {
        f"{name}.{member}": getattr(cls, member, None)
        for name, cls in classes.items()
        for member in ["__init__", *members[name]]
    }
    widget = mantis_diff.MantisDiff()
    return {
        "names": sorted(exported),
        "members": members,
        "bases": {
            name: [other for other in classes if issubclass(cls, classes[other])]
            for name, cls in classes.items()
        },
        "signatures": {
            name: signature_of(function)
            for name, function in functions.items()
            if inspect.isfunction(function) or inspect.ismethod(function)
        },
        # The default shader's text may be improved, so `preset` stands for it.
        "traits": {
            name: None if name == "shader" else repr(getattr(widget, name))
            for name in members["MantisDiff"]
            if widget.has_trait(name)
        },
        "flags": flags(),
        "presets": {name: sorted(one.params) for name, one in mantis_diff.presets.items()},
    }


if __name__ == "__main__":
    print(json.dumps(surface()))
