"""A table's header: its columns, and what each of them holds."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from functools import cached_property

from attrs import Factory, evolve

from railspec.core.classes import frozen
from railspec.inputs.tables.headers.fields import SEVERAL
from railspec.inputs.tables.headers.meanings import Heading
from railspec.inputs.tables.sheets.grid import Sheet
from railspec.inputs.tables.sheets.selection import Selection
from railspec.model.schema import Record

_SERIAL = re.compile(
    r"(№+|#|nr?|no|номери?а?|element|елемент|элемент|точка|point)\.?"
    r"( ?([пз][/. ]{1,2}п\.?|по порядку"
    r"|(елем|элем|ел\b|эл\b|element|точ|верш|ву\b|вк\b|number|no\b).*))?",
    re.IGNORECASE,
)
_REMARKS = re.compile(
    r"приміт|примеч|прим\b|комент|коммент|\bnotes?\b|remark|comment", re.IGNORECASE
)


@frozen
class Column:
    index: int
    row: int
    """The lowest row of the header that has a text in it."""
    heading: Heading = Factory(Heading)
    text: str = ""
    texts: tuple[str, ...] = ()
    """From the top, with those of merged cells that stand over it."""
    stated: bool = False
    """The clause says what it is, so nothing about it is a guess."""
    half: int | None = None
    """Which half of each cell it is, where one holds two values: `4/1200`."""

    @property
    def field(self) -> str | None:
        return self.heading.field

    @property
    def is_serial(self) -> bool:
        return bool(_SERIAL.fullmatch(self.text))

    @property
    def is_remarks(self) -> bool:
        return bool(_REMARKS.search(self.text))

    def holding(self, field: str | None) -> "Column":
        return evolve(self, heading=evolve(self.heading, field=field))


@frozen
class Header:
    selection: Selection
    record: type[Record]
    rows: range
    """Empty where the table has no headings but the clause's."""
    columns: Sequence[Column]
    fields: Collection[str]
    """Those that its layout reads."""

    @property
    def sheet(self) -> Sheet:
        return self.selection.sheet

    @property
    def last_row(self) -> int:
        return self.rows[-1] if self.rows else self.rows.start

    @property
    def width(self) -> int:
        return max(len(self.sheet.rows[row]) for row in self.rows or [self.last_row])

    @cached_property
    def claims(self) -> Mapping[str, Sequence[Column]]:
        """For each field, the columns that could hold it."""
        found = defaultdict(list)
        for column in self.columns:
            if column.field and column.field in self.fields:
                found[column.field].append(column)
        return {
            name: columns if name in SEVERAL else _likeliest(columns)
            for name, columns in found.items()
        }

    @cached_property
    def read_indexes(self) -> frozenset[int]:
        return frozenset(column.index for columns in self.claims.values() for column in columns)

    @cached_property
    def others(self) -> Sequence[Column]:
        """Those with a heading that are not read."""
        return [column for column in self.columns if column.index not in self.read_indexes]

    @cached_property
    def serial(self) -> Column | None:
        """The column that numbers the rows."""
        return next((column for column in self.others if column.is_serial), None)


def _likeliest(columns: list[Column]) -> list[Column]:
    stated = [column for column in columns if column.stated]
    return stated or [column for column in columns if column.heading.plain] or columns
