"""What a consist's forces come to is worked out once for all consists of the same make-up.

A change to a line makes its trains new objects, so a `Memo` no longer knows them. Their forces
and brakes are still the same, and so is most of their run.
"""

from collections.abc import Callable, Hashable
from operator import attrgetter
from typing import Any, TypeVar
from weakref import WeakValueDictionary

from attrs import field

from railspec.core.classes import define, per_class
from railspec.model.schema import Record, slots
from railspec.model.train import Helper, Train

_T = TypeVar("_T")
_MOST = 32
_APART = ("line", "wagons", "helpers")


@define(eq=False)
class SharedWork:
    """It lives as long as one of its consists, so nothing in it may refer to one."""

    _values: dict[Hashable, Any] = field(factory=dict)

    def once(self, key: Hashable, work: Callable[[], _T]) -> _T:
        if (value := self._values.get(key)) is None:
            self.put(key, value := work())
        return value

    def get(self, key: Hashable) -> Any:
        return self._values.get(key)

    def put(self, key: Hashable, value: object) -> None:
        if len(self._values) >= _MOST:
            self._values.clear()
        self._values[key] = value


_by_make_up: WeakValueDictionary[Hashable, SharedWork] = WeakValueDictionary()


def shared_work(train: Train, coupled: tuple[Helper, ...], *conditions: Hashable) -> SharedWork:
    """`coupled` are those of its helpers that haul it here."""
    values = (_values_of(type(it))(it) for it in (train, *train.wagons, *train.helpers))
    key = *values, tuple(map(train.helpers.index, coupled)), *conditions
    return _by_make_up.setdefault(key, SharedWork())


@per_class
def _values_of(record: type[Record]) -> Callable[[Record], Hashable]:
    """All that a file can say of it, so that a new attribute cannot be forgotten here."""
    return attrgetter(*(it.attribute for it in slots(record).values() if it.name not in _APART))
