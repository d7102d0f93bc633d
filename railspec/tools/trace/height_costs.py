"""What a metre of line costs at each working height, in tables: the searches ask very often."""

import numpy as np

from railspec.core.classes import frozen
from railspec.model.terrain import Array
from railspec.tools.fit.limits import Limits

_ROWS_PER_METRE, _HIGHEST = 64, 1024
_HEIGHTS = np.arange(-_HIGHEST, _HIGHEST, 1 / _ROWS_PER_METRE) + 0.5 / _ROWS_PER_METRE
_TOO_HIGH = 1000.0
"""m³ a metre, for each metre above the greatest height. It leads a plan away from a structure."""


@frozen
class HeightCosts:
    """In cubic metres of earthworks. A station lies on no structure, and has no table."""

    allowed: Array
    """Infinite at a height that neither earthworks nor a structure may have."""
    steering: Array
    """Finite everywhere, so that it leads a plan towards the allowed heights."""

    @classmethod
    def of(cls, limits: Limits, greatest: float) -> "HeightCosts":
        earthworks, excess = limits.volume(_HEIGHTS), (abs(_HEIGHTS) - greatest).clip(0)
        structures = limits.or_structure(np.full(_HEIGHTS.shape, np.inf), _HEIGHTS)
        allowed = np.minimum(np.where(excess > 0, np.inf, earthworks), structures)
        steering = np.minimum(earthworks + np.isfinite(structures) * _TOO_HIGH * excess, structures)
        return cls(allowed.astype(np.float32), steering)


def table_rows(heights: Array) -> Array:
    rows = ((heights + _HIGHEST) * _ROWS_PER_METRE).clip(0, len(_HEIGHTS) - 1)
    return np.asarray(rows.astype(np.intp))
