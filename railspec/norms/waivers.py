"""A waiver turns one finding into a note that carries the author's reason."""

from collections.abc import Collection, Sequence

from attrs import evolve

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, Severity, warning
from railspec.core.i18n import _
from railspec.model.alignment import Culvert, Waiver
from railspec.model.line import Line
from railspec.model.line_rows import Element
from railspec.model.plan import PlanRow
from railspec.model.schema import Record, is_written_in
from railspec.norms.verdicts import Status, Verdict, judged


def of_trains(line: Line) -> list[Waiver]:
    """A train that is too long for a line's tracks is waived in that line's block."""
    return [w for w in line.waivers if w.code == Code.DOES_NOT_FIT and w.row is None]


def apply_one(waiver: Waiver, verdicts: Sequence[Verdict]) -> list[Verdict]:
    return [
        _with(v, tuple(_noted(f, waiver) if f.code == waiver.code else f for f in v.findings))
        for v in verdicts
    ]


def _noted(finding: Diagnostic, waiver: Waiver) -> Diagnostic:
    return evolve(
        finding,
        severity=Severity.NOTE,
        message=_("waived: {message}", message=finding.message),
        notes=(_("reason: {reason}", reason=waiver.reason), *finding.notes),
        hint=None,
        waiver=waiver.reason,
    )


def apply(line: Line, verdicts: Sequence[Verdict], spent: Collection[Waiver]) -> list[Verdict]:
    """Those that are `spent` have found their findings outside the line."""
    rows: list[Element | PlanRow | Culvert] = [*line.profile, *line.plan, *line.culverts]
    unused: list[tuple[Waiver, Record | None]] = [(w, row) for row in rows for w in row.waivers]
    unused += [(waiver, None) for waiver in line.waivers if waiver not in spent]
    if not unused:
        return list(verdicts)

    def waived(finding: Diagnostic) -> Diagnostic:
        on_a_row = any(is_written_in(row, finding.span) for row in rows)
        for entry in unused:
            waiver, row = entry
            here = is_written_in(row, finding.span) if row else not on_a_row
            if waiver.row:
                here = finding.span.file.sheet is not None and finding.line == waiver.row
            if waiver.code == finding.code and here:
                unused.remove(entry)
                return _noted(finding, waiver)
        return finding

    result = [_with(verdict, tuple(map(waived, verdict.findings))) for verdict in verdicts]
    hint = _("remove it, or move it to the row that the finding points at")
    idle = (
        warning(
            Code.UNUSED_WAIVER,
            waiver.origin.span,
            _("there is no {code} here to waive", code=waiver.code),
            hint,
        )
        for waiver, _row in unused
    )
    return [*result, judged(_("Every waiver has its finding"), "", None, idle)]


def _with(verdict: Verdict, findings: tuple[Diagnostic, ...]) -> Verdict:
    breaches = [finding for finding in findings if finding.code.may_be_waived]
    if breaches and all(finding.waiver for finding in breaches):
        return evolve(verdict, findings=findings, status=Status.WAIVED)
    return evolve(verdict, findings=findings)
