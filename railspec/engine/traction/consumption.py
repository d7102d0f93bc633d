"""The energy and the fuel of a run, from what each locomotive does."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from attrs import evolve

from railspec.core.expressions import Bindings, Expression, Sum
from railspec.core.formulas import Apply, Formula
from railspec.engine.traction import formulas as f
from railspec.engine.traction.duties import Duty
from railspec.model.schema import Declared

_Step = tuple[Formula, Bindings]


class Consumption(NamedTuple):
    """Each is None where no locomotive has it."""

    traction_energy: float | None
    own_needs_energy: float | None
    regenerated_energy: float | None
    energy: float | None
    fuel: float | None


def consumption(duties: Sequence[Duty], apply: Apply) -> Consumption:
    def each(step: Callable[[Duty], _Step], these: Iterable[Duty]) -> tuple[float, ...]:
        named = len(duties) > 1
        return tuple(float(apply(*step(it), it.locomotive.name * named)) for it in these)

    electric = [it for it in duties if not it.locomotive.diesel]
    traction = each(_traction, electric)
    own = each(_own_needs, (it for it in electric if it.locomotive.own_needs is not None))
    returned = each(_returned, (it for it in electric if it.regenerates))
    fuels = each(_fuel, (it for it in duties if it.locomotive.diesel))
    energy = fuel = None
    if len(traction + own + returned) > 1:
        energy = float(apply(*_net_energy(traction, own, returned)))
    elif traction:
        energy = traction[0]
    if fuels:
        fuel = float(apply(f.TOTAL_FUEL, {f.G_j: fuels})) if len(fuels) > 1 else fuels[0]
    sums = [sum(parts) if parts else None for parts in (traction, own, returned)]
    return Consumption(sums[0], sums[1], sums[2], energy, fuel)


def _sourced(formula: Formula, owner: Declared, attribute: str) -> Formula:
    return evolve(formula, provenance=owner.origin.source(attribute))


def _traction(duty: Duty) -> _Step:
    own, method = duty.locomotive, duty.run.train.method
    if own.has_currents:
        values = {f.U: own.voltage or 0, f.charge: duty.charge(duty.line_currents)}
        return _sourced(f.ENERGY_BY_CURRENT, own, "tractive_effort"), values
    source = (own, "efficiency") if own.efficiency else (method, "electric_efficiency")
    values = {
        f.W: duty.work(duty.pulls),
        f.eta: (own.efficiency or method.electric_efficiency) / 100,
    }
    return _sourced(f.ENERGY_BY_WORK, *source), values


def _own_needs(duty: Duty) -> _Step:
    own = duty.locomotive
    values = {f.N_o: duty.count * (own.own_needs or 0), f.T_o: duty.minutes}
    return _sourced(f.OWN_NEEDS, own, "own_needs"), values


def _returned(duty: Duty) -> _Step:
    own = duty.locomotive
    if own.regenerating.has("line_current"):
        values = {f.U: own.voltage or 0, f.returned_charge: duty.charge(duty.returned_currents)}
        return _sourced(f.RETURNED_BY_CURRENT, own, "regeneration"), values
    values = {f.W_r: duty.work(duty.brakes), f.eta_r: (own.regenerative_efficiency or 0) / 100}
    return _sourced(f.RETURNED_BY_WORK, own, "regenerative_efficiency"), values


def _fuel(duty: Duty) -> _Step:
    method = duty.run.train.method
    return _sourced(f.FUEL, method, "fuel_rate"), {
        f.W: duty.work(duty.pulls),
        f.e: method.fuel_rate,
        f.e_i: method.idle_fuel_rate,
        f.T_i: duty.idle_minutes,
        f.sections: duty.locomotive.sections * duty.count,
    }


def _net_energy(*parts: tuple[float, ...]) -> tuple[Formula, Bindings]:
    """The formula has only the terms that there are."""
    symbols = dict(zip((f.E_t, f.E_o, f.E_r), parts, strict=True))
    traction, own, returned = (Sum(it) if len(symbols[it]) > 1 else it for it in symbols)
    body: Expression = traction + own if parts[1] else traction
    body = body - returned if parts[2] else body
    return Formula(f.E, body), {it: v if len(v) > 1 else sum(v) for it, v in symbols.items()}
