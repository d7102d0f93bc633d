"""A train's resistances and resultant forces, with the working columns of each table."""

from collections.abc import Callable, Iterator, Sequence

from railspec.core.i18n import _
from railspec.drawing.forces import draw_forces, draw_resistances, draw_tractive_effort
from railspec.engine.traction.results import ForceRow, TrainResult
from railspec.model.titles import wagon_titles
from railspec.report.document import (
    Block,
    Cell,
    Column,
    Figure,
    Paragraph,
    Table,
    calculations,
    citing,
)
from railspec.report.phrases import sentence, shown

_Columns = Sequence[tuple[Column, Callable[[ForceRow], Cell]]]


def _by_speed(caption: str, train: TrainResult, columns: _Columns, subject: str = "") -> Table:
    rows = (
        [row.speed, *(cell(row) for _column, cell in columns)]
        for row in (train.forces_at_rest, *train.forces)
    )
    headings = [Column(_("Speed"), "km/h", 1, "V"), *(column for column, _cell in columns)]
    return Table(
        caption,
        headings,
        rows,
        marked=frozenset({train.worked_row + 1}),
        marks=_("The row that is worked out above is shaded."),
        subject=subject,
    )


def _specific(symbol: str, over: str) -> Column:
    return Column("", "N/kN", 2, symbol, over)


def resistances(name: str, train: TrainResult) -> Iterator[Block]:
    model, formation = train.model, train.consist.formation
    titles = wagon_titles(model)
    yield Paragraph(
        _(
            "The resistance of the consist is that of each kind of wagon, weighted by its share "
            "by mass. Below {floor}, resistance keeps the value that it has there. It is worked "
            "out here for {speed}, and tabulated for other speeds.",
            floor=shown(model.method.resistance_floor, "km/h"),
            speed=shown(train.forces[train.worked_row].speed, "km/h"),
        )
    )
    frost = model.frost if formation.frost_factor(0.0) is not None else None
    if frost:
        text = _(
            "In a frost of {temperature}, each basic resistance is multiplied by a factor that "
            "grows with the speed {source}.",
            temperature=shown(model.air_temperature, "°C"),
            source="{source}",
        )
        yield citing(text, frost.origin.source("factors"))
    yield from calculations(train.steps["resistances"], titles)

    def of_wagon(n: int) -> _Columns:
        title, share = sentence(titles[model.wagons[n].wagon.name]), formation.shares[n]
        return [
            (_specific("w", title), lambda row: row.wagon_resistances[n]),
            (_specific("α·w", title), lambda row: share * row.wagon_resistances[n]),
        ]

    columns = [it for n in range(len(model.wagons)) if len(model.wagons) > 1 for it in of_wagon(n)]
    if model.wagons:
        columns.append((_specific("w″", _("Consist")), lambda row: row.consist_resistance))
    columns += [
        (_specific("w′", _("Locomotive")), lambda row: row.locomotive_resistance),
        (_specific("w_x", _("Locomotive")), lambda row: formation.coasting_resistance(row.speed)),
    ]
    if frost:
        factor = Column(_("Frost"), "", 3, "k_t")
        columns.insert(0, (factor, lambda row: float(formation.frost_factor(row.speed))))
    yield _by_speed(_("Basic specific resistance"), train, columns)
    yield Figure(f"{name}.resistance", _("Basic resistance against speed"), draw_resistances(train))


def resultants(name: str, train: TrainResult) -> Iterator[Block]:
    model = train.model
    text = _("The tractive force is linear between the points of the locomotive's table {source}.")
    if model.locomotive.tractive_effort:
        yield citing(text, model.locomotive.origin.source("tractive_effort"))
    if model.locomotive.power or model.locomotive.greatest_force:
        yield Paragraph(_("The tractive force is limited by the greatest force and by the power."))
    yield Figure(f"{name}.effort", _("Tractive effort"), draw_tractive_effort(train))
    text = _("The forces are worked out here for {speed}, and tabulated for other speeds.")
    yield Paragraph(text.format(speed=shown(train.forces[train.worked_row].speed, "km/h")))
    yield from calculations(train.steps["forces"], wagon_titles(model))
    yield from _modes(train)
    yield Figure(
        f"{name}.forces", _("Diagram of the specific resultant forces"), draw_forces(train)
    )
    if train.balancing_speeds:
        yield Table(
            _("Balancing speeds at full power"),
            [
                Column(_("Grade"), "‰"),
                Column(_("Speed"), "km/h", 1),
                Column(_("Time"), "min/km", 2),
            ],
            ([row.grade, row.speed, row.time] for row in train.balancing_speeds),
        )


def _modes(train: TrainResult) -> Iterator[Table]:
    consist, gravity = train.consist, train.model.method.gravity
    idle = consist.formation.coasting_resistance
    engine, wagons = consist.formation.locomotive_mass * gravity, consist.mass * gravity
    pull, own, hauled, whole = _("Tractive force"), _("Locomotive"), _("Consist"), _("Train")
    subject = _("Specific forces in each mode")
    of_wagons: _Columns = [
        (_specific("w″", hauled), lambda row: row.consist_resistance),
        (Column("", "N", 0, "Q·g·w″", hauled), lambda row: wagons * row.consist_resistance),
    ]
    traction: _Columns = [
        (Column("", "N", 0, "F", pull), lambda row: 1000 * row.force),
        (_specific("f", pull), lambda row: 1000 * row.force / consist.weight),
        (_specific("w′", own), lambda row: row.locomotive_resistance),
        (Column("", "N", 0, "P·g·w′", own), lambda row: engine * row.locomotive_resistance),
        *of_wagons,
        (_specific("w_0", whole), lambda row: row.resistance),
        (_specific("r", whole), lambda row: row.traction),
    ]
    yield _by_speed(_("Specific forces under power"), train, traction, subject)
    coasting: _Columns = [
        (_specific("w_x", own), lambda row: idle(row.speed)),
        (Column("", "N", 0, "P·g·w_x", own), lambda row: engine * idle(row.speed)),
        *of_wagons,
        (_specific("w_0x", whole), lambda row: row.coasting),
    ]
    yield _by_speed(_("Specific forces in coasting"), train, coasting, subject)
    if not train.model.by_shoes:
        return
    ratios = consist.brake_ratios()

    def of_shoes(n: int) -> _Columns:
        kind, ratio = list(ratios.items())[n]
        over = _(kind) if len(ratios) > 1 else ""
        return [
            (Column(_("Brake ratio"), "", 3, "θ", over), lambda _row: ratio),
            (Column(_("Friction"), "", 3, "φ", over), lambda row: row.frictions[n]),
        ]

    braking: _Columns = [
        (Column(_("Coasting"), "N/kN", 2, "w_0x"), lambda row: row.coasting),
        *(column for n in range(len(ratios)) for column in of_shoes(n)),
        (Column(_("Shoes"), "N/kN", 2, "b"), lambda row: row.shoes),
        (Column(_("Emergency braking"), "N/kN", 2, "r_e"), lambda row: row.emergency_braking),
        (Column(_("Service braking"), "N/kN", 2, "r_s"), lambda row: row.service_braking),
    ]
    yield _by_speed(_("Specific forces in braking"), train, braking, subject)
