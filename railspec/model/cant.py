"""The tables of cant, which a method and a pack of norms may both have."""

from railspec.core.classes import frozen
from railspec.core.i18n import N_
from railspec.model.schema import GAUGE, RADIUS, SPEED, Choice, Measure, Record, Words, slot
from railspec.model.stock import Service

_HEIGHT = Measure("mm", 0, 500).usually(10, 350)


@frozen(kw_only=True, eq=False)
class Gauge(Record):
    gauge: float = slot(GAUGE, N_("Gauge"))
    cant_factor: float = slot(
        Measure("", 1, 30), N_("Factor of cant; it is k in h + I = k V² / R, in mm, km/h and m")
    )


@frozen(kw_only=True, eq=False)
class GreatestCant(Record):
    gauge: float = slot(GAUGE, N_("Gauge"))
    category: str | None = slot(Words(), N_("Category; empty for all that have no rows"), None)
    cant: float = slot(_HEIGHT, N_("Greatest cant"))
    at_platform: float | None = slot(_HEIGHT, N_("Greatest cant at a platform"), None)
    radius_below: float | None = slot(
        RADIUS, N_("Radius below which `sharp_curve_cant` holds"), None
    )
    ramp_above: float | None = slot(
        Measure("‰", 0, 20), N_("Ramp above which `sharp_curve_cant` holds"), None
    )


@frozen(kw_only=True, eq=False)
class CantDeficiency(Record):
    gauge: float = slot(GAUGE, N_("Gauge"))
    service: Service | None = slot(Choice(Service), N_("Trains; empty for all"), None)
    speed_up_to: float | None = slot(SPEED, N_("Speed up to which it holds"), None)
    deficiency: float = slot(_HEIGHT, N_("Greatest deficiency of cant"))


@frozen(kw_only=True, eq=False)
class AbruptChange(Record):
    gauge: float = slot(GAUGE, N_("Gauge"))
    speed_up_to: float | None = slot(SPEED, N_("Speed up to which it holds"), None)
    deficiency_up_to: float | None = slot(
        _HEIGHT, N_("Deficiency on both sides up to which it holds"), None
    )
    change: float = slot(_HEIGHT, N_("Greatest abrupt change of the deficiency"))
