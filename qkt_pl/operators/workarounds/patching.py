"""How a patch is installed, so that it changes nothing but the calls that it asks for."""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

INSTALLED: list[Any] = []


@dataclass(frozen=True)
class Patch:
    """A replacement for a function, a method, a property or an entry of a table.

    It runs if ``when`` holds for the arguments of a call. It gets what it replaced as its first
    argument, and then those of the call.
    """

    owner: Any
    name: str
    when: Callable[..., bool]
    replacement: Callable[..., Any]
    is_property: bool = False

    def install(self) -> None:
        """Put the patch in place. A second time, as after a reload, it replaces the first."""
        INSTALLED.append(self)
        is_table = isinstance(self.owner, dict)
        present = (self.owner if is_table else vars(self.owner)).get(self.name)
        original = getattr(present, "before_qkt_pl", present)
        patched = (self._property if self.is_property else self._function)(original)
        patched.before_qkt_pl = original
        if is_table:
            self.owner[self.name] = patched
        else:
            setattr(self.owner, self.name, patched)

    def _function(self, original: Any) -> Any:
        when, replacement = self.when, self.replacement

        def inherited(first: Any, /, *args: Any, **kwargs: Any) -> Any:
            method = getattr(super(self.owner, first), self.name)
            if method is object.__new__:  # which takes no arguments once a class has its own
                return method(first)
            return method(*args, **kwargs)

        fallback = getattr(original, "__func__", original) or inherited

        @functools.wraps(fallback if original else getattr(self.owner, self.name, replacement))
        def choose(*args: Any, **kwargs: Any) -> Any:
            if when(*args, **kwargs):
                return replacement(fallback, *args, **kwargs)
            return fallback(*args, **kwargs)

        if self.name == "__new__":
            return staticmethod(choose)
        return classmethod(choose) if isinstance(original, classmethod) else choose

    def _property(self, original: Any) -> Any:
        if original is None:
            return _Inherited(self)
        return _Property(self._function(original.fget), original.fset, original.fdel)


class _Property(property):
    """A property that can hold an attribute."""


class _Inherited:
    """An attribute that the owner lacked. It can be set, and hides that of no other base class."""

    def __init__(self, patch: Patch) -> None:
        self.patch = patch

    def __get__(self, instance: Any, kind: type | None = None) -> Any:
        if instance is not None and self.patch.when(instance):
            return self.patch.replacement(self._inherited, instance)
        return self._inherited(kind if instance is None else instance)

    def _inherited(self, target: Any) -> Any:
        return getattr(super(self.patch.owner, target), self.patch.name)


def patch(
    owner: Any, name: str, when: Callable[..., bool], is_property: bool = False
) -> Callable[[Callable[..., Any]], None]:
    """Install the decorated function as the replacement of a ``Patch``."""
    return lambda replacement: Patch(owner, name, when, replacement, is_property).install()
