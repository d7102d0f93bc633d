"""The cells of a sheet that a clause leaves to be read."""

from collections.abc import Iterable, Mapping

from railspec.core.classes import frozen
from railspec.inputs.tables.clause import Clause, bare
from railspec.inputs.tables.sheets.areas import ALL, Area, area, one
from railspec.inputs.tables.sheets.grid import Sheet, shown
from railspec.syntax.strings import quoted

_FIRST_ROWS = 100


@frozen
class Selection:
    """Rows and columns are those of `sheet`, which may be turned."""

    sheet: Sheet
    clause: Clause
    headings: Mapping[int, str]
    """Those that the clause states."""
    ignored: frozenset[int]
    """Columns. They keep their headings, which may stand over their neighbours too."""
    kept: frozenset[int]
    merged: frozenset[int]
    lost: tuple[str, ...]
    """What the clause names, and the sheet does not have."""

    def name(self, rows: range = ALL, columns: range = ALL) -> str:
        """As the clause would write this part of the sheet."""
        if rows != ALL and columns == ALL and self.clause.range[1:]:
            columns = range(len(self.sheet.rows[rows[0]]))
            columns = range(self.sheet.filled(rows[0])[0], columns.stop)
        text = str(self.sheet.in_file(Area(rows, columns)))
        return text if text.isalpha() or text.isdecimal() else quoted(text)

    def stating(self, headings: Mapping[int, str]) -> Clause:
        prefix = "row" if self.sheet.is_turned else ""
        known = {_area(self.sheet, part): part for part, _heading in self.clause.columns}
        return self.clause.stating(
            {
                known.get(Area(ALL, one(index)), prefix + self.name(columns=one(index))): heading
                for index, heading in headings.items()
            }
        )

    def ignoring(self, rows: Iterable[int] = (), columns: Iterable[int] = ()) -> Clause:
        parts = [self.name(columns=run) for run in _runs(columns)]
        return self.clause.ignoring(*parts, *(self.name(run) for run in _runs(rows)))


def select(sheet: Sheet, clause: Clause) -> Selection:
    ranges = [found for part in clause.range if (found := _area(sheet, bare(part)))]
    within = sheet.cut(ranges, ()) if ranges else sheet
    named = (*clause.ignore, *clause.keep, *clause.merged, *dict(clause.columns))
    areas = {part: found for part in named if (found := _area(within, part))}
    width = max(map(len, sheet.rows), default=0)

    def columns(parts: Iterable[str]) -> list[int]:
        whole = (areas[part] for part in parts if part in areas and areas[part].rows == ALL)
        return [index for found in whole for index in found.columns[:width]]

    headings = {index: text for part, text in clause.columns for index in columns([part])}
    lost = [part for part in named if part not in areas]
    lost += [
        part
        for part in (*dict(clause.columns), *clause.merged)
        if not any(
            within.cell(row, it) != "" for it in columns([part]) for row in within.row_indexes
        )
    ]
    hidden = [areas[part] for part in clause.ignore if part in areas and areas[part].rows != ALL]
    cut = sheet.cut(ranges, hidden) if hidden else within
    keep = [areas[part] for part in clause.keep if part in areas and areas[part].rows != ALL]
    kept = (row for row in cut.row_indexes for it in keep if cut.comes_from(row, it))
    return Selection(
        cut,
        clause,
        headings,
        frozenset(columns(clause.ignore)),
        frozenset(kept if keep else ()),
        frozenset(columns(clause.merged)),
        tuple(dict.fromkeys(lost)),
    )


def _area(sheet: Sheet, part: str) -> Area | None:
    """In quotes, a heading comes first: `"В"` may be a station, where `В` is the second column."""
    text = bare(part)
    found = area(text)
    if found is None or text != part:
        for row in sheet.rows[:_FIRST_ROWS]:
            for index, cell in enumerate(row):
                if cell != "" and shown(cell).casefold() == text.casefold():
                    return Area(ALL, one(index))
    return found.turned() if found and sheet.is_turned else found


def _runs(indexes: Iterable[int]) -> list[range]:
    """Three or more in a row are one run."""
    runs: list[range] = []
    for index in sorted(indexes):
        if runs and runs[-1].stop == index:
            runs[-1] = range(runs[-1].start, index + 1)
        else:
            runs.append(one(index))
    return [part for run in runs for part in ([run] if len(run) > 2 else map(one, run))]
