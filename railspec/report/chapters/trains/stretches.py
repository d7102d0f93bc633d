"""The mass that each stretch allows."""

from collections.abc import Iterator

from railspec.core.i18n import _
from railspec.engine.traction.results import TrainResult
from railspec.model.titles import several
from railspec.report.document import Block, Cell, Column, Paragraph, Table


def alone(train: TrainResult) -> Iterator[Block]:
    if len(train.stretch_masses) > 1:
        yield Paragraph(
            _(
                "The same formula gives the mass that each stretch would allow, on its own ruling "
                "element. A stretch that allows much less than the others is where a helper pays."
            )
        )
        yield from _momentum(train)
        yield _table(train)


def with_helpers(train: TrainResult) -> Iterator[Block]:
    if train.stretch_masses:
        yield Paragraph(
            _(
                "Each stretch is rated on its own ruling element. Where a helper works, forces and "
                "masses add up, at the higher of the rated speeds. The least of the masses is the "
                "train's, and is worked out below."
            )
        )
        yield from _momentum(train)
        yield _table(train)


def _momentum(train: TrainResult) -> Iterator[Block]:
    numbers = sorted({it.element for it in train.stretch_masses if it.by_momentum and it.element})
    if numbers:
        yield Paragraph(
            _(
                "Elements steeper than the ruling grade are left to momentum, so the table gives "
                "the ruling grade in place of their own: {numbers}.",
                numbers=", ".join(map(str, numbers)),
            )
        )


def _table(train: TrainResult) -> Table:
    stretches = train.stretch_masses
    columns = [
        Column(_("Stretch")),
        Column(_("Ruling element")),
        Column(_("Reduced grade"), "‰", 2),
        Column(_("Mass without a helper") if train.model.helpers else _("Mass"), "t", 0),
        Column(_("Helper")),
        Column(_("Mass with the helper"), "t", 0),
    ]
    rows: list[list[Cell]] = [
        [
            f"{it.from_} – {it.to}",
            it.element,
            it.grade,
            it.unaided_mass,
            " + ".join(several(h.locomotive, h.count) for h in it.formation.helpers) or None,
            it.mass if it.helpers else None,
        ]
        for it in stretches
    ]
    least = min(range(len(rows)), key=lambda n: stretches[n].rated_mass)
    marks = _("The stretch that allows the least is shaded.")
    table = Table(
        _("Mass of the consist on each stretch"), columns, rows, None, frozenset({least}), marks
    )
    return table.without_empty_columns()
