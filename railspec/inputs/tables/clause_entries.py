"""Reads the braces after `from "file"`."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from attrs import evolve

from railspec.core import units
from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, Log, error
from railspec.core.i18n import _
from railspec.core.source import Span
from railspec.core.spelling import suggestion_or_choice
from railspec.inputs.tables.clause import ABOVE, BELOW, Clause, bare
from railspec.inputs.tables.sheets.areas import area
from railspec.model.schema import CHAINAGE, PROVENANCE
from railspec.syntax import ast
from railspec.syntax.strings import quoted

_LONGEST_PERIOD = 3660


def clause_of(entry: ast.FromFile, log: Log) -> Clause | None:
    opening = f"{entry.table.text} from {quoted(entry.path)}"
    clause = Clause(opening, entry.sheet.text if entry.sheet else None)
    return with_entries(clause, entry.body.entries if entry.body else (), log)


def with_entries(clause: Clause, entries: Iterable[ast.Entry], log: Log) -> Clause | None:
    """None after a mistake, since the table would be read otherwise than was meant."""
    given: dict[str, Any] = {}
    provenance, sound = [], True
    for entry in entries:
        try:
            match entry:
                case ast.Unread():
                    sound = False
                case ast.Attribute(name=name) if name.text in PROVENANCE:
                    provenance.append(f"{name.text} = {entry.value.span.text}")
                case ast.Attribute(name=name) | ast.Block(kind=name) if name.text in given:
                    raise _twice(name)
                case ast.Block(kind=ast.Name(text="columns"), name=None, body=body):
                    given["columns"] = _columns(body)
                case ast.Attribute(name=name, value=value) if name.text in _VALUES:
                    given[name.text] = _VALUES[name.text][0](value)
                    if given[name.text] is None:
                        raise _wrong(value.span, name.text)
                case _:
                    raise _unknown(entry)
        except _Refused as refused:
            log.add(refused.diagnostic)
            sound = False
    return evolve(clause, provenance=tuple(provenance), **given) if sound else None


class _Refused(Exception):
    def __init__(self, diagnostic: Diagnostic) -> None:
        self.diagnostic = diagnostic


def _columns(body: ast.Body) -> tuple[tuple[str, str], ...]:
    headings: dict[str, str] = {}
    for entry in body.entries:
        if not (isinstance(entry, ast.Attribute) and isinstance(entry.value, ast.Text | ast.Name)):
            raise _wrong(entry.span, "columns")
        if entry.name.text in headings:
            raise _twice(entry.name)
        headings[entry.name.text] = entry.value.text
    return tuple(headings.items())


def _parts(value: ast.Expression) -> tuple[str, ...] | None:
    parts = []
    for item in value.items if isinstance(value, ast.List) else (value,):
        match item:
            case ast.Text(text=text):
                parts.append(quoted(text))
            case ast.Name(text=text):
                parts.append(text)
            case ast.Number(unit=None) if item.span.text.isdecimal():
                parts.append(item.span.text)
            case _:
                return None
    return tuple(parts)


def _ranges(value: ast.Expression) -> tuple[str, ...] | None:
    parts = _parts(value)
    return parts if parts and all(area(bare(part)) for part in parts) else None


def _days(value: ast.Expression) -> float | None:
    days = value.value if isinstance(value, ast.Number) and value.unit is None else 0
    return days if 1 / 24 <= round(days, 3) <= _LONGEST_PERIOD else None


def _start(value: ast.Expression) -> float | None:
    if not (isinstance(value, ast.Number) and value.unit):
        return None
    unit, metre = units.plain_unit(value.unit.text), units.unit("m")
    if unit is None or unit.dimension != metre.dimension:
        return None
    metres = value.value * unit.scale / metre.scale
    return metres if metres <= CHAINAGE.most else None


def _choice(choices: Mapping[str, object]) -> Callable[[ast.Expression], object]:
    return lambda value: choices.get(value.text) if isinstance(value, ast.Name) else None


_VALUES: dict[str, tuple[Callable[[ast.Expression], object], str]] = {
    "range": (_ranges, 'range = "A2:F9"'),
    "columns": (lambda value: None, 'columns { B = "length, km" }'),
    "ignore": (_parts, 'ignore = [E, 9, "C5"]'),
    "keep": (_parts, "keep = [9]"),
    "merged": (_parts, "merged = [C]"),
    "days": (_days, "days = 30"),
    "start": (_start, "start = 12.5 km"),
    "station_rows": (_choice({ABOVE: ABOVE, BELOW: BELOW}), f"station_rows = {ABOVE}"),
    "whole_curves": (_choice({"true": True, "false": False}), "whole_curves = true"),
}
"""How each is read, and an example."""


def _wrong(span: Span, name: str) -> _Refused:
    message = _("`{name}` cannot be written so", name=name)
    hint = _("write it as in `{example}`", example=_VALUES[name][1])
    return _Refused(error(Code.WRONG_VALUE, span, message, hint))


def _twice(name: ast.Name) -> _Refused:
    message = _("`{name}` is given twice", name=name.text)
    return _Refused(error(Code.DUPLICATE, name.span, message, _("leave one of them")))


def _unknown(entry: ast.Entry) -> _Refused:
    name = entry.name if isinstance(entry, ast.Attribute) else getattr(entry, "kind", None)
    word, span = (name.text, name.span) if isinstance(name, ast.Name) else ("", entry.span)
    if word in _VALUES:
        return _wrong(span, word)
    message = _("this does not say how to read a table")
    hint = suggestion_or_choice(word, [*_VALUES, *PROVENANCE])
    return _Refused(error(Code.MISPLACED, span, message, hint))
