"""A run's curve, speeds and energy. A sweep seldom needs them, so they wait until they are read."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from railspec.core.classes import frozen
from railspec.core.expressions import Symbol
from railspec.core.formulas import Formula, Step, Working, silently
from railspec.engine.traction import formulas as f
from railspec.engine.traction.consist import Consist
from railspec.engine.traction.consumption import consumption
from railspec.engine.traction.duties import Duty, duties_of, waits_at
from railspec.engine.traction.intervals import current_intervals, drivers_card
from railspec.engine.traction.mass_search import greatest_mass
from railspec.engine.traction.results import CardRow, CurrentInterval, Heating, SpeedCurve, TradeOff
from railspec.engine.traction.segments import Journey
from railspec.engine.traction.speed_checks import element_before
from railspec.engine.traction.speed_curve import drive
from railspec.engine.traction.stretches import Stretches
from railspec.engine.traction.trajectory import Trajectory
from railspec.engine.traction.work import balance_work
from railspec.model.train import Run

if TYPE_CHECKING:
    from railspec.engine.traction.economical.planner import Planner


class _Totals(NamedTuple):
    """None of them applies to a run that did not get to its end."""

    technical_speed: float | None = None
    sectional_speed: float | None = None
    work: float | None = None
    resistance_work: float | None = None
    braking_work: float | None = None
    traction_energy: float | None = None
    own_needs_energy: float | None = None
    regenerated_energy: float | None = None
    energy: float | None = None
    specific_energy: float | None = None
    fuel: float | None = None
    specific_fuel: float | None = None
    steps: tuple[Step, ...] = ()


@frozen
class RunTotals(Stretches):
    """The deferred fields of a `RunResult`."""

    run: Run
    planner: "Planner | None"
    """Where the train is driven to save energy."""

    def __getattr__(self, name: str) -> object:
        if name not in _Totals._fields:
            raise AttributeError(name)
        return getattr(self._totals, name)

    def _duties(self, trace: Trajectory) -> list[Duty]:
        return duties_of(self.run, trace, balance_work(trace), waits_at(trace, self.dwells))

    @cached_property
    def duties(self) -> list[Duty]:
        return self._duties(self.trace)

    @cached_property
    def curve(self) -> SpeedCurve:
        return _curve(self.journey, self.duties[0])

    @property
    def quickest_curve(self) -> SpeedCurve:
        if self.quickest is self.trace:
            return self.curve
        return _curve(self.journey, self._duties(self.quickest)[0])

    @cached_property
    def _totals(self) -> _Totals:
        if self.trace.halt:
            return _Totals()
        return _totals(self.journey, self.consist, self.duties, sum(self.dwells.values()))

    @property
    def currents(self) -> tuple[CurrentInterval, ...]:
        own = self.run.train.locomotive
        known = not self.trace.halt and (own.has_currents or self.duties[0].heats)
        return tuple(current_intervals(self.journey, self.duties[0])) if known else ()

    @cached_property
    def heating(self) -> tuple[Heating, ...]:
        if self.trace.halt or all(
            it.diesel or it.lacks_for_heating for it in self.run.train.locomotives
        ):
            return ()
        return tuple(self._heating(it) for it in self.duties if it.heats)

    @property
    def greatest_overheat(self) -> float | None:
        return max((it.greatest_overheat for it in self.heating), default=None)

    def _heating(self, duty: Duty) -> Heating:
        hottest, permitted = int(duty.overheats.argmax()), duty.locomotive.permitted_overheat or 0
        greatest = float(duty.overheats[hottest])

        def passes(mass: float) -> bool:
            """Driven as fast as it may, which is the hardest on the motors."""
            trace = drive(self.journey, Consist.of(self.consist.formation, mass, as_given=True))
            again = (it for it in self._duties(trace) if it.helper is duty.helper)
            return not trace.halt and all(it.overheats.max() <= permitted for it in again)

        step = self.run.train.method.mass_step
        return Heating(
            locomotive=duty.locomotive.name,
            greatest_overheat=greatest,
            permitted_overheat=permitted,
            chainage=self.journey.chainage(float(self.trace.distances[hottest])),
            element=element_before(self.journey, self.trace, max(hottest, 1)),
            passing_mass=greatest_mass(self.consist.mass, step, passes)
            if greatest > permitted
            else None,
            duty=duty,
        )

    def _trade_off(self, trace: Trajectory) -> TradeOff:
        used = consumption(self._duties(trace), silently)
        return TradeOff(running_time=trace.minutes, energy=used.energy, fuel=used.fuel)

    @property
    def quickest_energy(self) -> float | None:
        return self._trade_off(self.quickest).energy if self.planner else None

    @property
    def quickest_fuel(self) -> float | None:
        return self._trade_off(self.quickest).fuel if self.planner else None

    @property
    def card(self) -> tuple[CardRow, ...]:
        return tuple(drivers_card(self.journey, self.duties[0])) if self.planner else ()

    @property
    def trade_off(self) -> tuple[TradeOff, ...]:
        traces = self.planner.runs_around(self.trace) if self.planner else ()
        return tuple(map(self._trade_off, traces))


def _curve(journey: Journey, duty: Duty) -> SpeedCurve:
    """A stop with a dwell time is two points: the arrival and the departure."""
    trace, waits = duty.trace, duty.waits
    order = np.arange(len(waits)).repeat(1 + (waits > 0))
    departures = np.append(False, order[1:] == order[:-1])
    times = trace.times[order] / 60 + (waits[order] * departures).cumsum()
    chainages = journey.start + journey.sign * trace.distances[order]
    return SpeedCurve(chainages, trace.speeds[order], times, duty.balance.modes[order])


def _totals(journey: Journey, consist: Consist, duties: Sequence[Duty], dwell: float) -> _Totals:
    train, trace, balance = consist.train, duties[0].trace, duties[0].balance
    working = Working(train.method.origin.provenance)
    # A multiple unit is its own consist.
    mass = consist.mass + consist.formation.locomotive_mass * train.locomotive.multiple_unit
    values = {f.L: journey.length / 1000, f.T: trace.minutes, f.T_d: dwell, f.Q: mass}
    technical = working.apply(f.TECHNICAL_SPEED, values)
    sectional = working.apply(f.SECTIONAL_SPEED, values) if dwell else technical
    used = consumption(duties, working.apply)

    def specific(formula: Formula, symbol: Symbol, total: float | None) -> float | None:
        return (
            working.apply(formula, {**values, symbol: total})
            if mass and total is not None
            else None
        )

    return _Totals(
        technical_speed=technical,
        sectional_speed=sectional,
        work=balance.traction,
        resistance_work=balance.resistance,
        braking_work=balance.braking,
        specific_energy=specific(f.SPECIFIC_ENERGY, f.E, used.energy),
        specific_fuel=specific(f.SPECIFIC_FUEL, f.G, used.fuel),
        steps=tuple(working.steps),
        **used._asdict(),
    )
