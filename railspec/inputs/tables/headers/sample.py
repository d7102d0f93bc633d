"""The first cells under a header, for what its headings leave unsaid."""

from collections.abc import Callable, Sequence

from railspec.core.classes import frozen
from railspec.inputs.tables.cells import TOTAL
from railspec.inputs.tables.headers.header import Column
from railspec.inputs.tables.sheets.grid import Cell
from railspec.inputs.tables.sheets.selection import Selection

_ROWS = 60
"""So many tell what a column holds. The others are read, and checked, as that."""


@frozen
class Sample:
    selection: Selection
    header: range

    def cells(self, index: int) -> list[Cell]:
        """Those with anything in them, though it be a dash, in rows of several cells."""
        sheet = self.selection.sheet
        rows = sheet.row_indexes[self.header.stop :][:_ROWS]
        cells = [sheet.cell(row, index) for row in rows if len(sheet.filled(row)) > 1 or not index]
        return [cell for cell in cells if cell != "" and not TOTAL.fullmatch(str(cell))]

    def unheaded(self, index: int, columns: Sequence[Column]) -> Column | None:
        taken = {column.index for column in columns} | self.selection.ignored
        is_free = index >= 0 and index not in taken and self.cells(index)
        return Column(index, max(self.header.stop - 1, 0)) if is_free else None

    def holds(self, column: Column, test: Callable[[Cell], object]) -> bool:
        """Most of its cells do, so that one slip or a row of column numbers changes nothing."""
        cells = self.cells(column.index)
        return 2 * sum(bool(test(cell)) for cell in cells) > len(cells)
