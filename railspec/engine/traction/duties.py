"""What each locomotive of a run does: its share of the force, its currents, and its overheat."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from railspec.core.classes import frozen
from railspec.core.expressions import Array
from railspec.core.rounding import DUST
from railspec.engine.traction.trajectory import Trajectory
from railspec.engine.traction.work import WorkBalance, work_of
from railspec.model.stock import Characteristic, Locomotive
from railspec.model.train import Helper, Run

_NO_FORCE = 1e-9


@frozen
class Duty:
    """Of the train's own locomotives, or of one row of helpers. Currents are those of one.

    An array holds for the way up to each point of the trace. All locomotives give the same share
    of the force that they could, and a current goes in proportion to the force.
    """

    run: Run
    helper: Helper | None
    trace: Trajectory
    balance: WorkBalance
    waits: Array
    """Minutes that the train stands at each point."""

    @property
    def locomotive(self) -> Locomotive:
        return (self.helper or self.run.train).locomotive

    @property
    def count(self) -> int:
        return self.helper.count if self.helper else self.run.train.locomotive_count

    @cached_property
    def attached(self) -> NDArray[np.bool_]:
        with_it = self.trace.each(lambda it: self.helper in (None, *it.formation.helpers))
        return np.full(len(self.waits), with_it)

    @cached_property
    def _live(self) -> NDArray[np.bool_]:
        live: NDArray[np.bool_] = self.trace.each(
            lambda it: it.formation.has_power(self.locomotive)
        )
        return self.attached & live

    @cached_property
    def standing(self) -> Array:
        """A helper stands with the train only between the stations where it joins and leaves."""
        return np.where(self.attached & np.append(self.attached[1:], True), self.waits, 0)

    @property
    def minutes(self) -> float:
        """In the train, stops included."""
        return float(self.balance.minutes[self.attached].sum() + self.standing.sum())

    @property
    def idle_minutes(self) -> float:
        return self.minutes - float(
            self.balance.minutes[self.attached & self.balance.powered].sum()
        )

    def _own(self, curve: Characteristic) -> Array:
        forces: Array = curve.at(self.balance.force_speeds, self.run.train.method.force)
        return forces * self._live

    @cached_property
    def pulls(self) -> Array:
        """kN, of one."""
        balance = self.balance
        if not self.run.train.helpers:
            return np.maximum(balance.forces, 0) / self.count
        most = self.trace.each(lambda it: it.formation.tractive_force(balance.force_speeds))
        shares: Array = np.maximum(balance.forces, 0) / np.maximum(most, _NO_FORCE)
        return shares * self._own(self.locomotive.pulling)

    @property
    def regenerates(self) -> bool:
        own = self.locomotive
        return self.run.regenerates and bool(own.regenerating) and not own.diesel

    @cached_property
    def brakes(self) -> Array:
        """kN of regenerative braking, of one."""
        balance = self.balance
        if not self.regenerates:
            return np.zeros(len(self.waits))
        most = self.trace.each(lambda it: it.formation.regenerative_force(balance.force_speeds))
        shares: Array = np.clip(-balance.forces / np.maximum(most, _NO_FORCE), 0, 1)
        return shares * self._own(self.locomotive.regenerating)

    def work(self, forces: Array) -> float:
        """kWh, of them all."""
        return self.count * work_of(forces, self.balance.lengths)

    def _current(self, curve: Characteristic, column: str, forces: Array) -> Array:
        if not curve.has(column):
            return np.zeros(len(forces))
        balance = self.balance
        full = curve.tabulated(balance.force_speeds, self.run.train.method.force)
        currents: Array = curve.current(column, balance.mean_speeds)
        currents *= np.minimum(forces / np.maximum(full, _NO_FORCE), 1)
        return currents

    @cached_property
    def line_currents(self) -> Array:
        return self._current(self.locomotive.pulling, "line_current", self.pulls)

    @cached_property
    def returned_currents(self) -> Array:
        return self._current(self.locomotive.regenerating, "line_current", self.brakes)

    @cached_property
    def motor_currents(self) -> Array:
        own, column = self.locomotive, "motor_current"
        pulling = self._current(own.pulling, column, self.pulls)
        return pulling + self._current(own.regenerating, column, self.brakes)

    def charge(self, currents: Array) -> float:
        """A·min, of them all."""
        return self.count * float(currents @ self.balance.minutes)

    @property
    def heats(self) -> bool:
        """Its overheat can be found."""
        own = self.locomotive
        return not own.diesel and not own.lacks_for_heating

    @cached_property
    def steady_overheats(self) -> Array:
        """Nil without a current. Past its last row, the table's last slope goes on."""
        points = {0.0: 0.0} | {row.current: row.overheat for row in self.locomotive.motor_heating}
        currents, overheats = list(points), list(points.values())
        steady: Array = np.interp(self.motor_currents, currents, overheats)
        if len(points) > 1:
            slope = max(overheats[-1] - overheats[-2], 0) / (currents[-1] - currents[-2])
            steady += slope * np.maximum(self.motor_currents - currents[-1], 0)
        return np.where(self.motor_currents > 0, steady, 0)

    @property
    def starting_overheat(self) -> float:
        own = self.run.starting_overheat
        return self.run.train.method.starting_overheat if own is None else own

    @cached_property
    def overheats(self) -> Array:
        """On coming to each point. Over a step, dτ/dt = (τ∞ − τ) / T is solved exactly.

        So τ is a sum of each step's gain, faded since. It is kept as a logarithm, since the fading
        of a long run is beyond a float.
        """
        constant = self.locomotive.heating_time or 1.0
        steps = self.balance.minutes * self.attached / constant
        ages = steps.cumsum() + (self.standing.cumsum() - self.standing) / constant
        gains = -self.steady_overheats * np.expm1(-steps)
        gains[0] = self.starting_overheat
        with np.errstate(divide="ignore"):
            overheats: Array = np.exp(np.logaddexp.accumulate(np.log(gains) + ages) - ages)
        return overheats


def duties_of(run: Run, trace: Trajectory, balance: WorkBalance, waits: Array) -> list[Duty]:
    """The train's own locomotives come first."""
    working = {it for consist in trace.way.consists for it in consist.formation.helpers}
    helpers = (None, *(it for it in run.train.helpers if it in working))
    return [Duty(run, helper, trace, balance, waits) for helper in helpers]


def waits_at(trace: Trajectory, dwells: Mapping[float, float]) -> Array:
    """Minutes at each point, from the dwell times by distance."""
    arrivals = trace.distances.searchsorted([place - DUST for place in dwells]).tolist()
    waits = np.zeros(len(trace.times) + 1)  # the last is for the stops that were not reached
    waits[arrivals] = list(dwells.values())
    return waits[:-1]
