"""Parts of a sheet, named as a spreadsheet names them: `E`, `9`, `C5`, `C:E` or `A2:F9`."""

import re
from typing import NamedTuple

ALL = range(10**9)
_LATIN = str.maketrans("АВСЕНІКМОРТХ", "ABCEHIKMOPTX")
_CORNER = re.compile(r"\$?([A-Z]{1,2})?\$?([1-9][0-9]{0,6})?")


class Area(NamedTuple):
    """Both count from 0."""

    rows: range
    columns: range

    def turned(self) -> "Area":
        return Area(self.columns, self.rows)

    def __str__(self) -> str:
        corners = (
            ("" if self.columns == ALL else letters(self.columns[end]))
            + ("" if self.rows == ALL else str(self.rows[end] + 1))
            for end in (0, -1)
        )
        return ":".join(dict.fromkeys(corners))


def one(index: int) -> range:
    return range(index, index + 1)


def letters(index: int) -> str:
    return (letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def column_number(letters: str) -> int:
    """`A` is 1, and `AA` is 27. Nine letters are past any limit already."""
    return sum((ord(it) - 64) * 26**place for place, it in enumerate(reversed(letters[:9])))


def area(text: str) -> Area | None:
    """A Cyrillic letter stands for the Latin one that it looks like, and `row3` for `3`."""
    ends = text.strip().removeprefix("row").upper().translate(_LATIN).split(":")
    first, last = (_CORNER.fullmatch(ends[end].strip()) for end in (0, -1))
    if len(ends) > 2 or not (first and last and any(first.groups())):
        return None
    if [bool(it) for it in first.groups()] != [bool(it) for it in last.groups()]:
        return None
    rows = sorted((int(first[2]), int(last[2]))) if first[2] else None
    columns = sorted(map(column_number, (first[1], last[1]))) if first[1] else None
    return Area(*(range(it[0] - 1, it[1]) if it else ALL for it in (rows, columns)))
