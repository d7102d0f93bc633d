"""Finds where the pages break in a long table, listing or list of findings, without setting it."""

import re
from collections.abc import Sequence
from itertools import accumulate
from pathlib import Path
from typing import Any, NamedTuple

from attrs import asdict

from railspec.report.column_widths import POINT
from railspec.report.paper import UPRIGHT
from railspec.report.pdf import trial_layout
from railspec.report.pdf.batches import row_heights
from railspec.report.pdf.blocks import Data

_SHORT_LINE = 90
"""Bytes of UTF-8 that surely fit a line of a listing: a wide letter takes several."""
_NUMBER = re.compile(r"−?[0-9][0-9.,]{0,20}")
_ZEROS = str.maketrans("123456789", "0" * 9)


class Rows(NamedTuple):
    """Those of a block, but for a table's total. All lengths here are in points."""

    block: Data
    heights: list[float]
    spacing: float

    @property
    def foot(self) -> float:
        """From the top of the paper to the foot of the text."""
        paper = self.block.get("paper") or asdict(UPRIGHT)
        return float(paper["height"] - paper["bottom"]) / POINT

    @property
    def depths(self) -> list[float]:
        return list(accumulate(height + self.spacing for height in self.heights))

    @property
    def outgrow_a_page(self) -> bool:
        return bool(self.heights) and self.depths[-1] > self.foot


def measured(block: Data) -> Rows:
    """Rows that differ only in what cannot change their height are measured once."""
    rows = block["rows"][:-1] if block.get("total") else block["rows"]
    likenesses = [_likeness(block["kind"], row) for row in rows]
    distinct = {repr(row): row for row in likenesses}
    heights, spacing = row_heights(block | {"rows": list(distinct.values()), "marked": []})
    height_of = dict(zip(distinct, heights, strict=True))
    return Rows(block, [height_of[repr(row)] for row in likenesses], spacing)


def _likeness(kind: str, row: Any) -> Any:
    """A number never wraps, and all digits are of one width."""
    if kind == "table":
        return ["0" if _NUMBER.fullmatch(cell) else cell.translate(_ZEROS) for cell in row]
    if kind == "listing":
        line = "".join(text for _tone, text in row["runs"])
        if len(line.encode(errors="replace")) <= _SHORT_LINE:
            return {"number": 1, "runs": []}
    return row


def rows_by_page(rows: Rows, before: Sequence[Data], folder: Path) -> list[range]:
    """`before` is all that stands above the block, from the top of some page.

    A trial with blanks for the first rows shows what the first page holds, and how far down the
    rows start on any other.
    """
    count = 1 + sum(depth < rows.foot for depth in rows.depths)
    blanks = rows.block | {"rows": [{"blanks": rows.heights[:count]}], "marked": [], "total": False}
    places = trial_layout.blanks([*_from_a_page_top(before), blanks], folder)
    first = sum(page == places[0][0] for page, _top in places)
    starts = [0]
    if first < len(places):
        room, used = rows.foot - places[first][1], float("inf")
        for n, height in enumerate(rows.heights[first:], first):
            used += rows.spacing + height
            if used > room:
                starts.append(n)
                used = height
    return list(map(range, starts, [*starts[1:], len(rows.heights)]))


def _from_a_page_top(blocks: Sequence[Data]) -> Sequence[Data]:
    tops = (n for n, block in enumerate(blocks) if block.get("level") == 1 or block.get("paper"))
    return blocks[max(tops, default=0) :]
