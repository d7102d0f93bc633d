"""Interpolation and extrapolation in a table."""

from collections.abc import Iterable

import numpy as np

_SLACK = 1e-6


def interpolate(points: Iterable[tuple[float, float | None]], at: float) -> float | None:
    """Linear between the points. None outside them."""
    known = sorted((x, y) for x, y in points if y is not None)
    if not known or not known[0][0] - _SLACK <= at <= known[-1][0] + _SLACK:
        return None
    return float(np.interp(at, [x for x, _y in known], [y for _x, y in known]))


def nearest(points: Iterable[tuple[float, float | None]], at: float) -> tuple[float, float] | None:
    """The nearest point, for use outside a table. The caller must tell the user."""
    known = [(x, y) for x, y in points if y is not None]
    return min(known, key=lambda point: (abs(point[0] - at), -point[0]), default=None)


def extended(points: Iterable[tuple[float, float | None]], at: float) -> float | None:
    """Linear extrapolation, never below zero. The caller must tell the user."""
    known = sorted((x, y) for x, y in points if y is not None)
    if len(known) < 2:
        return known[0][1] if known else None
    (x0, y0), (x1, y1) = known[:2] if at < known[0][0] else known[-2:]
    return max(0.0, y0 + (y1 - y0) * (at - x0) / (x1 - x0)) if x1 > x0 else y0
