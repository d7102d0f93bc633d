"""A train made up to a mass: its wagons, length and specific forces."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from attrs import evolve

from railspec.core.classes import frozen
from railspec.core.formulas import Apply, silently
from railspec.core.rounding import DUST
from railspec.engine.traction import formulas as f
from railspec.engine.traction.force_table import Forces, SampledForces
from railspec.engine.traction.formation import Formation
from railspec.engine.traction.shared_work import SharedWork, shared_work
from railspec.model.line import Line
from railspec.model.method import Rounding
from railspec.model.stock import Shoes
from railspec.model.train import Braking, Helper, Train


@frozen
class Consist:
    formation: Formation
    mass: float
    counts: tuple[int, ...]

    @classmethod
    def of(
        cls,
        formation: Formation,
        mass: float | None = None,
        apply: Apply = silently,
        *,
        as_given: bool = False,
    ) -> "Consist":
        """With this mass; or, given none, with the mass and the wagons that the train states."""
        train, groups = formation.train, formation.train.wagons
        if mass is None and train.counted:
            counts = tuple(group.count or 0 for group in groups)
            if train.mass is not None:
                return cls(formation, train.mass, counts)
            total = apply(f.COUNTED_MASS, {f.n: counts, f.q: tuple(g.gross for g in groups)})
            return cls(formation, float(total), counts)
        mass = (train.mass or 0.0) if mass is None else mass
        exact = [
            apply(f.WAGON_COUNT, {f.alpha: share, f.Q: mass, f.q: group.gross}, group.wagon.name)
            for share, group in zip(formation.shares, groups, strict=True)
        ]
        usual = train.wagon_rounding or train.method.wagon_rounding or Rounding.NEAREST
        rounding = usual if as_given else train.count_rounding
        return cls(formation, mass, tuple(map(rounding.whole, exact)))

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

    def hauled(self, helpers: tuple[Helper, ...], in_neutral: bool = False) -> "Consist":
        """The same wagons with these helpers, and perhaps with no power from the contact line."""
        wanted = evolve(self.formation, helpers=helpers, in_neutral=in_neutral)
        if wanted == self.formation:
            return self
        return self._variants.setdefault((helpers, in_neutral), evolve(self, formation=wanted))

    @cached_property
    def _variants(self) -> dict[object, "Consist"]:
        """Kept for the sake of their sampled forces."""
        return {}

    def length(self, apply: Apply = silently) -> float:
        train = self.train
        values = {
            f.n: self.counts,
            f.l_w: tuple(group.wagon.length for group in train.wagons),
            f.l_l: sum(train.length_of(own) * n for own, n in self.formation.locomotives),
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

    def _braked_axles(self) -> Iterator[tuple[Shoes, float, int, float]]:
        """For each kind of vehicle: its shoes, its share of braked axles, the axles, the force."""
        train = self.train
        for count, group in zip(self.counts, train.wagons, strict=True):
            force = train.shoe_force_of(group)
            assert force is not None
            share = (train.braked_axles or 100) / 100
            yield train.shoes_of(group), share, count * group.wagon.axles, force[0]
        for own, count in self.formation.locomotives if train.brakes_with_locomotive else ():
            if own.shoe_force is not None and own.axles:
                yield Shoes.CAST_IRON, 1.0, own.axles * count, train.method.force(own.shoe_force)

    def brake_ratios(self, apply: Apply = silently) -> dict[Shoes, float]:
        train = self.train
        if not train.by_shoes:
            return {}
        if train.brake_ratio is not None:
            kinds = {train.shoes_of(group) for group in train.wagons}
            return {kinds.pop() if len(kinds) == 1 else train.shoes: train.brake_ratio}
        formula = f.BRAKE_RATIO_OF_SHARE if train.braked_axles else f.BRAKE_RATIO
        if train.method.brake_ratio_of_consist and self.mass and not train.brakes_with_locomotive:
            formula = (
                f.CONSIST_BRAKE_RATIO_OF_SHARE if train.braked_axles else f.CONSIST_BRAKE_RATIO
            )
        braked: dict[Shoes, list[list[float]]] = {}
        for shoes, *row in self._braked_axles():
            braked.setdefault(shoes, []).append(row)
        ratios = {}
        for shoes, rows in braked.items():
            shares, axles, forces = zip(*rows, strict=True)
            values = {**self._masses, f.sigma: shares, f.braked: axles, f.K: forces}
            ratios[shoes] = float(apply(formula, values, shoes if len(braked) > 1 else ""))
        return ratios

    @cached_property
    def _brake_ratios(self) -> dict[Shoes, float]:
        return self.brake_ratios()

    @cached_property
    def shared(self) -> SharedWork:
        it = self.formation
        return shared_work(it.train, it.helpers, it.track, it.in_neutral, self.mass, self.counts)

    @cached_property
    def sample(self) -> SampledForces:
        return self.shared.once("sample", self._sample)

    def _sample(self) -> SampledForces:
        """It takes in the listed speeds, so a formula that fails there does so before a report."""
        formation, train = self.formation, self.train
        curves = (it for own, _n in formation.locomotives for it in (own.pulling, own.regenerating))
        corners = [speed for curve in curves for speed in curve.corners]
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
        force = formation.tractive_force(speed)
        power = formation.power_resistance(speed, apply)
        wagons = formation.consist_resistance(speed, apply)
        resistance = apply(f.TRAIN_RESISTANCE, {**self._masses, f.w1: power, f.w2: wagons})
        traction = apply(f.TRACTION, {**self._masses, f.F: 1000 * force, f.w0: resistance})
        idle = formation.coasting_resistance(speed, apply)
        coasting = apply(f.COASTING, {**self._masses, f.wx: idle, f.w2: wagons})
        if not train.by_shoes:
            apply = silently  # there are no shoes to tell of
        braking = {f.b: self.shoes(speed, apply), f.w0x: coasting}
        service = apply(
            f.SERVICE_BRAKING, {**braking, f.service: train.method.service_braking / 100}
        )
        if train.braking is Braking.REGENERATIVE:
            service = service + 1000 * formation.regenerative_force(speed) / self.weight
        return Forces(
            force,
            power,
            wagons,
            resistance,
            traction,
            coasting,
            braking[f.b],
            service,
            apply(f.EMERGENCY_BRAKING, braking),
        )
