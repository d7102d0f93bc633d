"""Lowers the body of a block or a row to a record, by the schema alone."""

import sys
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar, TypeVarTuple

from attrs import asdict, field

from railspec.core.classes import define
from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, Log, Severity, error
from railspec.core.file_reading import relative_to
from railspec.core.i18n import _
from railspec.core.memo import Memo
from railspec.core.provenance import Basis, Provenance
from railspec.core.source import Span
from railspec.core.spelling import nearest
from railspec.core.units import Unit
from railspec.model import schema
from railspec.model.line import SYSTEM_CODE, Line
from railspec.model.schema import ANY_WORD, WHOLE, Record, Slot
from railspec.semantics import plausibility, profile_points, schema_errors, structure
from railspec.semantics.crossed_tables import unfolded
from railspec.semantics.errors import Mistake
from railspec.semantics.headings import Columns, read_headings
from railspec.semantics.messages import given_twice, wrong_width
from railspec.semantics.modules import standard_table
from railspec.semantics.partial_records import PartialRecord, spoil
from railspec.semantics.passages import read_passage
from railspec.semantics.places import in_own_terms
from railspec.semantics.values import ValueReader
from railspec.syntax import ast

if TYPE_CHECKING:
    from railspec.inputs.tables.clause import Clause

_Named = ast.Attribute | ast.Block | ast.FromFile
_T = TypeVar("_T")
_Ts = TypeVarTuple("_Ts")


@define
class _Table:
    provenance: Provenance
    records: tuple[Record, ...] = ()
    implied: Sequence[ast.Attribute] = ()
    faulty: bool = False
    unread: set[str] = field(factory=set)

    def put(self, draft: PartialRecord, name: str, place: Span) -> None:
        draft.put(name, self.records, place, self.provenance)
        draft.implied = [*draft.implied, *self.implied]
        draft.unread |= self.unread
        if self.faulty:
            draft.broken.add(name)


@lru_cache(maxsize=256)
def _stating(source: str, basis: Basis, confirmed: bool) -> Provenance:
    """The same object for the same words, as a `Memo` needs."""
    return Provenance(source, basis, confirmed)


@define
class BlockReader:
    values: ValueReader
    log: Log
    memo: Memo | None = None

    def _once(self, read: "Callable[[BlockReader, *_Ts], _T]", *arguments: *_Ts) -> _T:
        """A part that names no declaration and has no finding is the same in every variant."""
        if self.memo is None:
            return read(self, *arguments)
        part: _T | None = self.memo.get(read, arguments)
        if part is None:
            before = self.log.offered, self.values.evaluator.resolved
            part = read(self, *arguments)
            after = self.log.offered, self.values.evaluator.resolved
            if after == before and not self.values.has_doubted:
                self.memo.put(read, arguments, part)
        return part

    def draft(
        self, record: type[Record], span: Span, entries: Sequence[ast.Entry], outer: Provenance
    ) -> PartialRecord:
        provenance, rest = self.provenance(entries, outer)
        draft = PartialRecord(record, span, provenance)
        rows: dict[str, list[Record]] = {}
        strays: list[ast.Row | ast.Cells] = []
        if record is Line:  # a terrain is read into the line's coordinate system
            rest.sort(key=lambda it: isinstance(it, ast.FromFile) and it.table.text == "terrain")
        for entry in rest:
            if isinstance(entry, _Named):
                self._named(draft, entry)
            elif isinstance(entry, ast.Unread):
                _excuse(draft, entry)
            elif isinstance(entry, ast.Row) and (slot := _slot_for_sentence(draft, entry.kind)):
                self._inline_row(draft, slot, entry, rows.setdefault(slot.name, []))
            else:
                strays.append(entry)
        for name, records in rows.items():
            shape = draft.slots[name].shape
            single = isinstance(shape, schema.Rows) and shape.single
            draft.put(name, records[0] if single else tuple(records), records[0].origin.span)
        for implied in draft.implied:
            profile_points.take_start(draft, implied, self.log)
        if strays:
            self.log.add(schema_errors.misplaced(strays[0], record))
            draft.broken |= {
                WHOLE,
                *_lists(draft),
                *(getattr(row, "kind", WHOLE) for row in strays),
            }
        return draft

    def finish(self, draft: PartialRecord, **identity: object) -> Record:
        """The record, after the checks of its structure."""
        if missing := draft.missing():
            # Entries under names that are not known are probably the very ones that are missing.
            if len(missing) > draft.unknown:
                self.log.add(schema_errors.missing(draft, missing, str(identity.get("name", ""))))
            draft.broken.update(slot.name for slot in missing)
        record = draft.finish(**identity)
        findings = list[Diagnostic]()
        if isinstance(record, Line):
            record, findings = in_own_terms(record)
        if not any(finding.severity is Severity.ERROR for finding in findings):
            findings += structure.check(record)
        if findings:
            self.log.extend(findings)
            if any(finding.severity is Severity.ERROR for finding in findings):
                return spoil(record, WHOLE)
        if not record.origin.broken and (doubts := list(plausibility.check(record))):
            self.log.extend_at_new_places(doubts)
        return record

    def provenance(
        self, entries: Iterable[ast.Entry], outer: Provenance
    ) -> tuple[Provenance, list[ast.Entry]]:
        """What `source` and `basis` say among these entries, and the other entries."""
        stated: dict[str, Any] = {}
        rest = []
        for entry in entries:
            if not (isinstance(entry, ast.Attribute) and entry.name.text in schema.PROVENANCE):
                rest.append(entry)
                continue
            name = entry.name.text
            try:
                if name in stated:
                    raise Mistake(given_twice(name, entry.name.span, None))
                stated[name] = self.values.read(entry.value, schema.PROVENANCE[name], name)
            except Mistake as mistake:
                mistake.report(self.log)
        return _stating(**asdict(outer) | stated) if stated else outer, rest

    def annotation(self, body: ast.Body | None, outer: Provenance) -> Provenance:
        """The `{ source = …; basis = … }` that may follow a value."""
        provenance, rest = self.provenance(body.entries if body else (), outer)
        for entry in rest[:1]:
            if not isinstance(entry, ast.Unread):
                message = _("only `source`, `basis` and `confirmed` can follow a value in braces")
                self.log.add(error(Code.MISPLACED, entry.span, message, _("move this elsewhere")))
        return provenance

    def _named(self, draft: PartialRecord, entry: _Named) -> None:
        if isinstance(entry, ast.Attribute):
            name = entry.name
        else:
            name = entry.kind if isinstance(entry, ast.Block) else entry.table
        slot = draft.slots.get(name.text)
        if slot is None:
            self.log.add(schema_errors.unknown_attribute(name, draft.record))
            meant = nearest(name.text, draft.slots)
            draft.broken.add(meant or WHOLE)
            draft.unknown += meant is None
            if not isinstance(entry, ast.Attribute):
                draft.broken |= _lists(draft)
            return
        try:
            if slot.name in draft.places:
                raise Mistake(given_twice(slot.name, name.span, draft.places[slot.name]))
            self._fill(draft, slot, entry, name.span)
        except Mistake as mistake:
            mistake.report(self.log)
            draft.broken.add(slot.name)
            draft.places.setdefault(slot.name, name.span)

    def _fill(self, draft: PartialRecord, slot: Slot, entry: _Named, name: Span) -> None:
        shape = slot.shape
        if isinstance(entry, ast.Attribute) and isinstance(shape, schema.Value):
            node = entry.value
            source = self.annotation(entry.body, draft.provenance) if entry.body else None
            draft.put(
                slot.name, self._read(node, slot, source or draft.provenance), node.span, source
            )
            if isinstance(node, ast.List):
                draft.items[slot.name] = [item.span for item in node.items]
            return
        match entry, shape:
            case ast.FromFile() as named, schema.Table() if name.file.standard:
                source = self.annotation(named.body, draft.provenance)
                table = self._table(slot.name, shape, standard_table(named.path), name, source)
                table.put(draft, slot.name, name)
            case ast.FromFile(), schema.Table():
                table = self._once(BlockReader._file, shape, entry, draft.provenance)
                table.put(draft, slot.name, name)
            case ast.FromFile(), schema.Surface():
                system = sys.intern(str(draft.values.get("coordinate_system", "")))
                terrain, source = self._once(BlockReader._terrain, entry, system, draft.provenance)
                draft.put(slot.name, terrain, entry.span, source)
            case ast.FromFile() | ast.Attribute(), schema.Prose():
                draft.put(slot.name, read_passage(entry, slot, self.log), name)
            case (
                (
                    ast.Block(name=None, body=body)
                    | ast.Attribute(value=ast.Name(text="table"), body=ast.Body() as body)
                ),
                schema.Table(),
            ):
                parts = slot.name, shape, body, name, draft.provenance
                self._once(BlockReader._table, *parts).put(draft, slot.name, name)
            case ast.Block(name=None, body=body), schema.Nested(record):
                nested = self.finish(self.draft(record, name, body.entries, draft.provenance))
                draft.put(slot.name, nested, name)
            case _:
                raise Mistake(schema_errors.wrong_form(slot, name))

    def _read(
        self, node: ast.Expression, slot: Slot, source: Provenance, column: Unit | None = None
    ) -> object:
        assert isinstance(slot.shape, schema.Value)
        self.values.confirmed = source.confirmed
        return self.values.read(node, slot.shape, slot.name, column)

    def _inline_row(
        self, draft: PartialRecord, slot: Slot, row: ast.Row, records: list[Record]
    ) -> None:
        shape = slot.shape
        assert isinstance(shape, schema.Rows)
        if shape.single and records:
            self.log.add(given_twice(slot.name, row.span, records[0].origin.span))
            draft.broken.add(slot.name)
        records.append(self.row(shape.record, row, draft.provenance))

    def row(self, record: type[Record], row: ast.Row, outer: Provenance) -> Record:
        return self._once(BlockReader._row, record, row, outer)

    def _row(self, record: type[Record], row: ast.Row, outer: Provenance) -> Record:
        return self.finish(self.draft(record, row.span, row.entries, outer))

    def _table(
        self, name: str, shape: schema.Table, body: ast.Body, place: Span, outer: Provenance
    ) -> _Table:
        provenance, entries = self.provenance(body.entries, outer)
        table, entries = _Table(provenance), unfolded(entries, shape)
        records: list[Record] = []
        columns: Columns | None = None
        headed = False
        complained: set[type] = set()
        grid = [entry for entry in entries if isinstance(entry, ast.Cells)]
        record = profile_points.record_of(shape, next(iter(grid), None))
        for entry in entries:
            if (
                isinstance(entry, ast.Row)
                and record is shape.record
                and (own := shape.record_for(entry.kind))
            ):
                records.append(self.row(own, entry, provenance))
            elif isinstance(entry, ast.Cells) and not headed:
                headed = True
                columns = self._once(BlockReader._headings, entry, [*grid, None][1], record)
            elif isinstance(entry, ast.Cells):
                if columns:
                    records.append(
                        self._once(BlockReader._cells, record, entry, columns, provenance)
                    )
            else:
                table.faulty = True
                if isinstance(entry, ast.Unread):
                    table.unread.update(entry.words)
                    headed |= "|" in entry.words
                elif type(entry) not in complained:
                    complained.add(type(entry))
                    self.log.add(schema_errors.not_a_row(entry, name, shape))
        table.faulty |= headed and not columns
        if not records and not table.faulty:
            raise Mistake(schema_errors.empty_table(name, shape, place))
        if record is not shape.record:
            if table.faulty:
                raise Mistake
            made = profile_points.elements(records, self.log)
            records = [
                self.row(shape.record, it, provenance) for it in made if isinstance(it, ast.Row)
            ]
            table.implied = [it for it in made if isinstance(it, ast.Attribute)]
        table.records = tuple(records)
        return table

    def _headings(
        self, row: ast.Cells, following: ast.Cells | None, record: type[Record]
    ) -> Columns | None:
        return read_headings(row, following, record, self.log)

    def _file(self, shape: schema.Table, entry: ast.FromFile, outer: Provenance) -> _Table:
        from railspec.inputs.tables.reading import read_table  # most files name no table

        path, clause, provenance = self._from_clause(entry, outer)
        table = read_table(path, [shape.record], self.log, clause, entry.span, shape.crossed)
        if table is None:
            raise Mistake
        records = tuple(self._row(shape.record, row, provenance) for row in table.rows)
        unread = {ANY_WORD} if table.faulty else set()
        return _Table(provenance, records, table.implied, table.faulty, unread)

    def _terrain(
        self, entry: ast.FromFile, system: str, outer: Provenance
    ) -> tuple[object, Provenance]:
        from railspec.inputs.terrain.reading import read_terrain  # few files name one

        path, clause, source = self._from_clause(entry, outer)
        plane = system if SYSTEM_CODE.fullmatch(system) else None
        if (terrain := read_terrain(path, clause, entry.span, self.log, plane)) is None:
            raise Mistake
        return terrain, source

    def _from_clause(
        self, entry: ast.FromFile, outer: Provenance
    ) -> "tuple[Path, Clause, Provenance]":
        from railspec.inputs.tables.clause_entries import clause_of

        provenance, _rest = self.provenance(entry.body.entries if entry.body else (), outer)
        if (clause := clause_of(entry, self.log)) is None:
            raise Mistake
        return relative_to(entry.span.file, entry.path), clause, provenance

    def _cells(
        self, record: type[Record], row: ast.Cells, columns: Columns, provenance: Provenance
    ) -> Record:
        draft = PartialRecord(record, row.span, provenance)
        if len(row.cells) != len(columns.slots):
            self.log.add(wrong_width(row.span, len(row.cells), len(columns.slots), columns.span))
            draft.broken.update(draft.slots)
            return draft.finish()
        for cell, slot, unit in zip(row.cells, columns.slots, columns.units, strict=True):
            if not isinstance(cell, ast.Blank):
                self._cell(draft, slot, cell, unit)
        return self.finish(draft)

    def _cell(
        self,
        draft: PartialRecord,
        slot: Slot,
        cell: ast.Expression | ast.Heading,
        unit: Unit | None,
    ) -> None:
        try:
            if isinstance(cell, ast.Heading):
                message = _("only the first row of a table holds headings")
                raise Mistake(error(Code.MALFORMED_TABLE, cell.span, message, _("write a value")))
            draft.put(slot.name, self._read(cell, slot, draft.provenance, unit), cell.span)
        except Mistake as mistake:
            mistake.report(self.log)
            draft.broken.add(slot.name)


def _slot_for_sentence(draft: PartialRecord, sentence: str) -> Slot | None:
    for slot in draft.slots.values():
        if isinstance(slot.shape, schema.Rows) and slot.shape.sentence == sentence:
            return slot
    return None


def _lists(draft: PartialRecord) -> set[str]:
    slots = draft.slots.values()
    return {slot.name for slot in slots if isinstance(slot.shape, schema.Rows | schema.Table)}


def _excuse(draft: PartialRecord, entry: ast.Unread) -> None:
    """Whatever an unread entry may have given is not to be called missing."""
    draft.unread.update(entry.words)
    named = {word for word in entry.words if word in draft.slots}
    if "=" in entry.words or ":" in entry.words:
        named.add(nearest(entry.words[0], draft.slots) or WHOLE)
    else:
        named |= _lists(draft)
    draft.broken |= {WHOLE, *named}
