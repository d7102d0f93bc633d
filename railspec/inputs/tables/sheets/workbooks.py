"""Reads xlsx, xls and ods. A small file can unpack to a huge one, so it is measured first."""

import io
import re
import zipfile
import zlib
from collections.abc import Sequence
from typing import Any
from xml.parsers import expat

import xlrd
from python_calamine import CalamineWorkbook, SheetTypeEnum

from railspec.core import limits
from railspec.core.file_reading import Unreadable
from railspec.core.i18n import _
from railspec.inputs.tables.sheets import hidden_cells
from railspec.inputs.tables.sheets.areas import column_number

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_REFERENCE = re.compile(rb"<(?:\w+:)?c [^>]*?\br=[\"']([A-Z]+)(\d+)[\"'][^>]*?(?<!/)>")


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLE))


def read(data: bytes) -> dict[str, Sequence[Sequence[object]]]:
    return _read_zipped(data) if data.startswith(_ZIP) else _read_xls(data)


def _read_xls(data: bytes) -> dict[str, Sequence[Sequence[object]]]:
    """Not by calamine, which takes the sizes in a damaged xls on trust."""

    def value(cell: Any) -> object:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode).date()
        if cell.ctype == xlrd.XL_CELL_NUMBER and cell.xf_index in percent:
            return hidden_cells.as_percent(cell.value)
        return "#ERROR" if cell.ctype == xlrd.XL_CELL_ERROR else cell.value

    try:
        book = xlrd.open_workbook(
            file_contents=data, logfile=io.StringIO(), ragged_rows=True, formatting_info=True
        )
        formats = {
            key
            for key, it in book.format_map.items()
            if hidden_cells.is_percent(it.format_str or "")
        }
        percent = {style.xf_index for style in book.xf_list if style.format_key in formats}
        sheets: dict[str, Sequence[Sequence[object]]] = {}
        for sheet in book:
            # Formatting makes cells of empty places too, so only rows with a value count.
            last = max(
                (n for n in range(sheet.nrows) if any(it != "" for it in sheet.row_values(n))),
                default=-1,
            )
            _refuse_extent(last + 1, max(map(sheet.row_len, range(last + 1)), default=0))
            sheets[sheet.name] = rows = [list(map(value, sheet.row(n))) for n in range(last + 1)]
            for top, bottom, left, _right in sheet.merged_cells:
                for place in hidden_cells.merged_cells(range(top, bottom), left):
                    _put(rows, *place)
        return sheets
    except Unreadable:
        raise
    except Exception as failure:  # xlrd has no error of its own for most kinds of damage
        raise _damaged() from failure


def _read_zipped(data: bytes) -> dict[str, Sequence[Sequence[object]]]:

    _check_limits(data)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = [
            sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet
        ]
        sheets: dict[str, list[list[Any]]] = {
            name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in names
        }
        for name, row, column, text in hidden_cells.hidden_cells(data):
            _put(sheets.get(name, []), row, column, text)
        return dict(sheets)
    except (KeyboardInterrupt, SystemExit, Unreadable):
        raise
    except BaseException as failure:  # a panic in the Rust reader is no Exception
        raise _damaged() from failure


def _put(rows: list[list[Any]], row: int, column: int, text: str) -> None:
    if isinstance(text, hidden_cells.Merged):
        if row < len(rows) and rows[row][column : column + 1] == [""]:
            rows[row][column] = text
        return
    _refuse_extent(row + 1, column + 1)
    rows += ([] for _row in range(len(rows), row + 1))
    rows[row] += [""] * (column + 1 - len(rows[row]))
    rows[row][column] = text


def _damaged() -> Unreadable:
    cause = _("it is damaged, has a password, or is no workbook")
    return Unreadable(cause, _("open it in Excel, and save it as xlsx without a password"))


def _check_limits(data: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_BYTES:
                size = limits.UNPACKED_BYTES >> 20
                raise Unreadable(_("it unpacks to more than {size} MB", size=size), _copy_hint())
            if "word/document.xml" in archive.namelist():
                raise Unreadable(
                    _("it is a Word document"), _("paste its table into Excel, or into a text file")
                )
            # Reading a member also proves that it is no longer than the archive says.
            for name in archive.namelist():
                content = archive.read(name)
                _refuse_extent(
                    *(_ods_extent(content) if name == "content.xml" else _xlsx_extent(content))
                )
    except (
        zipfile.BadZipFile,
        zlib.error,
        expat.ExpatError,
        OSError,
        EOFError,
        RuntimeError,
        ValueError,
    ) as failure:
        raise _damaged() from failure


def _copy_hint() -> str:
    return _("copy the table into a new workbook")


def _refuse_extent(rows: int, columns: int) -> None:
    if rows > limits.LINES or rows * columns > limits.CELLS:
        cause = _("a sheet reaches to row {rows} and column {columns}", rows=rows, columns=columns)
        raise Unreadable(cause, _copy_hint())


def _xlsx_extent(xml: bytes) -> tuple[int, int]:
    rows, letters = 0, b""
    for cell in _REFERENCE.finditer(xml):
        rows, letters = max(rows, int(cell[2])), max(letters, cell[1], key=lambda it: (len(it), it))
    return rows, column_number(letters.decode())


def _ods_extent(xml: bytes) -> tuple[int, int]:
    """Rows and cells may say that they repeat. Only those up to the last with a value count."""
    row = column = rows = columns = 0

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal row, column, rows, columns
        if name == "table:table":
            row = 0
        elif name == "table:table-row":
            row, column = row + int(attributes.get("table:number-rows-repeated", 1)), 0
        elif name.endswith("table-cell"):
            column += int(attributes.get("table:number-columns-repeated", 1))
            if any(key.startswith("office:") for key in attributes):
                rows, columns = max(rows, row), max(columns, column)

    def refuse(*_declaration: object) -> None:
        raise ValueError("an entity")

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EntityDeclHandler = start, refuse
    parser.Parse(xml, True)
    return rows, columns
