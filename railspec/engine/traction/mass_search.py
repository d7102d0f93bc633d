"""The greatest mass that passes a test, in whole steps."""

from bisect import bisect_left
from collections.abc import Callable

from railspec.core.rounding import round_up
from railspec.engine.traction.consist import Consist


def greatest_mass(below: float, step: float, passes: Callable[[float], bool]) -> float | None:
    """The greatest whole number of steps, under a mass that fails, that passes."""
    candidates = range(1, round_up(below / step))
    passing = bisect_left(candidates, True, key=lambda steps: not passes(steps * step))
    return passing * step if passing else None


def fitting_mass(consist: Consist, useful_length: float) -> float | None:
    """With the wagons counted as they will be once the user gives this mass."""
    formation, step = consist.formation, consist.train.method.mass_step
    return greatest_mass(
        consist.mass, step, lambda m: Consist.of(formation, m, as_given=True).fits(useful_length)
    )
