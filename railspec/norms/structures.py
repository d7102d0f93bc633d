"""The rules of a line's culverts, bridges, drainage and embankments."""

from collections.abc import Iterator

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, note, warning
from railspec.core.i18n import _, amount, listed, plural, told_apart
from railspec.engine.alignment.earthworks import DesignLine
from railspec.engine.alignment.results import CulvertResult
from railspec.engine.line.results import LineResult
from railspec.norms.design import CENTIMETRE, Design, shortfall
from railspec.norms.verdicts import Status, Verdict, breach, judged, not_checked

_MOST_LISTED = 12


def check_structures(result: LineResult) -> list[Verdict]:
    """What the line declares is checked under any norms. A new line also hears of what it lacks."""
    line = result.model
    rules = ((_culverts, line.culverts), (_drainage, result.design))
    verdicts = [rule(result) for rule, declared in rules if declared or line.norms]
    return [*verdicts, _structures(result)] if result.structures else verdicts


def _structures(result: LineResult) -> Verdict:
    rule = _("Bridges are above the ground, and tunnels below it")
    if (design := result.design) is None:
        return not_checked(rule, _("the line has no `ground`"))
    findings = []
    for structure in result.structures:
        sign = 1 if structure.kind == "tunnel" else -1
        pieces = design.pieces(structure.start, structure.end)
        points = (point for a, b, g, h in pieces for point in ((a, sign * g), (b, sign * h)))
        at, worst = max(points, key=lambda point: point[1])
        if worst > CENTIMETRE:
            values = {"height": amount(worst, "m", 2), "place": result.model.posts.picket(at)}
            message = (
                _("this tunnel is {height} above the ground at {place}", **values)
                if sign > 0
                else _("this bridge is {height} below the ground at {place}", **values)
            )
            hint = _("move its ends, or check the `ground`: no earthworks are counted along it")
            findings.append(warning(Code.CONTRADICTION, structure.model.origin.span, message, hint))
    return judged(rule, _("from end to end"), None, findings)


def _culverts(result: LineResult) -> Verdict:
    rule = _("Each culvert carries its flood, and the embankment covers it")
    if not result.culverts:
        return not_checked(rule, _("the line has no culverts"))
    findings = [_culvert(culvert) for culvert in result.culverts if culvert.fits is False]
    if unsized := [culvert for culvert in result.culverts if culvert.fits is None]:
        message = plural(
            "{n} culvert has no discharge, so it is not checked, and is priced as the cheapest",
            "{n} culverts have no discharge, so they are not checked, and are priced as the "
            "cheapest",
            len(unsized),
        )
        hint = _("read the nomogram for each catchment, and add its `nomogram_discharge`")
        lacking = note(Code.NOT_CHECKED, unsized[0].model.origin.span, message, hint)
        if not findings:
            return Verdict(rule, Status.NOT_CHECKED, message, findings=(lacking,))
        findings.append(lacking)
    return judged(
        rule,
        _("by the table of culverts"),
        result.model.method.origin.source("culvert_types"),
        findings,
    )


def _culvert(culvert: CulvertResult) -> Diagnostic:
    model, discharge = culvert.model, culvert.discharge
    flood = _("the least flood") if discharge is None else amount(discharge, "m3/s", 2)
    narrowed = model.shape or model.inlet or model.opening or model.barrels
    if culvert.needed_embankment is None:
        flood, most = told_apart(discharge or 0, culvert.design_discharge or 0, "m3/s", 2)
        message = _(
            "the flood is {flood}, but a culvert carries {most} at most", flood=flood, most=most
        )
        way_out = _("a bridge is needed")
    else:
        height, needed = told_apart(culvert.embankment, culvert.needed_embankment, "m", 2)
        message = _(
            "the working height is {height}, but a culvert for {flood} needs {needed}",
            height=height,
            flood=flood,
            needed=needed,
        )
        more = shortfall(culvert.needed_embankment - culvert.embankment)
        way_out = _("raise the embankment by {more}", more=more)
    if narrowed:
        way_out = _("remove its type to have one chosen; with this one, {way_out}", way_out=way_out)
    return breach(Code.CULVERT, model.origin.span, message, way_out, culvert.authority)


def _drainage(result: LineResult) -> Verdict:
    rule, line = _("Each low point under an embankment has a structure"), result.model
    if result.design is None:
        return not_checked(rule, _("the line has no `ground`"))
    reach = line.method.structure_reach
    limit = _("within {limit}", limit=amount(reach, "m"))
    findings = tuple(_undrained(result.design, reach))
    status = Status.FAILED if findings else Status.PASSED
    return Verdict(rule, status, limit, line.method.origin.source("structure_reach"), findings)


def _undrained(design: DesignLine, reach: float) -> Iterator[Diagnostic]:
    line = design.line
    built = [*((c.at, c.at) for c in line.culverts), *(bridge.ends for bridge in line.bridges)]
    rows = {point.chainage: point.origin.span for point in line.ground}
    hollows = [
        max(start, end, key=lambda at: design.at(at) > 0)
        for start, end in design.hollows()
        if max(design.at(start), design.at(end)) > 0
        if not any(low - reach <= end and start <= high + reach for low, high in built)
    ]
    # A terrain may have hundreds, and has no row for each.
    groups = (
        [([at], rows[at]) for at in hollows]
        if rows
        else [(hollows, line.origin.place("terrain"))] * bool(hollows)
    )
    for places, span in groups:
        pickets = [line.posts.picket(at) for at in places]
        message = _("water gathers at {place}, and nothing lets it through", place=_some(pickets))
        hint = _("add `culvert at {place} {{ discharge = … }}`, or a bridge", place=pickets[0])
        if not rows:
            hint += "; " + _("`railspec fit` then gives it cover")
        yield note(Code.UNDRAINED, span, message, hint)


def _some(places: list[str]) -> str:
    return listed([*places[:_MOST_LISTED], *["…"] * (len(places) > _MOST_LISTED)])


def snow(design: Design) -> Verdict:
    rule, line, found = (
        _("The embankment stands above the snow"),
        design.line,
        design.limit("snow_margin"),
    )
    if line.snow_depth is None or design.result.design is None:
        return not_checked(rule, _("it takes the line's `ground` and `snow_depth`"))
    if found is None:
        return design.lacks(rule, "snow_margin")
    least = amount(line.snow_depth + found.value, "m")
    low = design.result.design.below(line.snow_depth + found.value)
    limit = _("at least {limit}", limit=least)
    if not low:
        return Verdict(rule, Status.PASSED, limit, found.authority)
    spans = [f"{line.posts.picket(start)} – {line.posts.picket(end)}" for start, end in low]
    message = _(
        "{length} of `{line}` are in cutting, or less than {least} high",
        line=line.name,
        length=amount(sum(end - start for start, end in low) / 1000, "km", 2),
        least=least,
    )
    finding = note(
        Code.SNOW,
        line.origin.place("snow_depth"),
        message,
        _("shield from snow: {spans}", spans=_some(spans)),
    )
    detail = _("{limit}; to be shielded: {spans}", limit=limit, spans=listed(spans))
    return Verdict(rule, Status.FAILED, detail, found.authority, (finding,))
