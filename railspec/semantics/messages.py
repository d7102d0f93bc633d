"""The mistakes that several passes find, each worded once."""

from collections.abc import Iterable

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, Label, error, note
from railspec.core.i18n import _, listed
from railspec.core.source import Span


def given_twice(name: str, span: Span, first: Span | None) -> Diagnostic:
    return error(
        Code.DUPLICATE,
        span,
        _("`{name}` is given twice", name=name),
        _("remove one of them"),
        related=[Label(first, _("first given here"))] if first else [],
    )


def declared_twice(name: str, span: Span, first: Span) -> Diagnostic:
    return error(
        Code.DUPLICATE,
        span,
        _("`{name}` is declared twice", name=name),
        _("rename one of them"),
        related=[Label(first, _("first declared here"))],
    )


def lacks(owner: str, names: Iterable[str], span: Span, hint: str) -> Diagnostic:
    """`owner` is in words: a name in backquotes, or such as "this culvert"."""
    message = _("{owner} lacks {names}", owner=owner, names=listed(f"`{it}`" for it in names))
    return error(Code.MISSING, span, message, hint)


def rounded_to_minutes(span: Span, taken: str) -> Diagnostic:
    message = _("a graph has whole minutes, so this is taken as {time}", time=taken)
    return note(Code.DOUBTFUL_NUMBER, span, message, _("any other such time is rounded likewise"))


def wrong_width(row: Span, cells: int, columns: int, headings: Span) -> Diagnostic:
    return error(
        Code.MALFORMED_TABLE,
        row,
        _(
            "this row has {cells} cells, but the table has {columns} columns",
            cells=cells,
            columns=columns,
        ),
        _("write `-` in an empty cell")
        if cells < columns
        else _("remove a cell, or add a heading"),
        related=[Label(headings, _("the headings"))],
    )
