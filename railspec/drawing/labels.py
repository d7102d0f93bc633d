"""Places labels so that none lies over another."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from attrs import evolve, field

from railspec.core.classes import define
from railspec.drawing.shapes import (
    GREY,
    LINE_SPACING,
    WHITE,
    Anchor,
    Box,
    Drawing,
    Pen,
    Point,
    Rectangle,
    Text,
)

_CELL = 8.0
_CLEARANCE = 0.25
Corner = tuple[int, int]
"""Which way a label lies from its point: (1, −1) is to the right and above."""
_ALL_ROUND: tuple[Corner, ...] = ((1, -1), (-1, -1), (1, 1), (-1, 1))


@define
class _Occupied:
    _cells: dict[tuple[int, int], list[Box]] = field(factory=lambda: defaultdict(list))

    def add(self, box: Box) -> None:
        for cell in _cells(box):
            self._cells[cell].append(box)

    def meets(self, box: Box) -> bool:
        return any(box.overlaps(other) for c in _cells(box) for other in self._cells.get(c, ()))


def _cells(box: Box) -> Iterator[tuple[int, int]]:
    for column in range(int(box.left // _CELL), int(box.right // _CELL) + 1):
        for row in range(int(box.top // _CELL), int(box.bottom // _CELL) + 1):
            yield column, row


@define
class Labeller:
    """Labels never overlap each other or leave `bounds`. They avoid lines where they can."""

    drawing: Drawing
    bounds: Box
    crowded: int = 0
    """Labels for which `beside` found no place, or only a far one."""
    _labels: _Occupied = field(factory=_Occupied)
    _lines: _Occupied = field(factory=_Occupied)

    def avoid(self, points: Sequence[Point]) -> None:
        for (x0, y0), (x1, y1) in pairwise(points):
            steps = max(1, math.ceil(min(abs(x1 - x0), abs(y1 - y0)) / 0.4))
            marks = [
                (x0 + (x1 - x0) * n / steps, y0 + (y1 - y0) * n / steps) for n in range(steps + 1)
            ]
            for (a, b), (c, d) in pairwise(marks):
                self._lines.add(Box(min(a, c), min(b, d) - 0.1, max(a, c), max(b, d) + 0.1))

    def first_free(self, candidates: Iterable[Text], clear: bool = False) -> Text | None:
        """Draw the first candidate that is clear of lines, or else the first clear of labels.

        With `clear`, there is no such second best.
        """
        fallback = None
        for text in candidates:
            box = text.box
            if self._free(box):
                if not self._lines.meets(box):
                    return self._draw(text)
                fallback = None if clear else fallback or text
        if fallback:  # a white patch hides the line behind it
            self.drawing.add(Rectangle(fallback.box, WHITE))
        return fallback and self._draw(fallback)

    def close_by(self, text: Text, corner: Corner) -> bool:
        """Put a label at this corner of its point or the opposite one, only if clear of lines."""
        for side in (corner, (-corner[0], -corner[1])):
            moved = _moved(text, side, 0.6, 0)
            if self._free(moved.box) and not self._lines.meets(moved.box):
                return bool(self._draw(moved))
        return False

    def beside(
        self, text: Text, corners: Sequence[Corner], reach: float, clear: bool = False
    ) -> bool:
        """Put a label at a corner of its point; failing that, up to `reach` away on a leader."""
        order = [*corners, *(corner for corner in _ALL_ROUND if corner not in corners)]
        near = [(corner, dx, 0.4) for corner in order for dx in (0.5, 1.3, 2.2)]
        if self.first_free((_moved(text, *place) for place in near), clear):
            return True
        self.crowded += 1
        rings = range(1, int(reach / (text.size * LINE_SPACING)) + 1)
        steps = sorted(((i, j) for i in (0, *rings) for j in (0, *rings)), key=sum)[1:]
        for across, down in steps:
            far = (
                _moved(text, c, 1 + across * text.size, 0.4 + down * text.size * 1.15)
                for c in order
            )
            if placed := self.first_free(far, clear):
                box = placed.box
                end = (min(max(text.x, box.left), box.right), min(max(text.y, box.top), box.bottom))
                self.drawing.line(Pen(GREY, 0.1), (text.x, text.y), end)
                return True
        return False

    def _free(self, box: Box) -> bool:
        bounds = self.bounds
        inside = bounds.left <= box.left and box.right <= bounds.right
        inside = inside and bounds.top <= box.top and box.bottom <= bounds.bottom
        return inside and not self._labels.meets(box)

    def _draw(self, text: Text) -> Text:
        left, top, right, bottom = text.box
        self._labels.add(Box(left - _CLEARANCE, top - 0.05, right + _CLEARANCE, bottom + 0.05))
        self.drawing.add(text)
        return text


def _moved(text: Text, corner: Corner, across: float, down: float) -> Text:
    return evolve(
        text,
        x=text.x + corner[0] * across,
        y=text.y + corner[1] * (down + text.box.height / 2),
        anchor=Anchor.START if corner[0] > 0 else Anchor.END,
    )


def spread(
    wanted: Sequence[float], sizes: Sequence[float], low: float, high: float = math.inf
) -> list[float]:
    """Centres as near the wanted ones as can be without overlap, between `low` and `high`."""
    # Neighbours that collide move as one block, centred on their mean wish.
    blocks: list[tuple[float, int, float]] = []  # sum of wished starts, members, total size
    for centre, size in zip(wanted, sizes, strict=True):
        wish, count, total = centre - size / 2, 1, size
        while blocks and max(low, blocks[-1][0] / blocks[-1][1]) + blocks[-1][2] > wish / count:
            before, members, extent = blocks.pop()
            wish, count, total = before + wish - count * extent, members + count, extent + total
        blocks.append((wish, count, total))
    centres: list[float] = []
    for wish, count, _total in blocks:
        start = max(low, wish / count)
        for size in sizes[len(centres) : len(centres) + count]:
            centres.append(start + size / 2)
            start += size
    for position in reversed(range(len(centres))):
        centres[position] = min(centres[position], high - sizes[position] / 2)
        high = centres[position] - sizes[position] / 2
    return centres
