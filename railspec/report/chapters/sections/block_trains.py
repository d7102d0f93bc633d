"""A section's block trains: the test of each candidate, and the calendar."""

from collections.abc import Iterator

from railspec.core.i18n import N_, _, listed, plural
from railspec.engine.operations.block_trains import CALENDAR_DAYS
from railspec.engine.operations.results import BlockTrain, Rejection, SectionResult
from railspec.report.document import Block, Cell, Column, Conclusion, Paragraph, Table, calculations
from railspec.report.phrases import shown

_REASONS = {
    Rejection.TOO_SMALL: N_("too small: it takes too long to fill a train"),
    Rejection.NO_CARGO: N_("no cargo is named, and a block train has one cargo"),
    Rejection.NO_YARD: N_("no yard with a saving lies on the way"),
    Rejection.CANNOT_UNLOAD: N_("the destination cannot unload a train a day"),
    Rejection.DOES_NOT_PAY: N_("the saving is less than the extra cost"),
}


def route(train: BlockTrain) -> str:
    stations = listed(group.station for group in train.groups)
    return _(
        "{cargo} from {stations} to {to}",
        cargo=train.cargo or _("wagons"),
        stations=stations,
        to=train.to,
    )


def blocks(section: SectionResult) -> Iterator[Block]:
    if section.model.block_trains is None:
        return
    yield Paragraph(
        _(
            "A flow of one cargo to one destination is a candidate when it fills a train within "
            "{time}, a yard with a saving lies on the way, and the destination can unload a train "
            "a day, which is assumed unless stated. Two or three stations may join into a stepped "
            "train, near ones first. A candidate runs if its saving covers its extra cost.",
            time=shown(24 * section.model.method.gathering_time, "h"),
        )
    )
    for train in (*section.block_trains, *section.rejected_block_trains):
        if train.steps:
            text = _("Stepped train ({route}):") if train.stepped else _("Sender train ({route}):")
            yield Paragraph(text.format(route=route(train)))
            yield from calculations(train.steps)
            verdict = (
                _("The saving of {saving} is less than the extra cost of {cost}: it does not run.")
                if train.reason
                else _("The saving of {saving} covers the extra cost of {cost}: the train pays.")
            )
            saving, cost = shown(train.saving, "UAH", 1), shown(train.extra_cost, "UAH", 1)
            yield Paragraph(verdict.format(saving=saving, cost=cost))
    if section.block_trains:
        yield from _accepted(section)
    if section.rejected_block_trains:
        columns = [Column(h) for h in (_("Flow"), _("Wagons a day"), _("Why not"))]
        rows = (
            (route(t), t.daily_wagons, _(_REASONS[t.reason]))
            for t in section.rejected_block_trains
            if t.reason
        )
        yield Table(_("Flows that stay in pickup trains"), columns, rows)
    yield from calculations(section.steps["routed"])
    if not section.block_trains:
        yield Conclusion(_("No block train runs: all wagons go in pickup trains."))
        return
    yield Conclusion(
        plural(
            "{n} block train a month takes {share} of the loading.",
            "{n} block trains a month take {share} of the loading.",
            sum(train.per_month for train in section.block_trains),
            share=shown(section.routed_share, "%", 1),
        )
    )


def _accepted(section: SectionResult) -> Iterator[Block]:
    terms, trains = section.model.block_trains, section.block_trains
    assert terms is not None
    columns = [
        *map(Column, (_("Station"), _("To"), _("Cargo"))),
        *(Column(h, over=_("Wagons loaded")) for h in (_("a day"), _("a month"))),
        Column(_("Wagons in the group")),
        Column(_("Loading"), "h", 2),
        *(Column(h, over=_("Trains")) for h in (_("a month"), _("in ten days"))),
    ]
    rows: list[list[Cell]] = []
    for train in trains:
        counts: list[Cell] = [train.per_month, sum(train.calendar)]
        for it in train.groups:
            loaded = it.daily_wagons, it.daily_wagons * terms.month
            rows.append(
                [it.station, train.to, train.cargo, *loaded, it.wagons, it.loading_time, *counts]
            )
            counts = ["", ""]
    daily = sum(train.daily_wagons for train in trains)
    total: list[Cell] = [_("In all"), "", "", daily, daily * terms.month, "", ""]
    total += [sum(it.per_month for it in trains), sum(sum(it.calendar) for it in trains)]
    yield Table(_("Block trains"), columns, rows, total).without_empty_columns()

    days = range(CALENDAR_DAYS)
    columns = [Column(_("Station")), Column(_("Cargo"))]
    columns += [Column(str(day + 1), over=_("Wagons loaded on the day")) for day in days]
    groups = [(train, it) for train in trains for it in train.groups]
    rows = [[it.station, t.cargo, *(n * it.wagons or "" for n in t.calendar)] for t, it in groups]
    total = [_("In all"), "", *(sum(t.calendar[n] * it.wagons for t, it in groups) for n in days)]
    yield Table(_("Calendar of loading, for ten days"), columns, rows, total)
