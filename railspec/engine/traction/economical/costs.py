"""What a train's forces are, and what they cost, on a fine scale of speeds.

A cost is in kWh. Fuel counts as the work at the wheel that it would give.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from railspec.core.expressions import Array
from railspec.engine.traction.consist import Consist
from railspec.engine.traction.trajectory import Tables
from railspec.model.method import Method
from railspec.model.stock import Characteristic, Locomotive

SPEEDS = 4096
_LEAST = 1e-9


class Costs(NamedTuple):
    """Each has `SPEEDS` values for each consist in turn. Forces are in N/kN."""

    traction: Array
    resistance: Array
    coasting: Array
    regeneration: Array
    """The greatest force of it; nil where the run has none."""
    brakes: Array
    """The greatest that slows the train on the level."""
    pulling: Array
    """The cost of one N/kN over a metre."""
    returned: Array
    """The same, that regeneration gives back."""
    idling: Array
    """The cost of a second without power."""

    @classmethod
    def of(cls, tables: Sequence[Tables], top: float, regenerates: bool) -> "Costs":
        speeds = (np.arange(SPEEDS) + 0.5) * top / SPEEDS
        each = (_costs(it, speeds, regenerates) for it in tables)
        # Single precision halves the time of the programme, whose plan is then driven exactly.
        return cls._make(np.concatenate(it, dtype=np.float32) for it in zip(*each, strict=True))


def _costs(tables: Tables, speeds: Array, regenerates: bool) -> Costs:
    consist: Consist = tables.consist
    formation, method, sample = consist.formation, consist.train.method, consist.sample
    taken, given, braking, idling = (np.zeros(SPEEDS) for _ in range(4))
    for own, count in formation.locomotives:
        if own.diesel:
            idling += count * own.sections * method.idle_fuel_rate / max(method.fuel_rate, _LEAST)
        if not formation.has_power(own):
            continue
        efficiency = 100 if own.diesel else own.efficiency or method.electric_efficiency
        taken += count * _at_the_line(own, own.pulling, 100 / efficiency, method, speeds)
        if regenerates and own.regenerating and not own.diesel:
            share = (own.regenerative_efficiency or 0) / 100
            given += count * _at_the_line(own, own.regenerating, share, method, speeds)
            braking += count * own.regenerating.at(speeds, method.force)
    work = consist.weight / 3.6e6
    brakes = np.interp(speeds, tables.braking.speeds, tables.braking.forces)
    return Costs(
        traction=sample.at(speeds, sample.forces.traction),
        resistance=sample.at(speeds, sample.forces.resistance),
        coasting=sample.at(speeds, sample.forces.coasting),
        regeneration=1000 * braking / consist.weight,
        brakes=brakes,
        pulling=work * taken / np.maximum(formation.tractive_force(speeds), _LEAST),
        returned=work * given / np.maximum(braking, _LEAST),
        idling=idling / 3600,
    )


def _at_the_line(
    own: Locomotive, curve: Characteristic, factor: float, method: Method, speeds: Array
) -> Array:
    """kJ for each metre at the curve's whole force: by its current, or else by `factor`."""
    forces: Array = curve.at(speeds, method.force)
    if own.diesel or not curve.has("line_current"):
        return factor * forces
    shares = forces / np.maximum(curve.tabulated(speeds, method.force), _LEAST)
    power: Array = (own.voltage or 0) * curve.current("line_current", speeds) * shares / 1000
    return power / (speeds / 3.6)
