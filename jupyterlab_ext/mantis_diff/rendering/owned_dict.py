"""A trait's dict that can be changed in place, as in `w.params["gain"] = 2`."""

import weakref
from collections.abc import Callable
from typing import Any


class OwnedDict(dict[str, Any]):
    """A dict whose changes go through its owner's trait, and so are checked and synced."""

    owner: Callable[[], Any] = staticmethod(lambda: None)
    trait_name = ""

    def owned_by(self, owner: Any, trait_name: str) -> "OwnedDict":
        self.owner, self.trait_name = weakref.ref(owner), trait_name
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)


def _write_through(method: Callable[..., Any]) -> Callable[..., Any]:
    def change(self: OwnedDict, *args: Any, **keywords: Any) -> Any:
        if owner := self.owner():
            changed = dict(getattr(owner, self.trait_name))
            method(changed, *args, **keywords)
            setattr(owner, self.trait_name, changed)
        return method(self, *args, **keywords)

    return change


for _name in (
    "__setitem__",
    "__delitem__",
    "__ior__",
    "clear",
    "pop",
    "popitem",
    "setdefault",
    "update",
):
    setattr(OwnedDict, _name, _write_through(getattr(dict, _name)))
