"""The structure of locomotives and wagons."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, error, warning
from railspec.core.i18n import _, amount
from railspec.model.schema import WHOLE, Record
from railspec.model.stock import Locomotive, Wagon


def check_locomotive(locomotive: Locomotive) -> Iterator[Diagnostic]:
    for check in (_rating, _characteristic, _effort_table, _currents, _regeneration):
        yield from check(locomotive)
    yield from _disorder(
        locomotive.motor_heating, "current", _("currents must rise from row to row")
    )


def _needs(locomotive: Locomotive, name: str, other: str) -> Iterator[Diagnostic]:
    origin = locomotive.origin
    if getattr(locomotive, other) is None and origin.sound(WHOLE, name):
        message = _("`{name}` needs `{other}`", name=name, other=other)
        hint = _("give `{attribute}` in `{owner}`", attribute=other, owner=locomotive.name)
        yield error(Code.MISSING, origin.own_place(name), message, hint)


def _disorder(rows: Sequence[Record], column: str, message: str) -> Iterator[Diagnostic]:
    for earlier, later in pairwise(rows):
        if getattr(later, column) <= getattr(earlier, column):
            yield error(Code.OUT_OF_ORDER, later.origin.span, message, _("put the rows in order"))


def _rating(locomotive: Locomotive) -> Iterator[Diagnostic]:
    if locomotive.rated_force is not None:
        yield from _needs(locomotive, "rated_force", "rated_speed")
    if locomotive.rated_speed and locomotive.rated_speed > locomotive.top_speed:
        yield error(
            Code.CONTRADICTION,
            locomotive.origin.own_place("rated_speed", "top_speed"),
            _(
                "the rated speed, {rated}, is above the top speed, {top}",
                rated=amount(locomotive.rated_speed, "km/h"),
                top=amount(locomotive.top_speed, "km/h"),
            ),
            _("correct one of them; a train may have a lower `top_speed` of its own"),
        )


def _characteristic(locomotive: Locomotive) -> Iterator[Diagnostic]:
    origin, table = locomotive.origin, locomotive.tractive_effort
    if not origin.sound(WHOLE, "tractive_effort", "power", "greatest_force"):
        return
    if table:
        most = {
            "power": max(row.force * row.speed / 3.6 for row in table),
            "greatest_force": max(row.force for row in table),
        }
        for name, reached in most.items():
            if (getattr(locomotive, name) or 0) > 1.05 * reached:
                message = _(
                    "`{name}` has no effect: the table of tractive effort is lower", name=name
                )
                hint = _("it only limits the table; for no table, declare it without `like`")
                yield warning(Code.NO_EFFECT, origin.own_place(name), message, hint)
    elif locomotive.power:
        yield from _needs(locomotive, "power", "greatest_force")
    elif locomotive.greatest_force:
        yield from _needs(locomotive, "greatest_force", "power")
    else:
        message = _("`{name}` has no tractive force", name=locomotive.name)
        hint = _("give the table `tractive_effort`, or `power` and `greatest_force`")
        yield error(Code.MISSING, origin.span, message, hint)


def _currents(locomotive: Locomotive) -> Iterator[Diagnostic]:
    for name in filter(locomotive.origin.sound, ("tractive_effort", "regeneration")):
        rows = getattr(locomotive, name)
        for column in ("motor_current", "line_current"):
            blank = [row for row in rows if getattr(row, column) is None]
            if 0 < len(blank) < len(rows):
                message = _("this row has no `{column}`, but others have", column=column)
                yield error(Code.MISSING, blank[0].origin.span, message, _("write a value"))
    curves = {"tractive_effort": locomotive.pulling, "regeneration": locomotive.regenerating}
    with_currents = [name for name, curve in curves.items() if curve.has("line_current")]
    if with_currents and not locomotive.diesel:
        yield from _needs(locomotive, with_currents[0], "voltage")


def _regeneration(locomotive: Locomotive) -> Iterator[Diagnostic]:
    curve = locomotive.regenerating
    yield from _disorder(curve.table, "speed", _("speeds must rise from row to row"))
    if curve and not curve.has("line_current"):
        name = "regeneration" if curve.table else "regenerative_force"
        yield from _needs(locomotive, name, "regenerative_efficiency")
    elif not curve and curve.power and locomotive.origin.sound("regeneration"):
        yield from _needs(locomotive, "regenerative_power", "regenerative_force")


def _effort_table(locomotive: Locomotive) -> Iterator[Diagnostic]:
    points = locomotive.tractive_effort
    disorder = list(_disorder(points, "speed", _("speeds must rise from row to row")))
    yield from disorder
    if disorder or not points or not locomotive.origin.sound("tractive_effort"):
        return
    if points[0].speed > 0:
        message = _("the table of tractive effort does not start from rest")
        yield error(Code.NO_DATA, points[0].origin.span, message, _("add a row for 0 km/h"))
    if points[-1].speed < locomotive.top_speed:
        top = amount(locomotive.top_speed, "km/h")
        yield error(
            Code.NO_DATA,
            locomotive.origin.own_place("tractive_effort", "top_speed"),
            _(
                "the table of tractive effort ends at {last}, below the top speed",
                last=amount(points[-1].speed, "km/h"),
            ),
            _("add a row for {top}, or lower `top_speed`", top=top),
        )


def check_wagon(wagon: Wagon) -> Iterator[Diagnostic]:
    gross, tare, capacity = wagon.gross, wagon.tare, wagon.capacity
    if gross is None:
        if tare is None or capacity is None:
            message = _("`{name}` has no mass", name=wagon.name)
            hint = _("give `gross`, or both `tare` and `capacity`")
            yield error(Code.MISSING, wagon.origin.span, message, hint)
    elif tare is not None and gross < tare:
        message = _("the gross mass is below the tare, {tare}", tare=amount(tare, "t"))
        place = wagon.origin.own_place("gross", "tare")
        yield error(Code.CONTRADICTION, place, message, _("correct `gross` or `tare`"))
