"""The structure of a train."""

from collections.abc import Iterator

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, error, warning
from railspec.core.i18n import _, amount
from railspec.core.source import Span
from railspec.model.equipment import Track
from railspec.model.method import AxleLoadOf
from railspec.model.stock import Bearings, Shoes
from railspec.model.train import Train, WagonGroup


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
    if not origin.sound("wagons"):
        return
    if not train.wagons:
        if train.mass != 0 and origin.sound("mass"):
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
    if origin.sound("method", "line", "locomotive", "track", "shoes", "locomotive_brakes"):
        if train.wagons or train.mass == 0:
            yield from missing_data(train, train.track_on(train.line))
        if (
            train.line
            and train.method.curve_resistance.body != train.line.method.curve_resistance.body
        ):
            message = _("the line's curves follow the line's method, not this one")
            hint = _("name the same `method` in `{line}`", line=train.line.name)
            yield warning(Code.NO_EFFECT, origin.place("method"), message, hint)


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

    place = train.origin.place("locomotive")
    if locomotive.resistance is None and method.locomotive_formulas(track) is None:
        yield uncovered(place, "resistance", locomotive.name)
    if method.starting_axle_load is AxleLoadOf.LOCOMOTIVE:
        if method.starting_formula(Bearings.ROLLER) is None:
            yield uncovered(place, "starting_resistance", method.name)
    by_shoes = train.deceleration is None and train.origin.sound("deceleration")
    if by_shoes and train.brakes_with_locomotive and locomotive.shoe_force is None:
        yield uncovered(place, "shoe_force", locomotive.name)
    for group in train.wagons:
        place, name = group.origin.place("wagon"), group.wagon.name
        if train.resistance_of(group, track) is None:
            yield uncovered(place, "resistance", name)
        if train.starting_resistance_of(group) is None:
            yield uncovered(place, "starting_resistance", name)
        if by_shoes and train.shoe_force_of(group) is None:
            yield uncovered(place, "shoe_force", name)
    used = {train.shoes_of(group) for group in train.wagons}
    for shoes in sorted(used | {Shoes.CAST_IRON} if train.brakes_with_locomotive else used):
        if method.friction(shoes) is None:
            message = _("the method has no friction for `{shoes}` shoes", shoes=shoes)
            hint = _("add a row to its `shoe_friction`")
            yield error(Code.NO_DATA, train.origin.place("method"), message, hint)
