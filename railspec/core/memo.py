"""Keeps what was worked out, for as long as the very objects that it came from come again.

Syntax trees, model records and results are never changed. So one that a sweep's variant or an edit
leaves alone is the same object as before, and comparing identities is enough.
"""

from collections.abc import Callable
from typing import Any, TypeVar, TypeVarTuple, cast

from attrs import field

from railspec.core.classes import define

_T = TypeVar("_T")
_Ts = TypeVarTuple("_Ts")
_Entries = dict[tuple[object, ...], tuple[object, object]]
"""Each value is kept with its arguments, so that no other object can take their identities."""


@define
class Memo:
    added: int = 0
    """Entries, since it last aged."""
    _recent: _Entries = field(factory=dict)
    _older: _Entries = field(factory=dict)

    def call(self, work: Callable[[*_Ts], _T], *arguments: *_Ts) -> _T:
        """For a function that depends on its arguments alone. An exception is not kept."""
        if (value := self.get(work, arguments)) is None:
            self.put(work, arguments, value := work(*arguments))
        return cast(_T, value)

    def get(self, work: object, arguments: tuple[object, ...]) -> Any:
        key = (work, *map(id, arguments))
        if (entry := self._recent.get(key)) is None:
            if (entry := self._older.get(key)) is None:
                return None
            self._recent[key] = entry
        return entry[0]

    def put(self, work: object, arguments: tuple[object, ...], value: object) -> None:
        self._recent[work, *map(id, arguments)] = value, arguments
        self.added += 1

    def age(self) -> None:
        """Forget all that has not been asked for since the last time."""
        if self._recent:  # while keys are typed quickly, nothing is asked for at all
            self._older, self._recent, self.added = self._recent, {}, 0
