"""A train before its mass is known: its locomotives, its resistances, and what it can start."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from attrs import evolve

from railspec.core.classes import frozen
from railspec.core.expressions import Bindings
from railspec.core.formulas import Apply, Formula, silently
from railspec.core.rounding import DUST
from railspec.engine.traction import formulas as f
from railspec.model import symbols
from railspec.model.equipment import Track
from railspec.model.method import AxleLoadOf
from railspec.model.stock import Bearings, Locomotive
from railspec.model.train import Helper, ShareOf, Train


@frozen
class Formation:
    """What is known of a train before its mass is."""

    train: Train
    track: Track
    helpers: tuple[Helper, ...] = ()
    in_neutral: bool = False
    """In a neutral section, where electric locomotives coast."""

    @cached_property
    def locomotives(self) -> list[tuple[Locomotive, int]]:
        """Each with its number: the train's own, and then the helpers."""
        own = self.train.locomotive, self.train.locomotive_count
        return [own, *((helper.locomotive, helper.count) for helper in self.helpers)]

    @cached_property
    def locomotive_mass(self) -> float:
        return sum(own.mass * count for own, count in self.locomotives)

    @cached_property
    def top_speed(self) -> float:
        own = (it.top_speed for it, _n in self.locomotives)
        wagons = (group.wagon.top_speed for group in self.train.wagons)
        return min(filter(None, (self.train.top_speed, *own, *wagons)))

    @property
    def rated_speed(self) -> float:
        """The highest of its locomotives'; 0 where they have none."""
        return max(own.rated_speed or 0.0 for own, _n in self.locomotives)

    @property
    def listed_speeds(self) -> list[float]:
        """Those at which a report lists the forces."""
        top = self.top_speed
        tens = map(float, range(10, math.ceil(top), 10))
        return sorted({*tens, top, min(self.rated_speed or top, top)})

    def has_power(self, locomotive: Locomotive) -> bool:
        return locomotive.diesel or not self.in_neutral

    @property
    def stranded(self) -> bool:
        """No locomotive of it has power."""
        return self.in_neutral and not any(own.diesel for own, _n in self.locomotives)

    def tractive_force(self, speed: Any) -> Any:
        """kN, of all its locomotives."""
        weigh = self.train.method.force
        pulling = ((own, n) for own, n in self.locomotives if self.has_power(own))
        return sum((n * own.pulling.at(speed, weigh) for own, n in pulling), 0.0 * speed)

    def regenerative_force(self, speed: Any) -> Any:
        weigh = self.train.method.force
        able = ((own, n) for own, n in self.locomotives if own.regenerating and not own.diesel)
        return sum((n * own.regenerating.at(speed, weigh) for own, n in able), 0.0 * speed)

    def stated_force(self, own: Locomotive, stated: float | None, speed: float) -> float:
        """N, of one locomotive: its stated force within its power, or else that of its curve."""
        curve, weigh = own.pulling, self.train.method.force
        if stated is not None:
            curve = evolve(curve, table=(), force=min(stated, curve.force or stated))
        return 1000 * float(curve.at(speed, weigh))

    @cached_property
    def shares(self) -> tuple[float, ...]:
        return self.shares_by_mass()

    def shares_by_mass(self, apply: Apply = silently) -> tuple[float, ...]:
        groups = self.train.wagons
        total = sum(group.amount for group in groups)
        given = tuple(group.amount / total for group in groups)
        if len(groups) < 2 or groups[0].by is ShareOf.MASS:
            return given
        every = {f.gammas: given, f.masses: tuple(group.gross for group in groups)}
        return tuple(
            float(apply(f.SHARE_BY_MASS, {f.gamma: share, f.q: g.gross, **every}, g.wagon.name))
            for share, g in zip(given, groups, strict=True)
        )

    def _locomotive_formulas(self, own: Locomotive) -> tuple[Formula, Formula]:
        if own.resistance is not None:
            return own.resistance, own.coasting_resistance or own.resistance
        row = self.train.method.locomotive_formulas(self.track)
        assert row is not None
        return row.power, own.coasting_resistance or row.coasting

    def _floored(self, speed: Any) -> Any:
        floor = self.train.method.resistance_floor
        return max(speed, floor) if isinstance(speed, float) else np.maximum(speed, floor)

    def frost_factor(self, speed: Any) -> Any:
        """Linear in the speed and the temperature. Outside the table's speeds its ends hold."""
        frost, temperature = self.train.frost, self.train.air_temperature
        if frost is None or temperature is None or temperature >= frost.starts_below:
            return None
        by_speed: dict[float, dict[float, float]] = {}
        for row in sorted(frost.rows_for(self.train.service), key=lambda row: row.speed):
            by_speed.setdefault(row.speed, {frost.starts_below: 1})[row.temperature] = row.factor
        factors = [
            np.interp(temperature, sorted(own), [own[it] for it in sorted(own)])
            for own in by_speed.values()
        ]
        return np.interp(speed, list(by_speed), factors)

    def _basic(
        self, formula: Formula | None, speed: Any, masses: Bindings, subject: str, apply: Apply
    ) -> Any:
        assert formula is not None, "structure checks refuse a vehicle without one"
        values = {f.V: self._floored(speed), **masses}
        if (factor := self.frost_factor(speed)) is not None:
            formula, values[f.k_t] = evolve(formula, body=f.k_t * formula.body), factor
        return apply(formula, values, subject)

    def _of_locomotives(
        self, mean: Formula, pulls: Callable[[Locomotive], bool], speed: Any, apply: Apply
    ) -> Any:
        each = []
        for own, _n in self.locomotives:
            formula = self._locomotive_formulas(own)[not pulls(own)]
            if formula.result != mean.result:
                formula = evolve(formula, result=mean.result)
            subject = own.name if self.helpers else ""
            each.append(self._basic(formula, speed, {f.P_1: own.mass}, subject, apply))
        if not self.helpers:
            return each[0]
        masses = tuple(own.mass * n for own, n in self.locomotives)
        return apply(mean, {f.P_j: masses, f.w1_j: tuple(each)})

    def power_resistance(self, speed: Any, apply: Apply = silently) -> Any:
        return self._of_locomotives(f.MEAN_POWER_RESISTANCE, self.has_power, speed, apply)

    def coasting_resistance(self, speed: Any, apply: Apply = silently) -> Any:
        return self._of_locomotives(f.MEAN_COASTING_RESISTANCE, lambda _own: False, speed, apply)

    def wagon_resistances(self, speed: Any, apply: Apply = silently) -> tuple[Any, ...]:
        return tuple(
            self._basic(
                self.train.resistance_of(g, self.track), speed, g.masses, g.wagon.name, apply
            )
            for g in self.train.wagons
        )

    def consist_resistance(self, speed: Any, apply: Apply = silently) -> Any:
        if not self.train.wagons:
            return 0.0 * speed
        each = self.wagon_resistances(speed, apply)
        return apply(f.CONSIST_RESISTANCE, {f.alpha: self.shares, f.w: each})

    def _starting_resistance(self, apply: Apply) -> float:
        train, own = self.train, self.train.locomotive
        if train.method.starting_axle_load is AxleLoadOf.LOCOMOTIVE:
            load = apply(f.LOCOMOTIVE_AXLE_LOAD, {f.P_1: own.mass, f.m_l: own.axles}, own.name)
            formula = train.method.starting_formula(Bearings.ROLLER)
            assert formula is not None
            formula = evolve(formula, result=evolve(formula.result, meaning=f.TAKEN_AS_LOCOMOTIVE))
            return float(apply(formula, {symbols.AXLE_LOAD: load}))
        each = tuple(
            apply(train.starting_resistance_of(g), g.masses, g.wagon.name) for g in train.wagons
        )
        values = {f.alpha: self.shares, symbols.STARTING_RESISTANCE: each}
        return float(apply(f.STARTING_RESISTANCE, values))

    def starting_mass(self, grade: float, apply: Apply = silently) -> float:
        """Infinite where the grade alone would set the train moving."""
        train = self.train
        resistance = self._starting_resistance(apply)
        if resistance + grade <= DUST:
            return math.inf
        force = sum(
            n * self.stated_force(own, own.starting_force, 0.0) for own, n in self.locomotives
        )
        values = {f.F_s: force, f.g: train.method.gravity, f.w_start: resistance, f.i_s: grade}
        return float(apply(f.STARTING_MASS, {**values, f.P: self.locomotive_mass}))
