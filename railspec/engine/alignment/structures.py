"""Chooses and checks culverts, and prices them, bridges and tunnels."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from attrs import evolve

from railspec.core.formulas import Working
from railspec.core.i18n import _, amount, listed, worded
from railspec.core.interpolation import interpolate
from railspec.engine.alignment import formulas as f
from railspec.engine.alignment.earthworks import DesignLine
from railspec.engine.alignment.results import CulvertResult, Gap, Structure
from railspec.model.alignment import Bridge, Culvert, Tunnel
from railspec.model.equipment import CulvertShape
from railspec.model.line import Line
from railspec.model.line_tables import CulvertType
from railspec.model.prices import Prices, StructurePrice, StructureShape

_SLACK = 1e-6


class _Option(NamedTuple):
    type: CulvertType
    barrels: int
    cost: float | None

    @property
    def discharge(self) -> float:
        return self.barrels * self.type.design_discharge

    @property
    def rank(self) -> tuple[float, float, float]:
        """The cheapest first; unpriced sizes last, and the smallest first among them."""
        cost = math.inf if self.cost is None else self.cost
        return cost, self.barrels * self.type.opening, self.discharge


def _price_rows(prices: Prices | None, shape: StructureShape, barrels: int) -> list[StructurePrice]:
    every = prices.structures if prices else ()
    return [row for row in every if (row.shape, row.barrels) == (shape, barrels)]


def _price(
    prices: Prices | None, shape: StructureShape, barrels: int, opening: float, height: float
) -> float | None:
    rows = _price_rows(prices, shape, barrels)
    by_opening = (
        (size, interpolate(((r.embankment, r.cost) for r in rows if r.opening == size), height))
        for size in {row.opening for row in rows}
        if shape is StructureShape.BRIDGE or size == opening  # culverts come in sizes
    )
    cost = interpolate(by_opening, opening)
    return cost * prices.index if prices and cost is not None else None


def _priced_shape(kind: CulvertType) -> StructureShape:
    return StructureShape.ROUND if kind.shape is CulvertShape.ROUND else StructureShape.BOX


def _size(barrels: int, opening: float, height: float) -> str:
    return listed((f"{barrels} × {amount(opening, 'm')}", amount(round(height, 2), "m")))


def _nearest_price(
    prices: Prices | None, shape: StructureShape, barrels: int, opening: float, height: float
) -> tuple[float | None, str]:
    """That of the nearest opening, at the nearest height; and which row that is."""
    if not (rows := _price_rows(prices, shape, barrels)):
        return None, ""
    size = min((row.opening for row in rows), key=lambda it: (abs(it - opening), -it))
    heights = [row.embankment for row in rows if row.opening == size]
    height = min(max(height, min(heights)), max(heights))
    taken = _("the price of {row} is taken", row=_size(barrels, size, height))
    return _price(prices, shape, barrels, size, height), taken


def _discharge(culvert: Culvert, line: Line, working: Working) -> float | None:
    """None for a culvert that has only its catchment so far."""
    if culvert.discharge is not None:
        return culvert.discharge
    if culvert.nomogram_discharge is not None:
        factor = line.method.runoff_factor(culvert.soil or line.soil, culvert.probability) or 0
        return working.apply(
            f.NOMOGRAM_DISCHARGE, {f.k_s: factor, f.Q_n: culvert.nomogram_discharge}
        )
    if culvert.rain_intensity is None:
        return None
    values = {
        f.a: culvert.rain_intensity,
        f.K_t: culvert.duration_factor,
        f.F: culvert.catchment,
        f.runoff: culvert.runoff_factor,
        f.reduction: culvert.reduction_factor,
    }
    return working.apply(
        f.STORM_DISCHARGE, {symbol: value or 0 for symbol, value in values.items()}
    )


def _options(culvert: Culvert, line: Line, height: float) -> Iterator[_Option]:
    for kind in line.method.culverts_like(culvert.shape, culvert.inlet, culvert.opening):
        shape = _priced_shape(kind)
        for barrels in (culvert.barrels,) if culvert.barrels else (1, 2, 3):
            yield _Option(kind, barrels, _price(line.prices, shape, barrels, kind.opening, height))


def choose_culvert(culvert: Culvert, line: Line, design: DesignLine | None) -> CulvertResult:
    working = Working(f.MANUALS)
    slope = culvert.channel_slope
    if culvert.channel_length and culvert.highest is not None and culvert.lowest is not None:
        ends = {f.H_1: culvert.highest, f.H_2: culvert.lowest, f.L_c: culvert.channel_length}
        slope = working.apply(f.CHANNEL_SLOPE, ends)
    discharge = _discharge(culvert, line, working)
    height = (
        design.at(culvert.at) if design and culvert.embankment is None else culvert.embankment or 0
    )
    options = list(_options(culvert, line, height))
    carrying = [option for option in options if option.discharge >= (discharge or 0) - _SLACK]
    covered = [option for option in carrying if option.type.least_embankment <= height + _SLACK]
    source = line.method.origin.source("culvert_types")
    result = CulvertResult(
        chainage=culvert.at,
        discharge=discharge,
        embankment=height,
        fits=bool(covered),
        cost=culvert.cost,
        channel_slope=slope,
        model=culvert,
        authority=source,
        steps=tuple(working.steps),
    )
    if not carrying:
        return evolve(result, design_discharge=max(option.discharge for option in options))
    if not covered:
        lowest = min(carrying, key=lambda option: option.type.least_embankment).type
        authority = source.with_basis(lowest.basis)
        return evolve(result, needed_embankment=lowest.least_embankment, authority=authority)
    best = min(covered, key=lambda option: option.rank)
    cost, gap = best.cost if culvert.cost is None else culvert.cost, None
    if cost is None:
        size = best.barrels, best.type.opening, height
        cost, taken = _nearest_price(line.prices, _priced_shape(best.type), *size)
        case = listed((worded(best.type.shape), _size(*size)))
        gap = Gap("cost", "culvert", culvert.origin.span, "structures", case, taken=taken)
    if discharge is None and not culvert.opening:
        return evolve(result, fits=None, cost=cost)
    return evolve(
        result,
        fits=None if discharge is None else True,
        shape=best.type.shape,
        inlet=best.type.inlet,
        opening=best.type.opening,
        barrels=best.barrels,
        design_discharge=best.discharge,
        needed_embankment=best.type.least_embankment,
        cost=cost,
        gap=gap,
        authority=source.with_basis(best.type.basis),
    )


def least_embankment(culvert: Culvert, flood: float, line: Line) -> float | None:
    """The lowest under which a culvert carries its flood; and has a price, if `costs` need one."""

    def carrying(height: float) -> list[_Option]:
        options = _options(culvert, line, height)
        return [option for option in options if option.discharge >= flood - _SLACK]

    covers = sorted({option.type.least_embankment for option in carrying(0)})
    priced = (
        height
        for height in sorted({*covers, *_priced_heights(line)})
        if line.costs and culvert.cost is None
        if any(o.cost is not None and o.type.least_embankment <= height for o in carrying(height))
    )
    return next(priced, min(covers, default=None))


def least_height(bridge: Bridge, line: Line) -> float:
    """The lowest that the prices know for its opening, or else for any."""
    opening, shape = bridge.opening or abs(bridge.to - bridge.from_), StructureShape.BRIDGE
    heights = _priced_heights(line)
    priced = (height for height in heights if _price(line.prices, shape, 1, opening, height))
    return next(priced, min(heights, default=0))


def _priced_heights(line: Line) -> list[float]:
    return sorted({row.embankment for row in line.prices.structures}) if line.prices else []


def structures(line: Line, design: DesignLine | None) -> list[Structure]:
    found = [_bridge(bridge, line, design) for bridge in line.bridges]
    found += (_tunnel(tunnel, line) for tunnel in line.tunnels)
    return sorted(found, key=lambda structure: structure.start)


def _structure(
    kind: str, model: Bridge | Tunnel, cost: float | None, table: str, case: str
) -> Structure:
    cost = cost if model.cost is None else model.cost
    gap = Gap("cost", kind, model.origin.span, table, case) if cost is None else None
    return Structure(
        kind=kind, start=model.ends[0], end=model.ends[1], cost=cost, model=model, gap=gap
    )


def _bridge(bridge: Bridge, line: Line, design: DesignLine | None) -> Structure:
    start, end = bridge.ends
    opening = bridge.opening or end - start
    height = max(max(piece[2:]) for piece in design.pieces(start, end)) if design else 0
    cost = _price(line.prices, StructureShape.BRIDGE, 1, opening, height)
    case = f"{amount(opening, 'm')} × {amount(height, 'm', 2)}"
    structure = _structure("bridge", bridge, cost, "structures", case)
    # No row is near a bridge that is longer than any in the table.
    rows = line.prices.structures if line.prices and design else ()
    if structure.gap and any(
        r.shape is StructureShape.BRIDGE and r.opening >= opening for r in rows
    ):
        cost, taken = _nearest_price(line.prices, StructureShape.BRIDGE, 1, opening, height)
        return evolve(structure, cost=cost, gap=evolve(structure.gap, taken=taken))
    return structure


def _tunnel(tunnel: Tunnel, line: Line) -> Structure:
    prices, (start, end) = line.prices, tunnel.ends
    row = next((r for r in prices.tunnels if r.rock == tunnel.rock), None) if prices else None
    rate = None if row is None else row.single if line.tracks == 1 else row.double
    cost = (end - start) * rate * prices.index if prices and rate is not None else None
    structure = _structure("tunnel", tunnel, cost, "tunnels", tunnel.rock or "")
    if structure.gap and tunnel.rock is None:
        return evolve(structure, gap=Gap("rock", "tunnel", tunnel.origin.span))
    return structure
