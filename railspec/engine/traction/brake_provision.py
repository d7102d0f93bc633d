"""The shoes' force for each 100 t of the consist, and the speeds that the brake rules allow."""

import math

import numpy as np

from railspec.core.classes import frozen
from railspec.core.expressions import Array
from railspec.core.formulas import Apply, silently
from railspec.core.rounding import DUST
from railspec.engine.traction import formulas as f
from railspec.engine.traction.consist import Consist
from railspec.model.equipment import Signalling
from railspec.model.line import Line
from railspec.model.stock import Service, Shoes
from railspec.model.traction_tables import BrakeProvision, ConsistKind
from railspec.model.train import Train

DESCENTS = (6.0, 10.0, 15.0)
"""‰. The rules give a speed for descents up to each."""


@frozen
class Provision:
    kind: ConsistKind
    force: float
    """tf for each 100 t."""
    rows: tuple[BrakeProvision, ...]
    """Those for this kind of consist and its axles."""

    @classmethod
    def of(cls, consist: Consist, apply: Apply = silently) -> "Provision | None":
        """None where the rules have no row for it. They count in cast-iron shoes."""
        train, groups = consist.train, consist.train.wagons
        if not (consist.axles and consist.mass and train.by_shoes):
            return None
        if any(train.shoes_of(group) is not Shoes.CAST_IRON for group in groups):
            return None
        kind = _kind(train)
        rows = [row for row in train.method.brake_provision if row.consist is kind]
        sizes = [row.axles_up_to or math.inf for row in rows]
        size = min((it for it in sizes if it >= consist.axles), default=None)
        if size is None:
            return None
        own = tuple(row for row, it in zip(rows, sizes, strict=True) if it == size)
        return cls(kind, _force(consist, apply), own)

    @property
    def least(self) -> float:
        """For the usual speeds."""
        usual = [row for row in self.rows if not row.reduced] or self.rows
        return min(row.force for row in usual)

    @property
    def lowest(self) -> float:
        """Below it, the train may not run at all."""
        return min(row.force for row in self.rows)

    def speeds(self, line: Line | None) -> tuple[float | None, ...]:
        """For each of `DESCENTS`."""
        blocks = line is not None and line.signalling is not Signalling.SEMI_AUTOMATIC_BLOCK
        allowed = [
            (
                (blocks and row.automatic_block) or row.up_to_6,
                (blocks and row.automatic_block) or row.up_to_10,
                row.up_to_15,
            )
            for row in self.rows
            if self.force >= row.force - DUST
        ]
        columns = ((row[n] for row in allowed) for n in range(len(DESCENTS)))
        return tuple(max(filter(None, column), default=None) for column in columns)

    def speed_limits(self, line: Line, descents: Array) -> Array:
        """Past the last speed that the rules give, that one holds."""
        speeds = np.minimum.accumulate([it or math.inf for it in self.speeds(line)])
        limits: Array = speeds[(np.array(DESCENTS[:-1]) + DUST).searchsorted(descents)]
        return limits


def _kind(train: Train) -> ConsistKind:
    if train.service is Service.PASSENGER:
        return ConsistKind.PASSENGER
    if any(group.wagon.service is Service.PASSENGER for group in train.wagons):
        return ConsistKind.MIXED
    return ConsistKind.EMPTY if all(group.empty for group in train.wagons) else ConsistKind.LOADED


def _force(consist: Consist, apply: Apply) -> float:
    train = consist.train
    if train.brake_ratio is not None:
        return float(apply(f.PROVISION_BY_RATIO, {f.theta: train.brake_ratio}))
    forces = (train.shoe_force_of(group) or (0.0,) for group in train.wagons)
    values = {
        f.sigma: (train.braked_axles or 100) / 100,
        f.braked: tuple(
            n * g.wagon.axles for n, g in zip(consist.counts, train.wagons, strict=True)
        ),
        f.K_t: tuple(force[0] / train.method.gravity for force in forces),
        f.Q: consist.counted_mass,
    }
    return float(apply(f.PROVISION, values))
