"""A run's curve, speeds and energy. A sweep seldom needs them, so they wait until they are read."""

from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np
from attrs import evolve

from railspec.core.classes import frozen
from railspec.core.formulas import Step, Working
from railspec.core.rounding import DUST
from railspec.engine.traction import formulas as f
from railspec.engine.traction.consist import Consist
from railspec.engine.traction.energy import WorkBalance, balance_work
from railspec.engine.traction.results import SpeedCurve
from railspec.engine.traction.segments import Journey
from railspec.engine.traction.speed_curve import Trajectory
from railspec.engine.traction.stretches import Stretches


class _Totals(NamedTuple):
    """None of them applies to a run that did not get to its end."""

    technical_speed: float | None = None
    sectional_speed: float | None = None
    work: float | None = None
    resistance_work: float | None = None
    braking_work: float | None = None
    energy: float | None = None
    specific_energy: float | None = None
    fuel: float | None = None
    specific_fuel: float | None = None
    steps: tuple[Step, ...] = ()


@frozen
class RunTotals(Stretches):
    """The deferred fields of a `RunResult`."""

    def __getattr__(self, name: str) -> object:
        if name not in _Totals._fields:
            raise AttributeError(name)
        return getattr(self._totals, name)

    @cached_property
    def _balance(self) -> WorkBalance:
        return balance_work(self.trace, self.consist)

    @property
    def curve(self) -> SpeedCurve:
        return _curve(self.journey, self.trace, self._balance, self.dwells)

    @cached_property
    def _totals(self) -> _Totals:
        if self.trace.halt:
            return _Totals()
        times = self.trace.minutes, sum(self.dwells.values())
        return _totals(self.journey, self.consist, self._balance, *times)


def _curve(
    journey: Journey, trace: Trajectory, balance: WorkBalance, dwells: Mapping[float, float]
) -> SpeedCurve:
    """A stop with a dwell time is two points: the arrival and the departure."""
    count = len(trace.times)
    arrivals = trace.distances.searchsorted([place - DUST for place in dwells]).tolist()
    waits = np.zeros(count + 1)  # the last is for the stops that the train did not reach
    waits[arrivals] = list(dwells.values())
    order = np.arange(count).repeat(1 + (waits[:count] > 0))
    departures = np.append(False, order[1:] == order[:-1])
    times = trace.times[order] / 60 + (waits[order] * departures).cumsum()
    chainages = journey.start + journey.sign * trace.distances[order]
    return SpeedCurve(chainages, trace.speeds[order], times, balance.modes[order])


def _totals(
    journey: Journey, consist: Consist, balance: WorkBalance, time: float, dwell: float
) -> _Totals:
    train = consist.train
    method, locomotive = train.method, train.locomotive
    working = Working(method.origin.provenance)
    values = {f.L: journey.length / 1000, f.T: time, f.T_d: dwell, f.Q: consist.mass}
    values[f.W] = balance.traction
    technical = working.apply(f.TECHNICAL_SPEED, values)
    sectional = working.apply(f.SECTIONAL_SPEED, values) if dwell else technical
    if locomotive.diesel:
        total, specific, source = f.FUEL, f.SPECIFIC_FUEL, "fuel_rate"
        values[f.e], values[f.e_i] = method.fuel_rate, method.idle_fuel_rate
        values[f.T_i] = balance.idle_time + dwell
        values[f.sections] = locomotive.sections * train.locomotive_count
    else:
        total, specific, source = f.ENERGY, f.SPECIFIC_ENERGY, "electric_efficiency"
        values[f.eta] = method.electric_efficiency / 100
    used = working.apply(evolve(total, provenance=method.origin.source(source)), values)
    per_work = working.apply(specific, {**values, total.result: used}) if values[f.Q] else None
    return _Totals(
        technical_speed=technical,
        sectional_speed=sectional,
        work=balance.traction,
        resistance_work=balance.resistance,
        braking_work=balance.braking,
        energy=None if locomotive.diesel else used,
        specific_energy=None if locomotive.diesel else per_work,
        fuel=used if locomotive.diesel else None,
        specific_fuel=per_work if locomotive.diesel else None,
        steps=tuple(working.steps),
    )
