"""A section's pickup trains: their loads, their number, their zones and their scheme."""

import math
from collections.abc import Iterator, Sequence

from railspec.core.i18n import _
from railspec.drawing.pickup_scheme import draw_pickup_scheme
from railspec.engine.operations.results import FewerTrains, SectionResult, ZoneWork
from railspec.model.titles import locomotives
from railspec.report.document import (
    Block,
    Cell,
    Column,
    Conclusion,
    Figure,
    Paragraph,
    Table,
    calculations,
)
from railspec.report.phrases import shown, tonnes


def blocks(name: str, section: SectionResult) -> Iterator[Block]:
    model = section.model
    if model.running_line and model.train:
        yield Paragraph(
            _(
                "Running times are those of a train with {locomotive} that passes the stations at "
                "full speed, to the nearest minute.",
                locomotive=locomotives(model.train),
            )
        )
    if not model.has_day_graph:
        yield from calculations(section.steps["running"])
    yield _stretches(section)
    yield Paragraph(
        _("The number of trains is the greatest need, rounded up to hold whole wagons.")
    )
    yield from calculations(section.steps["trains"])
    yield from _fewer_trains(section)
    yield from _zones(section)
    yield from calculations(section.steps["scheme"])
    caption = _("Scheme of the pickup trains' work")
    whole, pages = draw_pickup_scheme(section)
    yield Figure(f"{name}.pickup-scheme", caption, whole, graphviz=True, pages=pages)
    yield Conclusion(
        _(
            "Pickup trains a day: {odd} odd and {even} even. The exchange is {first} wagons at the "
            "first yard and {last} at the last, so by the rule the short interval between the "
            "trains of a pair is at {yard}.",
            first=section.first_end_exchange,
            last=section.last_end_exchange,
            odd=section.odd.trains,
            even=section.even.trains,
            yard=section.short_interval_at,
        )
    )


def _stretches(section: SectionResult) -> Table:
    columns = [Column(_("Stretch")), Column(_("Length"), "km")]
    for way in (_("Odd direction"), _("Even direction")):
        columns += [Column(h, over=way) for h in (_("loaded"), _("empty"), _("in all"))]
        columns.append(Column(_("time"), "min", over=way))
    rows: list[list[Cell]] = [
        [
            f"{both[0].from_} – {both[0].to}",
            both[0].length,
            *(number for s in both for number in (s.loaded, s.empty, s.wagons, s.running_time)),
        ]
        for both in zip(section.odd.stretches, section.even.stretches, strict=True)
    ]
    return Table(_("Wagons and running time on each stretch"), columns, rows)


def _fewer_trains(section: SectionResult) -> Iterator[Paragraph]:
    for way, work in ((_("Odd direction"), section.odd), (_("Even direction"), section.even)):
        for it in work.fewer_trains:
            title = f"{way}, {_('zone {name}', name=it.zone)}" if it.zone else way
            check = " ".join(_check(it, section.model.longer_trains))
            yield Paragraph(f"{title}. {check}")


def _check(it: FewerTrains, adopted: bool) -> Iterator[str]:
    yield _("The count calls for {n} trains, so fewer are tried by mass and length.", n=it.by_count)
    trains = min(it.trains, it.by_count - 1)
    if it.fitting_wagons is None:
        yield _("The length of the tracks is not given, so that cannot be checked.")
        return
    yield _(
        "With {trains}, a train has up to {wagons} wagons, of the {fitting} that fit the tracks.",
        trains=trains,
        wagons=math.ceil(it.wagons / trains),
        fitting=it.fitting_wagons,
    )
    if it.mass is None:
        yield _("No mass is given for a train, so that is not checked.")
    else:
        yield _(
            "They weigh {mass}, of the {limit} that are allowed.",
            mass=shown(it.mass / trains, "t", 0),
            limit=tonnes(it.mass_limit),
        )
    if it.proven:
        yield (
            _("Fewer trains pass, and the plan adopts that.")
            if adopted
            else _("Fewer trains would pass; the plan keeps to the size of a train all the same.")
        )
    elif it.trains == it.by_count:
        yield _("Fewer trains do not pass.")


def _zone_table(caption: str, zones: Sequence[ZoneWork]) -> Table:
    columns = [
        Column(h) for h in (_("Zone"), _("From"), _("To"), _("Odd trains"), _("Even trains"))
    ]
    return Table(
        caption, columns, ([z.name, z.from_, z.to, z.odd_trains, z.even_trains] for z in zones)
    )


def _zones(section: SectionResult) -> Iterator[Block]:
    if proposal := section.proposal:
        text = _(
            "The fewest zones that one pair of trains each can serve are below. With them, wagons "
            "stand {zoned} wagon-hours a day, against {unzoned} with trains that work at every "
            "station.",
            zoned=shown(proposal.wagon_hours, "", 1),
            unzoned=shown(proposal.unzoned_wagon_hours, "", 1),
        )
        verdict = (
            _("The plan uses these zones.")
            if proposal.adopted
            else _("The plan does without them.")
        )
        yield Paragraph(f"{text} {verdict}")
        yield _zone_table(_("Proposed zones"), proposal.zones)
    elif section.zones:
        yield _zone_table(_("Zones"), section.zones)
    if section.wagons_by_yard:
        yield Paragraph(
            _(
                "A zone's trains stop in no other zone, so wagons between zones go by way of a "
                "yard: {n} a day.",
                n=section.wagons_by_yard,
            )
        )
