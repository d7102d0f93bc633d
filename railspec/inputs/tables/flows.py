"""Wagon flows. One row may count both the loaded wagons and the empty ones."""

import re
from collections.abc import Iterator, Sequence

from railspec.core.codes import Code
from railspec.core.i18n import _
from railspec.inputs.tables.body import Body, named
from railspec.inputs.tables.cells import is_blank, looks_like_number
from railspec.inputs.tables.vocabulary import LOADED
from railspec.syntax import ast

_EMPTY_WAGONS = re.compile(r"порожн\w*|empt(y|ies)", re.IGNORECASE)
_STATION_WORD = re.compile(r"^(станція|станция|station|ст\.)\s*(?=\S)", re.IGNORECASE)


def flows(body: Body, data: Sequence[int]) -> list[ast.Row]:
    if "empty" in body.columns and re.search(LOADED, body.columns["wagons"].heading.words):
        return [flow for row in data for flow in _loaded_and_empty(body, row)]
    return [body.row(row, (_entry(body, row, name) for name in body.columns)) for row in data]


def _loaded_and_empty(body: Body, row: int) -> Iterator[ast.Row]:
    shared = [_entry(body, row, name) for name in ("from", "to", "in")]
    empty = body.figure(row, "empty")
    has_empty = empty is not None and empty.value != 0
    if not (has_empty and (is_blank(cell := body.cell(row, "wagons")) or cell in ("0", 0))):
        yield body.row(row, (*shared, _entry(body, row, "wagons"), _entry(body, row, "cargo")))
    if empty and has_empty:
        span = body.sheet.span(row, body.columns["empty"].index)
        count = named("wagons", ast.Number(span, empty.value, None))
        yield body.row(row, (*shared, count, named("empty", ast.Name(span, "true"))))


def _counts_empty(body: Body, row: int) -> bool:
    is_count = re.search("вагон|кільк|количеств|wagon", body.columns["empty"].heading.words)
    return bool(is_count) and looks_like_number(body.cell(row, "empty"))


def _entry(body: Body, row: int, name: str) -> ast.Attribute | None:
    if name == "empty" and _counts_empty(body, row):
        cause = _("it is not clear whether the other column counts these empty wagons too")
        hint = _("head the two columns `loaded` and `empty`, or write `yes` or `no` here")
        body.fault(Code.MALFORMED_TABLE, row, name, cause, hint)
        return None
    entry = body.attribute(row, name)
    if entry and isinstance(entry.value, ast.Name):
        span, text = entry.value.span, entry.value.text
        if name == "cargo" and _EMPTY_WAGONS.fullmatch(text) and "empty" not in body.columns:
            return named("empty", ast.Name(span, "true"))
        if name in ("from", "to"):
            return named(name, ast.Name(span, _STATION_WORD.sub("", text)))
    return entry
