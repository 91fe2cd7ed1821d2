"""Traits that change in steps.

A half-finished step is never visible, and observers run after it.
"""

import os
import threading
import weakref
from abc import abstractmethod
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext
from typing import Any, Generic, TypeVar

from traitlets import Bunch, HasTraits

from .trait_type import TraitType

T = TypeVar("T")

_living: "weakref.WeakSet[Stepwise]" = weakref.WeakSet()


def _renew_locks() -> None:
    """After a fork, a lock may be held by a thread that no longer exists."""
    for owner in _living:
        owner._state_lock = threading.RLock()
        owner._notices = None


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_locks)


class Stepwise(HasTraits):
    def __init__(self, **values: Any) -> None:
        # With subshells, a browser's changes arrive on another thread while a cell runs.
        self._state_lock = threading.RLock()
        self._notices: dict[str, Bunch] | None = None
        self._values_before: dict[str, Any] = {}
        _living.add(self)
        super().__init__(**values)

    def locked(self) -> AbstractContextManager[Any]:
        """A context in which no other thread changes anything. Do nothing slow in it."""
        return self._state_lock

    @contextmanager
    def step(self) -> Iterator[None]:
        """Joins all the changes in the block into one change, which an error undoes."""
        # The stack runs every observer once the lock is released, even if one of them raises.
        with ExitStack() as observers, self._state_lock:
            if self._notices is not None:
                yield
                return
            notices = self._notices = {}
            try:
                with self._around_step(), self._undone_on_error():
                    yield
                    self._finish_step(self._values_before)
            finally:
                before = self._values_before
                self._notices, self._values_before = None, {}
                for change in reversed(notices.values()):
                    if change.name not in before or change.old != change.new:
                        observers.callback(super().notify_change, change)

    def notify_change(self, change: Bunch) -> None:
        with self._state_lock:
            if self._notices is not None:
                first = self._notices.get(change.name, change)
                self._notices[change.name] = Bunch({**change, "old": first.old})
                return
        super().notify_change(change)

    @contextmanager
    def _undone_on_error(self) -> Iterator[None]:
        try:
            yield
        except BaseException:
            self._put(self._values_before)
            raise

    def _put(self, values: Mapping[str, Any]) -> None:
        """Sets values that are known to be consistent, without updating any other trait."""
        with self.cross_validation_lock:
            for name, value in values.items():
                TraitType.set(getattr(type(self), name), self, value)

    def _around_step(self) -> AbstractContextManager[Any]:
        return nullcontext()

    def _follow(self, name: str) -> None:
        """A hook that updates other traits after the named one has changed."""

    def _finish_step(self, values_before: Mapping[str, Any]) -> None:
        """A hook that runs once in each step, after all its changes are made."""


class StepTrait(TraitType[T, Any], Generic[T]):
    """A trait of a `Stepwise`."""

    @abstractmethod
    def validate(self, obj: Any, value: Any) -> T:
        """Returns the value to store. It must also accept any value that it has returned."""

    def set(self, obj: Any, value: Any) -> None:
        value = self.validate(obj, value)  # Reading an image is slow, so it comes before the lock.
        with obj.step():
            if self.keep(obj, value):
                obj._follow(self.name)

    def keep(self, obj: Any, value: T) -> bool:
        """Sets the value without updating other traits, and returns whether it changed."""
        name = str(self.name)
        with obj.step():
            old = getattr(obj, name)
            super().set(obj, value)
            if is_changed := bool(getattr(obj, name) != old):
                obj._values_before.setdefault(name, old)
            return is_changed
