"""The findings at the front, and the table of every rule at the back."""

from collections import Counter
from collections.abc import Iterator

from railspec.compiler import Compilation
from railspec.core.diagnostic_text import tally
from railspec.core.diagnostics import Severity
from railspec.core.i18n import _, typeset
from railspec.core.provenance import Basis
from railspec.norms.verdicts import Status, Verdict
from railspec.report.document import (
    Block,
    Cell,
    Chapter,
    Column,
    Conclusion,
    Findings,
    Paragraph,
    Table,
)
from railspec.report.phrases import heading, place


def findings(compilation: Compilation) -> Chapter:
    diagnostics = sorted(compilation.diagnostics, key=lambda d: list(Severity).index(d.severity))
    serious = any(d.severity is not Severity.NOTE for d in diagnostics)
    counts = Counter(verdict.status for group in compilation.verdicts.values() for verdict in group)
    text = (
        _("Found: {tally}.", tally=tally(diagnostics))
        if serious
        else _("No errors and no warnings.")
    )
    text += " " + _(
        "Of the rules, {passed} passed, {failed} failed and {unchecked} went unchecked.",
        passed=counts[Status.PASSED],
        failed=counts[Status.FAILED],
        unchecked=counts[Status.NOT_CHECKED],
    )
    if waived := counts[Status.WAIVED]:
        text += " " + _("Rules waived by the author: {n}.", n=waived)
    if total := len(compilation.requirements):
        held = sum(bool(requirement.holds) for requirement in compilation.requirements)
        text += " " + _("Requirements shown to hold: {held} of {all}.", held=held, all=total)
    return Chapter(_("Findings"), [Conclusion(text, not serious), Findings(diagnostics)])


def chapter(compilation: Compilation) -> Chapter:
    return Chapter(_("Checks"), list(_tables(compilation)))


def _tables(compilation: Compilation) -> Iterator[Block]:
    columns = [
        Column(h) for h in (_("Rule"), _("Outcome"), _("Limit, or why not checked"), _("Source"))
    ]
    for name, verdicts in compilation.verdicts.items():
        failed = frozenset(n for n, v in enumerate(verdicts) if v.status is Status.FAILED)
        caption = heading(compilation.results[name].model)
        yield Table(caption, columns, map(_row, verdicts), marked=failed)
    if waived := [d for d in compilation.diagnostics if d.waiver]:
        columns = [Column(h) for h in (_("Finding"), _("At"), _("The author's reason"))]
        reasons = ([typeset(d.message.replace("`", "")), place(d.span), d.waiver] for d in waived)
        yield Table(_("Waivers"), columns, reasons)
    if requirements := compilation.requirements:
        columns = [Column(h) for h in (_("Requirement"), _("Outcome"), _("Found"), _("Given at"))]
        outcomes = {True: _("holds"), False: _("fails"), None: _("not checked")}
        rows = (
            [r.span.text, outcomes[r.holds], typeset(r.found), place(r.span)] for r in requirements
        )
        failed = frozenset(n for n, r in enumerate(requirements) if not r.holds)
        yield Table(_("Requirements of the source file"), columns, rows, marked=failed)
    yield Paragraph(
        _(
            "No figure of the standard library was compared with a printed norm. The word in "
            "brackets after a source says what the figure rests on. Only a limit that is quoted or "
            "given can make an error."
        )
    )
    columns = [Column(_("Basis")), Column(_("Meaning"))]
    yield Table(_("Bases of the figures"), columns, ([_(b.value), b.meaning] for b in Basis))


def _row(verdict: Verdict) -> list[Cell]:
    authority, outcome = verdict.authority, _(verdict.status.value)
    if authority and not authority.basis.binding:
        outcome = _("{outcome}; limit unverified", outcome=outcome)
    detail = typeset(verdict.detail.replace("`", ""))
    return [verdict.rule, outcome, detail or None, str(authority) if authority else None]
