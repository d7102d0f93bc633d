"""A record in the making. It is finished even when faulty, so that checking can go on."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

from attrs import evolve, field

from railspec.core.classes import define, per_class
from railspec.core.provenance import Provenance
from railspec.core.source import Span
from railspec.model import schema
from railspec.model.schema import Origin, Record, Slot
from railspec.syntax import ast

# Shared by the rows of a long table: empty ones would take half of each row's memory.
_NO_ENTRIES: Mapping[str, Any] = {}
_NO_WORDS: frozenset[str] = frozenset()
_Record = TypeVar("_Record", bound=Record)


@define
class PartialRecord:
    record: type[Record]
    span: Span
    provenance: Provenance
    values: dict[str, object] = field(factory=dict)
    places: dict[str, Span] = field(factory=dict)
    sources: dict[str, Provenance] = field(factory=dict)
    items: dict[str, list[Span]] = field(factory=dict)
    broken: set[str] = field(factory=set)
    unread: set[str] = field(factory=set)
    unknown: int = 0
    implied: Sequence[ast.Attribute] = ()
    """What its tables say of it, such as where a line starts."""
    slots: dict[str, Slot] = field(init=False)

    @slots.default
    def _slots(self) -> dict[str, Slot]:
        return schema.slots(self.record)

    def put(self, name: str, value: object, place: Span, source: Provenance | None = None) -> None:
        self.values[name] = value
        self.places.setdefault(name, place)
        if source is not None:
            self.sources[name] = source
        for part in value if isinstance(value, tuple) else (value,):
            if isinstance(part, Record) and part.origin.broken:
                self.broken.add(name)
                self.unread |= part.origin.unread

    def inherit(self, base: Record) -> None:
        """Take from the base of a `like` all that is not written here."""
        origin = base.origin
        own = self.values.keys() | self.broken
        for name in origin.places.keys() - own:
            value = getattr(base.as_written, self.slots[name].attribute)
            self.put(name, value, origin.place(name), origin.source(name))
            if name in origin.items:
                self.items[name] = origin.items[name]
        self.broken |= origin.broken - own
        self.unread |= origin.unread

    def missing(self) -> list[Slot]:
        values, broken = self.values, self.broken
        absent = (it for it in _required(self.record) if it.name not in values)
        return [it for it in absent if it.is_missing(values.keys() | broken)]

    def finish(self, **identity: object) -> Record:
        values = {self.slots[name].attribute: value for name, value in self.values.items()}
        for name in self.broken:
            if slot := self.slots.get(name):
                values.setdefault(slot.attribute, _placeholder(slot))
        origin = Origin(
            self.span,
            self.places,
            self.sources or _NO_ENTRIES,
            self.provenance,
            self.items or _NO_ENTRIES,
            frozenset(self.broken) or _NO_WORDS,
            frozenset(self.unread) or _NO_WORDS,
        )
        return self.record(origin=origin, **values, **identity)


@per_class
def _required(record: type[Record]) -> list[Slot]:
    return [slot for slot in schema.slots(record).values() if slot.required]


def spoil(record: _Record, reason: str) -> _Record:
    """The same record, marked as not fit to calculate."""
    return evolve(record, origin=evolve(record.origin, broken=record.origin.broken | {reason}))


def _placeholder(slot: Slot) -> object:
    """NaN fails every comparison, so no later check finds fault with it."""
    match slot.shape:
        case schema.Measure() | schema.CountOrShare() | schema.Place():
            return math.nan
        case schema.Several() | schema.Table() | schema.Rows(single=False):
            return ()
        case schema.Words():
            return ""
    return None
