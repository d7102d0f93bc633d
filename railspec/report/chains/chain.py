"""The chain of formulas behind a figure, down to the inputs and their lines."""

from collections.abc import Callable, Iterable, Iterator

from attrs import field

from railspec.core.classes import define
from railspec.core.expressions import Symbol
from railspec.core.formulas import Step
from railspec.core.i18n import _, listed
from railspec.core.memo import Memo
from railspec.core.source import Span
from railspec.model.schema import Declared, Record
from railspec.report.chains import methods
from railspec.report.chains.plain_text import value_text, written
from railspec.report.chains.step_index import Entry, StepIndex
from railspec.report.notation import sides
from railspec.semantics.modules import Definition
from railspec.semantics.program import Program
from railspec.syntax import ast


def _under(lines: Iterable[str]) -> Iterator[str]:
    return (f"    {line}" for line in lines)


def _equations(step: Step) -> list[str]:
    result = step.formula.result
    texts = dict.fromkeys([*map(written, sides(step)), value_text(step.value, result.unit)])
    blank = " " * len(result.notation)
    return [f"{blank if at else result.notation} = {text}" for at, text in enumerate(texts)]


@define
class Chain:
    index: StepIndex
    program: Program
    place: Callable[[Span], str]
    memo: Memo = field(factory=Memo)
    """The chains of one report share most of their steps."""
    _seen: set[object] = field(factory=set)

    def entry(self, entry: Entry, title: str = "") -> Iterator[str]:
        yield f"{title or entry.title} = {value_text(entry.value, entry.unit)}"
        yield from _under(self._behind(entry))

    def _behind(self, entry: Entry) -> Iterator[str]:
        if isinstance(entry.holder, Record):
            yield self._given(entry.holder, entry.name)
            if span := entry.holder.origin.places.get(entry.name):
                yield from self.lets(span)
        elif step := self.index.step_for(entry):
            yield from self.step(step)
        elif (source := self.index.source(entry.value)) and source.holder is not entry.holder:
            yield from self.entry(source)
        elif self._seen_before((id(entry.holder), entry.name)):
            yield _("see above")
        else:
            method = methods.OF_RESULTS.get((type(entry.holder), entry.name), methods.OTHERWISE)
            yield from self._by_method(method, entry.owner)

    def lets(self, span: Span) -> Iterator[str]:
        """The values that are named within this text, each with its own."""
        span = self.program.current(span)
        module = next((it for it in self.program.modules if it.tree.source is span.file), None)
        for at, named in list(module.references.items()) if module else ():
            within = at.file is span.file and span.start <= at.start < span.end
            if within and isinstance(named.node, ast.Let) and not self._seen_before(named):
                yield from self.let(named, named.node)

    def let(self, named: Definition, node: ast.Let) -> Iterator[str]:
        value = value_text(self.program.lowering.meaning(named, named.span))
        yield " = ".join(dict.fromkeys((named.name, node.value.span.text, value)))
        yield from _under((self.place(named.span), *self.lets(node.value.span)))

    def _seen_before(self, key: object) -> bool:
        seen = key in self._seen
        self._seen.add(key)
        return seen

    def _by_method(self, method: methods.Method, block: Declared) -> Iterator[str]:
        yield _(method.description)
        for path in method.paths.split():
            for entry in self.index.entries(block, path, block):
                yield from self.entry(entry)

    def step(self, step: Step) -> Iterator[str]:
        if self._seen_before(id(step)):
            yield _("see above")
            return
        formula = step.formula
        yield from self.memo.call(_equations, step)
        declared = [self.place(formula.span)] if formula.span else []
        yield _("formula: {source}", source=listed([*declared, formula.provenance]))
        for symbol, values in step.values.items():
            for value in values if isinstance(values, tuple) else (values,):
                yield from self._argument(symbol, value, self.index.owner(step))

    def _argument(self, symbol: Symbol, value: float, block: Declared) -> Iterator[str]:
        step, source = self.index.step(value, symbol), self.index.source(value)
        remarks = filter(None, (symbol.meaning and _(symbol.meaning), step and step.subject))
        yield f"{symbol.notation} = {value_text(value, symbol.unit)}  {listed(remarks)}".rstrip()
        if step:
            yield from _under(self.step(step))
        elif source:
            yield from _under(self.entry(source))
        else:
            method = methods.OF_SYMBOLS.get(symbol, methods.OTHERWISE)
            yield from _under(self._by_method(method, block))

    def _given(self, record: Record, name: str) -> str:
        origin = record.origin
        if name not in origin.places:
            return _("the default")
        return f"{self.place(origin.place(name))}, {origin.source(name)}"
