"""How pairs of trains cross: the schemes of one stretch, and the chain of them along the line."""

import math
from collections.abc import Sequence

from railspec.core.i18n import _, amount, figure
from railspec.drawing.charts import SMALL, Scale, legend
from railspec.drawing.shapes import (
    BLUE,
    GREY,
    INK,
    PAGE_WIDTH,
    PALE_AMBER,
    RED,
    Anchor,
    Box,
    Drawing,
    Pen,
    Rectangle,
    Text,
    clipped,
)
from railspec.drawing.text_metrics import first_line
from railspec.engine.capacity.crossing_schemes import Passage, passages
from railspec.engine.capacity.results import (
    CapacityResult,
    CrossingScheme,
    Passing,
    StretchCapacity,
)

_ODD, _EVEN, _AXIS = Pen(BLUE, 0.45), Pen(RED, 0.45, dashed=True), Pen(GREY, 0.2)
_NAME = 24.0
_PANEL = 52.0
_STUB = 7.0
"""Of a train's line beyond the stretch."""


def _running(stretches: Sequence[StretchCapacity]) -> list[tuple[float, float]]:
    return [(it.forward_time or 0, it.backward_time or 0) for it in stretches]


def _name(drawing: Drawing, x: float, y: float, name: str) -> None:
    drawing.add(Text(x, y, first_line(name, _NAME - 2, SMALL), Anchor.END, SMALL, INK, True))


def draw_schemes(capacity: CapacityResult) -> Drawing:
    """Those of the limiting stretch, two to a row."""
    stretch = capacity.stretches[(capacity.limiting_stretch or 1) - 1]
    drawing = Drawing(PAGE_WIDTH, _PANEL * math.ceil(len(capacity.schemes) / 2))
    for n, scheme in enumerate(capacity.schemes):
        left, top = n % 2 * PAGE_WIDTH / 2, n // 2 * _PANEL
        box = Box(left + _NAME, top + 15, left + PAGE_WIDTH / 2 - 2, top + 39)
        title = _("Scheme {n}: T = {time}", n=n + 1, time=amount(round(scheme.period, 1), "min"))
        chosen = scheme == stretch.scheme
        title += f" ({_('adopted')})" * chosen
        drawing.add(Text(box.centre[0], top + 3, title, size=2.8, bold=chosen))
        _scheme(drawing, box, capacity, stretch, scheme)
    note = _("figures: minutes between the trains")
    legend(drawing, _NAME, [(_ODD, _("odd train")), (_EVEN, _("even train")), (None, note)])
    return drawing


def _scheme(
    drawing: Drawing,
    box: Box,
    capacity: CapacityResult,
    stretch: StretchCapacity,
    scheme: CrossingScheme,
) -> None:
    assert capacity.crossing_times is not None
    (it,) = passages([scheme], _running([stretch]), capacity.crossing_times)
    longest = max(other.period for other in capacity.schemes)
    x = Scale(-0.15 * longest, 1.2 * longest, box.left, box.right)
    for y, name in ((box.top, stretch.from_), (box.bottom, stretch.to)):
        drawing.line(_AXIS, (box.left, y), (box.right, y))
        _name(drawing, box.left - 1, y, name)
    slope = x(it.odd_leaves) - x(0)

    def stub(pen: Pen, time: float, y: float, across: int, down: int) -> None:
        far = x(time) + across * slope * _STUB / box.height, y + down * _STUB
        drawing.line(pen, (x(time), y), far)

    drawing.line(_ODD, (x(0), box.top), (x(it.odd_leaves), box.bottom))
    drawing.line(_EVEN, (x(it.even_enters), box.bottom), (x(it.even_leaves), box.top))
    stub(_ODD, scheme.period, box.top, 1, 1)
    # A train that passes goes on beyond the stretch.
    if scheme.first is Passing.ODD:
        stub(_ODD, 0, box.top, -1, -1)
        stub(_ODD, scheme.period, box.top, -1, -1)
    if scheme.first is Passing.EVEN:
        stub(_EVEN, it.even_leaves, box.top, 1, -1)
    if scheme.last is Passing.ODD:
        stub(_ODD, it.odd_leaves, box.bottom, 1, 1)
    if scheme.last is Passing.EVEN:
        stub(_EVEN, it.even_enters, box.bottom, -1, 1)
    for start, end, y, side in (
        (it.odd_leaves, it.even_enters, box.bottom, -1),
        (it.even_leaves, scheme.period, box.top, 1),
    ):
        drawing.line(Pen(INK, 0.8), (x(start), y), (x(end), y))
        words = figure(round(end - start, 1))
        drawing.add(Text(x((start + end) / 2), y + side * 4, words, size=SMALL))


def draw_chain(capacity: CapacityResult) -> Drawing:
    """The graph of pairs at the limiting period, with each stretch's own period beside it."""
    stretches, period = capacity.stretches, capacity.period or 1
    chain = [it.scheme for it in stretches if it.scheme]
    assert capacity.crossing_times is not None
    height = min(max(12.0 * len(stretches), 40), 205)
    drawing = Drawing(PAGE_WIDTH, height + 14)
    box = Box(_NAME, 7, PAGE_WIDTH - 18, 7 + height)
    step = height / len(stretches)
    rows = [box.top + n * step for n in range(len(stretches) + 1)]
    x, limiting = Scale(0, 3 * period, box.left, box.right), capacity.limiting_stretch or 1
    drawing.add(Rectangle(box._replace(top=rows[limiting - 1], bottom=rows[limiting]), PALE_AMBER))
    names = [stretches[0].from_, *(it.to for it in stretches)]
    every = math.ceil(3.2 / step)
    for n, (name, y) in enumerate(zip(names, rows, strict=True)):
        drawing.line(_AXIS, (box.left, y), (box.right, y))
        if n % every == 0:
            _name(drawing, box.left - 1, y, name)
    for lap in range(4):
        drawing.line(_AXIS, (x(lap * period), box.top), (x(lap * period), box.bottom))
        drawing.add(
            Text(x(lap * period), box.bottom + 3, figure(round(lap * period, 1)), size=SMALL)
        )
    drawing.add(Text(box.right + 10, box.top - 3, _("T, min"), size=SMALL))
    drawing.add(Text(box.left - 4, box.bottom + 4, _("min"), Anchor.END, SMALL, GREY))
    times = passages(chain, _running(stretches), capacity.crossing_times)
    for n, (it, scheme) in enumerate(zip(times, chain, strict=True)):
        if n % every == 0:
            words = figure(round(scheme.period, 1))
            drawing.add(Text(box.right + 10, rows[n] + step / 2, words, size=SMALL))
        for pen, path in _lines(it, times[n + 1 : n + 2], period, rows[n], rows[n + 1]):
            first = math.floor(-path[-1][0] / period)
            for lap in range(first, first + 6):
                points = ((x(time + lap * period), y) for time, y in path)
                for piece in (part for part in clipped(points, box) if len(set(part)) > 1):
                    drawing.line(pen, *piece)
    entries = [(_ODD, _("odd train")), (_EVEN, _("even train"))]
    legend(drawing, _NAME, [*entries, (PALE_AMBER, _("limiting stretch"))])
    return drawing


def _lines(
    it: Passage, onward: Sequence[Passage], period: float, top: float, bottom: float
) -> list[tuple[Pen, list[tuple[float, float]]]]:
    """Each train over the stretch, with its stop at the lower station."""
    odd = [(it.odd_enters, top), (it.odd_leaves, bottom), *((n.odd_enters, bottom) for n in onward)]
    even = [(n.even_leaves - period, bottom) for n in onward]
    return [(_ODD, odd), (_EVEN, [*even, (it.even_enters, bottom), (it.even_leaves, top)])]
