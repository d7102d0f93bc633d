"""The syntax tree. Every node knows its span."""

from collections.abc import Callable, Iterable, Iterator

from attrs import fields

from railspec.core.classes import frozen
from railspec.core.source import SourceFile, Span

# ---- Expressions


@frozen(slots=True)
class Name:
    span: Span
    text: str


@frozen
class Text:
    span: Span
    text: str


@frozen(slots=True)
class Number:
    span: Span
    value: float
    unit: Name | None = None


@frozen
class Operation:
    """A sign and its one or two operands."""

    span: Span
    operator: str
    operands: "tuple[Expression, ...]"


@frozen
class Call:
    span: Span
    function: Name
    arguments: "tuple[Expression, ...]"


@frozen
class List:
    span: Span
    items: "tuple[Expression, ...]"


@frozen
class Member:
    span: Span
    owner: "Expression"
    name: Name


@frozen
class Index:
    span: Span
    owner: "Expression"
    position: "Expression"


Expression = Name | Text | Number | Operation | Call | List | Member | Index

# ---- The entries of a block


@frozen
class Unread:
    """Tokens that could not be parsed. Their words keep later passes from reporting cascades."""

    span: Span
    words: tuple[str, ...]
    body: "Body | None" = None


@frozen
class Body:
    span: Span
    entries: "tuple[Entry, ...]"


@frozen(slots=True)
class Attribute:
    span: Span
    name: Name
    value: Expression
    body: Body | None = None


@frozen
class Block:
    span: Span
    kind: Name
    body: Body
    name: Name | None = None
    title: str | None = None
    base: Name | None = None


@frozen(slots=True)
class Row:
    """A sentence such as `850 m at 0 ‰`, held as the attributes that it stands for."""

    span: Span
    kind: str
    entries: "tuple[Entry, ...]"


@frozen
class Heading:
    """A name with a unit in square brackets: a table's column or a formula's parameter."""

    span: Span
    name: Name
    unit: Name | None


@frozen
class Blank:
    span: Span


@frozen(slots=True)
class Cells:
    span: Span
    cells: tuple[Expression | Heading | Blank, ...]


@frozen
class FromFile:
    span: Span
    table: Name
    path: str
    sheet: Name | None
    body: Body | None


Entry = Attribute | Block | Row | Cells | FromFile | Unread

# ---- Declarations


@frozen
class Use:
    span: Span
    target: str
    standard: bool


@frozen
class Let:
    span: Span
    name: Name
    value: Expression


@frozen
class Formula:
    span: Span
    name: Name
    parameters: tuple[Heading, ...]
    unit: Name | None
    value: Expression
    body: Body | None


@frozen
class Require:
    span: Span
    left: Expression
    comparison: str | None
    right: Expression | None
    tolerance: Expression | None
    reason: str | None


Declaration = Use | Let | Formula | Require | Block | Unread


@frozen
class File:
    source: SourceFile
    declarations: tuple[Declaration, ...]


Node = Expression | Entry | Declaration | Body | Heading | Blank


def walk(*nodes: Node, into: Callable[[Node], bool] | None = None) -> Iterator[Node]:
    """Each node, and then all that it holds, unless `into` is false for it."""
    waiting = list(reversed(nodes))
    while waiting:
        yield (node := waiting.pop())
        if into and not into(node):
            continue
        for field in reversed(fields(type(node))[1:]):
            value = getattr(node, field.name)
            parts = reversed(value) if isinstance(value, tuple) else (value,)
            waiting += (part for part in parts if isinstance(part, Node))


def entry_named(entries: Iterable[Entry], name: str) -> Entry | None:
    for entry in entries:
        match entry:
            case Attribute(name=word) | Block(kind=word) | FromFile(table=word) if (
                word.text == name
            ):
                return entry
    return None
