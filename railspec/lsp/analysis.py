"""One text, compiled, with what stands at each place in it."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from attrs import evolve, field

from railspec.compiler import Compilation, compile_program, nothing
from railspec.core import progress
from railspec.core.classes import define
from railspec.core.diagnostics import Abandoned, Diagnostic, Log
from railspec.core.source import SourceFile, Span
from railspec.core.spelling import canonical
from railspec.model import schema
from railspec.model.kinds import KINDS
from railspec.model.schema import Record, Slot
from railspec.semantics.errors import Mistake
from railspec.semantics.history import History
from railspec.semantics.modules import Definition, Module
from railspec.semantics.program import Program, analyse
from railspec.syntax import ast

PlaceKey = tuple[str, int]
"""A place that is the same in every reading of its file."""


class Edit(NamedTuple):
    span: Span
    text: str


class Filled(NamedTuple):
    """An entry of a block, and the slot of the schema that it fills."""

    entry: ast.Entry
    slot: Slot


class Mention(NamedTuple):
    """Of a station."""

    name: str
    span: Span
    declares: bool


def covers(span: Span, offset: int) -> bool:
    return span.start <= offset <= span.end


def place_key(span: Span) -> PlaceKey:
    return real_name(span.file), span.start


def real_name(source: SourceFile) -> str:
    return source.name if source.standard else os.path.realpath(source.name)


def slot_named(record: type[Record], word: str) -> Slot | None:
    """By its name, or by the word that starts its sentence."""
    slots = schema.slots(record)
    rows = (
        s for s in slots.values() if isinstance(s.shape, schema.Rows) and s.shape.sentence == word
    )
    return next(rows, slots.get(word))


def _filled(record: type[Record], entries: Sequence[ast.Entry]) -> Iterator[Filled]:
    for entry in entries:
        match entry:
            case ast.Attribute(name=name) | ast.Block(kind=name) | ast.FromFile(table=name):
                slot = schema.slots(record).get(name.text)
            case ast.Row(kind=kind):
                slot = slot_named(record, kind)
            case _:
                slot = None
        if slot is None:
            continue
        yield Filled(entry, slot)
        body = entry if isinstance(entry, ast.Row) else getattr(entry, "body", None)
        if body and isinstance(slot.shape, schema.Table):
            for row in body.entries:
                own = slot.shape.record_for(getattr(row, "kind", "")) or slot.shape.record
                yield from _filled(own, getattr(row, "entries", ()))
        elif body and isinstance(slot.shape, schema.Rows | schema.Nested):
            yield from _filled(slot.shape.record, body.entries)


def filled(module: Module) -> Iterator[Filled]:
    for node in module.tree.declarations:
        if isinstance(node, ast.Block) and node.kind.text in KINDS:
            yield from _filled(KINDS[node.kind.text], node.body.entries)


def names_stations(shape: schema.Shape) -> bool:
    item = shape.item if isinstance(shape, schema.Several) else shape
    return item in (schema.STATION, schema.Place())


def stations(module: Module) -> Iterator[Mention]:
    for entry, slot in filled(module):
        if isinstance(entry, ast.Attribute) and names_stations(slot.shape):
            for node in getattr(entry.value, "items", (entry.value,)):
                if (name := _station_name(node)) and node.span not in module.references:
                    yield Mention(name, node.span, slot.name == "name")
    for node in ast.walk(*(it for it in module.tree.declarations if isinstance(it, ast.Require))):
        match node:
            case ast.Text():
                yield Mention(canonical(node.text), node.span, False)
            case ast.Member(name=key) | ast.Index(position=ast.Name() as key):
                if node.owner.span.text.endswith("stations"):
                    yield Mention(key.text, key.span, False)


def _station_name(node: ast.Expression) -> str | None:
    if isinstance(node, ast.Name | ast.Text):
        return canonical(node.text)
    return node.span.text if isinstance(node, ast.Number) and not node.unit else None


def _compiled(program: Program, log: Log) -> Compilation:
    try:
        return compile_program(program, log)
    except Abandoned:
        return nothing(log)


@define
class Analysis:
    source: SourceFile
    unsaved: Mapping[str, str]
    history: History | None = None

    postponed: bool = field(default=False, init=False)
    _log: Log = field(factory=Log, init=False)

    @cached_property
    def program(self) -> Program:
        """Without the calculation: a timetable may take seconds."""
        try:
            return analyse(self.source, self._log, self.unsaved, self.history)
        except Abandoned:
            return analyse(SourceFile(self.source.name, ""), Log())

    @cached_property
    def mistakes(self) -> tuple[Diagnostic, ...]:
        """What is known before anything is calculated."""
        moved = self.program.at_current_places
        return tuple(map(moved, self._log))

    @cached_property
    def compilation(self) -> Compilation:
        """Without the blocks that need a long search, until `search` has made it."""

        def postpone(_stage: str, _share: float) -> None:
            self.postponed = True
            raise progress.Postponed

        with progress.listening(postpone):
            return _compiled(self.program, self._log)

    def search(self, wanted: Callable[[], bool]) -> None:
        """For a thread of its own: it has its own log. It stops when it is no longer wanted."""

        def go_on(_stage: str, _share: float) -> None:
            if not wanted():
                raise progress.Postponed

        log = Log()
        log.extend(self.compilation.diagnostics)
        program = evolve(self.program, lowering=evolve(self.program.lowering, log=log))
        with progress.listening(go_on):
            whole = _compiled(program, log)
        if wanted():
            self.compilation, self.postponed = whole, False

    @property
    def whole_program(self) -> Program:
        """With the names in its requirements resolved too."""
        return self.compilation.program or self.program

    def nodes_at(self, offset: int) -> list[ast.Node]:
        """From the outermost in."""
        near = (d for d in self.program.module.tree.declarations if covers(d.span, offset))
        return [node for node in ast.walk(*near) if covers(node.span, offset)]

    def definition_at(self, offset: int) -> tuple[Span, Definition] | None:
        module = self.whole_program.module
        own = ((it.span, it) for it in module.definitions.values())
        return next(
            (it for it in (*module.references.items(), *own) if covers(it[0], offset)), None
        )

    def station_at(self, offset: int) -> Mention | None:
        mentions = stations(self.whole_program.module)
        return next((it for it in mentions if covers(it.span, offset)), None)

    def meaning(self, definition: Definition) -> object:
        """None where it is faulty."""
        try:
            return self.whole_program.lowering.meaning(definition, definition.span)
        except (Mistake, Abandoned):
            return None

    def value(self, node: ast.Expression) -> object:
        """As a `require` would see it. None where it has none."""
        try:
            return self.compilation.program and self.compilation.evaluator(Log()).value(node)
        except (Mistake, Abandoned):
            return None
