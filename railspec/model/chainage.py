"""Breaks of chainage.

The posted chainage is what the posts by the line say, and what a user types and reads. The running
chainage goes on evenly from the line's start, and is what the model holds.
"""

import math
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from railspec.core.classes import frozen
from railspec.core.i18n import N_, picket
from railspec.core.rounding import round_down, round_up
from railspec.model.schema import CHAINAGE, Record, slot

_SAME = 1e-6


@frozen(kw_only=True, eq=False)
class ChainageBreak(Record):
    at: float = slot(CHAINAGE, N_("Chainage just before it"))
    to: float = slot(CHAINAGE, N_("Chainage just after it"))


class Reach(NamedTuple):
    """From one break to the next, in running chainage."""

    start: float
    end: float
    offset: float
    """Posted less running."""


@frozen
class Posts:
    reaches: Sequence[Reach]
    """The first and the last go on past the ends of the line."""

    @classmethod
    def of(cls, breaks: Iterable[tuple[float, float]]) -> "Posts":
        """Each is the posted chainage before it, and that after it."""
        reaches, start, offset = [], -math.inf, 0.0
        for at, to in breaks:
            reaches.append(Reach(start, at - offset, offset))
            start, offset = at - offset, offset + to - at
        return cls([*reaches, Reach(start, math.inf, offset)])

    def posted(self, running: float) -> float:
        reach = bisect_right(self.reaches, running + _SAME, key=lambda it: it.start) - 1
        return running + self.reaches[reach].offset

    def running(self, posted: float) -> list[float]:
        """None where a break skips that chainage, and two where one repeats it."""
        places = (
            round(posted - offset, 7)
            for start, end, offset in self.reaches
            if start - _SAME <= posted - offset <= end + _SAME
        )
        return list(dict.fromkeys(places))

    def picket(self, running: float, decimals: int = 0) -> str:
        return picket(self.posted(running), decimals)

    def every(self, step: float, start: float, end: float) -> Iterator[tuple[float, float]]:
        """The running and the posted chainage of each post at a multiple of the step."""
        for reach in self.reaches:
            low, high = max(reach.start, start) + reach.offset, min(reach.end, end) + reach.offset
            for number in range(round_up(low / step), round_down(high / step) + 1):
                yield number * step - reach.offset, number * step
