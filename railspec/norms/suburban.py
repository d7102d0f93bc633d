"""The verdict on a suburban line."""

from railspec.core.codes import Code
from railspec.core.diagnostics import error, note
from railspec.core.i18n import _, amount, told_apart
from railspec.engine.suburban.formulas import DERIVED
from railspec.engine.suburban.results import SuburbanResult
from railspec.norms.verdicts import Verdict, judged


def check_suburban(result: SuburbanResult) -> list[Verdict]:
    findings = []
    if not result.chosen.fits:
        message = _(
            "the {trains} trains of the peak hour take {span} in a {pattern} timetable",
            trains=result.peak_trains,
            span=told_apart(result.chosen.peak_span, 60, "min", 1)[0],
            pattern=_(result.pattern),
        )
        hint = _("shorten the `headway`, or raise the `capacity`")
        if result.parallel.fits:
            hint = _("use `pattern = parallel`, which fits")
        findings.append(
            error(Code.PEAK_DOES_NOT_FIT, result.model.origin.place("headway"), message, hint)
        )
    used = {zone.station for zone in result.zones}
    for position, name in enumerate(result.model.zone_stations):
        if name not in used:
            message = _("no train turns at `{name}`: as many passengers go on beyond it", name=name)
            place = result.model.origin.item("zone_stations", position)
            findings.append(
                note(Code.NO_EFFECT, place, message, _("its zone is joined to the next"))
            )
    limit = _("at most {limit}", limit=amount(60, "min"))
    return [judged(_("The peak hour's trains fit into the hour"), limit, DERIVED, findings)]
