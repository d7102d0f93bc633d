"""Gives each declaration its meaning, once, in whatever order they refer to one another."""

from collections.abc import Container, Mapping

from attrs import field

from railspec.core import limits
from railspec.core.classes import define
from railspec.core.codes import Code
from railspec.core.diagnostics import Label, Log, error
from railspec.core.i18n import _
from railspec.core.memo import Memo
from railspec.core.provenance import Provenance
from railspec.core.source import Span
from railspec.core.spelling import nearest, suggestion_or_choice
from railspec.model import schema
from railspec.model.kinds import KINDS
from railspec.model.schema import WHOLE, Declared, Record
from railspec.semantics import names
from railspec.semantics.blocks import BlockReader
from railspec.semantics.errors import Mistake
from railspec.semantics.evaluation import Evaluator
from railspec.semantics.formulas import lower_formula
from railspec.semantics.modules import Definition, Node, standard_module
from railspec.semantics.partial_records import PartialRecord
from railspec.semantics.plausibility.texts import damaged_text
from railspec.semantics.values import ValueReader
from railspec.syntax import ast

_FAULTY = object()
_UNSTATED = Provenance()


_standard_meanings: dict[Definition, object] = {}
"""The standard library refers to nothing outside itself, so one reading serves every file."""


@define
class Lowering:
    log: Log
    _meanings: dict[Definition, object] = field(factory=dict)
    _pending: dict[Definition, Span] = field(factory=dict)
    _nodes: Mapping[Definition, Node] = field(factory=dict)
    """In place of those that the files have."""
    _memo: Memo | None = None
    """Of the rows and tables that its variants share."""
    _doubtful: set[Definition] = field(factory=set)

    def amended(
        self,
        log: Log,
        nodes: Mapping[Definition, Node],
        stale: Container[Definition],
        known: Mapping[Definition, object],
        memo: Memo,
    ) -> "Lowering":
        """For a variant of the files. What is stale is lowered anew, unless it is known."""
        kept = {it: meaning for it, meaning in self._meanings.items() if it not in stale}
        return Lowering(log, {**kept, **known}, {}, nodes, memo)

    def is_clean(self, definition: Definition) -> bool:
        """It has been lowered, whole and with no finding."""
        meaning = self._meanings.get(definition, _FAULTY)
        broken = meaning is _FAULTY or (isinstance(meaning, Record) and meaning.origin.broken)
        return not broken and definition not in self._doubtful

    def meaning(self, definition: Definition, used_at: Span) -> object:
        known = _standard_meanings if definition.module.standard else self._meanings
        if definition not in known:
            self._refuse_cycle(definition, used_at)
            self._pending[definition], offered = used_at, self.log.offered
            try:
                known[definition] = self._lower(definition)
            except Mistake as mistake:
                mistake.report(self.log)
                known[definition] = _FAULTY
            finally:
                del self._pending[definition]
            if self.log.offered > offered:
                self._doubtful.add(definition)
        if known[definition] is _FAULTY:
            raise Mistake
        return known[definition]

    def _refuse_cycle(self, definition: Definition, used_at: Span) -> None:
        if definition in self._pending:
            chain = list(self._pending)[list(self._pending).index(definition) :]
            path = " -> ".join(link.name for link in (*chain, definition))
            raise Mistake(
                error(
                    Code.CYCLE,
                    used_at,
                    _("`{name}` is defined by itself: {path}", name=definition.name, path=path),
                    _("write one of them out in full"),
                    related=[Label(self._pending[link], _("by way of this")) for link in chain[1:]],
                )
            )
        if len(self._pending) > limits.CHAIN and not definition.module.standard:
            message = _("this rests on more than {most} later declarations", most=limits.CHAIN)
            hint = _("put each declaration after those that it uses")
            raise Mistake(error(Code.TOO_COMPLEX, used_at, message, hint))

    def _lower(self, definition: Definition) -> object:
        node, module = self._nodes.get(definition, definition.node), definition.module
        evaluator = Evaluator(module, self)
        reader = BlockReader(ValueReader(evaluator), self.log, self._memo)
        match node:
            case ast.Let():
                return evaluator.value(node.value)
            case ast.Formula():
                return lower_formula(node, reader.annotation(node.body, Provenance()), module, self)
            case ast.Block():
                return self._block(definition, node, reader)
            case ast.Unread(body=ast.Body(entries=entries)) if definition.kind in KINDS:
                # Its heading is unread, but its entries may hold mistakes of their own.
                reader.draft(KINDS[definition.kind], node.span, entries, Provenance())
        raise Mistake

    def _block(self, definition: Definition, node: ast.Block, reader: BlockReader) -> Record:
        record = KINDS.get(node.kind.text) or self._guess_kind(node, reader)
        draft = reader.draft(record, definition.span, node.body.entries, _UNSTATED)
        for text in (definition.name, node.title or ""):
            if damage := damaged_text(text, definition.span):
                self.log.add(damage)
        if node.base:
            self._inherit(draft, definition, node.base)
        for name, slot in draft.slots.items():
            if isinstance(slot.default, schema.Standard) and name not in draft.values:
                draft.values[name] = self._default(slot.default, draft)
        return reader.finish(draft, name=definition.name, title=node.title)

    def _default(self, default: schema.Standard, draft: PartialRecord) -> object:
        if default.wanted_by and draft.values.keys().isdisjoint(default.wanted_by):
            return None
        return self.meaning(standard_module(default.module).definitions[default.name], draft.span)

    def _guess_kind(self, node: ast.Block, reader: BlockReader) -> type[Declared]:
        kind = node.kind
        if meant := nearest(kind.text, KINDS):
            reader.draft(KINDS[meant], node.span, node.body.entries, Provenance())
        hint = suggestion_or_choice(kind.text, KINDS)
        message = _("there is no kind of block called `{kind}`", kind=kind.text)
        raise Mistake(error(Code.UNKNOWN_NAME, kind.span, message, hint))

    def _inherit(self, draft: PartialRecord, definition: Definition, name: ast.Name) -> None:
        kinds, module = [definition.kind], definition.module
        try:
            found = names.resolve(name, kinds, module, self.log, besides=definition)
            if found is None:
                raise Mistake
            base = self.meaning(found, name.span)
        except Mistake as mistake:
            mistake.report(self.log)
            draft.broken |= {WHOLE, *(draft.slots.keys() - draft.values.keys())}
            return
        assert isinstance(base, Record)
        # What is written here stays its author's own; the formulas of a method keep their source.
        for own in draft.values:
            draft.sources.setdefault(own, draft.provenance)
        draft.inherit(base)
        if draft.provenance == _UNSTATED:
            draft.provenance = base.origin.provenance
