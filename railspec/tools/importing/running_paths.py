"""Reads a railtoolkit running path: version 2022.05 with rows as lists, 2024.07 with maps."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from railspec.core import limits
from railspec.core.classes import frozen
from railspec.core.codes import Code
from railspec.core.diagnostics import Log, note
from railspec.core.i18n import _
from railspec.model.schema import CHAINAGE, ELEMENT_LENGTH, GRADE, LENGTH, SPEED
from railspec.tools import rail_text
from railspec.tools.importing.documents import Node
from railspec.tools.rail_text import number

VERSIONS = ("2022.05", "2024.07")
"""Of railtoolkit's schemas."""


@frozen
class Route:
    """A line as `.rail` text, and the ends of the run over it."""

    name: str
    text: str
    start: str
    end: str
    stops: tuple[str, ...] = ()
    """On the way. The run passes them."""


class _Section(NamedTuple):
    position: float
    speed: float
    resistance: float


def read_paths(root: Node, names: rail_text.Names, log: Log) -> Iterator[Route]:
    version = root["schema_version"].text(*VERSIONS)
    seen, rows = set(), 0
    for path in root["paths"].items():
        identity, title = path["id"], path.get("name") or path.get("description")
        if identity.text() in seen:
            raise identity.refuse(
                _("`{name}` is declared twice", name=identity.text()),
                _("give each path its own `id`"),
            )
        seen.add(identity.text())
        sections = _sections(path["characteristic_sections"].items(2), version)
        if (rows := rows + len(sections)) > limits.LINES:
            raise path.refuse(
                _("the paths have more than {most} sections", most=limits.LINES),
                _("split the file"),
            )
        if points := path.get("points_of_interest"):
            log.add(note(Code.NO_EFFECT, points.span, _("points of interest are not imported")))
        name = names.fresh(identity.text(), "line")
        start, end = (rail_text.quantity(sections[n].position, "m") for n in (0, -1))
        yield Route(name, _line(name, title.text() if title else "", sections), start, end)


def _sections(rows: Sequence[Node], version: str) -> list[_Section]:
    """A value that is left out stays as it was."""
    sections: list[_Section] = []
    for row in rows:
        speed: Node | None
        resistance: Node | None
        if version == "2022.05":
            position, speed, resistance = row.items(3, 3)
        elif sections:
            position, speed, resistance = row["position"], row.get("speed"), row.get("resistance")
        else:
            position, speed, resistance = row["position"], row["speed"], row.get("resistance")
        if speed is None and resistance is None and row is not rows[-1]:
            raise row.refuse(
                _("this section has neither `speed` nor `resistance`"), _("add one, or remove it")
            )
        before = sections[-1] if sections else _Section(0, 0, 0)
        sections.append(
            _Section(
                position.number(CHAINAGE),
                speed.number(SPEED) if speed else before.speed,
                resistance.number(GRADE) if resistance else before.resistance,
            )
        )
        steps = [later.position - earlier.position for earlier, later in pairwise(sections[-3:])]
        if steps and (abs(steps[-1]) < LENGTH.least or steps[0] * steps[-1] < 0):
            raise position.refuse(
                _("this position repeats the one before it, or goes back"),
                _("put the sections in order"),
            )
    return sections


def line_entries(
    elements: Sequence[tuple[float, float, Sequence[str]]],
    spans: Sequence[tuple[float, float, float]],
    *more: str,
) -> list[str]:
    """The body of a line. Each span is a start, an end and a speed limit, in rising order."""
    start, top = spans[0][0], max(speed for _start, _end, speed in spans)
    entries = [f"speed_limit = {number(top)} km/h"]
    if start:
        entries.append(f"start_chainage = {number(start)} m")
    runs = [list(same) for speed, same in groupby(spans, lambda span: span[2]) if speed < top]
    local = (
        f"limit {number(run[0][2])} km/h from {number(run[0][0])} m to {number(run[-1][1])} m"
        for run in runs
    )
    # The format fixes the units, so the odd metres of a survey are no slip of them.
    sizes = [*(element[0] for element in elements), *(end - at for at, end, _v in spans)]
    if not all(map(ELEMENT_LENGTH.is_usual, sizes)):
        entries.append("confirmed = true")
    return [*entries, *more, rail_text.profile(elements), *local]


def _line(name: str, title: str, sections: Sequence[_Section]) -> str:
    """Chainage rises along a line, so a path whose positions fall is run over it backwards."""
    sign = 1 if sections[-1].position > sections[0].position else -1
    spans = [
        (min(a.position, b.position), max(a.position, b.position), a) for a, b in pairwise(sections)
    ][::sign]
    speeds = [(start, end, section.speed) for start, end, section in spans]
    profile = [
        (round(end - start, 9), sign * section.resistance, ()) for start, end, section in spans
    ]
    heading = f"line {name} {rail_text.text(title)}" if title.strip() else f"line {name}"
    return rail_text.block(heading, line_entries(profile, speeds))
