"""One small profile: as `.rail`, which every other form of it must equal, and as a table."""

import csv
import io

import railspec
from railspec.core.records import to_json
from tests.helpers import STD, shown, understood

WRITTEN = """line l { profile {
  1250 m at 0 ‰ station А
  600 m at +1.1 ‰ curve radius 800 m length 450 m
  2100 m at -4.5 ‰ curve radius 1200 m angle 24.25°
  900 m at 0 ‰ station Б
} }"""
HEADER = ["length, m", "grade, ‰", "radius, m", "curve length, m", "angle, °", "station"]
ROWS = [
    [1250, 0, "", "", "", "А"],
    [600, 1.1, 800, 450, "", ""],
    [2100, -4.5, 1200, "", 24.25, ""],
    [900, 0, "", "", "", "Б"],
]


def delimited(rows, delimiter=";", end="\r\n"):
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter, lineterminator=end).writerows(rows)
    return stream.getvalue()


def save(path, sheets, merged=None):
    """A workbook of the kind that the name says, from rows by sheet name.

    `merged` is the first row, the last row and the column of one merged cell.
    """
    if path.suffix == ".xlsx":
        import xlsxwriter

        with xlsxwriter.Workbook(path, {"default_date_format": "d.mmm"}) as book:
            for title, rows in sheets.items():
                sheet = book.add_worksheet(title)
                for index, row in enumerate(rows):
                    sheet.write_row(index, 0, row)
                if merged:
                    top, bottom, column = merged
                    sheet.merge_range(top, column, bottom, column, rows[top][column])
    elif path.suffix == ".xls":
        import xlwt

        book = xlwt.Workbook()
        for title, rows in sheets.items():
            sheet = book.add_sheet(title, cell_overwrite_ok=True)
            for index, row in enumerate(rows):
                for column, value in enumerate(row):
                    sheet.write(index, column, value)
            if merged:
                sheet.merge(*merged, merged[2])
        book.save(str(path))
    else:
        _save_ods(path, sheets, merged)


def _save_ods(path, sheets, merged):
    from odf import opendocument, table, text

    book = opendocument.OpenDocumentSpreadsheet()
    for title, rows in sheets.items():
        sheet = table.Table(name=title)
        for index, values in enumerate(rows):
            row = table.TableRow()
            for column, value in enumerate(values):
                typed = {"valuetype": "float", "value": value}
                cell = table.TableCell(**{"valuetype": "string"} if value == str(value) else typed)
                cell.addElement(text.P(text=str(value)))
                if merged and (index, column) == merged[::2]:
                    cell.setAttribute("numberrowsspanned", merged[1] - index + 1)
                row.addElement(cell)
            sheet.addElement(row)
        book.spreadsheet.addElement(sheet)
    book.save(str(path))


def check_with(folder, content, source='line l { profile from "t.csv" }'):
    """`content` is rows, a text or bytes; or None, where the file is there already."""
    if content is not None:
        content = content if isinstance(content, str | bytes) else delimited(content)
        (folder / "t.csv").write_bytes(content.encode() if isinstance(content, str) else content)
    return railspec.check_text(STD + source, name=folder / "main.rail")


def assert_reads_as(outcome, written=WRITTEN):
    assert all(d.severity == "note" for d in outcome.diagnostics), shown(outcome)
    assert to_json(outcome.lines["l"]) == to_json(understood(written).lines["l"])
