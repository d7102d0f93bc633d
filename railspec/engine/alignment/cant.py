"""The speed that each curve allows, by its cant and the greatest deficiency of cant."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from railspec.core.classes import frozen
from railspec.core.formulas import Apply, silently
from railspec.engine.alignment import formulas as f
from railspec.engine.alignment.plan import Plan
from railspec.engine.alignment.results import CurveSpeed, PlanCurve
from railspec.model.cant import CantDeficiency, GreatestCant
from railspec.model.line import Line
from railspec.model.lookup import Found, track_limit
from railspec.model.stock import Service


@frozen
class CantLimits:
    """For a line's gauge and category."""

    factor: float
    cants: Found
    deficiencies: Found

    @classmethod
    def of(cls, line: Line) -> "CantLimits | None":
        """None where the tables do not have its gauge."""
        factor = next((it.cant_factor for it in line.method.gauges if it.gauge == line.gauge), None)
        cants, deficiencies = track_limit(line, "cants"), track_limit(line, "cant_deficiencies")
        return cls(factor, cants, deficiencies) if factor and cants and deficiencies else None

    @property
    def greatest(self) -> GreatestCant:
        own = (row for row in self.cants.value if row.category)
        row: GreatestCant = next(own, self.cants.value[0])
        return row

    def rows(self, service: Service) -> Sequence[CantDeficiency]:
        """From the lowest speeds up. Trains with no row of their own take the others'."""
        every = self.deficiencies.value
        rows = [row for row in every if row.service in (None, service)] or every
        return sorted(rows, key=lambda row: row.speed_up_to or math.inf)

    def speed(self, radius: float, cant: float, service: Service, apply: Apply = silently) -> float:
        """Each deficiency holds up to its speed, and the last one beyond that too."""
        passed, rows = 0.0, self.rows(service)
        for row in rows:
            values = {f.h: max(cant, -row.deficiency), f.I_c: row.deficiency, f.R: radius}
            speed = float(apply(f.CURVE_SPEED, {**values, f.k_c: self.factor}))
            if speed <= (row.speed_up_to or math.inf):
                break
            passed = row.speed_up_to or 0
        return max(speed, passed)


def curve_speeds(line: Line, plan: Plan | None) -> Iterator[CurveSpeed]:
    """A curve on a profile's row has no place of its own, and so takes the whole element."""
    if not (plan.curves if plan else any(element.curves for element in line.profile)):
        return
    if (limits := CantLimits.of(line)) is None:
        return
    greatest = limits.greatest.cant

    def cant_of(curve: PlanCurve) -> float:
        return greatest if curve.row.cant is None else curve.row.cant

    def speeds(radius: float, cant: float) -> dict[str, Any]:
        return {
            "radius": radius,
            "cant": cant,
            "speed": limits.speed(radius, cant, Service.PASSENGER),
            "freight_speed": limits.speed(radius, cant, Service.FREIGHT),
        }

    if plan is None:
        for element, (start, end) in zip(line.profile, pairwise(line.breaks), strict=True):
            for row in element.curves:
                values = speeds(row.radius, greatest)
                yield CurveSpeed(start=start, end=end, length=row.arc, row=row, **values)
        return
    for n, curve in enumerate(plan.curves):
        cant, first, last = cant_of(curve), curve.elements[0].first, curve.elements[-1].last
        # In a compound curve a transition runs up from the cant of the neighbour.
        sides = ((curve.transition, first, n - 1), (curve.exit_transition, last, n + 1))
        ramps = (
            abs(cant - (cant_of(plan.curves[other]) if curvature else 0)) / length
            for length, curvature, other in sides
            if length
        )
        yield CurveSpeed(
            start=curve.start,
            end=curve.end,
            length=curve.length,
            cant_is_given=curve.row.cant is not None,
            ramp=max(ramps, default=None),
            row=curve.row,
            **speeds(curve.radius, cant),
        )
