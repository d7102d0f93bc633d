"""The structure of a train."""

from collections.abc import Iterator

from attrs import evolve

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, error, warning
from railspec.core.i18n import _, amount
from railspec.core.source import Span
from railspec.model.equipment import Track
from railspec.model.method import AxleLoadOf
from railspec.model.stock import Bearings, Shoes
from railspec.model.train import Braking, Helper, Train, WagonGroup
from railspec.semantics.structure.common import unknown_station


def check_group(group: WagonGroup) -> Iterator[Diagnostic]:
    origin = group.origin
    if group.count is not None and group.by is not None:
        message = _("a number of wagons is not a share")
        hint = _(
            "write `{count} %` for a share, or remove `by {by}`", count=group.count, by=group.by
        )
        yield error(Code.CONTRADICTION, origin.place("amount"), message, hint)
    if group.load is not None and origin.sound("wagon"):
        if group.wagon.tare is None or group.wagon.capacity is None:
            message = _("`load` needs the tare and the capacity of `{name}`", name=group.wagon.name)
            hint = _("give both in the wagon, or remove `load`")
            yield error(Code.NO_DATA, origin.place("load"), message, hint)


def check_train(train: Train) -> Iterator[Diagnostic]:
    origin = train.origin
    if train.ruling_curve is not None and train.ruling_grade is None:
        message = _("`ruling_curve` goes with the train's own `ruling_grade`")
        hint = _("add `ruling_grade`; a line's ruling grade has its curves counted in")
        yield error(Code.MISSING, origin.place("ruling_curve"), message, hint)
    yield from _brakes(train)
    yield from _helpers(train)
    if not origin.sound("wagons"):
        return
    if not train.wagons:
        if not _needs_no_wagons(train) and origin.sound("mass"):
            message = _("`{name}` has no wagons", name=train.name)
            hint = _("add `wagons 100 % of freight4`; for a light engine, write `mass = 0 t`")
            yield error(Code.MISSING, origin.span, message, hint)
    else:
        yield from _shares(train)
        lightest = min(group.gross for group in train.wagons)
        if train.mass and train.mass < lightest and not train.counted:
            message = _("{mass} is less than one wagon", mass=amount(train.mass, "t"))
            hint = _("check the number: a comma or a point in it is the decimal sign")
            yield error(Code.OUT_OF_RANGE, origin.place("mass"), message, hint)
        if train.rated and train.ruling_grade is None and not train.line and origin.sound("line"):
            message = _("nothing sets the mass of `{name}`", name=train.name)
            hint = _("give its `line`, its `ruling_grade` or its `mass`, or count the wagons")
            yield error(Code.MISSING, origin.span, message, hint)
    yield from _frost(train)
    if origin.sound(
        "method", "line", "locomotive", "helpers", "track", "shoes", "locomotive_brakes"
    ):
        if train.rated and origin.sound("mass"):
            yield from _rated_speeds(train)
        if train.wagons or _needs_no_wagons(train):
            yield from missing_data(train, train.track_on(train.line))
        if (
            train.line
            and train.method.curve_resistance.body != train.line.method.curve_resistance.body
        ):
            message = _("the line's curves follow the line's method, not this one")
            hint = _("name the same `method` in `{line}`", line=train.line.name)
            yield warning(Code.NO_EFFECT, origin.place("method"), message, hint)


def _needs_no_wagons(train: Train) -> bool:
    unit = train.locomotive is not None and train.locomotive.multiple_unit
    return train.mass == 0 or (unit and train.mass is None)


def _rated_speeds(train: Train) -> Iterator[Diagnostic]:
    if train.locomotive.rated_speed is None:
        name = train.locomotive.name
        message = _("`{name}` has no rated speed, so no mass can be rated for it", name=name)
        hint = _(
            "give the train's `mass`, count its wagons, or give the locomotive's `rated_speed`"
        )
        yield error(Code.NO_DATA, train.origin.place("locomotive"), message, hint)


def _overridden(train: Train, name: str, other: str) -> Diagnostic:
    message = _("`{name}` has no effect beside `{other}`", name=name, other=other)
    return warning(Code.NO_EFFECT, train.origin.place(name), message, _("remove one of them"))


def _brakes(train: Train) -> Iterator[Diagnostic]:
    if train.origin.broken:
        return
    if not train.by_shoes:
        other = "deceleration" if train.deceleration else "braking"
        unused = ["braked_axles", "brake_ratio", "keep_to_brake_provision"]
        yield from (_overridden(train, it, other) for it in unused if getattr(train, it))
    elif train.brake_ratio and train.braked_axles:
        yield _overridden(train, "braked_axles", "brake_ratio")
    if train.braking is Braking.REGENERATIVE:
        curve = train.locomotive.regenerating
        if train.deceleration:
            yield _overridden(train, "braking", "deceleration")
        elif train.locomotive.diesel or not curve or not curve.at(0.0):
            message = _("`{name}` cannot stop by regeneration alone", name=train.locomotive.name)
            hint = _(
                "give its `regenerative_force`, or remove this and ask for `regeneration` in a run"
            )
            yield error(Code.NO_DATA, train.origin.place("braking"), message, hint)


def _helpers(train: Train) -> Iterator[Diagnostic]:
    if not train.helpers or not train.origin.sound("helpers", "line"):
        return
    if (line := train.line) is None:
        message = _("a helper works between two stations of the train's line")
        yield error(Code.MISSING, train.helpers[0].origin.span, message, _("add `line = …`"))
        return
    for helper in train.helpers:
        yield from unknown_station(helper.from_, helper.origin.place("from"), line.axes, line)
        yield from unknown_station(helper.to, helper.origin.place("to"), line.axes, line)
        if helper.from_ == helper.to:
            message, hint = _("the helper leaves where it joins"), _("name two different stations")
            yield error(Code.OUT_OF_RANGE, helper.origin.place("to"), message, hint)


def _frost(train: Train) -> Iterator[Diagnostic]:
    frost, temperature = train.frost, train.air_temperature
    if frost is None or temperature is None or train.origin.broken:
        return
    rows = frost.rows_for(train.service)
    coldest = min((row.temperature for row in rows), default=frost.starts_below)
    if temperature < coldest:
        message = _("the factors for frost end at {coldest}", coldest=amount(coldest, "°C"))
        hint = _("give a `frost` of your own; `railspec library hard_frost` shows the form")
        yield error(Code.NO_DATA, train.origin.place("air_temperature"), message, hint)


def _shares(train: Train) -> Iterator[Diagnostic]:
    groups = train.wagons
    first = groups[0]
    for group in groups[1:]:
        if (group.count is None) != (first.count is None):
            message = _("a train's wagons are either all counted or all given as shares")
            yield error(Code.SHARES, group.origin.span, message, _("write this row as the first"))
            return
    if train.counted:
        counted = sum(group.amount * group.gross for group in groups)
        if train.mass is not None and abs(train.mass - counted) > max(g.gross for g in groups):
            message = _("the counted wagons weigh {counted}", counted=amount(counted, "t"))
            hint = _("the given `mass` is used; remove it, or correct the count")
            yield warning(Code.CONTRADICTION, train.origin.place("mass"), message, hint)
        return
    if len(groups) > 1:
        for group in groups:
            if group.by is None or group.by is not first.by:
                message = _("all shares must be of one thing, and say which")
                hint = _("write `by mass` in every row, or `by count`")
                yield error(Code.SHARES, group.origin.span, message, hint)
                break
    total = sum(group.amount for group in groups)
    if abs(total - 100) > 1e-6:
        message = _("the shares add up to {total}, not 100 %", total=amount(total, "%"))
        hint = _("take off {gap}") if total > 100 else _("add {gap}")
        place = groups[-1].origin.place("amount")
        yield error(Code.SHARES, place, message, hint.format(gap=amount(abs(total - 100), "%")))


def missing_data(train: Train, track: Track) -> Iterator[Diagnostic]:
    """Where the method's tables do not cover the rolling stock, say which figure to supply."""
    method, locomotive = train.method, train.locomotive

    def uncovered(span: Span, attribute: str, owner: str) -> Diagnostic:
        message = _(
            "the method `{method}` has no `{attribute}` that suits `{owner}`",
            method=method.name,
            attribute=attribute,
            owner=owner,
        )
        hint = _("give `{attribute}` in `{owner}`", attribute=attribute, owner=owner)
        return error(Code.NO_DATA, span, message, hint)

    by_shoes = train.by_shoes and train.origin.sound("deceleration", "braking")
    by_forces = by_shoes and train.brake_ratio is None
    rows: list[Train | Helper] = [train, *train.helpers]
    for row in rows:
        place, own = row.origin.place("locomotive"), row.locomotive
        if own.resistance is None and method.locomotive_formulas(track) is None:
            yield uncovered(place, "resistance", own.name)
        if by_forces and train.brakes_with_locomotive:
            absent = [name for name in ("shoe_force", "axles") if getattr(own, name) is None]
            for finding in (uncovered(place, name, own.name) for name in absent[:1]):
                other = _(
                    "{hint}, or the train's `brake_ratio` or `deceleration`", hint=finding.hint
                )
                yield evolve(finding, hint=other)
    if method.starting_axle_load is AxleLoadOf.LOCOMOTIVE:
        place = train.origin.place("locomotive")
        if method.starting_formula(Bearings.ROLLER) is None:
            yield uncovered(place, "starting_resistance", method.name)
        if locomotive.axles is None:
            yield uncovered(place, "axles", locomotive.name)
    for group in train.wagons:
        place, name = group.origin.place("wagon"), group.wagon.name
        if train.resistance_of(group, track) is None:
            yield uncovered(place, "resistance", name)
        if train.starting_resistance_of(group) is None:
            yield uncovered(place, "starting_resistance", name)
        if by_forces and train.shoe_force_of(group) is None:
            yield uncovered(place, "shoe_force", name)
    used = {train.shoes_of(group) for group in train.wagons} or {train.shoes}
    for shoes in sorted(used | {Shoes.CAST_IRON} if train.brakes_with_locomotive else used):
        if method.friction(shoes) is None:
            message = _("the method has no friction for `{shoes}` shoes", shoes=shoes)
            hint = _("add a row to its `shoe_friction`")
            yield error(Code.NO_DATA, train.origin.place("method"), message, hint)
