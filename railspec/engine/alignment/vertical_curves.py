"""The vertical curves whose radii a profile gives. Elevations stay those of its straight grades."""

from collections.abc import Iterator

from railspec.core.formulas import Apply, silently
from railspec.engine.alignment import formulas as f
from railspec.engine.alignment.results import VerticalCurve
from railspec.model.line import Line


def vertical_dimensions(
    radius: float, change: float, apply: Apply = silently
) -> tuple[float, float]:
    """The tangent and the bisector, for a change of grade in ‰."""
    values = {f.R_v: radius, f.di: abs(change)}
    values[f.T_v] = float(apply(f.VERTICAL_TANGENT, values))
    return values[f.T_v], float(apply(f.VERTICAL_BISECTOR, values))


def vertical_curves(line: Line) -> Iterator[VerticalCurve]:
    for n, before in enumerate(line.profile[:-1], 1):
        if before.vertical_radius and (change := line.grades[n] - before.grade):
            tangent, bisector = vertical_dimensions(before.vertical_radius, change)
            yield VerticalCurve(
                element=n,
                chainage=line.breaks[n],
                radius=before.vertical_radius,
                change=change,
                tangent=tangent,
                bisector=bisector,
                elevation=line.elevations[n] + (bisector if change > 0 else -bisector),
            )
