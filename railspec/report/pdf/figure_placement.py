"""Lets later text go ahead of a figure that would leave a page half empty.

Typst cannot float a page of another size, and may float a figure above its own heading.
"""

from collections.abc import Callable, Sequence
from itertools import takewhile
from typing import NamedTuple

from railspec.report.paper import UPRIGHT
from railspec.report.pdf.blocks import Data

_FULL = 0.7
"""Of the height of the text."""


class End(NamedTuple):
    page: int
    depth: float
    """In millimetres from the top of the paper."""

    @property
    def used(self) -> float:
        return self.depth - UPRIGHT.top


Probe = Callable[[Sequence[Data]], list[End]]
"""Sets blocks from the top of a page, and tells where each one ends."""


def with_figures_placed(blocks: Sequence[Data], probe: Probe) -> list[Data]:
    """A figure stays in its chapter, and the figures stay in their order."""
    done = list(blocks)
    top = 0  # the last block known to open a page, so that no trial sets the whole document
    for at in [n for n, block in enumerate(blocks) if block["kind"] == "figure"]:
        top = max([top, *(n for n in range(top, at) if done[n].get("level") == 1)])
        figure, before = done[at], done[top:at]
        after = list(takewhile(_may_overtake, done[at + 1 :]))
        # The sheets of one drawing move together, when the last of them is reached.
        sheets = list(takewhile(_is_sheet, reversed(done[top : at + 1])))[::-1]
        if sheets:
            if at + 1 < len(done) and _is_sheet(done[at + 1]):
                continue
            first = at + 1 - len(sheets)
            moved = _before_sheets(done[top:first], after, probe)
            done[first : at + 1 + moved] = [*after[:moved], *sheets]
            top = at + 1 + moved
        elif before:
            after = list(takewhile(lambda block: block["kind"] != "heading", after))
            ends = probe([*before, *after])[len(before) - 1 :]
            if ends[0].used + figure["room"] > UPRIGHT.text_height:
                moved = _before_figure(after, ends)
                done[at : at + 1 + moved] = [*after[:moved], figure]
                top = at + moved
                while top and _holds_on(done[top - 1]):
                    top -= 1
    return done


def _is_sheet(block: Data) -> bool:
    return block["kind"] == "figure" and block["paper"] is not None


def _may_overtake(block: Data) -> bool:
    return block["kind"] != "figure" and block.get("level") != 1


def _holds_on(block: Data) -> bool:
    """It stays on one page with the next."""
    return block["kind"] == "heading" or bool(block.get("leads"))


def _before_figure(after: list[Data], ends: list[End]) -> int:
    """How many later blocks fit on the page that has no room for the figure."""
    fitting = (
        n
        for n, block in enumerate(after, 1)
        if ends[n].page == ends[0].page and not _holds_on(block)
    )
    return max(fitting, default=0)


def _before_sheets(before: list[Data], after: list[Data], probe: Probe) -> int:
    """How many later blocks to set first: the fewest that fill a page, or come nearest."""
    if not before or not after:
        return 0
    blocks = [*before, *after]
    ends = probe(blocks)

    def fullness(moved: int) -> float:
        last = len(before) + moved - 1
        if _holds_on(blocks[last]):
            return 0
        if blocks[last].get("paper"):
            return _FULL
        return min(_FULL, ends[last].used / UPRIGHT.text_height)

    return max(range(len(after) + 1), key=fullness)
