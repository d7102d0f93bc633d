"""Rounding with a tolerance for floating-point error."""

import math

DUST = 1e-9
"""A value that is nearer than this to its limit is at the limit, and passes."""


def round_down(value: float) -> int:
    return math.floor(value + DUST)


def round_up(value: float) -> int:
    return math.ceil(value - DUST)


def round_half_up(value: float) -> int:
    """As people round. Python's `round` takes a half to the even number."""
    return round_down(value + 0.5)


def hundredths_down(value: float) -> float:
    """For a hint: a limit that is typed in as it is shown must pass."""
    return math.floor(value * 100 + 1e-6) / 100


def hundredths_up(value: float) -> float:
    """For a hint: making up a shortfall as it is shown must be enough."""
    return math.ceil(value * 100 - 1e-6) / 100
