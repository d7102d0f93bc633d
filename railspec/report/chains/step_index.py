"""Every step and every input behind a result, and which of them a number is.

A number passes from an input or a step into the next step as one and the same object. So it is
traced by identity, and two values that are equal by chance are never confused.
"""

from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Mapping
from typing import cast

import attrs
from attrs import field

from railspec.core.classes import define, frozen, per_class
from railspec.core.expressions import Symbol
from railspec.core.formulas import Formula, Step
from railspec.core.records import UNIT, published
from railspec.engine.calculator import Result
from railspec.model import schema
from railspec.model.schema import Declared, Record

_PLAIN = {float, int, bool, str, type(None)}
"""They hold no step and no record, and are most of what there is."""


@frozen(slots=True)
class Entry:
    """A field of an input, or of a result."""

    holder: object
    name: str
    owner: Declared

    @property
    def title(self) -> str:
        """Only a field of the block itself can be asked for by this name."""
        is_own = self.owner in (self.holder, getattr(self.holder, "model", None))
        return f"{self.owner.name}{'.' if is_own else ' … '}{self.name}"

    @property
    def value(self) -> object:
        return getattr(self.holder, self._field.name)

    @property
    def unit(self) -> str:
        return str(self._field.metadata.get(UNIT, ""))

    @property
    def _field(self) -> "attrs.Attribute[object]":
        kind: type = type(self.holder)
        return published(kind)[self.name]


def figures_of(result: object, block: Declared) -> list[Entry]:
    """Its own fields that are single numbers."""
    kind: type = type(result)
    entries = (Entry(result, name, block) for name in published(kind))
    return [entry for entry in entries if isinstance(entry.value, int | float)]


def _holds_any(row: object, wanted: Container[int]) -> bool:
    """One of these numbers, or a step."""
    if isinstance(row, Step | Declared):
        return isinstance(row, Step)
    parts = row if isinstance(row, tuple) else _values_of(type(row))(row)
    return any(
        id(it) in wanted if type(it) is float else it is not None and _holds_any(it, wanted)
        for it in parts
    )


@per_class
def _published(kind: type) -> list[tuple[str, str, bool]]:
    """Each field's public name, its attribute, and whether it has a unit."""
    return [(name, it.name, UNIT in it.metadata) for name, it in published(kind).items()]


@per_class
def _values_of(kind: type) -> Callable[[object], Iterable[object]]:
    if not attrs.has(kind) or issubclass(kind, Formula | schema.Origin | schema.Link):
        return lambda _part: ()
    names = [it.name for it in attrs.fields(kind) if it.name != "origin"]
    return lambda part: [getattr(part, name) for name in names]


@define
class StepIndex:
    _steps: dict[int, Step] = field(factory=dict)
    _repeats: dict[tuple[Symbol, float], Step] = field(factory=dict)
    _inputs: dict[int, list[Entry]] = field(factory=lambda: defaultdict(list))
    _results: dict[int, Entry] = field(factory=dict)
    _owners: dict[int, Declared] = field(factory=dict)
    """For each record and step, the block that it is part of."""
    _calculated: dict[Declared, Result] = field(factory=dict)
    _most_rows: int | None = None
    _later_rows: dict[int, tuple[tuple[object, ...], Declared]] = field(factory=dict)

    @classmethod
    def of(cls, results: Iterable[Result], most_rows: int | None = None) -> "StepIndex":
        """Earlier results go first: a later one may hold their numbers too.

        Past `most_rows` of a table, only the numbers that go into a formula or a result are kept.
        """
        index = cls(most_rows=most_rows)
        for result in results:
            index._calculated[result.model] = result
            index._enter(result, result.model)
        arguments = (it for step in index._steps.values() for it in step.values.values())
        wanted = {id(it) for own in arguments for it in (own if isinstance(own, tuple) else [own])}
        wanted.update(index._results)
        for rows, owner in list(index._later_rows.values()):
            for row in rows[most_rows:]:
                if _holds_any(row, wanted):
                    index._enter(row, owner)
        return index

    def owner(self, part: object) -> Declared:
        return self._owners[id(part)]

    def entries(self, holder: object, path: str, block: Declared) -> list[Entry]:
        """Those that a path names. A result hides an input; a list stands for all its rows."""
        name, _dot, rest = path.partition(".")
        if name == "running_line":  # a run's line, whether its own or its train's
            return self.entries(getattr(holder, name, None), rest, block)
        if isinstance(holder, tuple | dict):
            rows = holder.values() if isinstance(holder, dict) else holder
            return [entry for row in rows for entry in self.entries(row, path, block)]
        holders = [holder]
        if isinstance(holder, Declared):
            block, holders = holder, [self._calculated.get(holder), holder]
        for it in holders:
            if attrs.has(kind := type(it)) and name in published(cast(type, kind)):
                entry = Entry(it, name, block)
                if entry.value is not None:
                    return self.entries(entry.value, rest, block) if rest else [entry]
        return []

    def step(self, value: object, symbol: Symbol | None = None) -> Step | None:
        """A step that was taken twice, once by `silently`, is known by its symbol and its value."""
        again = self._repeats.get((symbol, value)) if symbol and isinstance(value, float) else None
        return self._steps.get(id(value), again)

    def step_for(self, entry: Entry) -> Step | None:
        """A result may be a formula's value worked out again: its block has one such formula."""
        if id(entry.value) in self._steps or not entry.value or not isinstance(entry.value, float):
            return self._steps.get(id(entry.value))
        wanted = entry.value
        alike = [
            step
            for (symbol, value), step in self._repeats.items()
            if value == wanted
            and (symbol.unit.partition("/10⁴")[0], self.owner(step)) == (entry.unit, entry.owner)
        ]
        is_own = entry.holder is self._calculated.get(entry.owner)
        return alike[0] if len(alike) == 1 and is_own else None

    def source(self, value: object) -> Entry | None:
        """The input that it is, or else the result."""
        inputs = self._inputs.get(id(value), [])
        if len({entry.name for entry in inputs}) == 1:
            # `like` and `let` share one number among several blocks; all point at its one place.
            return inputs[0]
        return None if inputs else self._results.get(id(value))

    def _enter(self, part: object, owner: Declared) -> None:
        if isinstance(part, tuple) and self._most_rows and len(part) > self._most_rows:
            self._later_rows.setdefault(id(part), (part, owner))
            part = part[: self._most_rows]
        if isinstance(part, Step):
            self._steps[id(part.value)] = part
            self._owners.setdefault(id(part), owner)
            self._repeats.setdefault((part.formula.result, part.value), part)
        elif isinstance(part, tuple | list | Mapping):
            for item in part.values() if isinstance(part, Mapping) else part:
                if type(item) not in _PLAIN:
                    self._enter(item, owner)
        elif attrs.has(kind := type(part)) and id(part) not in self._owners:
            if not issubclass(kind, Formula | schema.Origin | schema.Link):
                self._enter_record(part, owner)

    def _enter_record(self, record: object, owner: Declared) -> None:
        block = record if isinstance(record, Declared) else getattr(record, "model", None)
        owner = block if isinstance(block, Declared) else owner
        self._owners[id(record)] = owner
        for name, attribute, is_measured in _published(type(record)):
            if isinstance(value := getattr(record, attribute), float):
                if isinstance(record, Record):
                    self._inputs[id(value)].append(Entry(record, name, owner))
                elif is_measured and id(value) not in self._results:
                    self._results[id(value)] = Entry(record, name, owner)
        for part in _values_of(type(record))(record):
            if type(part) not in _PLAIN:
                self._enter(part, owner)
