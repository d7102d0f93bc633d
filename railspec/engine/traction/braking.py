"""Stopping distances under emergency braking, and the speeds that they permit."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from railspec.core.classes import frozen
from railspec.core.expressions import Array
from railspec.core.rounding import DUST
from railspec.engine.traction import formulas as f
from railspec.engine.traction.consist import Consist
from railspec.model.traction_tables import Preparation

_SPEED_STEP = 0.5
"""km/h. The integrand is smooth, so permitted speeds come out within 0.01 km/h."""
_ROUGH = 0.05
"""km/h. Between whole grades, a straight line errs by an eighth of this second difference."""
_GRADES_AT_ONCE = 64


@frozen
class Brakes:
    consist: Consist
    preparation: Preparation
    speeds: Array
    shoes: Array
    emergency: Array

    @classmethod
    def of(cls, consist: Consist) -> "Brakes":
        train = consist.train
        preparation = train.method.preparation_for(train.service, consist.axles)
        return cls(consist, preparation, *consist.shared.once("brakes", lambda: _forces(consist)))

    @property
    def top(self) -> float:
        return self.consist.formation.top_speed

    def braking_distances(self, grades: Array) -> Array:
        """∫ V dV / (ζ · force), m: a row for each grade, a column for each of `speeds`."""
        halves = self.speeds * (self.speeds[1] / 2 * 1000 / self.consist.acceleration())
        force = self.emergency + grades[:, None]
        with np.errstate(all="ignore"):
            halves = halves / force
        halves[force <= 0] = np.inf
        distances = np.zeros(force.shape)
        (halves[:, 1:] + halves[:, :-1]).cumsum(axis=1, out=distances[:, 1:])
        return distances

    def preparation_distances(self, grades: Array) -> Array:
        """The same, for the distance run while the brakes are made ready."""
        row = self.preparation
        shoes = np.maximum(self.shoes, 1e-9)
        time = f.PREPARATION_TIME({f.A: row.a, f.B: row.b, f.i: grades[:, None], f.b: shoes})
        return np.asarray(f.PREPARATION_DISTANCE({f.V: self.speeds, f.t_p: np.maximum(time, 0)}))

    def stopping_distances(self, grades: Array) -> Array:
        parts = {f.S_p: self.preparation_distances(grades), f.S_b: self.braking_distances(grades)}
        return np.asarray(f.STOPPING_DISTANCE(parts))

    def norm(self, descent: float, speed: float) -> float:
        train = self.consist.train
        return train.method.stopping_distance(descent, train.service, speed)

    def permitted_speeds(self, grades: Array, descents: Array) -> Array:
        """On each grade, by the norm for the steepest descent of the stretch that it is on."""
        rows = self.consist.train.method.stopping_distances
        bounds = sorted({row.descent_up_to for row in rows if row.descent_up_to is not None})
        classes = (np.array(bounds) + DUST).searchsorted(descents)
        whole = np.arange(math.floor(grades.min()) - 1.0, math.floor(grades.max()) + 3)
        speeds = np.empty(len(grades))
        for each in np.bincount(classes).nonzero()[0]:
            alike = classes == each
            stopping = partial(self._stopping_on, int(each), descents[alike.argmax()])
            speeds[alike] = self._between(whole, grades[alike], stopping)
        return self.permit(speeds, grades)

    def _stopping_on(self, norm_class: int, descent: float, grades: Array) -> Array:
        """All descents of one class have the same norms."""
        return self.consist.shared.once(
            ("stopping", norm_class, grades.tobytes()),
            lambda: self.stopping_speeds(self.stopping_distances(grades), descent),
        )

    def _between(self, whole: Array, grades: Array, stopping: Callable[[Array], Array]) -> Array:
        """Read off from those on whole grades; but worked out near a corner or a leap."""
        known = stopping(whole)
        speeds: Array = np.interp(grades, whole, known)
        bends = abs(known[:-2] - 2 * known[1:-1] + known[2:]) > _ROUGH
        doubtful = (bends[:-1] | bends[1:]) & (np.minimum(known[1:-2], known[2:-1]) < self.top)
        rough = doubtful[(np.floor(grades) - whole[1]).astype(int)].nonzero()[0]
        for at in range(0, len(rough), _GRADES_AT_ONCE):
            part = rough[at : at + _GRADES_AT_ONCE]
            speeds[part] = stopping(grades[part])
        return speeds

    def permit(self, speeds: Array, grades: Array) -> Array:
        """What is permitted, where these speeds would stop within the norm."""
        margins = (grades < 0) * self.consist.train.descent_margin
        permitted: Array = np.maximum(np.minimum(speeds, self.top) - margins, 0)
        return permitted

    def stopping_speeds(self, distances: Array, descent: float) -> Array:
        """For each row of stopping distances, the greatest speed within that descent's norm.

        A row is extrapolated past the top speed, so that the result has no corner there.
        """
        # A faster passenger train is allowed a longer distance: try each band of the norm.
        rows, top = self.consist.train.method.stopping_distances, self.top
        floors = {row.speed_from or row.speed_above or 0 for row in rows}
        bands = {self.norm(descent, min(top, floor + 1e-6)) for floor in floors}
        best = np.zeros(len(distances))
        for norm in sorted(bands):
            speeds = self._speeds_within(distances, norm)
            if len(bands) > 1:
                speeds[[self.norm(descent, min(top, v)) < norm for v in speeds.tolist()]] = 0
            np.maximum(best, speeds, out=best)
        return best

    def _speeds_within(self, distances: Array, norm: float) -> Array:
        beyond = distances > norm
        beyond[:, -1] = True
        column = np.maximum(beyond.argmax(axis=1), 1)
        rows = np.arange(len(distances))
        near, far = distances[rows, column - 1], distances[rows, column]
        with np.errstate(all="ignore"):
            share = (norm - near) / np.maximum(far - near, DUST)
        speeds: Array = self.speeds[column - 1] + self.speeds[1] * share
        return speeds


def _forces(consist: Consist) -> tuple[Array, Array, Array]:
    """Even speeds up to the top one; and at each, the shoes' force and that of an emergency."""
    top, sample = consist.formation.top_speed, consist.sample
    count = max(20, math.ceil(top / _SPEED_STEP))
    speeds = np.arange(count + 1) / count * top
    forces = sample.forces
    return speeds, sample.at(speeds, forces.shoes), sample.at(speeds, forces.emergency_braking)
