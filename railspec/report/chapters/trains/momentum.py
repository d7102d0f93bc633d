"""The check of a train on the momentum elements."""

from collections.abc import Iterator, Sequence

from railspec.core.i18n import _
from railspec.engine.traction.results import Climb, SpeedStep, TrainResult
from railspec.report.document import (
    Block,
    Column,
    Conclusion,
    Paragraph,
    Table,
    calculations,
)
from railspec.report.phrases import numbers_between, shown, tonnes

_MOST_WORKED = 6
"""The hardest climbs are worked by steps. A long line may have hundreds."""


def failed(train: TrainResult) -> Iterator[Block]:
    """Why a steeper element rules than the one that the profile's analysis named."""
    if train.ruling_element is None:
        return
    if climb := train.failed_climb:
        yield Paragraph(
            _(
                "Rated for the gentler ruling grade of the profile's analysis, the consist would "
                "weigh {mass}. It is tried on the steeper climb first.",
                mass=tonnes(climb.mass),
            )
        )
        yield from _worked(climb)
    yield Conclusion(
        _(
            "Momentum does not carry that train over element {n}. So that element rules, and the "
            "train is rated on it.",
            n=train.ruling_element,
        )
    )


def climbs(train: TrainResult) -> Iterator[Block]:
    if not train.completed or not train.climbs:
        return
    yield Paragraph(
        _(
            "In a non-stop run the train must get over each steeper climb without falling below "
            "the rated speed. Neighbouring elements are taken together. The speeds at the foot and "
            "the top are those of the run; the steps of 10 km/h check it by hand."
        )
    )
    hardest = sorted(train.climbs, key=lambda it: it.exit_speed or 0)[:_MOST_WORKED]
    for climb in train.climbs:
        if climb in hardest:
            yield from _worked(climb)
    columns = [
        Column(_("Elements")),
        Column(_("Direction")),
        Column(_("Length"), "m", 0),
        Column(_("Reduced grade"), "‰", 2),
        Column(_("Speed at its foot"), "km/h", 1),
        Column(_("Distance down to the rated speed"), "m", 0),
        Column(_("Speed at its top"), "km/h", 1),
    ]
    rows = (
        [*_named(it), it.length, it.grade, it.entry_speed, it.distance, it.exit_speed]
        for it in train.climbs
    )
    yield Table(_("Momentum elements, with {mass}", mass=tonnes(train.mass)), columns, rows)


def _named(climb: Climb) -> tuple[str, str]:
    way = _("backward") if climb.backward else _("forward")
    return numbers_between(climb.first, climb.last), way


def _worked(climb: Climb) -> Iterator[Block]:
    elements, way = _named(climb)
    if climb.speed_steps:
        yield from calculations(climb.steps)
        caption = _("Fall of speed on element {elements} ({way})", elements=elements, way=way)
        yield steps_table(caption, climb.speed_steps, climb.grade)
    if climb.distance is None:
        text = _("The speed does not fall to the rated one on this climb of {length}.")
    elif not climb.speed_steps:
        text = _("The train comes to this climb of {length} with no speed in hand.")
    elif climb.passes:
        text = _("The speed falls to the rated one in {distance}; the climb is only {length} long.")
    else:
        text = _("The speed falls to the rated one in {distance}, but the climb is {length} long.")
    length, distance = shown(climb.length, "m", 0), shown(climb.distance, "m", 0)
    yield Paragraph(text.format(length=length, distance=distance))


def steps_table(caption: str, steps: Sequence[SpeedStep], grade: float, subject: str = "") -> Table:
    columns = [
        Column(_("From"), "km/h", 1, "V_1"),
        Column(_("To"), "km/h", 1, "V_2"),
        Column(_("Mean speed"), "km/h", 1),
        Column(_("Force"), "N/kN", 2, "r_m"),
        Column(_("Less the grade"), "N/kN", 2),
        Column(_("Distance"), "m", 1, "ΔS"),
        Column(_("In all"), "m", 1, "ΣΔS"),
    ]
    rows = (
        [s.from_, s.to, (s.from_ + s.to) / 2, s.force, s.force - grade, s.distance, s.total]
        for s in steps
    )
    return Table(caption, columns, rows, subject=subject)
