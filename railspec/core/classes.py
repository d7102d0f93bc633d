"""`attrs.frozen` and `attrs.define`, put off until a class is first used.

attrs compiles a class's methods at every start, and a typical file uses a third of the classes.
Doing them all took longer than checking such a file. Pass `slots=True` for a class that has an
instance for each row of a table: that one is made at once, as slots cannot be added later.
"""

from collections.abc import Callable
from functools import cache, partial
from operator import attrgetter
from threading import RLock
from typing import TYPE_CHECKING, Any, TypeVar, cast

import attrs

__all__ = ["define", "frozen", "per_class"]

_T = TypeVar("_T")
_R = TypeVar("_R")
_FIRST_NEEDS = ("__init__", "__setstate__", "__attrs_attrs__")
"""To make or unpickle an instance; and to list the fields, for `attrs.fields` or a subclass."""
_completing = RLock()


class _Pending:
    """Stands for one of a class's attributes, and completes the class when it is read."""

    def __init__(self, cls: type, name: str, complete: Callable[[type], object]) -> None:
        self._cls, self._name, self._complete = cls, name, complete

    def __get__(self, instance: object, owner: type) -> Any:
        with _completing:
            if vars(self._cls)[self._name] is self:
                self._complete(self._cls)
        found = vars(self._cls)[self._name]
        return found.__get__(instance, owner) if callable(found) else found


def _decorate(
    cls: Any = None, /, *, frozen: bool, eq: bool = True, slots: bool = False, **options: Any
) -> Any:
    if cls is None:
        return partial(_decorate, frozen=frozen, eq=eq, slots=slots, **options)
    # These need no compiling, and so are shared by all classes.
    cls.__repr__, cls.__dir__ = _repr, _dir
    if eq and not issubclass(cls, BaseException):
        cls.__eq__, cls.__hash__ = _equal, _hash if frozen else None
    complete = (attrs.frozen if frozen else attrs.define)(
        slots=slots,
        weakref_slot=False,
        init=True,
        eq=False,
        repr=False,
        getstate_setstate=True,
        **options,
    )
    if slots:
        return complete(cls)
    for name in _FIRST_NEEDS:
        setattr(cls, name, _Pending(cls, name, complete))
    return cls


def per_class(find: Callable[[type[_T]], _R]) -> Callable[[type[_T]], _R]:
    """`functools.cache` for a function of a class, which mypy does not take for hashable."""
    return cast(Callable[[type[_T]], _R], cache(find))


@per_class
def _key(cls: type[Any]) -> Callable[[object], object]:
    return attrgetter("__class__", *(it.name for it in attrs.fields(cls) if it.eq))


def _equal(self: Any, other: object) -> Any:
    if other.__class__ is not self.__class__:
        return NotImplemented
    key = _key(self.__class__)
    return key(self) == key(other)


def _hash(self: Any) -> int:
    return hash(_key(self.__class__)(self))


def _repr(self: Any) -> str:
    shown = (f"{it.name}={getattr(self, it.name)!r}" for it in attrs.fields(type(self)) if it.repr)
    return f"{type(self).__qualname__}({', '.join(shown)})"


def _dir(self: Any) -> set[str]:
    """What `repr` leaves out is private, so a notebook does not offer it either."""
    fields = attrs.fields(type(self))
    names = {*object.__dir__(self), *(it.name for it in fields)}
    return names - {it.name for it in fields if not it.repr}


if TYPE_CHECKING:
    from attrs import define, frozen
else:
    define, frozen = partial(_decorate, frozen=False), partial(_decorate, frozen=True)
