"""The rules of a new line's stations."""

from railspec.core.codes import Code
from railspec.core.i18n import _, amount, listed
from railspec.core.rounding import DUST
from railspec.model.lookup import site_length, station_grade
from railspec.norms.design import Design
from railspec.norms.verdicts import Verdict, breach, judged, not_checked


def station_grades(design: Design) -> Verdict:
    rule = _("Grade of stations")
    name = "difficult_station_grade" if design.difficult else "station_grade"
    found = station_grade(design.line)
    if not design.line.axes:
        return not_checked(rule, _("the line has no stations"))
    if found is None:
        return design.lacks(rule, name)
    most = amount(found.value, "‰")
    findings = [
        breach(
            Code.STATION_GRADE,
            element.origin.place("grade"),
            _(
                "station `{name}` lies on {grade}; the most is {most}",
                name=element.station.name,
                grade=amount(abs(element.grade), "‰"),
                most=most,
            ),
            _("ease to {grade}", grade=most),
            found.authority,
        )
        for element in design.line.profile
        if element.station and abs(element.grade) > found.value + DUST
    ]
    return judged(rule, _("at most {limit}", limit=most), found.authority, findings)


def station_sites(design: Design) -> Verdict:
    rule, found = _("Length of station sites"), design.limit("station_sites")
    sites = [(e, e.station) for e in design.line.profile if e.station]
    if not sites:
        return not_checked(rule, _("the line has no stations"))
    if design.line.useful_length is None:
        return design.needs_useful_length(rule, "station_sites")
    lengths = [site_length(design.line, site.kind, site.layout) for _element, site in sites]
    findings = []
    for (element, site), least in zip(sites, lengths, strict=True):
        if found and least is not None and element.length < least - DUST:
            message = _(
                "the site of `{name}` is {length} long; the least is {least}",
                name=site.name,
                length=amount(element.length, "m"),
                least=amount(least, "m"),
            )
            way_out = _("lengthen it by {more}", more=amount(least - element.length, "m"))
            place = element.origin.place("length")
            findings.append(breach(Code.STATION_SITE, place, message, way_out, found.authority))
    if None in lengths or found is None:
        gap = design.lacks(rule, "station_sites")
        if not findings or found is None:
            return gap
        findings += gap.findings
    limit = listed(amount(length, "m") for length in sorted(set(filter(None, lengths))))
    return judged(rule, _("at least {limit}", limit=limit), found.authority, findings)
