"""The table of a sweep as a workbook, with charts."""

import io
import textwrap
from typing import Any

from railspec.core.i18n import _
from railspec.drawing.text_metrics import printable
from railspec.report.workbook import HEADING, new_workbook
from railspec.tools.sweep.result_table import Table

_MOST_BARS = 60
_WIDEST = 60
"""Of a column, in letters. A longer text is wrapped."""
_LINE, _TALLEST = 15, 409
"""Points."""


def to_xlsx(table: Table) -> bytes:
    stream = io.BytesIO()
    with new_workbook(stream) as workbook:
        sheet = workbook.add_worksheet(_("Variants"))
        _fill(workbook, sheet, table)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(table.rows), len(table.columns) - 1)
        sheet.set_landscape()
        sheet.set_paper(9)  # A4
        sheet.fit_to_pages(1, 0)
        # Columns of reasons are wide, and would push a chart out of sight.
        corner = (len(table.rows) + 2, 0) if table.reasons else (1, len(table.columns) + 1)
        for at, chart in enumerate(_charts(workbook, sheet.name, table)):
            sheet.insert_chart(*corner, chart, {"y_offset": 360 * at, "object_position": 3})
    return stream.getvalue()


def _fill(workbook: Any, sheet: Any, table: Table) -> None:
    def look(**options: object) -> Any:
        return workbook.add_format({"valign": "top", **options})

    words, plain, decimal = (
        look(align="left", indent=1, text_wrap=True),
        look(),
        look(num_format="0.000"),
    )
    truth = look(align="center")
    for n, heading in enumerate(table.headings):
        cells = [row[n] for row in table.rows]
        whole = all(cell % 1 == 0 for cell in cells if isinstance(cell, float))
        texts = (cell for cell in cells if isinstance(cell, str))
        sheet.set_column(n, n, min(max(8, *map(len, (heading, *texts))), _WIDEST) + 4)
        sheet.write_string(0, n, printable(heading), look(**HEADING))
        for at, cell in enumerate(cells, 1):
            if isinstance(cell, str):
                sheet.write_string(at, n, printable(cell), words)
            elif isinstance(cell, bool):
                sheet.write_boolean(at, n, cell, truth)
            elif cell is not None:
                sheet.write_number(at, n, cell, plain if whole or n < table.varied else decimal)
    # LibreOffice does not fit a row to its text when it opens a file.
    for at, row in enumerate(table.rows, 1):
        long = (cell for cell in row if isinstance(cell, str) and len(cell) > _WIDEST)
        if lines := max((len(textwrap.wrap(cell, _WIDEST - 6)) for cell in long), default=0):
            sheet.set_row(at, min(lines * _LINE, _TALLEST))


def _charts(workbook: Any, sheet: str, table: Table) -> list[Any]:
    """Where one thing varies, one for each shown column of numbers."""

    def kinds(n: int) -> set[bool]:
        return {type(row[n]) in (int, float) for row in table.rows if row[n] is not None}

    varied = [
        n
        for n in range(table.varied)
        if not table.columns[n].is_label and len({row[n] for row in table.rows}) > 1
    ]
    if len(varied) != 1:
        return []
    (across,), last, charts = varied, len(table.rows), []
    numbers = [cell for row in table.rows if isinstance(cell := row[across], float)]
    is_scale = len(numbers) == last
    if not is_scale and last > _MOST_BARS:
        return []
    in_order = sorted(numbers) in (numbers, numbers[::-1])
    for n in (n for n in range(table.varied, len(table.columns)) if True in kinds(n)):
        joined = {"subtype": "straight_with_markers"} if in_order else {}
        chart = workbook.add_chart(
            {"type": "scatter", **joined} if is_scale else {"type": "column"}
        )
        series = {"categories": [sheet, 1, across, last, across], "values": [sheet, 1, n, last, n]}
        marker = {"marker": {"type": "circle", "size": 6}} if is_scale else {}
        chart.add_series({**series, **marker, "name": [sheet, 0, n]})
        ends = {"min": min(numbers), "max": max(numbers)} if is_scale else {}
        chart.set_x_axis({"name": [sheet, 0, across], **ends})
        chart.set_y_axis({"name": [sheet, 0, n], "num_format": "General"})
        chart.set_title({"none": True})
        chart.set_legend({"none": True})
        chart.set_size({"width": 600, "height": 340})
        charts.append(chart)
    return charts
