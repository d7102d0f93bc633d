"""What calamine does not tell of a workbook: errors, unsaved formulas, per cents, merged cells."""

import io
import re
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element, iterparse

from railspec.core import limits
from railspec.inputs.tables.sheets.areas import ALL, area, column_number

_BUILT_IN_PERCENT = ("9", "10")
_TALLEST_MERGE = 1000


class Merged(str):
    """An empty cell that is merged with the one above it."""

    __slots__ = ()


def merged_cells(rows: range, column: int) -> Iterator[tuple[int, int, str]]:
    return ((row, column, Merged()) for row in rows[1:_TALLEST_MERGE])


def is_percent(number_format: str) -> bool:
    """A quoted or escaped sign is only printed, and does not scale the value."""
    return "%" in re.sub(r'"[^"]*"|[\\_].', "", number_format)


def as_percent(value: float) -> str:
    return f"{value * 100:.12g}%"


def hidden_cells(data: bytes) -> Iterator[tuple[str, int, int, str]]:
    """The sheet, row and column of each, and the text that a spreadsheet would show there."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = set(archive.namelist())
        if "content.xml" in parts:
            yield from _of_ods(archive.read("content.xml"))
        if not {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= parts:
            return
        percent = _percent_styles(archive.read("xl/styles.xml")) if "xl/styles.xml" in parts else []
        links = _each(archive.read("xl/_rels/workbook.xml.rels"), "Relationship")
        targets = {_get(link, "Id"): _get(link, "Target") for link in links}
        for sheet in _each(archive.read("xl/workbook.xml"), "sheet"):
            target = targets.pop(_get(sheet, "id"), "")
            part = target[1:] if target.startswith("/") else f"xl/{target}"
            if part in parts:
                for row, column, text in _of_xlsx(archive.read(part), set(percent)):
                    yield _get(sheet, "name"), row, column, text


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def _get(element: Element, name: str) -> str:
    return next((value for key, value in element.items() if _local(key) == name), "")


def _each(xml: bytes, *names: str) -> Iterator[Element]:
    """Each is cleared after its turn, so that a large sheet is never held whole."""
    if b"<!ENTITY" in xml.replace(b"\0", b""):
        raise ValueError("an entity")
    for _event, element in iterparse(io.BytesIO(xml)):
        if _local(element.tag) in names:
            yield element
            element.clear()


def _percent_styles(xml: bytes) -> list[str]:
    formats, styles = set(_BUILT_IN_PERCENT), []
    for element in _each(xml, "numFmt", "cellXfs"):
        if is_percent(_get(element, "formatCode")):
            formats.add(_get(element, "numFmtId"))
        styles += [str(n) for n, style in enumerate(element) if _get(style, "numFmtId") in formats]
    return styles


def _of_xlsx(xml: bytes, percent: set[str]) -> Iterator[tuple[int, int, str]]:
    for reference in re.findall(rb"<(?:\w+:)?mergeCell ref=[\"']([A-Z0-9:]+)", xml):
        if (merged := area(reference.decode())) and ALL not in merged:
            yield from merged_cells(merged.rows, merged.columns.start)
    if not percent and not re.search(rb"t=[\"']e[\"']|<(\w+:)?f[ >/]", xml):
        return
    row = 0
    for cells in _each(xml, "row"):
        row, column = int(cells.get("r") or row + 1), 0
        for cell in cells:
            column = column_number(re.sub("[^A-Z]", "", cell.get("r", ""))) or column + 1
            parts = {_local(part.tag): part.text or "" for part in cell}
            kind, value = cell.get("t", "n"), parts.get("v", "")
            if kind == "e":
                yield row - 1, column - 1, value or "#ERROR"
            elif "f" in parts and not value and not (kind == "str" and "v" in parts):
                yield row - 1, column - 1, f"={parts['f'] or '…'}"
            elif kind == "n" and value and cell.get("s") in percent:
                yield row - 1, column - 1, as_percent(float(value))


def _of_ods(xml: bytes) -> Iterator[tuple[str, int, int, str]]:
    if not any(mark in xml for mark in (b":formula=", b'"percentage"', b"rows-spanned")):
        return
    row = 0
    found: list[tuple[int, int, str]] = []
    for element in _each(xml, "table-row", "table"):
        if _local(element.tag) == "table":
            yield from ((_get(element, "name"), *cell) for cell in found)
            row, found = 0, []
            continue
        height, column = int(_get(element, "number-rows-repeated") or 1), 0
        for cell in element:
            width = int(_get(cell, "number-columns-repeated") or 1)
            if text := _ods_text(cell):
                if len(found) + height * width > limits.CELLS:
                    raise ValueError("too many cells")
                found += ((row + r, column + c, text) for r in range(height) for c in range(width))
            spanned = int(_get(cell, "number-rows-spanned") or 1)
            found += merged_cells(range(row, row + spanned), column)
            column += width
        row += height


def _ods_text(cell: Element) -> str:
    kinds = [value for key, value in cell.items() if _local(key) == "value-type"]
    text, formula = "".join(cell.itertext()).strip(), _get(cell, "formula")
    if "error" in kinds or (formula and text.startswith(("#", "Err:"))):
        return text or "#ERROR"
    if "percentage" in kinds:
        return as_percent(float(_get(cell, "value")))
    return "=…" if formula and not kinds and not len(cell) else ""
