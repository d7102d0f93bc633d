"""A train's wagons, mass and length."""

from collections.abc import Iterator

from railspec.core.i18n import _, plural
from railspec.engine.traction.results import TrainResult
from railspec.model.method import MassRounding, Rounding
from railspec.model.titles import locomotives, series, wagon_titles
from railspec.model.train import ShareOf
from railspec.report.chapters.trains import momentum, stretches
from railspec.report.document import (
    Block,
    Cell,
    Citation,
    Column,
    Conclusion,
    Paragraph,
    Table,
    calculations,
)
from railspec.report.phrases import sentence, shown, tonnes


def _titles(train: TrainResult) -> dict[str, str]:
    return {it.name: series(it) for it in train.model.locomotives} | wagon_titles(train.model)


def wagons(train: TrainResult) -> Iterator[Block]:
    model = train.model
    yield Paragraph(
        _(
            "The train is hauled by {locomotive} on {track} track.",
            locomotive=locomotives(model),
            track=_(train.consist.formation.track),
        )
    )
    yield from calculations(train.steps["shares"], _titles(train))
    rows: list[list[Cell]] = []
    for group, share in zip(model.wagons, train.consist.formation.shares, strict=True):
        given = shown(group.amount, "" if group.count else "%")
        force, source = model.shoe_force_of(group) or (None, None)
        given += {ShareOf.MASS: _(" by mass"), ShareOf.COUNT: _(" by count"), None: ""}[group.by]
        rows.append(
            [
                sentence(wagon_titles(model)[group.wagon.name]),
                given,
                group.gross,
                group.axle_load,
                100 * share,
                force,
                Citation.of(source),
            ]
        )
    columns = [
        Column(_("Wagon")),
        Column(_("Given")),
        Column(_("Gross mass"), "t", 1, "q"),
        Column(_("Axle load"), "t", 2, "q_0"),
        Column(_("Share by mass"), "%", 1, "α"),
        Column(_("Shoe force"), "kN", 1, "K"),
        Column(_("Source of the shoe force")),
    ]
    yield Table(_("Wagons of the consist"), columns, rows).without_empty_columns()


def rating(train: TrainResult) -> Iterator[Block]:
    model, method = train.model, train.model.method
    yield from momentum.failed(train)
    if model.helpers:
        yield from stretches.with_helpers(train)
    if train.ruling_grade is not None and train.rating.rated_speed:
        # Ukrainian has one term for a new line's ruling grade, and another for one in service.
        text = (
            _(
                "The rated mass is what the locomotive hauls up the design grade of {grade} at its "
                "rated speed of {speed}."
            )
            if model.line and model.line.ruling_grade
            else _(
                "The rated mass is what the locomotive hauls up the ruling grade of {grade} at its "
                "rated speed of {speed}."
            )
        )
        yield Paragraph(
            text.format(
                grade=shown(train.ruling_grade, "‰", 2),
                speed=shown(train.rating.rated_speed, "km/h"),
            )
        )
        yield from calculations(train.steps["rating"], _titles(train))
    if train.rounded_mass is not None and method.mass_rounding is not MassRounding.NONE:
        rounding = (
            _("Rounded up to a multiple of {step}, that is {mass}.")
            if method.mass_rounding is MassRounding.UP
            else _("Rounded down to a multiple of {step}, that is {mass}.")
        )
        yield Paragraph(
            rounding.format(step=shown(method.mass_step, "t"), mass=shown(train.rounded_mass, "t"))
        )
    if not model.helpers:
        yield from stretches.alone(train)
    grade = shown(train.starting_grade, "‰", 2)
    yield Paragraph(_("The train must start from rest on {grade}.", grade=grade))
    yield from calculations(train.steps["starting"], _titles(train))
    yield from momentum.climbs(train)
    yield mass_conclusion(train)


def mass_conclusion(train: TrainResult) -> Conclusion:
    if not train.completed:
        return Conclusion(_("No mass can be set for this train."), False)
    if not train.model.rated:
        text = _("The mass of the consist is {mass}, as given.")
    elif train.ruling_element and train.momentum_element == train.ruling_element:
        text = _("The mass of the consist is {mass}: element {n} is the one that rules.")
    elif train.momentum_element:
        text = _("The mass of the consist is {mass}: momentum element {n} decides it.")
    elif train.mass == train.rounded_mass:
        text = _("The mass of the consist is {mass}: the ruling grade decides it.")
        if train.model.line and train.model.line.ruling_grade:
            text = _("The mass of the consist is {mass}: the design grade decides it.")
    else:
        text = _("The mass of the consist is {mass}: starting decides it.")
    sentences = [text.format(mass=tonnes(train.mass), n=train.momentum_element)]
    if train.overweight:
        sentences.append(_("That is above the rated mass."))
    sentences.append(_("The train starts.") if train.starts else _("The train cannot start."))
    return Conclusion(" ".join(sentences), train.starts and not train.overweight)


def size(train: TrainResult) -> Iterator[Block]:
    model = train.model
    if model.wagons and not model.counted:
        rule = {
            Rounding.DOWN: _(
                "The number of wagons is rounded down, so that the mass is not exceeded."
            ),
            Rounding.UP: _("The numbers of wagons are rounded up."),
            Rounding.NEAREST: _("The numbers of wagons are rounded to the nearest whole."),
        }
        yield Paragraph(rule[model.count_rounding])
    yield from calculations(train.steps["size"], _titles(train))
    if len(model.wagons) > 1:
        yield _counts(train)
    text = length_in_words(train)
    if model.wagons and abs(train.counted_mass - train.mass) >= 0.5:
        text += " " + _("As counted, the wagons weigh {mass}.", mass=tonnes(train.counted_mass))
        text += " " + _("The rest of the calculation keeps to {mass}.", mass=tonnes(train.mass))
    if train.net_ratio is not None:
        text += " " + _(
            "Its net mass is {net}, or {ratio} of the gross.",
            net=tonnes(train.net_mass),
            ratio=shown(train.net_ratio, "", 3),
        )
    yield Conclusion(text, train.fits is not False)


def length_in_words(train: TrainResult) -> str:
    text = plural(
        "The train has {n} wagon with {axles} axles, is {length} long and needs {needed} of track.",
        "The train has {n} wagons with {axles} axles, is {length} long and needs {needed} of "
        "track.",
        train.wagon_count,
        axles=train.axles,
        length=shown(round(train.length, 1), "m"),
        needed=shown(round(train.needed_track, 1), "m"),
    )
    if train.fits is None:
        fit = _("No useful length is given, so whether it fits was not checked.")
    else:
        fit = (
            _("It fits tracks of {useful}.")
            if train.fits
            else _("It does not fit tracks of {useful}.")
        )
    return text + " " + fit.format(useful=shown(train.useful_length, "m"))


def _counts(train: TrainResult) -> Table:
    columns = [
        Column(_("Wagon")),
        Column(_("Wagons"), symbol="n"),
        Column(_("Axles")),
        Column(_("Mass"), "t", 1),
        Column(_("Length"), "m", 1),
    ]
    pairs = list(zip(train.wagon_counts, train.model.wagons, strict=True))
    numbers = [(n, n * g.wagon.axles, n * g.gross, n * g.wagon.length) for n, g in pairs]
    rows: list[list[Cell]] = [
        [sentence(wagon_titles(train.model)[g.wagon.name]), *row]
        for (_n, g), row in zip(pairs, numbers, strict=True)
    ]
    in_all: list[Cell] = [_("In all"), *map(sum, zip(*numbers, strict=True))]
    return Table(_("The consist as it is counted"), columns, rows, in_all)
