"""A line's cost of building, and its operating cost."""

from collections.abc import Iterator

from railspec.core.i18n import _, worded
from railspec.engine.economics.estimator import total
from railspec.engine.economics.results import Estimate
from railspec.engine.line.results import LineResult
from railspec.model.alignment import Costs
from railspec.model.prices import Prices
from railspec.model.schema import slots
from railspec.report.chapters.inputs import assumptions
from railspec.report.document import Block, Cell, Column, Conclusion, Paragraph, Table, calculations
from railspec.report.phrases import millions, shown, slot_label


def price_level(prices: Prices) -> str:
    if prices.index == 1:
        return _("Prices are those of {year}.", year=prices.year)
    return _(
        "Prices are those of {year}, times an index of {index}.",
        year=prices.year,
        index=shown(prices.index),
    )


def _items(caption: str, estimate: Estimate) -> Iterator[Block]:
    columns = [
        Column(_("Item")),
        Column(_("For")),
        Column(_("Amount")),
        Column(_("Unit")),
    ]
    columns += [Column(_("Price"), "kUAH", 1), Column(_("Cost"), "kUAH", 1)]
    rows: list[list[Cell]] = [
        [
            _(item.name),
            worded(item.subject),
            item.quantity and round(item.quantity, 3),
            _(item.unit),
            item.rate,
            item.cost,
        ]
        for item in estimate.items
    ]
    missing = frozenset(n for n, item in enumerate(estimate.items) if item.cost is None)
    if rows:
        in_all: list[Cell] = [_("In all"), "", "", "", "", total(it.cost for it in estimate.items)]
        yield Table(
            caption,
            columns,
            rows,
            in_all,
            marked=missing,
            marks=_("The shaded rows have no price."),
        )


def _stand_ins(estimate: Estimate) -> Iterator[Block]:
    rows = [
        [slot_label(slots(Prices)[gap.table]), gap.case, gap.taken]
        for gap in estimate.gaps
        if gap.taken
    ]
    headings = _("Table of prices"), _("It has no row for"), _("In its place")
    columns = list(map(Column, headings))
    if rows:
        yield Table(_("Figures from beyond the tables"), columns, dict.fromkeys(map(tuple, rows)))


def building(line: LineResult) -> Iterator[Block]:
    cost, prices = line.building_cost, line.model.prices
    if cost is None or prices is None:
        return
    text = price_level(prices)
    if any(site.sidings is None for site in line.model.sites.values()):
        text += " " + _(
            "A station whose sidings are not given is assumed to have {n}, or the fewest that are "
            "priced for its kind.",
            n=prices.sidings,
        )
    yield Paragraph(text)
    yield from assumptions(Costs, cost.assumed, prices)
    yield from _items(_("Estimate, without earthworks"), cost)
    yield from _stand_ins(cost)
    yield from calculations(cost.steps)
    if cost.total is None:
        yield Conclusion(_("Figures are missing, so the cost of building is not found."), False)
    else:
        text = _(
            "Building costs {total}, or {per_km}.",
            total=millions(cost.total, "MUAH"),
            per_km=millions(cost.per_km, "MUAH/km"),
        )
        yield Conclusion(text)


def operating(line: LineResult) -> Iterator[Block]:
    cost, prices = line.operating_cost, line.model.prices
    if cost is None or prices is None:
        return
    yield from assumptions(Costs, cost.assumed, prices)
    if cost.forward and cost.backward:
        yield Paragraph(
            _(
                "Braking descents are the parts steeper than {grade} where a non-stop run brakes "
                "to hold its speed.",
                grade=shown(prices.braking_descent, "‰"),
            )
        )
        columns = [
            Column(_("Direction")),
            Column(_("Length"), "km", 3, "L_b"),
            Column(_("Height"), "m", 2, "H_b"),
            Column(_("Angles"), "°", 1, "α_b"),
        ]
        hauls = ((_("forward"), cost.forward), (_("backward"), cost.backward))
        yield Table(
            _("Braking descents"),
            columns,
            ((way, h.braking_length, h.braking_height, h.braking_angle) for way, h in hauls),
        )
    yield from _items(_("Upkeep, for a year"), cost)
    yield from _stand_ins(cost)
    yield from calculations(cost.steps)
    if cost.total is None:
        yield Conclusion(_("Figures are missing, so the operating cost is not found."), False)
    else:
        yield Conclusion(_("Operating costs {total}.", total=millions(cost.total, "MUAH/year")))
