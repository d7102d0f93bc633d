"""A table of variants: a row for each, under headings that are paths."""

import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from railspec.core import units
from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, Log, error, note, warning
from railspec.core.file_reading import Unreadable, note_legacy_encoding, unreadable, whole_file
from railspec.core.i18n import _, alternatives, listed
from railspec.core.source import Span
from railspec.core.spelling import canonical, nearest
from railspec.core.units import Unit
from railspec.inputs.tables.cells import (
    TOTAL,
    Damaged,
    decimal_signs,
    is_blank,
    read_figure,
    resembles_number,
)
from railspec.inputs.tables.heading_units import unit_in
from railspec.inputs.tables.reading import chosen_sheets
from railspec.inputs.tables.sheets.grid import Cell, Sheet, read_sheets, shown
from railspec.model import schema
from railspec.semantics import names
from railspec.semantics.errors import Mistake, each
from railspec.semantics.program import Program
from railspec.semantics.quantities import Quantity, number_in
from railspec.syntax.strings import quoted
from railspec.tools.sweep.axes import Axis, Column, Value, as_number, as_text, takes_numbers
from railspec.tools.sweep.targets import Target

_FIRST_ROWS = 30
_WITH_UNIT = re.compile(r"(.+?)(?:\s*\[(\D[^\]]*)\]|\s*\((.+)\)|,\s*(.+))?")
_LIKE_A_PATH = re.compile(r"\w{2,}\.[A-Za-z_]{3,}")

Resolve = Callable[[str, Span], Target]


def read_variants(
    path: Path, sheet: str | None, program: Program, resolve: Resolve, log: Log
) -> Axis:
    try:
        sheets = chosen_sheets(read_sheets(path), sheet, whole_file(path), log)
    except Unreadable as failure:
        raise Mistake(unreadable(path, failure, None)) from None
    if not sheets:
        raise Mistake
    chosen, top = _header(sheets, program, path)
    if chosen.legacy:
        note_legacy_encoding(chosen.source, log)
    body = [n for n in range(top + 1, len(chosen.rows)) if not all(map(is_blank, chosen.rows[n]))]
    if body and _is_totals(chosen.rows[body[-1]]):
        log.add(note(Code.TABLE_READING, chosen.span(body.pop()), _("a row of totals is left out")))
    if not body:
        raise Mistake(
            error(
                Code.MISSING, chosen.span(top), _("no rows stand under this header"), _("add some")
            )
        )
    decimal = "".join(sorted({decimal_signs(cell) for n in body for cell in chosen.rows[n]}))

    def column(index: int) -> tuple[Column, list[Value]]:
        heading, span = shown(chosen.rows[top][index]), chosen.span(top, index)
        cells = [chosen.rows[n][index] if index < len(chosen.rows[n]) else "" for n in body]
        if not _is_path(heading, program):
            return Column(heading, is_label=True), [Value(shown(cell), None) for cell in cells]
        name, stated = _parts(heading)
        shape = resolve(name, span).shape
        unit = _unit(stated, shape, span, cells, log)
        return Column(name, unit.symbol), [
            _value(cell, shape, unit, decimal, path.parent) for cell in cells
        ]

    headed = [index for index, cell in enumerate(chosen.rows[top]) if not is_blank(cell)]
    columns, values = zip(*each(column, headed, log), strict=True)
    labels = [n for n, it in zip(headed, columns, strict=True) if it.is_label]
    log.extend(_copied([chosen.span(top, n) for n in labels], chosen.span(top), program))
    rows = [list(row) for row in zip(*values, strict=True)]
    for n, row in zip(body, rows, strict=True):
        if chosen.delimiter and not all(map(is_blank, chosen.rows[n][len(chosen.rows[top]) :])):
            row[0] = row[0]._replace(
                fault=_("this row has more cells than headings: a decimal comma needs quotes")
            )
        elif not any(value.written or value.fault for value in row):
            message = _("this row gives no value, and is answered with the file's own")
            hint = _("remove it, if it is no variant")
            log.add(warning(Code.TABLE_READING, chosen.span(n), message, hint))
    return Axis(columns, rows)


def _is_totals(row: Sequence[Cell]) -> bool:
    """Its label is the bare word: `Сума Олена` is a student."""
    label = TOTAL.fullmatch(next(shown(cell) for cell in row if not is_blank(cell)))
    return bool(label and not label["more"])


def _copied(headings: Sequence[Span], row: Span, program: Program) -> Iterator[Diagnostic]:
    """A heading that is an attribute's bare name, or nearly a `let`'s, was meant to vary it."""
    lets = [it.name for it in program.module.definitions.values() if it.kind == "let"]
    others = []
    for heading in headings:
        name = _parts(heading.text)[0]
        paths = [f"{it.name}.{name}" for it in program.blocks if name in schema.slots(type(it))]
        if meant := nearest(name, lets):
            paths.append(meant)
        if paths:
            message = _("`{name}` names no value, so this column is only copied", name=name)
            hint = _("write {forms}", forms=alternatives(paths))
            yield warning(Code.TABLE_READING, heading, message, hint)
        else:
            others.append(f"`{heading.text}`")
    if others:
        message = _(
            "these columns name nothing in the file, and are only copied: {names}",
            names=listed(others),
        )
        yield note(Code.TABLE_READING, row, message)


def _parts(heading: str) -> tuple[str, str]:
    """The path, and its unit."""
    match = _WITH_UNIT.fullmatch(heading)
    return (match[1], match[2] or match[3] or match[4] or "") if match else (heading, "")


def _is_path(heading: str, program: Program) -> bool:
    name = _parts(heading)[0]
    root = canonical(re.split(r"[.\[]", name)[0].strip('"'))
    kinds = None if "." in name else ["let"]
    return bool(_LIKE_A_PATH.match(name) or names.lookup(root, kinds, program.module))


def _header(sheets: Sequence[Sheet], program: Program, path: Path) -> tuple[Sheet, int]:
    """The row with the most paths, under the delimiter that parts them best."""

    def paths(sheet: Sheet, row: int) -> tuple[int, int]:
        found = [it for it in map(shown, sheet.rows[row]) if _is_path(it, program)]
        return sum(not set(it) & set(";\t|") for it in found), len(sheet.rows[row]) * (
            sheet.delimiter != ","
        )

    rows = [(sheet, row) for sheet in sheets for row in range(min(len(sheet.rows), _FIRST_ROWS))]
    found = [pair for pair in rows if paths(*pair)[0]]
    if not found:
        message = _("`{path}` has no row of headings", path=path.name)
        hint = _("head each column by a path and its unit, such as `freight.mass [t]`")
        raise Mistake(error(Code.MALFORMED_TABLE, whole_file(path), message, hint))
    if len(titles := list(dict.fromkeys(sheet.title for sheet, _row in found))) > 1:
        message = _(
            "several sheets hold such a table: {names}", names=listed(f"`{it}`" for it in titles)
        )
        raise Mistake(
            error(Code.AMBIGUOUS_NAME, whole_file(path), message, _("choose one with `--sheet`"))
        )
    return max(found, key=lambda pair: paths(*pair))


def _unit(
    stated: str, shape: schema.Shape | None, span: Span, cells: Sequence[Cell], log: Log
) -> Unit:
    item = shape.item if isinstance(shape, schema.Several) else shape
    usual = units.unit(item.unit) if isinstance(item, schema.Measure) else None
    if stated:
        if (unit := unit_in(stated)) is None:
            hint = (
                _("give it in `{unit}`", unit=usual.symbol)
                if usual and usual.symbol
                else _("remove it")
            )
            raise Mistake(
                error(Code.UNKNOWN_UNIT, span, _("unknown unit `{unit}`", unit=stated), hint)
            )
        if usual:
            number_in(Quantity(1, unit), usual, span, f"`{_parts(span.text)[0]}`")
        return unit
    if usual and usual.symbol and any(re.fullmatch(r"\W*[\d\s.,]+", shown(cell)) for cell in cells):
        message = _(
            "headings without a unit take the usual one: {units}",
            units=f"`{span.text}`: {_(usual.symbol)}",
        )
        log.add(note(Code.TABLE_READING, span, message))
    return usual or units.PLAIN


def _value(cell: Cell, shape: schema.Shape | None, unit: Unit, decimal: str, folder: Path) -> Value:
    text = shown(cell)
    if is_blank(cell):
        return Value(None, None)
    if isinstance(shape, schema.Table | schema.Surface):
        return Value(text, quoted((folder / text.replace("\\", "/")).as_posix()))
    if takes_numbers(shape) and not text.startswith("["):
        try:
            return as_number(read_figure(cell, decimal), unit)
        except Damaged as damage:
            if resembles_number(cell) and not re.search("[:*/+]", text[1:]):
                return Value(text, None, "; ".join(damage.args))
    return as_text(text, shape)
