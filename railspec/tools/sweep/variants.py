"""Lowers a file with a variant's values in it, and each declaration only for values new to it."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from attrs import field

from railspec.core.classes import define
from railspec.core.diagnostics import Abandoned, Log
from railspec.core.i18n import _
from railspec.core.source import SourceFile, Span, typed
from railspec.engine.calculator import RESULT_TYPES
from railspec.model import schema
from railspec.semantics import names
from railspec.semantics.dependencies import closure, references_by_user
from railspec.semantics.errors import Mistake, each
from railspec.semantics.lowering import Lowering
from railspec.semantics.modules import Definition, Node
from railspec.semantics.program import Program
from railspec.tools.sweep.request import Plan, expression
from railspec.tools.sweep.targets import Target, target

_WORD = re.compile(r"\d*[^\W\d][\w'’]*")


class Variant(NamedTuple):
    number: int
    lowering: Lowering | None
    """None where its values cannot be put in. The faults, or the log, say why."""
    source: SourceFile
    """The values as a file of their own, for messages and reports to point into."""
    faults: Sequence[str]
    log: Log


@define
class Amender:
    plan: Plan
    program: Program
    targets: dict[int, Target]
    """By column."""
    touched_by: dict[Definition, list[int]]
    """For each declaration that may change, the columns that it depends on."""
    needed: Sequence[Definition]
    """Those of them that every variant needs. The rest are lowered if they are asked for."""
    meanings: dict[tuple[object, ...], object] = field(factory=dict)
    """By a declaration, and the values of its columns."""

    @classmethod
    def of(cls, plan: Plan, program: Program, needed: Iterable[Definition]) -> "Amender":
        paths = {n: it.heading for n, it in enumerate(plan.columns) if not it.is_label}
        targets = {n: target(expression(typed(path), Log()), program) for n, path in paths.items()}
        uses = {it: set(used.values()) for it, used in references_by_user(program.modules).items()}
        for n, found in targets.items():
            uses[found.definition].update(_named_by(plan.values(n), found))
        touched_by = {}
        for definition in uses:
            below = closure([definition], uses)
            if columns := [n for n, found in targets.items() if found.definition in below]:
                touched_by[definition] = columns
        roots = [*needed, *(it.definition for it in targets.values())]
        needed = sorted(
            closure(roots, uses) & touched_by.keys(),
            key=lambda it: (it.span.file.name, it.span.start),
        )
        return cls(plan, program, targets, touched_by, needed)

    @cached_property
    def input_files(self) -> set[Path]:
        """The file's own, the table of variants, and the tables that any variant reads."""
        varied = {
            Path(text.strip('"').replace("\\\\", "/"))
            for n, found in self.targets.items()
            if isinstance(found.shape, schema.Table | schema.Surface)
            for text in self.plan.values(n)
        }
        return {*self.program.input_files(), *filter(None, [self.plan.table]), *varied}

    def variant(self, number: int) -> Variant:
        values, log = self.plan.variant(number), Log()
        given = {n: text for n in self.targets if (text := values[n].written) is not None}
        lines = (f"{self.plan.columns[n].heading} = {text}\n" for n, text in given.items())
        source = SourceFile(_("Variant {number}", number=number + 1), "".join(lines))
        lowering, faults = None, [value.fault for value in values if value.fault]
        ends = (source.line_start(n + 2) - 1 for n in range(len(given)))
        spans = (
            Span(source, end - len(it), end) for it, end in zip(given.values(), ends, strict=True)
        )
        try:
            lowering = None if faults else self._lower(dict(zip(given, spans, strict=True)), log)
        except Mistake as mistake:
            mistake.report(log)
        except Abandoned:
            pass
        return Variant(number, lowering, source, faults, log)

    def _lower(self, given: Mapping[int, Span], log: Log) -> Lowering:
        nodes: dict[Definition, Node] = {}
        for n, span in given.items():
            found, value = self.targets[n], expression(span, log)
            nodes[found.definition] = found.amended(
                nodes.get(found.definition, found.definition.node), value
            )

        texts = {n: span.text for n, span in given.items()}
        keys = {it: (it, *map(texts.get, self.touched_by[it])) for it in self.needed}
        known = {it: self.meanings[key] for it, key in keys.items() if key in self.meanings}
        lowering = self.program.lowering.amended(
            log, nodes, self.touched_by, known, self.program.memo
        )
        meanings = each(lambda it: lowering.meaning(it, it.span), keys, log)
        if not any(log):  # what has a finding is lowered again, so that each row is told
            self.meanings.update(zip(keys.values(), meanings, strict=True))
        return lowering


def _named_by(values: Collection[str], found: Target) -> list[Definition]:
    """All that these may name. One of the standard library needs no `use`."""
    module, words = found.definition.module, {word for it in values for word in _WORD.findall(it)}
    if isinstance(found.shape, schema.Table):  # the cells of its files are not known yet
        scopes = (it for it in (module, *module.imports) if not it.standard)
        own = (it for scope in scopes for it in scope.definitions.values())
        return [it for it in own if it.kind not in RESULT_TYPES]
    words.update(it.strip('"') for it in values if '"' in it)
    if isinstance(found.shape, schema.Reference):
        for name in sorted(it.strip('"') for it in values):
            names.use_library_for(name, found.shape.kind, module)
    return [
        it for word in words for it in names.lookup(word, None, module) if not it.module.standard
    ]
