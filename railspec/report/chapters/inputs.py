"""Tables of inputs, made from the model's schema: those that the note uses, and all of them."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from enum import StrEnum
from typing import NamedTuple

from attrs import evolve

from railspec.compiler import Compilation
from railspec.core.codes import Code
from railspec.core.diagnostics import Severity
from railspec.core.formulas import Formula
from railspec.core.i18n import N_, _, clock, listed, worded
from railspec.core.provenance import Basis, Provenance
from railspec.core.source import Span
from railspec.core.units import Weight
from railspec.engine.operations.results import SectionResult
from railspec.model import schema
from railspec.model.line import Line
from railspec.model.method import Method
from railspec.model.norms import Norms
from railspec.model.plan import element_rows_of
from railspec.model.prices import Prices
from railspec.model.report import INPUTS
from railspec.model.route import Route
from railspec.model.schema import Declared, Record, Slot
from railspec.model.section import Section
from railspec.model.terrain import Terrain
from railspec.model.titles import title_of
from railspec.model.train import Train
from railspec.report.chapters import findings
from railspec.report.document import (
    Block,
    Calculation,
    Cell,
    Chapter,
    Citation,
    Column,
    Paragraph,
    Table,
    walk,
    yes_or_no,
)
from railspec.report.numbering import appendix_letter
from railspec.report.phrases import (
    customary_digits,
    kind_and_name,
    library_word,
    place,
    sentence,
    shown,
    slot_label,
)

_SIDE_BY_SIDE = 3
_CAPTIONS = {
    "line": N_("Data of the line"),
    "locomotive": N_("Data of the locomotive"),
    "wagon": N_("Data of the wagons"),
    "train": N_("Data of the train"),
    "run": N_("Conditions of the run"),
    "route": N_("Conditions of the route"),
    "section": N_("Data of the section"),
    "suburban": N_("Data of the suburban line"),
    "comparison": N_("Terms of the comparison"),
    "method": N_("Coefficients and standard times"),
    "prices": N_("Rates and factors of the costs"),
}
_INTERVALS = ("headway", "following_interval", "crossing_interval", "arrival_interval")
"""A timetable keeps to them, though no formula shows them."""
_NOT_TABULATED = ("from", "to", "stops", "dwell", "variants", "straightened", "sheets")


class _Input(NamedTuple):
    slot: Slot
    value: object
    place: Span | None
    """None for a default."""
    source: Provenance | None


def chapter(
    models: Sequence[Declared], calculated: Sequence[Chapter], compilation: Compilation
) -> Chapter:
    """Of these blocks: what the author gave, and what their chapters take from the library."""
    everything = [it for it in schema.underlying(models) if it.kind in _CAPTIONS]
    steps = [it.step for it in walk(calculated) if isinstance(it, Calculation)]
    printed = {(s.unit, v) for it in steps for s, v in it.values.items() if isinstance(v, float)}
    kinds = {it.kind for it in everything}
    # The graph of a whole day has a table of its own for them.
    sections = [it for it in compilation.results.values() if isinstance(it, SectionResult)]
    local = [it for it in sections if it.model in models and not it.model.has_day_graph]

    def used(block: Declared, it: _Input) -> bool:
        shape = it.slot.shape
        if it.place is None or isinstance(it.value, Formula | Declared | schema.Link | Terrain):
            return False
        if not isinstance(block, Method | Prices) or not it.place.file.standard:
            return it.slot.name not in _NOT_TABULATED
        if it.slot.name in _INTERVALS:
            return any(getattr(own.intervals, it.slot.name) == it.value for own in local)
        if not (isinstance(shape, schema.Measure) and isinstance(it.value, float) and it.value):
            return False
        return (shape.unit, it.value) in printed or (
            shape.unit == "%" and ("", it.value / 100) in printed
        )

    blocks: list[Block] = [
        Paragraph(
            _(
                "The calculation keeps every digit, and figures are rounded only for print. "
                "Appendix {letter} lists all inputs, with the defaults and where each comes from.",
                letter=appendix_letter(1),
            )
        )
    ]
    for kind, caption in _CAPTIONS.items():
        alike = {
            block: own
            for block in everything
            if block.kind == kind
            if (own := [it for it in _as_used(block, kinds, everything) if used(block, it)])
        }
        if kind in ("method", "prices") and alike:
            # One is usually `like` another, and then they need no column each.
            every = [it for own in reversed(alike.values()) for it in own]
            merged = {it.slot.name: it for it in every}
            if all(merged[it.slot.name].value == it.value for it in every):
                alike = {next(iter(alike)): list(merged.values())}
        for first in range(0, len(alike), _SIDE_BY_SIDE):
            blocks.append(_side_by_side(_(caption), list(alike.items())[first:][:_SIDE_BY_SIDE]))
    blocks += (table for block in everything for table in _lists(block, title_of(block)))
    judged = {
        it for verdicts in compilation.verdicts.values() for v in verdicts for it in v.findings
    }
    doubts = [
        it
        for it in compilation.diagnostics
        if it.severity is Severity.WARNING and it not in judged and it.code is not Code.REPORT_TEXT
    ]
    return Chapter(_("Inputs"), [*blocks, *findings.paragraphs(doubts, compilation)], INPUTS)


def _as_used(
    block: Declared, kinds: Collection[str], blocks: Sequence[Declared]
) -> Iterator[_Input]:
    """A train's method may have its own g, or its own length of a locomotive."""
    trains = [it for it in blocks if isinstance(it, Train) and it.locomotive is block]
    for it in _inputs(block, kinds):
        taken = {it.value}
        if trains and it.slot.name == "length":
            taken = {train.locomotive_length for train in trains}
        elif trains and isinstance(it.value, Weight):
            taken = {train.method.force(it.value) for train in trains}
        if len(taken) == 1:  # or else only each train's formulas have it
            yield it._replace(value=taken.pop())


def _side_by_side(caption: str, blocks: Sequence[tuple[Declared, Sequence[_Input]]]) -> Table:
    cells: dict[str, list[Cell]] = {}
    sources: dict[str, dict[Provenance, None]] = {}
    places: dict[str, list[Span | None]] = {}
    for n, (_block, inputs) in enumerate(blocks):
        for it in inputs:
            label = slot_label(it.slot)
            library = bool(it.place and it.place.file.standard)
            cells.setdefault(label, [None] * len(blocks))[n] = _value(it.value, it.slot, library)
            places.setdefault(label, [None] * len(blocks))[n] = it.place
            sources.setdefault(label, {}).update(dict.fromkeys(filter(None, [it.source])))
    titles = [sentence(title_of(block)) or _("Value") for block, _inputs in blocks]
    if len(blocks) == 1 and blocks[0][0].kind not in ("locomotive", "wagon"):
        titles = [_("Value")]
    # Of several sources in a row, the reader is told of the weakest.
    weakest = {
        label: max(own, key=lambda it: list(Basis).index(it.basis), default=None)
        for label, own in sources.items()
    }
    rows = ([label, *row, Citation.of(weakest[label])] for label, row in cells.items())
    columns = list(map(Column, (_("Quantity"), *titles, _("Source"))))
    table = Table(caption, columns, rows, subject=_("Inputs"), places=list(places.values()))
    return table.without_empty_columns()


def _lists(block: Declared, title: str) -> Iterator[Table]:
    """Those of its tables that no chapter shows."""
    lists: dict[str, Sequence[Record]] = {}
    match block:
        case Line():
            plan = block.as_written.plan
            lists = {
                # The chapter has a table of a plan's elements, with their starts.
                _("Points of the plan"): () if element_rows_of(plan) else plan,
                _("Fixed elevations"): block.as_written.fixed_elevations,
            }
        case Route():
            lists = {_("Stations"): block.stations, _("Fixed points"): block.points}
        case Section():
            lists = {_("Stations"): block.stations, _("Maintenance windows"): block.windows}
    for caption, records in lists.items():
        if records:
            table = _records(f"{caption} ({title})" if title else caption, records)
            yield evolve(table, subject=_("Inputs"))


def audit_tables(models: Sequence[Declared]) -> Iterator[Table]:
    """Every input, with its place and its source."""
    everything = schema.underlying(models)
    kinds = {it.kind for it in everything}
    columns = [Column(h) for h in (_("Quantity"), _("Value"), _("Given at"), _("Source"))]
    for block in sorted(everything, key=lambda block: isinstance(block, Method | Prices)):
        inputs = list(_inputs(block, kinds))
        rows = [
            [
                slot_label(it.slot),
                _value(it.value, it.slot, not it.place or it.place.file.standard),
                place(it.place) if it.place else _("default"),
                None if it.source in (None, Provenance()) else str(it.source),
            ]
            for it in inputs
        ]
        if rows and not isinstance(block, Norms):
            places = [[it.place] for it in inputs]
            table = Table(kind_and_name(block), columns, rows, subject=_("Inputs"), places=places)
            yield table.without_empty_columns()


def assumptions(
    record: type[Record], assumed: Mapping[str, object], pack: Declared, table: str = ""
) -> Iterator[Table]:
    """The defaults of a method or of prices that stood in for attributes of this record."""
    slots = schema.slots(record)
    rows = [
        [
            slot_label(slots[name]),
            _value(value, slots[name], True),
            Citation.of(pack.origin.source(table or name)),
        ]
        for name, value in assumed.items()
    ]
    if rows:
        columns = list(map(Column, (_("Quantity"), _("Value"), _("Source"))))
        yield Table(_("Figures that are assumed"), columns, rows).without_empty_columns()


def _records(caption: str, records: Sequence[Record]) -> Table:
    """A row for each, and a column for each attribute that any of them has."""
    slots = [
        s for s in schema.slots(type(records[0])).values() if isinstance(s.shape, schema.Value)
    ]
    columns = [Column(slot_label(slot)) for slot in slots]
    rows = (
        [
            None if (v := getattr(record, slot.attribute)) is None else _value(v, slot)
            for slot in slots
        ]
        for record in records
    )
    places = [[record.origin.span] for record in records]
    return Table(caption, columns, rows, places=places).without_empty_columns()


def _inputs(record: Record, kinds: Collection[str]) -> Iterator[_Input]:
    """A method gives only what serves these kinds of block."""
    origin = record.origin
    for name, slot in schema.slots(type(record)).items():
        value = getattr(record, slot.attribute)
        if isinstance(record, Method) and record.serves(name) not in kinds:
            continue
        if isinstance(slot.shape, schema.Nested) and value:
            yield from _inputs(value, kinds)
        elif isinstance(slot.shape, schema.Value | schema.Surface) and value not in (None, ()):
            if name in origin.places:
                source = value.provenance if isinstance(value, Formula) else origin.source(name)
                yield _Input(slot, value, origin.place(name), source)
            elif value:
                yield _Input(slot, value, None, None)


def _value(value: object, slot: Slot, rounded: bool = False) -> str | None:
    """The author's own figure stays as it was typed, unless it was converted."""
    shape = slot.shape.item if isinstance(slot.shape, schema.Several) else slot.shape
    match value:
        case tuple():
            return listed(_value(item, slot, rounded) for item in value)
        case bool():
            return yes_or_no(value)
        case float() if shape is schema.TIME_OF_DAY:
            return clock(value)
        case int() | float():
            if slot.name == "map_scale":
                return f"1:{value}"
            unit = shape.unit if isinstance(shape, schema.Measure) else "m"
            if rounded or (abs(value) < 1e4 and value != round(value, 4)):
                return customary_digits(value, unit)
            # Coordinates are long numbers, and their centimetres count.
            return shown(value, unit, 2 if abs(value) >= 1e4 and value != int(value) else None)
        case Declared() | schema.Link() | Terrain():
            return value.name
        case StrEnum():
            return worded(value)
        case Formula():
            return value.span.text if value.span else None
        case str() if slot.name in ("region", "category"):
            return library_word(value)
    return str(value)
