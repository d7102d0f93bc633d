"""The structure of locomotives and wagons."""

from collections.abc import Iterator
from itertools import pairwise

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, error
from railspec.core.i18n import _, amount
from railspec.model.stock import Locomotive, Wagon


def check_locomotive(locomotive: Locomotive) -> Iterator[Diagnostic]:
    if locomotive.rated_speed > locomotive.top_speed:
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
    points = locomotive.tractive_effort
    disorder = [later for earlier, later in pairwise(points) if later.speed <= earlier.speed]
    for point in disorder:
        message = _("speeds must rise from row to row")
        yield error(Code.OUT_OF_ORDER, point.origin.span, message, _("put the rows in order"))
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
