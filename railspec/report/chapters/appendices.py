"""The audit trail: the findings and the rules, where each figure comes from, and the source."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from railspec.compiler import Compilation
from railspec.core.diagnostic_text import tally
from railspec.core.diagnostics import Severity
from railspec.core.i18n import _, typeset
from railspec.core.provenance import Basis, Provenance
from railspec.core.source import Span
from railspec.norms.verdicts import Status, Verdict
from railspec.report.chapters import inputs
from railspec.report.document import (
    Block,
    Calculation,
    Cell,
    Chapter,
    Column,
    Findings,
    Listing,
    Paragraph,
    Phrase,
    Role,
    Table,
    walk,
)
from railspec.report.phrases import file_name, kind_and_name, place


def chapters(compilation: Compilation, body: Sequence[Chapter]) -> list[Chapter]:
    """`body` is numbered. The text names these by their letters, so each is always there."""
    origin = _("Calculated by railspec from {file}", file=file_name(compilation.sources[0]))
    listings: list[Block] = [Paragraph(origin + ".")]
    for source in compilation.sources:
        listings += [Paragraph([Phrase(file_name(source), bold=True)]), Listing(source)]
    parts = {
        _("Findings and checks"): [*_findings(compilation), *_checks(compilation)],
        _("Where the inputs and the formulas come from"): list(_origins(compilation, body)),
        _("Source files"): listings,
    }
    return [Chapter(title, blocks, role=Role.APPENDIX) for title, blocks in parts.items()]


def _findings(compilation: Compilation) -> Iterator[Block]:
    found = sorted(compilation.diagnostics, key=lambda d: list(Severity).index(d.severity))
    if found:
        yield Paragraph(_("Found: {tally}.", tally=tally(found)))
        yield Findings(found)


def _checks(compilation: Compilation) -> Iterator[Block]:
    columns = [
        Column(h) for h in (_("Rule"), _("Outcome"), _("Limit, or why not checked"), _("Source"))
    ]
    for name, verdicts in compilation.verdicts.items():
        failed = frozenset(n for n, v in enumerate(verdicts) if v.status is Status.FAILED)
        caption = kind_and_name(compilation.results[name].model)
        yield Table(
            caption, columns, map(_row, verdicts), marked=failed, subject=_("Checks of the rules")
        )
    if waived := [d for d in compilation.diagnostics if d.waiver]:
        columns = [Column(h) for h in (_("Finding"), _("At"), _("The author's reason"))]
        reasons = ([typeset(d.message.replace("`", "")), place(d.span), d.waiver] for d in waived)
        yield Table(_("Waivers"), columns, reasons)
    if requirements := compilation.requirements:
        columns = [Column(h) for h in (_("Requirement"), _("Outcome"), _("Found"), _("Given at"))]
        outcomes = {True: _("holds"), False: _("fails"), None: _("not checked")}
        rows = (
            [r.reason or r.span.text, outcomes[r.holds], typeset(r.found), place(r.span)]
            for r in requirements
        )
        failed = frozenset(n for n, r in enumerate(requirements) if not r.holds)
        yield Table(_("Requirements of the source file"), columns, rows, marked=failed)


def _origins(compilation: Compilation, body: Sequence[Chapter]) -> Iterator[Block]:
    yield Paragraph(
        _(
            "No figure of the standard library was compared with a printed norm. The word in "
            "brackets after a source says what the figure rests on. Only a limit that is quoted or "
            "given can make an error."
        )
    )
    yield from inputs.audit_tables([result.model for result in compilation.results.values()])
    formulas = [it for it in walk(body) if isinstance(it, Calculation)]
    rows = []
    for (source, span), same in groupby(formulas, _source_of):
        first, *rest = (it.number for it in same)
        numbers = f"({first})" + (f" – ({rest[-1]})" if rest else "")
        rows.append([numbers, str(source) if source else None, span and place(span)])
    if rows:
        columns = list(map(Column, (_("Formulas"), _("Source"), _("Given at"))))
        yield Table(_("Sources of the formulas"), columns, rows).without_empty_columns()
    columns = [Column(_("Basis")), Column(_("Meaning"))]
    yield Table(_("Bases of the figures"), columns, ([_(b.value), b.meaning] for b in Basis))


def _source_of(it: Calculation) -> tuple[Provenance | None, Span | None]:
    return it.step.formula.provenance, it.step.formula.span


def _row(verdict: Verdict) -> list[Cell]:
    authority, outcome = verdict.authority, _(verdict.status.value)
    if authority and not authority.basis.binding:
        outcome = _("{outcome}; limit unverified", outcome=outcome)
    detail = typeset(verdict.detail.replace("`", ""))
    return [verdict.rule, outcome, detail or None, str(authority) if authority else None]
