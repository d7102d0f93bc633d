"""A line's profile: its elements, their analysis and their straightening."""

import math
from collections.abc import Iterator, Sequence

from railspec.core.i18n import _, figure, listed, plural
from railspec.drawing.profile import ProfileSheet, draw_profile
from railspec.engine.line.results import LineResult
from railspec.engine.profile.results import Attempt, Direction, Grade
from railspec.engine.profile.straightened_profile import short_length
from railspec.engine.traction.results import TrainResult
from railspec.model.method import Straightening
from railspec.model.titles import locomotives
from railspec.report.captions import sheet_figures
from railspec.report.chapters.lines import curves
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
from railspec.report.phrases import numbers_between, shown


def profile_figures(name: str, title: str, sheets: Sequence[ProfileSheet]) -> Iterator[Figure]:
    across, up = figure(sheets[0].horizontal), figure(sheets[0].vertical)
    scales = _("Scales on A4: 1:{across} across, 1:{up} up", across=across, up=up)
    return sheet_figures(name, title, [sheet.drawing for sheet in sheets], scales)


def elements(name: str, line: LineResult) -> Iterator[Block]:
    model = line.model
    text = _(
        "The line is {length} long, and goes from an elevation of {start} to {end}.",
        length=shown(round(line.length / 1000, 3), "km"),
        start=shown(line.start_elevation, "m", 2),
        end=shown(line.end_elevation, "m", 2),
    )
    if line.least_radius:
        text += " " + _(
            "Curves take {share} of it and turn through {angle} in all; the least radius is "
            "{radius}.",
            share=shown(line.curve_share, "%", 1),
            angle=shown(line.total_angle, "°", 1),
            radius=shown(line.least_radius, "m"),
        )
    yield Paragraph(text)
    caption = _("Longitudinal profile")
    sheets = profile_figures(f"{name}.profile", caption, draw_profile(line))
    columns = [
        Column(_("No.")),
        Column(_("Start"), "km", 3),
        Column(_("Length"), "m", symbol="S"),
        Column(_("Grade"), "‰", 2, "i"),
        Column(_("Curves: radius × length"), "m"),
        *_reduced_columns(),
    ]
    rows = (_element_row(line, element) for element in line.elements)
    marked = frozenset([line.ruling_element - 1] if line.ruling_element else [])
    yield Table(
        _("Elements of the profile"),
        columns,
        rows,
        marked=marked,
        marks=_("The hardest climb is shaded."),
        places=[(element.origin.span,) for element in model.profile],
    )
    if model.limits:
        yield _limits(line)
    yield from curves.chainage_breaks(line)
    yield from curves.vertical(line)
    if line.plan is None:
        yield from curves.speeds(line)
    yield from sheets


def _element_row(line: LineResult, element: Grade) -> list[Cell]:
    curves = line.bends[element.first - 1]
    return [
        element.first,
        element.start / 1000,
        element.length,
        element.grade,
        "; ".join(f"{figure(c.radius)}\u00a0×\u00a0{figure(round(c.arc, 1))}" for c in curves),
        *_reduced_cells(element),
    ]


def _reduced_columns() -> list[Column]:
    return [
        Column(_("Curves' part"), "‰", 2, "i_r"),
        Column(_("Reduced, forward"), "‰", 2),
        Column(_("Reduced, backward"), "‰", 2),
        Column(_("Station")),
    ]


def _reduced_cells(grade: Grade) -> list[Cell]:
    return [
        grade.curve_grade or None,
        grade.reduced_grade,
        grade.backward_reduced_grade,
        grade.station or "",
    ]


def _limits(line: LineResult) -> Table:
    """Kilometres in a table ignore breaks, so a line with breaks has its limits at pickets."""
    model = line.model
    columns = [Column(it, "" if model.chainage_breaks else "km", 3) for it in (_("From"), _("To"))]

    def place(chainage: float) -> Cell:
        return model.posts.picket(chainage) if model.chainage_breaks else chainage / 1000

    rows = ([place(it.from_), place(it.to), it.speed] for it in model.limits)
    return Table(_("Local speed limits"), [*columns, Column(_("Speed"), "km/h")], rows)


def analysis(line: LineResult, trains: Sequence[TrainResult]) -> Iterator[Block]:
    yield Paragraph(
        _(
            "The ruling element is the one outside stations with the greatest reduced grade × "
            "length, unless one is marked. Steeper ones are momentum elements. The ruling descent "
            "is the steepest that is at least as long as the stopping distance."
        )
    )
    if line.ruling_element:
        yield Paragraph(_("The hardest climb is element {n}.", n=line.ruling_element))
        yield from calculations(line.ruling_steps)

    def facts(way: Direction) -> list[Cell]:
        return [
            str(way.ruling_element or "–"),
            shown(way.ruling_grade, "‰", 2),
            listed(way.momentum_elements) or None,
            str(way.ruling_descent_element or "–"),
            shown(way.ruling_descent, "‰", 2),
            shown(way.height_climbed, "m", 2),
            shown(way.mean_grade, "‰", 2),
        ]

    names = [
        _("Ruling element"),
        _("Grade of the ruling element")
        if line.model.ruling_grade is None
        else _("Ruling grade, as declared"),
        _("Momentum elements"),
        _("Element of the ruling descent"),
        _("Ruling descent"),
        _("Height climbed"),
        _("Mean grade"),
    ]
    columns = [Column(_("Quantity")), Column(_("Forward")), Column(_("Backward"))]
    rows = zip(names, facts(line), facts(line.backward), strict=True)
    yield Table(_("Analysis of the profile"), columns, rows)
    yield from ruling_grades(line, trains)


def ruling_grades(line: LineResult, trains: Sequence[TrainResult]) -> Iterator[Conclusion]:
    overruled = [train for train in trains if train.ruling_element]
    for train in overruled:
        text = _(
            "Momentum does not carry a train with {locomotive} over element {n}. So that element "
            "rules, and the ruling grade is {grade}.",
            locomotive=locomotives(train.model),
            n=train.ruling_element,
            grade=shown(train.ruling_grade, "‰", 2),
        )
        yield Conclusion(text)
    if overruled:
        return
    if line.ruling_grade is None:
        yield Conclusion(
            _("The line has no climb in the forward direction, and so no ruling grade.")
        )
        return
    text = (
        _("The ruling grade in the forward direction is {grade}, on element {n}.")
        if line.model.ruling_grade is None
        else _("The ruling grade is {grade}.")
    )
    yield Conclusion(
        text.format(grade=shown(round(line.ruling_grade, 2), "‰"), n=line.ruling_element)
    )


def straightening(line: LineResult) -> Iterator[Block]:
    model = line.model
    rule = _(
        "Neighbours may be merged when none climbs while another falls, and each has a length of "
        "at most {constant} / Δi metres, where Δi is how far its grade is from the group's, in ‰. "
        "The ends of the line and the stations stay as they are.",
        constant=figure(model.method.straightening_constant),
    )
    if model.groups:
        way = _("The groups are the author's own.")
    elif model.option("straightening") is Straightening.SEQUENTIAL:
        way = _("From the left, each group grows until the next element would break the rule.")
    else:
        way = _(
            "So do the ruling element, the momentum elements and the ruling descent. The rest "
            "falls into the fewest groups possible, and among equals those nearest in height."
        )
    yield Paragraph(" ".join((rule, way, *_options(line))))
    if line.straightening_steps:
        group = line.straightening_example
        yield Paragraph(_("The group of elements {span} is worked out here.", span=_span(group)))
        yield from calculations(line.straightening_steps)
    if line.attempts:
        yield _attempts(line)
    columns = [
        Column(_("No.")),
        Column(_("Elements")),
        Column(_("Length"), "m", symbol="S"),
        Column(_("Mean grade"), "‰", 2, "i_c"),
        *_reduced_columns(),
    ]
    rows: list[list[Cell]] = [
        [n, _span(g), g.length, g.grade, *_reduced_cells(g)]
        for n, g in enumerate(line.straightened, 1)
    ]
    yield Table(_("Straightened profile"), columns, rows)
    yield Conclusion(straightening_in_words(line))


def straightening_in_words(line: LineResult) -> str:
    if len(line.straightened) == len(line.elements):
        return _("No elements are merged.")
    return plural(
        "The straightened profile has {n} element in place of {before}, with the same length, "
        "height and work against curves.",
        "The straightened profile has {n} elements in place of {before}, with the same length, "
        "height and work against curves.",
        len(line.straightened),
        before=len(line.elements),
    )


def _options(line: LineResult) -> Iterator[str]:
    model = line.model
    if model.groups:
        return
    if model.ruling_grade:
        yield _("No element at the ruling grade is merged.")
    if model.option("split_level_elements"):
        yield _("At a summit or a sag, the break is put in the middle of a level element.")
    if model.option("join_short_elements"):
        yield _(
            "An element shorter than a train, taken as {length}, between two long ones joins the "
            "one that is nearer in grade.",
            length=shown(short_length(model), "m"),
        )


def _span(group: Grade | Attempt | None) -> str:
    return numbers_between(group.first, group.last) if group else ""


def _attempts(line: LineResult) -> Table:
    rows: list[list[Cell]] = []
    for attempt in line.attempts:
        group: list[Cell] = [_span(attempt), attempt.grade]
        if attempt.opposite_signs:
            rows.append([group[0], *[None] * 6, _("fails: opposite signs")])
            continue
        for it in attempt.checks:
            limit = it.allowed_length if math.isfinite(it.allowed_length) else "∞"
            outcome = _("holds") if it.passed else _("fails: too long")
            rows.append([*group, it.element, it.grade, it.change, it.length, limit, outcome])
            group = ["", ""]
        for n in attempt.excused:
            own = line.elements[n - 1]
            rows.append([*group, n, own.grade, None, own.length, None, _("joins as a short one")])
    constant = figure(line.model.method.straightening_constant)
    columns = [
        Column(_("Elements")),
        Column(_("Mean grade"), "‰", 2, "i_c"),
        Column(_("Element")),
        Column(_("Grade"), "‰", 2, "i"),
        Column(_("Difference"), "‰", 2, "Δi"),
        Column(_("Length"), "m", symbol="S"),
        Column(_("Limit {constant}/Δi", constant=constant), "m", 0),
        Column(_("Outcome")),
    ]
    return Table(_("Check of the groups"), columns, rows)
