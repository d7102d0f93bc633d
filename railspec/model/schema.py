"""How a model class says what may be written for each of its fields.

The model's fields are the language's schema. Lowering, the report's tables of inputs and the
reference page all read them from here.
"""

import math
from collections import deque
from collections.abc import Callable, Container, Iterable, Mapping
from enum import StrEnum
from typing import Any, ClassVar, NamedTuple

from attrs import NOTHING, evolve, field

from railspec.core.classes import frozen, per_class
from railspec.core.expressions import Symbol
from railspec.core.provenance import Basis, Provenance
from railspec.core.records import UNIT, internal, published
from railspec.core.source import Span

# ---- What a value may be


@frozen
class Measure:
    """A number in a fixed unit. The bounds are far outside real use: beyond them is an error."""

    unit: str
    least: float
    most: float
    whole: bool = False
    usual: tuple[float, float] = (0, math.inf)
    """A size outside these gets a warning, unless it is zero. They are no norm."""

    def usually(self, least: float, most: float) -> "Measure":
        return evolve(self, usual=(least, most))

    def is_usual(self, value: float) -> bool:
        least, most = self.usual
        return self.least <= value <= self.most and (least <= abs(value) <= most or not value)


@frozen
class Flag:
    pass


@frozen
class Words:
    """A name, bare or quoted, that refers to no declaration."""

    station: bool = False
    dotted: bool = False
    """It may have a dot, as `valley.profile`."""


@frozen
class Choice:
    options: type[StrEnum]


@frozen
class Reference:
    kind: str
    deferred: bool = False
    """The value is a `Link`, so the two blocks may name each other."""


@frozen
class Standard:
    """The default of a reference: a declaration in the standard library."""

    module: str
    name: str
    wanted_by: tuple[str, ...] = ()
    """Where there are any, the module is read only if one of these attributes is given."""


OPERATION = Standard("std.methods", "operation")


@frozen
class FormulaFor:
    """A formula that gives `result` from any of `parameters`."""

    result: Symbol
    parameters: tuple[Symbol, ...]
    usual: tuple[float, float]
    """Of its value for the arguments in `symbols.TYPICAL`."""
    per_weight_of: Symbol | None = None
    """The mass by whose weight it is divided, if it gives a force."""


@frozen
class Place:
    """A station's name, or a chainage."""


@frozen
class CountOrShare:
    """A whole number, or a percentage."""


@frozen
class Several:
    """A list; a single value is a list of one."""

    item: "Value"


Value = Measure | Flag | Words | Choice | Reference | FormulaFor | Place | CountOrShare | Several

# ---- What a block may hold besides values


@frozen
class Rows:
    """Sentences that stand directly in the block, such as `wagons …` in a train."""

    record: "type[Record]"
    sentence: str
    single: bool = False


@frozen
class Table:
    """A nested block of sentences, or of cells under headings."""

    record: "type[Record]"
    sentence: str | None = None
    crossed: "Crossed | None" = None
    points: "type[Record] | None" = None
    """Its rows may be these instead: the points between which its records lie."""
    further: tuple[Rows, ...] = ()
    """Other sentences that may stand among its own."""

    def record_for(self, sentence: str) -> "type[Record] | None":
        if sentence == self.sentence:
            return self.record
        return next((it.record for it in self.further if it.sentence == sentence), None)


class Crossed(NamedTuple):
    """A table with a column for each station: a record for each cell, with these attributes."""

    row: str
    """Takes the column `station`."""
    column: str
    cell: str


@frozen
class Nested:
    record: "type[Record]"


@frozen
class Surface:
    """A terrain, which is always read from a file."""


@frozen
class Prose:
    """The author's Markdown: in quotes, as a list of paragraphs, or in a file.

    Its value is the spans that hold the text, so that a mistake in it has a place.
    """


Shape = Value | Rows | Table | Nested | Surface | Prose

# ---- Records

WHOLE = ""
ANY_WORD = ""
"""Among the unread words, where it is not known what they were."""


@frozen(slots=True)
class Origin:
    """Where a record and each of its values were written, and on whose authority."""

    span: Span
    places: Mapping[str, Span]
    sources: Mapping[str, Provenance]
    provenance: Provenance
    items: Mapping[str, list[Span]]
    """For a value that is a list, where each item stands."""
    broken: frozenset[str] = frozenset()
    """Fields with a mistake that is already reported; `WHOLE` for one that no field has alone."""
    unread: frozenset[str] = frozenset()
    """Words in the entries that could not be parsed: any of them may have been declared there."""

    def place(self, name: str) -> Span:
        return self.places.get(name, self.span)

    def own_place(self, *names: str) -> Span:
        """The first of these values that its author wrote, rather than took from `std`."""
        places = (self.places[name] for name in names if name in self.places)
        return next((place for place in places if not place.file.standard), self.span)

    def item(self, name: str, position: int) -> Span:
        return self.items[name][position] if name in self.items else self.place(name)

    def source(self, name: str) -> Provenance:
        return self.sources.get(name, self.provenance)

    def sound(self, *names: str) -> bool:
        return self.broken.isdisjoint(names)


@frozen(kw_only=True, eq=False, slots=True)
class Record:
    origin: Origin = internal()

    @property
    def as_written(self) -> "Record":
        """Before lowering has put any of its values into other terms."""
        return self


@frozen(kw_only=True, eq=False)
class Declared(Record):
    """A block with a name of its own, outside all others."""

    kind: ClassVar[str]
    name: str = internal()
    title: str | None = internal(default=None)


@frozen(eq=False)
class Link:
    name: str
    _find: Callable[[], Declared | None]

    @property
    def target(self) -> Declared | None:
        """None where it is faulty. Not to be asked for until the whole file is lowered."""
        return self._find()


@frozen
class Slot:
    name: str
    """As it is written in a file."""
    attribute: str
    shape: Shape
    meaning: str
    """A label, and after a semicolon any remark that only the reference needs."""
    default: object
    unless: tuple[str, ...] = ()
    """With any, it is required unless one of these is given."""

    @property
    def required(self) -> bool:
        return self.default is NOTHING or bool(self.unless)

    def is_missing(self, given: Container[str]) -> bool:
        return self.required and not any(name in given for name in (self.name, *self.unless))


def slot(
    shape: Shape,
    meaning: str,
    default: object = NOTHING,
    unless: tuple[str, ...] = (),
    **options: Any,
) -> Any:
    metadata: dict[str, object] = {"shape": shape, "meaning": meaning, "unless": unless}
    item = shape.item if isinstance(shape, Several) else shape
    if isinstance(item, Measure):
        metadata[UNIT] = item.unit
    return field(default=default, metadata=metadata, **options)


@per_class
def slots(record: type[Record]) -> dict[str, Slot]:
    return {
        name: Slot(
            name,
            it.name,
            it.metadata["shape"],
            it.metadata["meaning"],
            it.default,
            it.metadata["unless"],
        )
        for name, it in published(record).items()
    }


def is_written_in(row: Record, place: Span) -> bool:
    """A sweep's value stands in a text of its own, and still belongs to its row."""
    file = place.file
    if file.folder or file.sheet is not None or file.is_same_file(row.origin.span.file):
        return row.origin.span.holds(place)
    values = (getattr(row, slots(type(row))[name].attribute) for name in row.origin.places)
    parts = (it for value in values for it in (value if isinstance(value, tuple) else (value,)))
    return any(it.holds(place) for it in row.origin.places.values()) or any(
        is_written_in(it, place) for it in parts if isinstance(it, Record)
    )


def underlying(blocks: Iterable[Declared]) -> list[Declared]:
    """These and all that they rest on, each after its parts. What is only linked comes last."""
    waiting, found = deque(blocks), dict[Declared, None]()

    def visit(record: Record) -> None:
        if record in found:
            return
        for name in _holders(type(record)):
            value = getattr(record, name)
            for part in value if isinstance(value, tuple) else (value,):
                if isinstance(part, Record):
                    visit(part)
                elif isinstance(part, Link) and (target := part.target):
                    waiting.append(target)
        if isinstance(record, Declared):
            found[record] = None

    while waiting:
        visit(waiting.popleft())
    return list(found)


@per_class
def _holders(record: type[Record]) -> list[str]:
    """The attributes that name a declaration, or whose parts may."""
    return [
        it.attribute
        for it in slots(record).values()
        if isinstance(it.shape, Reference)
        or (isinstance(it.shape, Rows | Nested) and _holders(it.shape.record))
    ]


def whole(least: int, most: int) -> Measure:
    return Measure("", least, most, whole=True)


STATION = Words(station=True)
LENGTH = Measure("m", 0.001, 2e7)
ELEMENT_LENGTH = LENGTH.usually(20, 100_000)
CHAINAGE = Measure("m", -2e7, 2e7)
TRACK_LENGTH = Measure("m", 10, 1e4).usually(150, 4000)
RADIUS = Measure("m", 10, 1e6).usually(60, 50_000)
BEARING = Measure("°", 0, 360)
GAUGE = Measure("mm", 500, 2000).usually(600, 1700)
GRADE = Measure("‰", -200, 200).usually(0, 50)
STEEPNESS = Measure("‰", 0, 200).usually(0.1, 50)
SPEED = Measure("km/h", 0.1, 600).usually(5, 400)
SPEED_OR_REST = Measure("km/h", 0, 600).usually(0, 400)
DURATION = Measure("min", 0, 1440)
SHORT_TIME = DURATION.usually(0.2, 30)
"""Such as an interval at a station, or what a start costs."""
TIME_OF_DAY = Measure("min", 0, 1799)
"""Timetables write the small hours of the next day as 24:30, and so on up to 29:59."""
PERCENTAGE = Measure("%", 0, 100)
FORCE = Measure("kN", 0.1, 1e4).usually(30, 2500)
SHOE_FORCE = Measure("kN", 0, 500).usually(10, 200)
ELEVATION = Measure("m", -1000, 9000).usually(0, 5500)
COST = Measure("kUAH", 0, 1e12).usually(5, 1e8)
COST_PER_KM = Measure("kUAH/km", 0, 1e9).usually(50, 5e5)
RETURN_RATIO = Measure("", 0, 10).usually(0.01, 3)
TRAFFIC = Measure("Mt/year", 0, 1000).usually(0.05, 200)

PROVENANCE: dict[str, Value] = {"source": Words(), "basis": Choice(Basis), "confirmed": Flag()}
"""What any block, table or value may say of itself."""
