"""A culvert for each hollow of a traced line, with what the terrain says of its catchment."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from railspec.core.i18n import _, picket
from railspec.engine.alignment.earthworks import DesignLine
from railspec.engine.line.results import LineResult
from railspec.tools import rail_text
from railspec.tools.fit.constraints import culvert_places
from railspec.tools.trace.catchments import Catchment, catchments
from railspec.tools.trace.land import Land
from railspec.tools.trace.structures import Structure

_SMALLEST, _SHORTEST, _FLATTEST = 0.01, 50.0, 2e-4
"""The least area in km², and the length and slope of a channel, that a terrain can tell."""


def _thinned(design: DesignLine, hollows: Iterable[float]) -> list[float]:
    """Of those within one structure's reach, only the one with the most cover."""
    kept: list[float] = []
    for at in sorted(hollows, key=design.at, reverse=True):
        if all(abs(at - other) > design.line.method.structure_reach - 1 for other in kept):
            kept.append(at)
    return kept


def culvert_rows(land: Land, result: LineResult, structures: Sequence[Structure]) -> list[str]:
    """A hollow that the line cuts through has none: its water runs on to the next."""
    design, plan, line = result.design, result.plan, result.model
    assert design and plan
    bridges = [it for it in structures if not it.is_tunnel]
    highest = (max(places, key=design.at) for places in culvert_places(design))
    filled = (at for at in highest if design.at(at) > 0)
    unbridged = (at for at in filled if not any(it.start <= at <= it.end for it in bridges))
    if not (culverts := _thinned(design, unbridged)):
        return []
    outlets = sorted([*culverts, *((it.start + it.end) / 2 for it in bridges)])
    chainages = np.arange(plan.start, plan.end, 5.0)
    levels, divides = design.ground.at(chainages), []
    for start, end in pairwise([plan.start, *outlets, plan.end]):
        between = (start - 5 <= chainages) & (chainages <= end)
        divides.append(chainages[between][levels[between].argmax()])
    for tunnel in (it for it in structures if it.is_tunnel):
        chainages = chainages[(chainages < tunnel.start) | (tunnel.end < chainages)]
    found = catchments(land, plan.places(chainages), chainages, *map(np.array, (outlets, divides)))
    return [
        _row(line.posts.posted(at), catchment, float(design.ground.at(at)))
        for at, catchment in zip(outlets, found, strict=True)
        if at in culverts
    ]


def _row(at: float, catchment: Catchment, lowest: float) -> str:
    area, length, highest, is_cut_off = catchment
    given = {"catchment": (min(max(round(area, 2), _SMALLEST), 1e4), "km2")}
    length, highest, lowest = round(length, -1), round(highest, 1), round(lowest, 1)
    if length >= _SHORTEST:
        given["channel_length"] = length, "m"
        if _FLATTEST < (highest - lowest) / length < 0.4:
            given |= {"highest": (highest, "m"), "lowest": (lowest, "m")}
    figures = [f"{name} = {rail_text.quantity(*it)}" for name, it in given.items()]
    if is_cut_off:
        source = rail_text.text(_("at least so much: it reaches the edge of the terrain"))
        figures[0] += f" {{ source = {source}; basis = estimated }}"
    return f"culvert at {picket(at, 0)} {{ {'; '.join(figures)} }}"
