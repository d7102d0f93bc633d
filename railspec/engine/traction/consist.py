"""A train made up to a mass: its wagons, length and specific forces."""

import math
from functools import cached_property
from typing import Any

import numpy as np
from attrs import evolve

from railspec.core.classes import frozen
from railspec.core.expressions import Symbol
from railspec.core.formulas import Apply, Formula, silently
from railspec.core.rounding import DUST
from railspec.engine.traction import formulas as f
from railspec.engine.traction.force_table import Forces, SampledForces
from railspec.model import symbols
from railspec.model.equipment import Track
from railspec.model.line import Line
from railspec.model.method import AxleLoadOf, Rounding
from railspec.model.stock import Bearings, Shoes
from railspec.model.train import ShareOf, Train


@frozen
class Formation:
    """What is known of a train before its mass is."""

    train: Train
    track: Track

    @property
    def locomotive_mass(self) -> float:
        return self.train.locomotive.mass * self.train.locomotive_count

    @cached_property
    def top_speed(self) -> float:
        train = self.train
        wagons = (group.wagon.top_speed for group in train.wagons)
        return min(filter(None, (train.locomotive.top_speed, train.top_speed, *wagons)))

    @property
    def listed_speeds(self) -> list[float]:
        """Those at which a report lists the forces."""
        top = self.top_speed
        tens = map(float, range(10, math.ceil(top), 10))
        return sorted({*tens, top, min(self.train.locomotive.rated_speed, top)})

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

    def _locomotive_formulas(self) -> tuple[Formula, Formula]:
        own = self.train.locomotive
        if own.resistance is not None:
            return own.resistance, own.coasting_resistance or own.resistance
        row = self.train.method.locomotive_formulas(self.track)
        assert row is not None
        return row.power, own.coasting_resistance or row.coasting

    def _floored(self, speed: Any) -> Any:
        floor = self.train.method.resistance_floor
        return max(speed, floor) if isinstance(speed, float) else np.maximum(speed, floor)

    def _locomotive_at(self, speed: Any) -> dict[Symbol, Any]:
        return {f.V: self._floored(speed), symbols.LOCOMOTIVE_MASS: self.train.locomotive.mass}

    def power_resistance(self, speed: Any, apply: Apply = silently) -> Any:
        return apply(self._locomotive_formulas()[0], self._locomotive_at(speed))

    def coasting_resistance(self, speed: Any, apply: Apply = silently) -> Any:
        power, coasting = self._locomotive_formulas()
        formula = Formula(f.wx, power.body, power.provenance, power.span)
        return apply(formula if coasting is power else coasting, self._locomotive_at(speed))

    def wagon_resistances(self, speed: Any, apply: Apply = silently) -> tuple[Any, ...]:
        return tuple(
            apply(
                self.train.resistance_of(group, self.track),
                {f.V: self._floored(speed), **group.masses},
                group.wagon.name,
            )
            for group in self.train.wagons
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
        force = 1000 * train.method.force(train.locomotive.starting_force) * train.locomotive_count
        values = {f.F_s: force, f.g: train.method.gravity, f.w_start: resistance, f.i_s: grade}
        return float(apply(f.STARTING_MASS, {**values, f.P: self.locomotive_mass}))

    def made_up(
        self, mass: float | None = None, apply: Apply = silently, *, as_given: bool = False
    ) -> "Consist":
        """With this mass; or, given none, with the mass and the wagons that the train states."""
        train, groups = self.train, self.train.wagons
        if mass is None and train.counted:
            counts = tuple(group.count or 0 for group in groups)
            if train.mass is not None:
                return Consist(self, train.mass, counts)
            total = apply(f.COUNTED_MASS, {f.n: counts, f.q: tuple(g.gross for g in groups)})
            return Consist(self, float(total), counts)
        mass = (train.mass or 0.0) if mass is None else mass
        exact = [
            apply(f.WAGON_COUNT, {f.alpha: share, f.Q: mass, f.q: group.gross}, group.wagon.name)
            for share, group in zip(self.shares, groups, strict=True)
        ]
        usual = train.wagon_rounding or train.method.wagon_rounding or Rounding.NEAREST
        rounding = usual if as_given else train.count_rounding
        return Consist(self, mass, tuple(map(rounding.whole, exact)))


@frozen
class Consist:
    formation: Formation
    mass: float
    counts: tuple[int, ...]

    @property
    def train(self) -> Train:
        return self.formation.train

    @property
    def weight(self) -> float:
        """Of the whole train, kN."""
        return (self.formation.locomotive_mass + self.mass) * self.train.method.gravity

    @property
    def counted_mass(self) -> float:
        """Of its whole wagons, which `mass` is seldom a multiple of."""
        return sum((n * g.gross for n, g in zip(self.counts, self.train.wagons, strict=True)), 0.0)

    @property
    def axles(self) -> int:
        return sum(n * g.wagon.axles for n, g in zip(self.counts, self.train.wagons, strict=True))

    def on(self, line: Line) -> "Consist":
        """The same train on a line that may have another kind of track."""
        track = self.train.track_on(line)
        if track is self.formation.track:
            return self
        return Consist(Formation(self.train, track), self.mass, self.counts)

    def length(self, apply: Apply = silently) -> float:
        train = self.train
        values = {
            f.n: self.counts,
            f.l_w: tuple(group.wagon.length for group in train.wagons),
            f.l_l: train.locomotive_length * train.locomotive_count,
        }
        return float(apply(f.LENGTH, values))

    def needed_track(self, apply: Apply = silently) -> float:
        values = {f.l_t: self.length(apply), f.allowance: self.train.method.stopping_allowance}
        return float(apply(f.NEEDED_TRACK, values))

    def fits(self, useful_length: float) -> bool:
        return self.needed_track() <= useful_length + DUST

    def acceleration(self, apply: Apply = silently) -> float:
        """km/h per hour, for one N/kN."""
        factor = self.train.rotating_mass or self.train.method.rotating_mass
        return float(apply(f.ACCELERATION, {f.g: self.train.method.gravity, f.rotating: factor}))

    @cached_property
    def _masses(self) -> dict[Any, float]:
        return {f.P: self.formation.locomotive_mass, f.Q: self.mass, f.g: self.train.method.gravity}

    def brake_ratios(self, apply: Apply = silently) -> dict[Shoes, float]:
        train, locomotive = self.train, self.train.locomotive
        if train.deceleration is not None:
            return {}
        braked: dict[Shoes, list[tuple[int, float]]] = {}
        for count, group in zip(self.counts, train.wagons, strict=True):
            force = train.shoe_force_of(group)
            assert force is not None
            braked.setdefault(train.shoes_of(group), []).append(
                (count * group.wagon.axles, force[0])
            )
        if train.brakes_with_locomotive and locomotive.shoe_force is not None:
            own = (
                locomotive.axles * train.locomotive_count,
                train.method.force(locomotive.shoe_force),
            )
            braked.setdefault(Shoes.CAST_IRON, []).append(own)
        ratios = {}
        for shoes, rows in braked.items():
            axles, forces = zip(*rows, strict=True)
            values = {**self._masses, f.braked: axles, f.K: forces}
            ratios[shoes] = float(apply(f.BRAKE_RATIO, values, shoes if len(braked) > 1 else ""))
        return ratios

    @cached_property
    def _brake_ratios(self) -> dict[Shoes, float]:
        return self.brake_ratios()

    @cached_property
    def sample(self) -> SampledForces:
        """It takes in the listed speeds, so a formula that fails there does so before a report."""
        formation, train = self.formation, self.train
        corners = [row.speed for row in train.locomotive.tractive_effort]
        corners += [train.method.resistance_floor, *formation.listed_speeds]
        return SampledForces.of(self.forces, corners, formation.top_speed)

    def frictions(self, speed: Any, apply: Apply = silently) -> tuple[Any, ...]:
        """Of each kind of shoe that it has."""
        method = self.train.method
        return tuple(apply(method.friction(kind), {f.V: speed}) for kind in self._brake_ratios)

    def shoes(self, speed: Any, apply: Apply = silently) -> Any:
        ratios, frictions = self._brake_ratios, self.frictions(speed, apply)
        return apply(f.SHOES, {f.phi: frictions, f.theta: tuple(ratios.values())}) + 0.0 * speed

    def forces(self, speed: Any, apply: Apply = silently) -> Forces:
        formation, train = self.formation, self.train
        table = train.locomotive.tractive_effort
        pulls = [train.method.force(row.force) for row in table]
        force = np.interp(speed, [row.speed for row in table], pulls) * train.locomotive_count
        power = formation.power_resistance(speed, apply)
        wagons = formation.consist_resistance(speed, apply)
        resistance = apply(f.TRAIN_RESISTANCE, {**self._masses, f.w1: power, f.w2: wagons})
        traction = apply(f.TRACTION, {**self._masses, f.F: 1000 * force, f.w0: resistance})
        idle = formation.coasting_resistance(speed, apply)
        coasting = apply(f.COASTING, {**self._masses, f.wx: idle, f.w2: wagons})
        if train.deceleration is not None:
            apply = silently  # there are no shoes to tell of
        braking = {f.b: self.shoes(speed, apply), f.w0x: coasting}
        return Forces(
            force,
            power,
            wagons,
            resistance,
            traction,
            coasting,
            braking[f.b],
            apply(f.SERVICE_BRAKING, {**braking, f.service: train.method.service_braking / 100}),
            apply(f.EMERGENCY_BRAKING, braking),
        )
