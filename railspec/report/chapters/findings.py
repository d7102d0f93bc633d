"""Tells of a failed check, or of a limit that is not verified, in the chapter that it concerns."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from attrs import evolve

from railspec.compiler import Compilation
from railspec.core.codes import Code
from railspec.core.diagnostic_text import SEVERITY_NAMES
from railspec.core.diagnostics import Diagnostic, Severity
from railspec.core.i18n import _, typeset
from railspec.model.kinds import KINDS
from railspec.model.line import Line
from railspec.model.plan import Arc, points_of
from railspec.model.schema import Declared, Record, Slot, is_written_in, slots
from railspec.model.titles import title_of
from railspec.norms.verdicts import Status, Verdict
from railspec.report.document import Block, Chapter, Conclusion, Paragraph
from railspec.report.numbering import appendix_letter
from railspec.report.phrases import sentence, slot_label

_MOST = 6
"""In one place. The appendix has them all."""
_PARTS = {
    "traffic": (Code.CATEGORY, Code.RULING_GRADE),
    "plan": (
        *(Code.RADIUS, Code.TRANSITION, Code.SHORT_STRAIGHT, Code.CURVE_AT_STATION),
        *(Code.PLAN_LENGTH, Code.CURVES_OVERLAP, Code.OFF_THE_ROUTE),
    ),
    "profile": (
        *(Code.STEEP_ELEMENT, Code.GRADE_DIFFERENCE, Code.SHORT_ELEMENT, Code.VERTICAL_CURVE),
        *(Code.STATION_GRADE, Code.STATION_SITE, Code.CATEGORY, Code.RULING_GRADE, Code.RADIUS),
    ),
    "straightening": (Code.STRAIGHTENING,),
    "earthworks": (Code.SNOW, Code.FIXED_ELEVATION),
    "structures": (Code.CULVERT, Code.UNDRAINED),
    "capacity": (Code.CAPACITY, Code.TOO_FEW_PAIRS),
    "building_cost": (Code.NO_PRICE, Code.NEAREST_ROW),
    "mass": (Code.CANNOT_HAUL, Code.ABOVE_RATED_MASS, Code.CANNOT_START, Code.MASS_LOWERED),
    "length": (Code.DOES_NOT_FIT,),
    "brakes": (Code.BRAKES_TOO_WEAK,),
    "block_trains": (Code.LOADING_FRONT, Code.BLOCK_TRAIN_TOO_LARGE),
    "timetable": (Code.NO_TIMETABLE, Code.TRAINS_CONFLICT, Code.CREW_TIME, Code.TOO_LITTLE_TIME),
    "patterns": (Code.PEAK_DOES_NOT_FIT,),
}
"""The part of a chapter that has a finding's figure: the first of these that is there."""


def with_findings(chapter: Chapter, name: str, compilation: Compilation) -> Chapter:
    verdicts, present = compilation.verdicts[name], {part.name for part in chapter.parts}
    places: dict[str, list[Diagnostic]] = {}
    for verdict in verdicts:
        for found in verdict.findings if verdict.status in (Status.FAILED, Status.WAIVED) else ():
            parts = (part for part, codes in _PARTS.items() if found.code in codes)
            places.setdefault(next((it for it in parts if it in present), ""), []).append(found)
    model = compilation.results[name].model

    def told(part: str) -> Iterator[Block]:
        return paragraphs(places.get(part, ()), compilation, model)

    blocks = [
        evolve(it, blocks=[*it.blocks, *told(it.name)]) if isinstance(it, Chapter) else it
        for it in chapter.blocks
    ]
    closing: list[Block] = [*told(""), *_reservations(verdicts)]
    if closing and present:
        passed = sum(it.status is Status.PASSED for it in verdicts)
        made = sum(it.status is not Status.NOT_CHECKED for it in verdicts)
        counts = _("Checks passed: {passed} of {made}.", passed=passed, made=made)
        closing = [Paragraph(counts), *closing] if made else closing
        closing = [Chapter(_("Checks"), closing, "checks")]
    return evolve(chapter, blocks=[*blocks, *closing])


def paragraphs(
    findings: Sequence[Diagnostic], compilation: Compilation, block: Declared | None = None
) -> Iterator[Block]:
    for found in sorted(findings, key=lambda it: list(Severity).index(it.severity))[:_MOST]:
        text = in_words(found, compilation, block)
        if found.waiver:
            yield Paragraph(
                f"{text} {_('The author accepts it: {why}.', why=found.waiver.rstrip('.'))}"
            )
        elif found.severity is Severity.NOTE:
            yield Paragraph(text)
        else:
            yield Conclusion(
                f"{sentence(_(SEVERITY_NAMES[found.severity]))}. {text}", False, found.span
            )
    if len(findings) > _MOST:
        text = _("Further findings of this kind, {n} of them, are in Appendix {letter}.")
        yield Paragraph(text.format(n=len(findings) - _MOST, letter=appendix_letter(0)))


def in_words(found: Diagnostic, compilation: Compilation, block: Declared | None = None) -> str:
    """Without the program's names, and with an element's number in place of its line."""
    text = _without_code_names(found.message, compilation)
    if isinstance(block, Line) and (where := _where(found, block)):
        text = f"{where}: {text}"
    if (unverified := _("this limit was not verified against the printed norm")) in found.notes:
        text += f" ({unverified})"
    return sentence(text) + "."


def _without_code_names(message: str, compilation: Compilation) -> str:
    def reworded(match: re.Match[str]) -> str:
        if result := compilation.results.get(match[1]):
            title = title_of(result.model)
            return _("“{title}”", title=title) if title else ""
        slot = _slots().get(match[1])
        return _("“{title}”", title=slot_label(slot)) if slot else match[1]

    message = message.replace("m3/s", "m³/s")
    return typeset(re.sub(r" (?=[ ,:])|^ | $", "", re.sub("`([^`]*)`", reworded, message)))


@cache
def _slots() -> dict[str, Slot]:
    return {name: it for kind in KINDS.values() for name, it in slots(kind).items()}


def _where(found: Diagnostic, line: Line) -> str:
    def number(rows: Iterable[Record], first: int) -> int | None:
        return next((n for n, it in enumerate(rows, first) if is_written_in(it, found.span)), None)

    if n := number(line.profile, 1):
        return _("element {n}", n=n)
    curves = [row for row in line.plan if isinstance(row, Arc)] or points_of(line.plan)[1:]
    return _("vertex {n}", n=n) if (n := number(curves, 1)) else ""


def rule_names(verdicts: Iterable[Verdict]) -> list[str]:
    return list(dict.fromkeys(it.rule[0].lower() + it.rule[1:] for it in verdicts))


def _reservations(verdicts: Sequence[Verdict]) -> Iterator[Block]:
    """A check that passes on a doubtful limit, or was not made, must not look like approval."""
    made = [it for it in verdicts if it.status is not Status.NOT_CHECKED]
    doubtful = [it for it in made if it.authority and not it.authority.basis.binding]
    # A line in service is held against no design norms, and that needs no remark.
    unmade = [it for it in verdicts if it not in made and it.rule != _("Design norms")]
    for text, group in (
        (
            _("These conditions were held against limits that are not verified in a printed norm:"),
            doubtful,
        ),
        (_("These conditions were not checked; Appendix {letter} says why:"), unmade),
    ):
        if rules := rule_names(group):
            yield Paragraph(text.format(letter=appendix_letter(0)))
            for rule in rules:
                yield Paragraph(rule + ("." if rule is rules[-1] else ";"), "–")
