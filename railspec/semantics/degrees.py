"""Projects the points that a line and its route give in latitude and longitude."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from attrs import evolve

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, error, note
from railspec.core.file_reading import Unreadable
from railspec.core.i18n import _
from railspec.model.alignment import Position
from railspec.model.line import Line
from railspec.model.plan import points_of


def positions(line: Line) -> Iterator[Position]:
    yield from (*points_of(line.plan), *line.zero_work_line)
    if route := line.route:
        yield from (*route.stations, *route.points)
        yield from (corner for area in route.forbidden for corner in area.corners)


def on_the_plane(line: Line) -> tuple[Line, list[Diagnostic]]:
    """With no plane to go by, the UTM zone of the first point is taken."""
    degrees = {
        it: complex(it.longitude, it.latitude)
        for it in positions(line)
        if it.longitude is not None and it.latitude is not None
    }
    span, system, findings = next(iter(degrees)).origin.span, line.system, []
    if system is None and (line.terrain or any(it.east is not None for it in positions(line))):
        message = _("this is in degrees, but the plane of the other coordinates is not known")
        hint = _("give it, as in `{example}`", example='coordinate_system = "EPSG:32635"')
        return line, [error(Code.MISSING, span, message, hint)]
    try:
        from railspec.inputs.terrain.reading import require_extra

        require_extra()
        from railspec.inputs.terrain.coordinates import to_plane, utm_zone

        given = np.array(list(degrees.values()))
        if system is None:
            zone, system = utm_zone(given[0])
            message = _(
                "these degrees are projected to UTM zone {zone} ({code})", zone=zone, code=system
            )
            hint = _("for another plane, give the line's `coordinate_system`")
            findings.append(note(Code.TABLE_READING, span, message, hint))
            line = evolve(line, coordinate_system=system)
        places = dict(zip(degrees, to_plane(given, system).round(3).tolist(), strict=True))
    except Unreadable as failure:
        cause, hint = failure.args
        message = _("cannot project this point: {cause}", cause=cause)
        return line, [error(Code.WRONG_VALUE, span, message, hint)]

    def placed(rows: tuple[Any, ...]) -> tuple[Any, ...]:
        return tuple(
            evolve(it, east=places[it].real, north=places[it].imag) if it in places else it
            for it in rows
        )

    if route := line.route:
        areas = tuple(evolve(area, corners=placed(area.corners)) for area in route.forbidden)
        route = evolve(
            route, stations=placed(route.stations), points=placed(route.points), forbidden=areas
        )
    plan, zero_work = placed(line.plan), placed(line.zero_work_line)
    return evolve(line, route=route, plan=plan, zero_work_line=zero_work), findings
