"""A section's scheme, and how it is equipped."""

from collections.abc import Iterator

from railspec.core.i18n import _, plural
from railspec.drawing.section_scheme import draw_section_scheme
from railspec.engine.operations.results import (
    SectionResult,
)
from railspec.model.equipment import Traction
from railspec.model.section import Section
from railspec.model.titles import series
from railspec.report.document import Block, Column, Figure, Paragraph, Table
from railspec.report.phrases import shown


def blocks(name: str, section: SectionResult) -> Iterator[Block]:
    model = section.model
    yield Paragraph(
        plural(
            "The section runs {length} from {first} to {last}, and has {n} wayside station. Odd "
            "trains run from {first}.",
            "The section runs {length} from {first} to {last}, and has {n} wayside stations. Odd "
            "trains run from {first}.",
            len(model.wayside),
            length=shown(section.length, "km"),
            first=model.names[0],
            last=model.names[-1],
        )
    )
    yield Figure(f"{name}.scheme", _("Scheme of the section"), draw_section_scheme(model))
    rows = ([label, value] for label, value in _facts(model).items() if value)
    columns = [Column(_("Quantity")), Column(_("Value"))]
    yield Table(_("Characteristics of the section"), columns, rows)


def _facts(model: Section) -> dict[str, str | None]:
    def given(value: float | None, unit: str = "") -> str | None:
        return None if value is None else shown(value, unit)

    train, traction = model.train, model.traction
    if train and not traction:
        traction = Traction.DIESEL if train.locomotive.diesel else Traction.ELECTRIC
    points = {True: _("by hand"), False: _("from a signal box"), None: None}
    useful = model.useful_length or (train.useful_length if train else None)
    return {
        _("Length"): shown(model.distances[-1], "km"),
        _("Main tracks"): shown(model.tracks),
        _("Useful length of station tracks"): given(useful, "m"),
        _("Signalling"): model.signalling and _(model.signalling),
        _("Points and signals are worked"): points[model.hand_worked_points],
        _("Kind of traction"): traction and _(traction),
        _("Locomotive"): series(train.locomotive) if train else None,
        _("Wagons in a freight train"): given(model.train_size or None),
        _("Running speed, odd direction"): given(model.speed(1), "km/h"),
        _("Running speed, even direction"): given(model.speed(-1), "km/h"),
        _("Running speed of passenger trains"): given(model.passenger_speed, "km/h"),
    }
