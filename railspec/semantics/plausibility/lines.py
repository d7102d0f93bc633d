"""A line's profile and ground, and the variants of a comparison, held against one another."""

from collections.abc import Iterator, Mapping
from itertools import groupby, islice

import numpy as np

from railspec.core.diagnostics import Diagnostic
from railspec.core.i18n import _, amount, figure
from railspec.core.units import unit
from railspec.model.alignment import Extent
from railspec.model.comparison import Comparison
from railspec.model.line import Line
from railspec.model.line_rows import Limit
from railspec.model.schema import ELEMENT_LENGTH, ELEVATION, GRADE, Record
from railspec.model.train import Run
from railspec.semantics.plausibility.magnitudes import (
    MOST_DOUBTS,
    as_last,
    disagreement,
    implausible,
    unusual,
)
from railspec.semantics.quantities import Quantity

_RATIO = 0.05
"""No line has only grades below this in ‰, and no railway has a ratio far above it."""
_OFF_THE_GROUND = 60.0
"""m, off bridges and tunnels."""
_FIRST_METRES = 100.0
_RISE = 3000.0
"""m, from a line's lowest point to its highest."""
_APART = 8.0
"""The ratio between two variants' figures."""


def check_line(line: Line) -> Iterator[Diagnostic]:
    if not line.profile:
        return
    # The usual grades have no gap around the level, so the steepest stands for all.
    steepest = max(map(abs, line.grades))
    if max(line.lengths) > ELEMENT_LENGTH.usual[1] or not GRADE.is_usual(steepest):
        return  # that row has its own warning, and all that follows from it would only repeat that
    if short := list(islice(_short_elements(line), MOST_DOUBTS)):
        yield from short if len(short) < MOST_DOUBTS else (*short[:-1], as_last(short[-1]))
    for culvert in line.culverts:
        yield from _metres_for_kilometres(culvert, {"at": culvert.at}, line)
    stretches: list[Limit | Extent] = [*line.limits, *line.bridges, *line.tunnels, *line.rock]
    stretches += line.neutral_sections
    for row in stretches:
        yield from _metres_for_kilometres(row, {"from": row.from_, "to": row.to}, line)
    from_a_table = line.profile[0].origin.span.file.sheet is not None  # its reader says the same
    if 0 < steepest < _RATIO and not from_a_table:
        message = _("no grade is steeper than {grade}", grade=amount(steepest, "‰"))
        hint = _(
            "a fraction may stand here: was {forms} meant?",
            forms=f"`{amount(1000 * steepest, '‰')}`",
        )
        yield from disagreement(line, ("profile",), message, hint)
    lowest, highest = min(line.elevations), max(line.elevations)
    if highest - lowest > _RISE or highest > ELEVATION.usual[1]:
        message = _(
            "the line's elevations run from {lowest} to {highest}",
            lowest=amount(lowest, "m", 0),
            highest=amount(highest, "m", 0),
        )
        hint = _("check the units of the lengths and the grades")
        yield from disagreement(line, ("profile", "start_elevation"), message, hint)
    else:
        yield from _ground(line)


def _short_elements(line: Line) -> Iterator[Diagnostic]:
    """A row that goes on with its neighbour's grade is only a piece, cut off by a station site."""
    if min(line.lengths) >= ELEMENT_LENGTH.usual[0] or line.origin.provenance.confirmed:
        return
    for _grade, group in groupby(line.profile, lambda element: element.grade):
        pieces = list(group)
        if max(it.length for it in pieces) < ELEMENT_LENGTH.usual[0]:
            for it in pieces:
                if not it.origin.source("length").confirmed:
                    typed = Quantity(it.length, unit("m"))
                    yield unusual(typed, ELEMENT_LENGTH, it.origin.place("length"), "length")


def _metres_for_kilometres(
    record: Record, chainages: Mapping[str, object], line: Line
) -> Iterator[Diagnostic]:
    """A chainage within the first few metres that would lie on the line as kilometres too."""
    for name, at in chainages.items():
        if isinstance(at, float) and 0 < at < _FIRST_METRES and 1000 * at <= line.breaks[-1]:
            message = _("this is only {length} from chainage 0", length=amount(at, "m"))
            hint = _("the unit may be wrong: was {forms} meant?", forms=f"`{amount(at, 'km')}`")
            yield from disagreement(record, (name,), message, hint)


def check_run(run: Run) -> Iterator[Diagnostic]:
    yield from _metres_for_kilometres(run, {"from": run.from_, "to": run.to}, run.running_line)
    for stop in run.stops:
        yield from _metres_for_kilometres(run, {"stops": stop}, run.running_line)


def _ground(line: Line) -> Iterator[Diagnostic]:
    if not line.ground:
        return
    built = line.structure_ends
    points = [
        point
        for point in line.ground
        if line.breaks[0] <= point.chainage <= line.breaks[-1]
        if not any(low <= point.chainage <= high for low, high in built)
    ]
    heights = line.elevations_at([it.chainage for it in points]) - [it.elevation for it in points]
    far = np.flatnonzero(abs(heights) > _OFF_THE_GROUND)
    if not far.size:
        return
    point = points[far[0]]
    message = _(
        "the design line is {height} from the ground at {chainage}",
        height=amount(abs(heights[far[0]]), "m", 0),
        chainage=amount(line.posts.posted(point.chainage), "m"),
    )
    if far.size == len(points):
        hint = _("check `start_elevation`, and the unit of the ground's elevations")
        yield from disagreement(line, ("start_elevation", "ground"), message, hint)
    elif not point.origin.provenance.confirmed:
        hint = _("check this elevation and the grades before it, or declare a bridge or a tunnel")
        yield implausible(point.origin.place("elevation"), message, hint)


def check_comparison(comparison: Comparison) -> Iterator[Diagnostic]:
    for name in ("length", "capital", "operating_cost"):
        given = [variant for variant in comparison.variants if getattr(variant, name)]
        for variant in given[1:]:
            low, high = sorted((getattr(given[0], name), getattr(variant, name)))
            if high > _APART * low:
                message = _(
                    "`{name}` differs {ratio} times from that of `{other}`",
                    name=name,
                    ratio=figure(high / low, 2),
                    other=given[0].name,
                )
                hint = _("check the number and its unit")
                yield from disagreement(variant, (name,), message, hint)
