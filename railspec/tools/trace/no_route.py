"""Says where a search that found no route was stopped, and by what."""

from collections.abc import Iterator

import numpy as np

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, error
from railspec.core.i18n import _, amount
from railspec.model.terrain import Array
from railspec.tools import rail_text
from railspec.tools.trace.corridors import Findings
from railspec.tools.trace.problem import Problem
from railspec.tools.trace.search import Tips

_AHEAD = np.arange(0, 1500, 5.0)
"""m. The land ahead of a line that is looked at for what stopped it."""


def steeper_grades(problem: Problem) -> list[float]:
    """Those that the norms allow to any category, from the steepest."""
    allowed = {row.ruling_grade or 0 for row in problem.limits.design.norms.categories}
    return sorted((grade for grade in allowed if grade > problem.limits.ruling), reverse=True)


def no_route(problem: Problem, findings: Findings, grade: float | None) -> Diagnostic:
    """`grade` is a ruling grade at which a whole line was traced."""
    limits, route = problem.limits, problem.route
    message = _(
        "no route was found at a ruling grade of {ruling}, with working heights up to {height}",
        ruling=amount(limits.ruling, "‰"),
        height=amount(limits.greatest_height, "m"),
    )
    names = [station.name for station in route.stations]
    if findings.barrier.size:
        return error(Code.NO_ROUTE, route.origin.span, *_barred(problem, findings.barrier))
    if findings.corridors:
        notes = [
            _(
                "corridors were found, but none gave a line within the norms, with curves of "
                "{radius} and straight sites for the stations",
                radius=amount(problem.radius, "m"),
            )
        ]
    else:
        sides = zip((problem, problem.reversed()), findings.nearest, (1, -1), strict=True)
        notes = [_stopped(side, tip, *names[::way]) for side, tip, way in sides]
    if grade is None:
        hint = "; ".join(_remedies(problem))
    else:
        hint = _("`ruling_grade = {grade}` would do", grade=rail_text.quantity(grade, "‰"))
        row = limits.design.norms.category(limits.design.result.category)
        if row and row.ruling_grade and grade > row.ruling_grade:
            most = amount(row.ruling_grade, "‰")
            notes.append(
                _("category {category} allows only {most}", category=row.category, most=most)
            )
    return error(Code.NO_ROUTE, route.origin.span, message, hint, notes=notes)


def _barred(problem: Problem, barrier: Array) -> tuple[str, str]:
    place = _place(barrier[problem.land.clearance(barrier).argmin()])
    cause = _obstacle(problem, barrier, abs(barrier[-1] - barrier[0]) / 8)
    message = _(
        "every way between the stations is closed. At {place}, {cause}", place=place, cause=cause
    )
    return message, _(
        "leave a way between the forbidden areas and the gaps, or give a wider terrain"
    )


def _place(place: complex) -> str:
    east, north = (amount(round(it, -1), "m", 0) for it in (place.real, place.imag))
    return _("east {east}, north {north}", east=east, north=north)


def _remedies(problem: Problem) -> Iterator[str]:
    if problem.route.forbidden:
        yield _("look at the forbidden areas")
    if not problem.route.structures:
        yield _("allow tunnels and viaducts by `structures = true`")
    yield _("move a station or a point, give a wider terrain, or raise `greatest_height`")


def _stopped(problem: Problem, tip: Tips, name: str, other: str) -> str:
    if not tip.place.size:
        return _(
            "`{name}` has no site: in no direction is there a straight of {length} that keeps near "
            "the ground, on the terrain and out of the forbidden areas",
            name=name,
            length=amount(problem.ends[0].straight, "m", 0),
        )
    place, goal = tip.place[0], problem.marks[1 + tip.passed[0]]
    where = _(
        "from `{name}` the search came to {place}, {left} from `{other}`",
        name=name,
        place=_place(place),
        left=amount(abs(problem.marks[-1] - place) / 1000, "km", 1),
        other=other,
    )
    along = _AHEAD[abs(goal - place) >= _AHEAD]
    return f"{where}: {_cause(problem, place + along * np.exp(1j * np.angle(goal - place)))}"


def _obstacle(problem: Problem, places: Array, within: float) -> str | None:
    for area in problem.route.forbidden:
        if area.clearance(places).min() <= within:
            return _("`{name}` is in the way", name=area.name)
    return _("the terrain has a gap") if problem.land.clearance(places).min() <= within else None


def _cause(problem: Problem, ahead: Array) -> str:
    land = problem.land
    if obstacle := _obstacle(problem, ahead, _AHEAD[1]):
        return obstacle
    rises, lengths = land.ground(ahead) - land.ground(ahead[:1]), abs(ahead - ahead[0])
    worst = (abs(rises) - problem.grade * lengths / 1000).argmax()
    if not worst:
        return _("there is no room to turn, or to reach the station's level")
    sizes = {"height": amount(abs(rises[worst]), "m", 0), "length": amount(lengths[worst], "m", 0)}
    if rises[worst] > 0:
        return _("the ground ahead rises {height} in {length}", **sizes)
    return _("the ground ahead falls {height} in {length}", **sizes)
