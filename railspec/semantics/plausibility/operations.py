"""The figures of a section or a suburban line, held against one another."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from railspec.core.diagnostics import Diagnostic
from railspec.core.i18n import _, amount
from railspec.core.rounding import DUST
from railspec.model.section import DISTANCE, BlockTrains, Section, Station
from railspec.model.suburban import Suburban, SuburbanStation
from railspec.semantics.plausibility.magnitudes import disagreement
from railspec.semantics.structure.graphs import STRETCH_TIMES

_STRETCH = (0.3, 150.0)
"""km"""
_SPEED = (8.0, 250.0)
"""km/h"""
_IDLE = ("loading_idle", "unloading_idle", "plain_loading_idle", "plain_unloading_idle")


def check_section(section: Section) -> Iterator[Diagnostic]:
    yield from _stretches(section.points)
    for near, far in pairwise(section.points):
        for name in STRETCH_TIMES:
            speed = 60 * abs((far.at or 0) - (near.at or 0)) / (getattr(far, name) or math.inf)
            if speed and not _SPEED[0] <= speed <= _SPEED[1]:
                message = _("this time makes a speed of {speed}", speed=amount(speed, "km/h", 1))
                yield from disagreement(far, (name,), message, _("check it, and the distance"))
    if section.loaded_mass and section.empty_mass and section.loaded_mass < section.empty_mass:
        message = _("a loaded wagon is lighter than an empty one")
        hint = _("the two may have changed places")
        yield from disagreement(section, ("loaded_mass", "empty_mass"), message, hint)


def check_suburban(line: Suburban) -> Iterator[Diagnostic]:
    return _stretches(line.stations)


def _stretches(stations: Sequence[Station | SuburbanStation]) -> Iterator[Diagnostic]:
    if not all(DISTANCE.is_usual(station.at or 0) for station in stations):
        return  # that has its own warning
    for near, far in pairwise(stations):
        length = abs((far.at or 0) - (near.at or 0))
        if not _STRETCH[0] - DUST <= length <= _STRETCH[1]:
            message = _(
                "`{far}` is {length} from `{near}`",
                far=far.name,
                length=amount(length, "km"),
                near=near.name,
            )
            yield from disagreement(far, ("at",), message, _("check the number and its unit"))


def check_block_trains(terms: BlockTrains) -> Iterator[Diagnostic]:
    if terms.speed < terms.pickup_speed:
        message = _("block trains are slower than pickup trains")
        hint = _("the two may have changed places")
        yield from disagreement(terms, ("speed", "pickup_speed"), message, hint)
    own = terms.loading_idle + terms.unloading_idle
    plain = terms.plain_loading_idle + terms.plain_unloading_idle
    if own < plain + terms.loading_shunting_saved + terms.unloading_shunting_saved - DUST:
        message = _("with these idle times, the extra cost of a block train is negative")
        hint = _(
            "a whole train takes longer to load: check their units, and which is the plain one"
        )
        yield from disagreement(terms, _IDLE, message, hint)
