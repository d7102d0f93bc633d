"""The figures of a locomotive or a wagon, held against one another."""

from collections.abc import Iterator

import numpy as np

from railspec.core.diagnostics import Diagnostic
from railspec.core.i18n import _, amount, figure
from railspec.core.rounding import DUST
from railspec.core.units import GRAVITY
from railspec.model.stock import Locomotive, Service, Wagon
from railspec.semantics.plausibility.magnitudes import disagreement, implausible

_AGREEMENT = 1.35
"""The greatest ratio between a stated force and the table's. Sources differ by a fifth."""
_ADHESION = (0.03, 0.55)
"""The starting force as a share of the weight: from a multiple unit's to above the best grip."""
_LOCOMOTIVE_AXLE, _WAGON_AXLE = (7.0, 60.0), (2.0, 40.0)
_ORDINARY_AXLE = 23.5
"""t. Up to this, a gross mass may pass tare and capacity: assignments often give 88 t."""
_SPIKE = 3.0
_EFFICIENCY = (0.5, 1.05)


def check_locomotive(locomotive: Locomotive) -> Iterator[Diagnostic]:
    """One slip shows in several ways, so only the first is told."""
    checks = (_spike, _table_against_forces, _adhesion, _forces, _locomotive_axles, _efficiency)
    yield from next(filter(None, (list(check(locomotive)) for check in checks)), ())


def _spike(locomotive: Locomotive) -> Iterator[Diagnostic]:
    rows = locomotive.tractive_effort
    for before, row, after in zip(rows, rows[1:], rows[2:], strict=False):
        low, high = sorted((before.force, after.force))
        if not (low / _SPIKE <= row.force <= high * _SPIKE or row.origin.provenance.confirmed):
            message = _("this value is far from those of the rows beside it")
            yield implausible(row.origin.place("force"), message, _("check its decimal sign"))
            return


def _table_against_forces(locomotive: Locomotive) -> Iterator[Diagnostic]:
    stated = {"starting_force": 0.0, "rated_force": locomotive.rated_speed}
    for name, speed in stated.items():
        if speed is None or (own := getattr(locomotive, name)) is None:
            continue
        read = float(locomotive.pulling.at(speed))
        # Where the rated force is a continuous one, the table may lie well above it.
        above = _AGREEMENT if name == "starting_force" else 2
        if not own / _AGREEMENT <= read <= own * above:
            message = _(
                "the table of tractive effort gives {read} at {speed}, but `{name}` is {stated}",
                read=amount(read, "kN", 0),
                speed=amount(speed, "km/h"),
                name=name,
                stated=amount(own, "kN", 0),
            )
            names = (
                "power",
                "greatest_force",
                "tractive_effort",
                name,
                *["rated_speed"] * bool(speed),
            )
            yield from disagreement(locomotive, names, message, _ratio_slip(read / own))
            return


def _ratio_slip(ratio: float) -> str:
    apart = max(ratio, 1 / max(ratio, DUST))
    for factor, one, other in (
        (GRAVITY, "kN", "tf"),
        (1000 / GRAVITY, "kN", "kgf"),
        (1e3, "kN", "N"),
    ):
        if factor / _AGREEMENT <= apart <= factor * _AGREEMENT:
            return _(
                "they are {factor} times apart: `{one}` and `{other}` may be mixed up",
                factor=figure(apart, 2),
                one=one,
                other=other,
            )
    return _("check both against the source; with `like`, what is not given stays the base's")


def _adhesion(locomotive: Locomotive) -> Iterator[Diagnostic]:
    greatest = max(map(locomotive.pulling.at, locomotive.pulling.corners))
    share = greatest / (locomotive.mass * GRAVITY)
    if not _ADHESION[0] <= share <= _ADHESION[1]:
        message = _(
            "the locomotive pulls {share} times its own weight; about a third is usual",
            share=figure(share, 2),
        )
        hint = _("check the unit of the forces, and that `mass` is of all its sections")
        yield from disagreement(
            locomotive, ("greatest_force", "tractive_effort", "mass"), message, hint
        )


def _forces(locomotive: Locomotive) -> Iterator[Diagnostic]:
    if (locomotive.starting_force or np.inf) < (locomotive.rated_force or 0) - DUST:
        message = _("the starting force is below the rated one")
        names = ("starting_force", "rated_force")
        yield from disagreement(locomotive, names, message, _("the two may have changed places"))


def _efficiency(locomotive: Locomotive) -> Iterator[Diagnostic]:
    """At the row of the greatest power, where no resistors waste any."""
    if not locomotive.has_currents:
        return
    row = max(locomotive.tractive_effort, key=lambda it: it.force * it.speed)
    given, taken = (
        row.force * row.speed / 3.6,
        (locomotive.voltage or 0) * (row.line_current or 0) / 1000,
    )
    if not _EFFICIENCY[0] * taken <= given <= _EFFICIENCY[1] * taken:
        message = _(
            "at {speed} the locomotive takes {taken} from the line, and gives {given} at the wheel",
            speed=amount(row.speed, "km/h"),
            taken=amount(taken, "kW", 0),
            given=amount(given, "kW", 0),
        )
        hint = _("check `voltage`, and that `line_current` is of the whole locomotive")
        yield from disagreement(locomotive, ("voltage", "tractive_effort"), message, hint)


def _locomotive_axles(locomotive: Locomotive) -> Iterator[Diagnostic]:
    return _axle_load(locomotive, locomotive.mass, ("mass",), _LOCOMOTIVE_AXLE)


def _axle_load(
    vehicle: Locomotive | Wagon, mass: float, names: tuple[str, ...], usual: tuple[float, float]
) -> Iterator[Diagnostic]:
    if vehicle.axles and not usual[0] <= (load := mass / vehicle.axles) <= usual[1]:
        message = _("this puts {load} on an axle", load=amount(load, "t", 1))
        hint = _("check the mass and `axles`: both are of the whole vehicle")
        yield from disagreement(vehicle, (*names, "axles"), message, hint)


def check_wagon(wagon: Wagon) -> Iterator[Diagnostic]:
    tare, capacity = wagon.tare, wagon.capacity
    full = None if tare is None or capacity is None else tare + capacity
    if full and wagon.gross and wagon.gross > max(full, _ORDINARY_AXLE * wagon.axles) + DUST:
        message = _(
            "the wagon is overloaded: tare and capacity come to {most}", most=amount(full, "t")
        )
        hint = _("correct `gross` or `capacity`")
        yield from disagreement(wagon, ("gross", "capacity", "tare"), message, hint)
    elif tare and capacity and tare > 2 * capacity and wagon.service is Service.FREIGHT:
        message = _("the tare is more than twice the capacity")
        hint = _("the two may have changed places")
        yield from disagreement(wagon, ("tare", "capacity"), message, hint)
    else:
        names = ("gross",) if wagon.gross else ("capacity", "tare")
        yield from _axle_load(wagon, wagon.gross or full or 0, names, _WAGON_AXLE)
