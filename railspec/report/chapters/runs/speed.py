"""A run's curves of speed and time."""

from collections.abc import Iterator

from railspec.core.i18n import _, listed
from railspec.drawing.run import draw_run
from railspec.drawing.run_sheets import draw_run_sheets
from railspec.engine.economics.estimator import total
from railspec.engine.traction import formulas as f
from railspec.engine.traction.results import Failure, RunResult
from railspec.model.titles import locomotives, place_title, several
from railspec.model.train import TrainPoint
from railspec.report.captions import sheet_figures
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
from railspec.report.phrases import numbers_between, posted_place, shown, tonnes

MEAN_SPEEDS = (f.TECHNICAL_SPEED.result, f.SECTIONAL_SPEED.result)
"""Their steps stand in this part; a run's other steps stand with its energy."""


def failure_conclusion(run: RunResult, failure: Failure) -> Conclusion:
    text = _(
        "The train does not get to the end: the run fails at {place}, on element {n}.",
        place=posted_place(run.model.running_line, failure.chainage),
        n=failure.element,
    )
    return Conclusion(text, False)


def time_in_words(run: RunResult, decimals: int) -> str:
    return _(
        "The run of {distance} takes {time}, at a technical speed of {speed}.",
        distance=shown(round(run.distance / 1000, 2), "km"),
        time=shown(run.running_time, "min", decimals),
        speed=shown(run.technical_speed, "km/h", 1),
    )


def blocks(name: str, run: RunResult) -> Iterator[Block]:
    yield Paragraph(" ".join(_conditions(run)))
    caption = _("Speed and time over the profile")
    if run.currents:
        caption = (
            _("Speed, current, overheat and time over the profile")
            if run.heating
            else _("Speed, current and time over the profile")
        )
    yield Figure(f"{name}.speed", caption, draw_run(run))
    if run.model.on_sheets:
        yield from _sheets(name, run)
    if run.stretches:
        yield _stretches(run)
    if run.model.on_sheets and not run.failure:
        yield _element_times(run)
    if run.failure:
        yield failure_conclusion(run, run.failure)
        return
    yield Paragraph(
        _(
            "The work at the wheel is {work}. Resistance takes {resistance} and the brakes "
            "{braking}; the rest is the balance of grades, curves and the change of speed.",
            work=shown(run.work, "kWh", 1),
            resistance=shown(run.resistance_work, "kWh", 1),
            braking=shown(run.braking_work, "kWh", 1),
        )
    )
    yield from calculations(it for it in run.steps if it.formula.result in MEAN_SPEEDS)
    yield _conclusion(run)


def _conditions(run: RunResult) -> Iterator[str]:
    model = run.model
    start, end = map(place_title, model.ends)
    if not model.train.wagons:
        text = _("The {locomotive} runs from {start} to {end} without wagons.")
    elif run.target_time:
        text = _("A consist of {mass}, hauled by {locomotive}, runs from {start} to {end}.")
    else:
        text = _(
            "A consist of {mass}, hauled by {locomotive}, runs from {start} to {end} as fast as it "
            "may."
        )
    mass = tonnes(run.consist.mass)
    yield text.format(locomotive=locomotives(model.train), mass=mass, start=start, end=end)
    if run.target_time:
        yield _(
            "It is driven so as to take {time} at the least cost.",
            time=shown(run.target_time, "min", 2),
        )
    for duty in run.duties[1:]:
        assert duty.helper is not None
        yield _(
            "From {start} to {end} it is helped by {locomotive}.",
            start=duty.helper.from_,
            end=duty.helper.to,
            locomotive=several(duty.locomotive, duty.count),
        )
    if any(it.formation.in_neutral for it in run.way.consists):
        yield _("While its head is in a neutral section, electric locomotives have no power.")
    if model.stops:
        yield _("It stops at {stops}.", stops=listed(map(place_title, model.stops)))
    if model.stops and model.dwell:
        yield _("The dwell is {time}.", time=listed(shown(it, "min") for it in model.dwell))
    yield _(
        "Its speed follows dV/dt\u00a0=\u00a0ζ\u00a0(r\u00a0−\u00a0i), where i is the reduced "
        "grade, under a ceiling set "
        "by the speed limits, the rolling stock and the brakes."
    )
    if model.keep_to_curve_speeds:
        yield _("It keeps to the speed that each curve allows.")
    if model.running_line.chainage_breaks:
        yield _("In tables and charts, kilometres are counted on through the breaks of chainage.")
    if model.straightened:
        yield _("The profile is the straightened one.")
    if model.average_grade:
        yield _("The grade is averaged over the train's length.")
    if model.position is TrainPoint.HEAD:
        yield _("Places are those of the train's head.")
    if deceleration := model.deceleration or model.train.deceleration:
        yield _(
            "It brakes at a constant {rate}, so the shoes set no limit.",
            rate=shown(deceleration, "m/s2"),
        )
    elif not model.train.by_shoes:
        yield _("It brakes by regeneration alone, so the shoes set no limit.")


def _sheets(name: str, run: RunResult) -> Iterator[Figure]:
    sheets, across, up = draw_run_sheets(run)
    scales = _(
        "Scales: 1 km = {across}, 1 km/h = {up}, 1 min = 10 mm",
        across=shown(across, "mm"),
        up=shown(up, "mm"),
    )
    return sheet_figures(f"{name}.curves", _("Curves of speed and time"), sheets, scales)


def _element_times(run: RunResult) -> Table:
    columns = [
        Column(_("Elements")),
        Column(_("Length"), "km", 3, "S"),
        Column(_("Reduced grade"), "‰", 2, "i"),
        Column(_("Speed"), "km/h", 1, "V"),
        Column(_("Time for a kilometre"), "min/km", 2),
        Column(_("Time"), "min", 2, "t"),
    ]
    rows: list[list[Cell]] = []
    for it in run.element_times:
        km = it.length / 1000
        rates = (60 * km / it.time, it.time / km) if it.time else (None, None)
        rows.append([numbers_between(it.first, it.last), km, it.grade, *rates, it.time])
    time = total(it.time for it in run.element_times)
    in_all: list[Cell] = [_("In all"), run.distance / 1000, "", "", "", time]
    return Table(_("Running time at balancing speeds"), columns, rows, in_all)


def _stretches(run: RunResult) -> Table:
    columns = [
        Column(_("Stretch")),
        Column(_("Length"), "km", 3),
        Column(_("Running time"), "min", 2),
        Column(_("Of it, lost to starting"), "min", 2),
        Column(_("Of it, lost to stopping"), "min", 2),
        Column(_("At balancing speeds"), "min", 2),
        Column(_("Stop at its end"), "min", 1),
    ]
    numbers = [
        (
            s.length / 1000,
            s.running_time,
            s.starting_loss,
            s.stopping_loss,
            s.balancing_time,
            s.dwell,
        )
        for s in run.stretches
    ]
    sums = map(total, zip(*numbers, strict=True))
    rows = ([f"{s.from_} – {s.to}", *row] for s, row in zip(run.stretches, numbers, strict=True))
    in_all: list[Cell] | None = [_("In all"), *sums] if len(numbers) > 1 else None
    return Table(_("Times of the stretches"), columns, rows, in_all)


def _conclusion(run: RunResult) -> Conclusion:
    text = time_in_words(run, 2)
    if run.balancing_time and run.time_lost is not None and not run.target_time:
        text += " " + _(
            "Of that, {lost} is lost to starting and stopping. As a cross-check, balancing speeds "
            "give {balancing}: they leave out those losses, and the momentum that carries a train "
            "up a short climb.",
            lost=shown(run.time_lost, "min", 2),
            balancing=shown(run.balancing_time, "min", 2),
        )
    if run.slowdowns:
        text += " " + _("The train falls below the rated speed.")
    return Conclusion(text, not run.slowdowns)
