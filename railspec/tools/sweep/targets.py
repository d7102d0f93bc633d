"""The place in a file that a path such as `freight.wagons[1].load` names, and a new value there."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from attrs import evolve

from railspec.core.codes import Code
from railspec.core.diagnostics import error
from railspec.core.i18n import _, plural
from railspec.core.source import Span
from railspec.core.spelling import suggestion_or_choice
from railspec.model import schema
from railspec.model.kinds import KINDS
from railspec.model.schema import Record
from railspec.semantics import names
from railspec.semantics.errors import Mistake
from railspec.semantics.modules import Definition, Node
from railspec.semantics.profile_points import record_of
from railspec.semantics.program import Program
from railspec.semantics.quantities import Quantity
from railspec.syntax import ast

Entries = tuple[ast.Entry, ...]
Step = ast.Name | ast.Number
_LINE = ast.Row | ast.Cells
Place = tuple[str | int, ...]
"""The names of attributes and the offsets of rows: the same, however a path is spelt."""


class _Found(NamedTuple):
    shape: schema.Shape
    place: Place
    amended: Callable[[ast.Expression], Entries]


class Target(NamedTuple):
    definition: Definition
    steps: Sequence[Step]
    shape: schema.Shape | None
    """None for a `let` that is no number."""
    place: Place = ()
    as_written: Callable[[ast.Expression], Entries] | None = None
    """Amends the block as its file has it, without a search for the place."""

    def overlaps(self, other: "Target") -> bool:
        """They are one value, or one holds the other."""
        steps = zip(self.place, other.place, strict=False)
        return self.definition is other.definition and all(a == b for a, b in steps)

    def amended(self, node: Node, value: ast.Expression) -> Node:
        """The declaration, which may be amended already, with this value in place."""
        if isinstance(node, ast.Let):
            return evolve(node, value=value)
        assert isinstance(node, ast.Block)
        if node is self.definition.node and self.as_written:
            entries = self.as_written(value)
        else:
            entries = _find(node.body.entries, KINDS[node.kind.text], self.steps).amended(value)
        return evolve(node, body=evolve(node.body, entries=entries))


def target(path: ast.Expression, program: Program) -> Target:
    root, *steps = _steps(path)
    definition = None
    if isinstance(root, ast.Name):
        definition = names.resolve(
            root, ["let", "formula", *KINDS], program.module, program.lowering.log
        )
    if definition is None:
        raise Mistake
    if definition.module.standard:
        hint = _(
            "declare `{kind} mine like {name} {{}}`, and vary that",
            kind=definition.kind,
            name=definition.name,
        )
        raise _refused(root.span, _("the standard library cannot be varied"), hint)
    if isinstance(definition.node, ast.Block):
        if not steps:
            raise _refused(
                root.span, _("this is a whole block"), _("name one of its attributes after a dot")
            )
        found = _find(definition.node.body.entries, KINDS[definition.kind], steps)
        return Target(definition, steps, *found)
    if steps:
        raise _refused(steps[0].span, _("this value has no parts"), _("remove this"))
    if isinstance(definition.node, ast.Formula):
        hint = _("vary the attribute that names it, or a `let` that it uses")
        raise _refused(root.span, _("a formula cannot be varied"), hint)
    value = program.lowering.meaning(definition, root.span)
    return Target(
        definition,
        (),
        schema.Measure(value.unit.symbol, 0, 0) if isinstance(value, Quantity) else None,
    )


def _refused(span: Span, message: str, hint: str) -> Mistake:
    return Mistake(error(Code.UNKNOWN_ATTRIBUTE, span, message, hint))


def _steps(path: ast.Expression) -> Iterator[Step]:
    match path:
        case ast.Name() | ast.Text():
            yield ast.Name(path.span, path.text)
        case ast.Member():
            yield from (*_steps(path.owner), path.name)
        case ast.Index(position=ast.Number() as number):
            yield from (*_steps(path.owner), number)
        case ast.Index():
            yield from (*_steps(path.owner), *_steps(path.position))
        case _:
            raise _refused(
                path.span,
                _("this is not an attribute's path"),
                _("the form is `{example}`", example="freight.mass"),
            )


def _find(entries: Entries, record: type[Record], steps: Sequence[Step]) -> _Found:
    name, *rest = steps
    known = schema.slots(record)
    if not isinstance(name, ast.Name) or name.text not in known:
        hint = suggestion_or_choice(name.span.text, known)
        raise _refused(
            name.span, _("there is no attribute `{name}` to vary", name=name.span.text), hint
        )
    shape, entry = known[name.text].shape, ast.entry_named(entries, name.text)
    if isinstance(shape, schema.Rows):
        rows = [it for it in entries if isinstance(it, ast.Row) and it.kind == shape.sentence]
        return _in_rows(entries, rows, shape.record, name, rest)
    if not rest and not isinstance(shape, schema.Nested):
        others = tuple(it for it in entries if it is not entry)
        return _Found(shape, (name.text,), lambda value: (*others, _entry(name, shape, value)))
    if isinstance(shape, schema.Value | schema.Surface | schema.Prose):
        raise _refused(
            rest[0].span,
            _("this value has no parts"),
            _("vary it whole, or name the block that declares it"),
        )
    if isinstance(entry, ast.FromFile):
        message = _("`{name}` is read from a file, so its rows cannot be varied", name=name.text)
        hint = _("vary it whole, by the names of files; or write it out with `railspec import`")
        raise _refused(name.span, message, hint)
    if not isinstance(entry, ast.Block | ast.Attribute) or entry.body is None:
        raise _unwritten(name)
    holder, body = entry, entry.body
    if isinstance(shape, schema.Nested):
        inner = _find(body.entries, shape.record, _more(name, rest))
        inner = inner._replace(place=(name.text, *inner.place))
    else:
        lines = [it for it in body.entries if isinstance(it, _LINE)]
        headings = next((it for it in lines if isinstance(it, ast.Cells)), None)
        record = record_of(shape, headings) if isinstance(shape, schema.Table) else shape.record
        inner = _in_rows(body.entries, lines, record, name, rest, shape.further)

    def amended(value: ast.Expression) -> Entries:
        return _swapped(
            entries, holder, evolve(holder, body=evolve(body, entries=inner.amended(value)))
        )

    return inner._replace(amended=amended)


def _entry(name: ast.Name, shape: schema.Shape, value: ast.Expression) -> ast.Entry:
    name = evolve(name, span=value.span)
    if isinstance(shape, schema.Table | schema.Surface) and isinstance(value, ast.Text):
        return ast.FromFile(value.span, name, value.text, None, None)
    return ast.Attribute(value.span, name, value)


def _unwritten(name: ast.Name) -> Mistake:
    message = _("`{name}` is not written out in this block", name=name.text)
    return _refused(name.span, message, _("write it there, or vary it in the block that has it"))


def _more(last: Step, rest: Sequence[Step]) -> Sequence[Step]:
    if not rest:
        raise _refused(
            last.span, _("this is not one value"), _("name one of its attributes after a dot")
        )
    return rest


def _swapped(entries: Entries, old: ast.Entry, new: ast.Entry) -> Entries:
    return tuple([new if entry is old else entry for entry in entries])


def _in_rows(
    entries: Entries,
    rows: Sequence[ast.Row | ast.Cells],
    record: type[Record],
    name: ast.Name,
    steps: Sequence[Step],
    others: Sequence[schema.Rows] = (),
) -> _Found:
    further = {it.sentence: it.record for it in others}
    headings = next((row for row in rows if isinstance(row, ast.Cells)), None)
    row, steps = _pick([row for row in rows if row is not headings], name, _more(name, steps))
    if isinstance(row, ast.Row):
        inner = _find(row.entries, further.get(row.kind, record), steps)
        return _Found(
            inner.shape,
            (name.text, row.span.start, *inner.place),
            lambda value: _swapped(entries, row, evolve(row, entries=inner.amended(value))),
        )
    assert headings is not None
    shape, (column, *_rest) = _find((), record, steps).shape, steps
    assert isinstance(column, ast.Name)
    titles = [getattr(getattr(cell, "name", cell), "text", "") for cell in headings.cells]
    if column.text not in titles:
        raise _unwritten(column)
    at, cells = titles.index(column.text), row.cells
    return _Found(
        shape,
        (name.text, row.span.start, column.text),
        lambda value: _swapped(
            entries, row, evolve(row, cells=(*cells[:at], value, *cells[at + 1 :]))
        ),
    )


def _pick(
    rows: Sequence[ast.Row | ast.Cells], name: ast.Name, steps: Sequence[Step]
) -> tuple[ast.Row | ast.Cells, Sequence[Step]]:
    """By number, or by name; the only one needs neither. Gives the steps that are left."""
    first, *rest = steps
    if not rows:
        raise _unwritten(name)
    if isinstance(first, ast.Number) and first.value % 1 == 0 and 1 <= first.value <= len(rows):
        return rows[int(first.value) - 1], _more(first, rest)
    if isinstance(first, ast.Name):
        for row in rows:
            own = ast.entry_named(row.entries, "name") if isinstance(row, ast.Row) else None
            if isinstance(own, ast.Attribute) and getattr(own.value, "text", None) == first.text:
                return row, _more(first, rest)
        if len(rows) == 1:
            return rows[0], steps
    message = plural("`{list}` has {n} item", "`{list}` has {n} items", len(rows), list=name.text)
    raise _refused(
        first.span, message, _("choose one by its number, as in `{name}[1]`", name=name.text)
    )
