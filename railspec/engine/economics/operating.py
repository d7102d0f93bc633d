"""The cost of running a line for a year."""

import math
from collections.abc import Mapping

import numpy as np
from attrs import evolve

from railspec.core.classes import frozen
from railspec.core.expressions import Symbol
from railspec.core.formulas import Apply, Step, Working, silently
from railspec.core.i18n import N_, _, amount, figure, listed
from railspec.core.interpolation import extended, interpolate
from railspec.core.spelling import same_series
from railspec.engine.alignment.results import Gap
from railspec.engine.economics import formulas as f
from railspec.engine.economics.estimator import Estimator, read_off, total
from railspec.engine.economics.results import Haul, OperatingCost
from railspec.engine.line.results import LineResult
from railspec.engine.traction.consist import Consist
from railspec.engine.traction.segments import Journey
from railspec.engine.traction.speed_curve import drive
from railspec.engine.traction.work import MODES, Mode, balance_work
from railspec.model.equipment import Signalling
from railspec.model.prices import TrainRunning
from railspec.model.train import Train

_WAYS = (N_("forward"), N_("backward"))


@frozen
class Operation:
    """All that does not depend on the traffic, so that many traffics can be tried."""

    estimator: Estimator
    hauls: tuple[Haul, Haul] | None
    upkeep: float | None
    values: Mapping[Symbol, float]
    steps: tuple[Step, ...]

    @classmethod
    def of(cls, line: LineResult, estimator: Estimator) -> "Operation":
        train, prices = estimator.train, estimator.prices
        working, upkeep = Working(prices.origin.provenance), _upkeep(line.length / 1000, estimator)
        if train is None or not train.net_ratio:
            estimator.lacks(*(("tare", "wagon") if train else ("train",)))
            return cls(estimator, None, upkeep, {}, ())
        pairs = estimator.given("passenger_pairs")
        values = {f.Q: train.mass, f.eta: train.net_ratio, f.mu: 0.0}
        values[f.n_p] = (line.model.pairs("passenger") or 0.0) if pairs is None else pairs
        if values[f.n_p]:
            share = {f.mu_0: prices.passenger_base, f.mu_1: prices.passenger_factor}
            mass = estimator.choice("passenger_mass")
            values[f.mu] = working.apply(f.PASSENGER_SHARE, {**values, **share, f.Q_p: mass})
        rates, consist = _rates(estimator, train.consist), train.consist.on(line.model)
        out, back = (
            _haul(line, consist, sign, rates, estimator, working.apply) for sign in (1, -1)
        )
        return cls(
            estimator, (out, back) if out and back else None, upkeep, values, tuple(working.steps)
        )

    def cost(
        self, out: float | None, back: float | None = None, explained: bool = True
    ) -> OperatingCost:
        estimator = evolve(
            self.estimator, gaps=dict(self.estimator.gaps), assumed=dict(self.estimator.assumed)
        )
        working = Working(estimator.prices.origin.provenance, list(self.steps))
        apply: Apply = working.apply if explained else silently
        hauls, running, stops, whole = self.hauls, None, None, None
        if out is None:
            estimator.lacks("outbound_traffic")
        if back is None and (back := estimator.given("return_traffic")) is None:
            if (ratio := estimator.choice("return_ratio")) is None:
                del estimator.assumed["return_ratio"]
                estimator.lacks("return_traffic")
            elif out is not None:
                back = float(apply(f.RETURN_TRAFFIC, {f.G_out: out, f.back: ratio}))
        if hauls and out is not None and back is not None:
            values = {**self.values, f.G_out: out, f.G_back: back}
            hauls = (_counted(hauls[0], 0, values, apply), _counted(hauls[1], 1, values, apply))
            if hauls[0].train_cost is not None:
                costs = {
                    f.N: tuple(h.trains for h in hauls),
                    f.c: tuple(h.train_cost for h in hauls),
                }
                running = float(apply(f.RUNNING, costs))
            factor = _stop_factor(estimator, sum(h.freight_trains or 0 for h in hauls) / 365)
            if running is not None and factor is not None:
                stops = float(apply(f.STOPS, {f.k_s: factor, f.C_r: running}))
        if stops is not None and self.upkeep is not None:
            whole = float(apply(f.OPERATING, {f.C_r: running, f.C_s: stops, f.C_u: self.upkeep}))
        return OperatingCost(
            forward=hauls[0] if hauls else None,
            backward=hauls[1] if hauls else None,
            running=running,
            stops=stops,
            upkeep=self.upkeep,
            total=whole,
            items=tuple(estimator.items),
            assumed=estimator.assumed,
            gaps=tuple(estimator.gaps),
            steps=tuple(working.steps),
        )


def _counted(haul: Haul, way: int, values: Mapping[Symbol, float], apply: Apply) -> Haul:
    freight = trains = float(apply((f.TRAINS_OUT, f.TRAINS_BACK)[way], values, _(_WAYS[way])))
    if values[f.n_p]:
        trains = float(apply(f.ALL_TRAINS, {**values, f.N_f: freight}, _(_WAYS[way])))
    return evolve(haul, freight_trains=freight, trains=trains)


def _stop_factor(estimator: Estimator, daily: float) -> float | None:
    own: float | None = estimator.given("stop_factor")
    rows = estimator.prices.stop_factors
    factor, taken = read_off(((r.trains, r.starting + r.waiting) for r in rows), daily, "")
    if own is None and (factor is None or taken):
        case = f"trains = {figure(daily, 3)}"
        estimator.lacks("stop_factor", table="stop_factors", case=case, taken=taken)
    return factor if own is None else own


def _running_rows(estimator: Estimator, train: Train) -> list[TrainRunning]:
    """Those of its series, or of the one that the pack puts in its place."""
    prices, locomotive, named = estimator.prices, train.locomotive, estimator.given("series")

    def rows_of(series: str) -> list[TrainRunning]:
        return [row for row in prices.train_running if same_series(row.series, series)]

    many = f"{train.locomotive_count}×" * (train.locomotive_count > 1)
    if rows := rows_of(series := named or many + locomotive.name):
        return rows
    others = [it.like for it in prices.similar_series if it.suits(locomotive)]
    rows = [] if named else next(filter(None, map(rows_of, [locomotive.name, *others])), [])
    taken = _("the row for {row} is taken", row=rows[0].series) if rows else ""
    known = tuple(row.series for row in prices.train_running)
    estimator.gaps[
        Gap("series", "costs", estimator.place, "train_running", series, known, taken)
    ] = None
    return rows


def _rates(estimator: Estimator, consist: Consist) -> dict[Symbol, float] | None:
    if estimator.given("train_cost") is not None or not (
        rows := _running_rows(estimator, consist.train)
    ):
        return None
    read = interpolate
    if interpolate(((row.mass, row.per_km) for row in rows), consist.mass) is None:
        read, case = extended, listed((rows[0].series, amount(consist.mass, "t")))
        estimator.lacks("train_cost", "costs", "train_running", case, _("the table is extended"))
    return {
        symbol: estimator.indexed(read(((r.mass, getattr(r, name)) for r in rows), consist.mass))
        or 0.0
        for symbol, name in {f.c_0: "per_km", f.A: "a", f.B: "b", f.V: "v"}.items()
    }


def _haul(
    line: LineResult,
    consist: Consist,
    sign: int,
    rates: Mapping[Symbol, float] | None,
    estimator: Estimator,
    apply: Apply,
) -> Haul | None:
    """A braking descent is a part steeper than the pack's limit where brakes hold the speed."""
    model, prices = line.model, estimator.prices
    start, end = (model.breaks[0], model.breaks[-1])[::sign]
    trace = drive(Journey(line, start, end), consist)
    if trace.halt:
        estimator.gaps[Gap("mass", consist.train.name, estimator.place, "run", _WAYS[sign < 0])] = (
            None
        )
        return None
    held = balance_work(trace).modes[1:] == MODES.index(Mode.HOLDING)
    middles = start + sign * (trace.distances[1:] + trace.distances[:-1]) / 2
    elements = np.clip(np.searchsorted(model.breaks, middles) - 1, 0, len(model.profile) - 1)
    falls = -sign * np.array(model.grades)[elements]
    turns = [
        sum(b.arc / b.radius for b in own) / e.length
        for own, e in zip(line.bends, model.profile, strict=True)
    ]
    lengths = np.diff(trace.distances) * (held & (falls > prices.braking_descent))
    braking = {
        f.L_b: float(lengths.sum()) / 1000,
        f.H_b: float(lengths @ falls) / 1000,
        f.angles_b: math.degrees(lengths @ np.array(turns)[elements]),
    }
    values = {
        f.L: line.length / 1000,
        f.H: sign * (line.end_elevation - line.start_elevation),
        f.angles: line.total_angle,
        f.e: prices.curve_height,
    }
    return Haul(
        braking_length=braking[f.L_b],
        braking_height=braking[f.H_b],
        braking_angle=braking[f.angles_b],
        train_cost=apply(f.TRAIN_COST, {**values, **braking, **rates}, _(_WAYS[sign < 0]))
        if rates
        else estimator.given("train_cost"),
    )


def _upkeep(km: float, estimator: Estimator) -> float | None:
    line, prices, power = estimator.line, estimator.prices, estimator.power
    if power is None:
        return None
    column = "double" if line.tracks == 2 else "inserts" if line.inserts else "single"
    price = next((getattr(row, column) for row in prices.upkeep if row.supply is power), None)
    if price is None:
        estimator.lacks_rows("upkeep", power)
    costs = [estimator.add(N_("Line"), power, km, "km", estimator.indexed(price))]
    rows = [row for row in prices.station_upkeep if row.traction is power.traction]
    central = line.signalling is Signalling.CENTRALISED_CONTROL
    for site in estimator.sites:
        rate = estimator.station_price(
            site,
            "upkeep",
            "station_upkeep",
            rows,
            lambda row: row.centralised if central else row.local,
        )
        costs.append(estimator.add(N_("Station"), site.name, 1, "", rate))
    return total(costs)
