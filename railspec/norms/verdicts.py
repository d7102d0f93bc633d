"""What a rule's check comes to. Silence must never look like approval."""

from collections.abc import Iterable
from enum import StrEnum

from railspec.core.classes import frozen
from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, Severity, error, note, warning
from railspec.core.i18n import _
from railspec.core.provenance import Provenance
from railspec.core.source import Span


class Status(StrEnum):
    PASSED = "passed"
    FAILED = "failed"
    WAIVED = "waived"
    NOT_CHECKED = "not checked"


@frozen
class Verdict:
    rule: str
    status: Status
    detail: str
    """The limit that was applied, or why none was."""
    authority: Provenance | None = None
    findings: tuple[Diagnostic, ...] = ()


def judged(
    rule: str, limit: str, authority: Provenance | None, findings: Iterable[Diagnostic]
) -> Verdict:
    found = tuple(findings)
    failed = any(finding.severity is not Severity.NOTE for finding in found)
    return Verdict(rule, Status.FAILED if failed else Status.PASSED, limit, authority, found)


def not_checked(rule: str, reason: str, tell_at: Span | None = None) -> Verdict:
    """With a place, the user is also told there: the reason is then something to supply."""
    message = _("not checked: {rule}", rule=rule[0].lower() + rule[1:])
    findings = (note(Code.NOT_CHECKED, tell_at, message, reason),) if tell_at else ()
    return Verdict(rule, Status.NOT_CHECKED, reason, findings=findings)


def breach(code: Code, span: Span, message: str, way_out: str, authority: Provenance) -> Diagnostic:
    """An error where the limit is quoted or the user's own; otherwise at most a warning."""
    notes = [_("source of the limit: {source}", source=authority)]
    if authority.basis.binding:
        return error(code, span, message, way_out, notes=notes)
    notes.append(_("this limit was not verified against the printed norm"))
    return warning(code, span, message, way_out, notes=notes)
