"""The speeds that a train's brakes permit."""

from collections.abc import Iterator

from railspec.core.i18n import _, listed
from railspec.drawing.braking import draw_braking, draw_permitted_speeds
from railspec.engine.traction.brake_provision import DESCENTS, Provision
from railspec.engine.traction.results import TrainResult
from railspec.model.titles import wagon_titles
from railspec.report.chapters.trains.momentum import steps_table
from railspec.report.document import (
    Block,
    Column,
    Conclusion,
    Figure,
    Paragraph,
    Table,
    calculations,
    citing,
)
from railspec.report.phrases import shown


def blocks(name: str, train: TrainResult) -> Iterator[Block]:
    if not train.brake_speeds:
        return
    model, steepest = train.model, train.brake_speeds[-1]
    grade = shown(round(steepest.grade, 2), "‰")
    yield Paragraph(
        _(
            "The permitted speed is the one from which emergency braking stops the train within "
            "the norm, or the top speed if that is lower. The braking distance is the integral of "
            "1000 V / (ζ (rₑ + i)) over speed. It is worked out here for {grade}.",
            grade=grade,
        )
    )
    yield from calculations(train.steps["brakes"], wagon_titles(model))
    yield Paragraph(_("By hand, the braking distance is summed over steps of 10 km/h."))
    yield from calculations(train.steps["step"])
    for row in train.brake_speeds:
        caption = _("Emergency braking on {grade}", grade=shown(round(row.grade, 2), "‰"))
        yield steps_table(caption, row.speed_steps, row.grade, _("Working of the braking distance"))
    columns = {
        "grade": Column(_("Grade"), "‰", 2, "i"),
        "norm": Column(_("Norm"), "m"),
        "preparation_time": Column(_("Preparation time"), "s", 1, "t_p"),
        "preparation_distance": Column(_("Preparation distance"), "m", 0, "S_p"),
        "braking_distance": Column(_("Braking distance"), "m", 0, "S_b"),
        "speed": Column(_("Permitted speed"), "km/h", 1),
    }
    rows = ([getattr(row, field) for field in columns] for row in train.brake_speeds)
    yield Table(_("Permitted speeds"), list(columns.values()), rows)
    drawing, across, up = draw_braking(train)
    caption = _(
        "Curves of braking and of its preparation. Scales: 1 km = {across}, 1 km/h = {up}",
        across=shown(across, "mm"),
        up=shown(up, "mm"),
    )
    yield Figure(f"{name}.braking", caption, drawing)
    if steepest.grade < 0:
        caption = _("Permitted speed against the descent")
        yield Figure(f"{name}.permitted", caption, draw_permitted_speeds(train))
    text = speed_in_words(train)
    text += " " + _(
        "The norm is longer where a stretch has a steep descent, so the permitted speed may "
        "rise there. In a run, each element has the speed of its own grade, by the norm of its "
        "stretch in that direction."
    )
    if model.descent_margin:
        text += " " + _(
            "A margin of {margin} is taken off on descents.",
            margin=shown(model.descent_margin, "km/h"),
        )
    yield Conclusion(text, steepest.stops)
    if train.provision:
        yield from _provision(train, train.provision)


def _provision(train: TrainResult, provision: Provision) -> Iterator[Block]:
    model = train.model
    text = (
        _(
            "The brake rules {source} ask this consist for {least} of shoe force for each 100 t, "
            "and let it run at a lower speed down to {lowest}."
        )
        if provision.lowest < provision.least
        else _(
            "The brake rules {source} ask this consist for {least} of shoe force for each 100 t."
        )
    )
    least, lowest = shown(provision.least, "tf"), shown(provision.lowest, "tf")
    text = text.format(least=least, lowest=lowest, source="{source}")
    yield citing(text, model.method.origin.source("brake_provision"))
    yield from calculations(train.steps["provision"])
    speeds = {
        speed: descent
        for descent, speed in zip(DESCENTS, provision.speeds(model.line), strict=True)
        if speed
    }
    if not speeds:
        yield Conclusion(_("The train lacks the least brake provision."), False)
        return
    allowed = listed(
        _(
            "{speed} on descents up to {grade}",
            speed=shown(speed, "km/h"),
            grade=shown(descent, "‰"),
        )
        for speed, descent in speeds.items()
    )
    text = (
        _("This provision allows {speeds}, and the train keeps to that.")
        if model.keep_to_brake_provision
        else _(
            "This provision allows {speeds}; the calculation keeps only to the stopping distance."
        )
    )
    yield Conclusion(text.format(speeds=allowed))


def speed_in_words(train: TrainResult) -> str:
    steepest = train.brake_speeds[-1]
    return _(
        "With a brake ratio of {ratio}, the train may run at {speed} on {grade}.",
        ratio=shown(train.brake_ratio, "", 3),
        speed=shown(steepest.speed, "km/h", 1),
        grade=shown(round(steepest.grade, 2), "‰"),
    )
