"""Writes tables from spreadsheets as `.rail`."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from attrs import field

from railspec.core.classes import define
from railspec.core.codes import Code
from railspec.core.diagnostics import Log, note
from railspec.core.file_reading import whole_file
from railspec.core.i18n import _
from railspec.inputs.nodes import value_in
from railspec.inputs.tables.clause import Clause
from railspec.inputs.tables.reading import read_table
from railspec.model.alignment import GroundPoint
from railspec.model.line_rows import Element
from railspec.model.plan import Point
from railspec.model.schema import Measure, Record, slots
from railspec.model.section import Flow
from railspec.model.stock import EffortPoint
from railspec.semantics.program import lower_rows
from railspec.tools import rail_text

_KINDS = (Element, EffortPoint, Flow, Point, GroundPoint)


def _effort(points: Sequence[EffortPoint]) -> str:
    """With each column that has a value."""
    columns = {
        name: f"{name} [{slot.shape.unit}]"
        for name, slot in slots(EffortPoint).items()
        if isinstance(slot.shape, Measure) and any(getattr(it, name) is not None for it in points)
    }
    rows = ([getattr(point, name) for name in columns] for point in points)
    return rail_text.table("tractive_effort", list(columns.values()), rows)


@define
class Tables:
    """A plan or a ground goes into the line of the profile that comes with it."""

    names: rail_text.Names
    log: Log
    _starts: dict[Path, list[str]] = field(factory=dict)
    _found: list[tuple[Path, type[Record], list[Any]]] = field(factory=list)

    def read(self, path: Path, clause: Clause) -> None:
        if table := read_table(path, _KINDS, self.log, clause):
            self._starts[path] = [
                f"{it.name.text} = {rail_text.quantity(value_in(it, 'm') or 0, 'm')}"
                for it in table.implied
            ]
            self._found.append((path, table.record, lower_rows(table.record, table.rows, self.log)))

    def declarations(self) -> Iterator[str]:
        lines: list[tuple[Path, dict[type[Record], list[Any]]]] = []
        for path, kind, records in self._found:
            if kind is EffortPoint:
                yield self._unfinished("locomotive", path, [_effort(records)])
            elif kind is Flow:
                yield self._unfinished("section", path, [rail_text.flows(records)])
            elif not lines or kind in lines[-1][1]:
                lines.append((path, {kind: records}))
            else:
                lines[-1][1][kind] = records
        for path, parts in lines:
            entries = []
            if Element in parts:
                (own,) = (it for it, _kind, records in self._found if records is parts[Element])
                entries += [*self._starts[own], rail_text.elements(parts[Element])]
            entries += [rail_text.plan(parts[Point])] if Point in parts else []
            if GroundPoint in parts:
                levels = ((point.chainage, point.elevation) for point in parts[GroundPoint])
                entries.append(rail_text.ground(levels))
            if GroundPoint in parts or Element not in parts:
                yield self._unfinished("line", path, entries)
            else:
                yield rail_text.block(f"line {self.names.fresh(path.stem, 'line')}", entries)

    def _unfinished(self, kind: str, path: Path, entries: list[str]) -> str:
        name = self.names.fresh(path.stem, kind)
        message = _("`{name}` needs attributes that a table does not hold", name=name)
        self.log.add(
            note(Code.MISSING, whole_file(path), message, _("`railspec check` names them"))
        )
        return rail_text.block(f"{kind} {name}", entries)
