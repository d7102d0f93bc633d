"""The rows of a method's tables of capacity, runoff and culverts."""

from railspec.core.classes import frozen
from railspec.core.i18n import N_
from railspec.core.provenance import Basis
from railspec.model.equipment import CulvertShape, Inlet, Signalling, Soil
from railspec.model.schema import (
    PERCENTAGE,
    SHORT_TIME,
    Choice,
    Flag,
    Measure,
    Record,
    Words,
    slot,
    whole,
)

REMOVAL = Measure("", 0.1, 10).usually(0.5, 6)
OPENING = Measure("m", 0.1, 1e4).usually(0.5, 3000)
DISCHARGE = Measure("m3/s", 0.001, 1e5).usually(0.05, 2000)
STORM_DISTRICT = whole(1, 10)


@frozen(kw_only=True, eq=False)
class StormGroup(Record):
    district: int = slot(STORM_DISTRICT, N_("Storm district"))
    group: str = slot(Words(), N_("Group of climatic districts"))


@frozen(kw_only=True, eq=False)
class Removal(Record):
    tracks: int | None = slot(whole(1, 2), N_("Main tracks"), None)
    inserts: bool | None = slot(Flag(), N_("Double-track inserts"), None)
    signalling: Signalling | None = slot(Choice(Signalling), N_("Signalling"), None)
    passenger: float = slot(REMOVAL, N_("Paths that a passenger train takes"))
    pickup: float = slot(REMOVAL, N_("Paths that a pickup train takes"))
    fast: float = slot(REMOVAL, N_("Paths that a fast freight train takes"))


@frozen(kw_only=True, eq=False)
class CrossingTime(Record):
    signalling: Signalling = slot(Choice(Signalling), N_("Signalling"))
    hand_worked: bool | None = slot(Flag(), N_("Points are worked by hand"), None)
    time: float = slot(SHORT_TIME, N_("Time of the two crossings of a pair"))


@frozen(kw_only=True, eq=False)
class StartStopTime(Record):
    mass: float = slot(Measure("t", 1, 1e5).usually(100, 20_000), N_("Mass of the consist"))
    electric: float = slot(SHORT_TIME, N_("With electric traction"))
    diesel: float = slot(SHORT_TIME, N_("With diesel traction"))


@frozen(kw_only=True, eq=False)
class RunoffFactor(Record):
    soil: Soil = slot(Choice(Soil), N_("Soil"))
    probability: float = slot(PERCENTAGE, N_("Probability of a greater flood"))
    factor: float = slot(Measure("", 0.1, 10), N_("Factor on the nomogram's discharge"))


@frozen(kw_only=True, eq=False)
class CulvertType(Record):
    shape: CulvertShape = slot(Choice(CulvertShape), N_("Shape"))
    inlet: Inlet = slot(Choice(Inlet), N_("Inlet"))
    opening: float = slot(OPENING, N_("Opening"))
    design_discharge: float = slot(DISCHARGE, N_("Design discharge of one barrel"))
    greatest_discharge: float | None = slot(DISCHARGE, N_("Its greatest discharge"), None)
    least_embankment: float = slot(Measure("m", 0, 50), N_("Least embankment over it"))
    basis: Basis | None = slot(Choice(Basis), N_("Basis of this row"), None)
