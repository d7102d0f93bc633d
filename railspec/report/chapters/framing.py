"""The introduction and the conclusions that a note has where its author gives none."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from railspec.compiler import Compilation
from railspec.core.diagnostics import Severity
from railspec.core.i18n import _, listed, plural
from railspec.model.line import Line
from railspec.model.schema import Declared, underlying
from railspec.model.titles import own_title
from railspec.model.train import Train
from railspec.norms.verdicts import Status
from railspec.report.chapters.findings import in_words, rule_names
from railspec.report.chapters.subjects import summary
from railspec.report.document import (
    PAGES,
    Block,
    Chapter,
    Conclusion,
    Figure,
    Paragraph,
    Phrase,
    Role,
    Table,
    citing,
    walk,
)
from railspec.report.numbering import appendix_letter
from railspec.report.phrases import sentence

_FIRST_ERRORS = 3


class Presence(NamedTuple):
    """How much of a result the note has."""

    chapters: list[int]
    parts: set[str]


Shown = Mapping[str, Presence]
"""By the result's name."""


def introduction(compilation: Compilation, shown: Shown) -> Iterator[Block]:
    tasks: dict[str, list[int]] = {}
    for name, (chapters, parts) in shown.items():
        task = summary(compilation.results[name], parts, compilation).task
        tasks.setdefault(task, []).extend(chapters)
    if not tasks:
        yield Paragraph(_("The source file has nothing to calculate."))
        return
    models = [compilation.results[name].model for name in shown]
    yield Paragraph(" ".join(_purposes(models)))
    yield Paragraph(_("The tasks of this work are:"))
    for n, (task, numbers) in enumerate(tasks.items(), 1):
        where = _("chapter {n}") if len(numbers) == 1 else _("chapters {n}")
        end = "." if n == len(tasks) else ";"
        yield Paragraph(f"{task} ({where.format(n=listed(sorted(numbers)))}){end}", "–")
    for source in dict.fromkeys(
        it.method.origin.provenance for it in underlying(models) if isinstance(it, Train)
    ):
        if source.source:
            yield citing(_("The traction calculations follow the method of {source}."), source)
    designs = (
        model
        for model, it in zip(models, shown.values(), strict=True)
        if it.parts & {"plan", "profile", "checks"}
    )
    lines = (it for it in designs if isinstance(it, Line))
    for source in dict.fromkeys(it.norms.origin.provenance for it in lines if it.norms):
        if source.source:
            yield citing(_("The plan and the profile are held against the norms {source}."), source)


def _purposes(models: Sequence[Declared]) -> Iterator[str]:
    kinds = {it.kind for it in models}
    if any(isinstance(it, Line) and it.is_new for it in models) or "comparison" in kinds:
        yield _(
            "The plan and the profile of a new railway decide both what it costs to build and what "
            "it costs to run, so each route is judged by the norms and by its figures."
        )
    elif kinds & {"line", "train", "run"}:
        yield _(
            "Traction calculations set the mass of a train, its speeds and its running times. The "
            "timetable and the carrying capacity of a railway rest on them."
        )
    if "section" in kinds:
        yield _(
            "The order in which a section's trains run decides how long wagons stand at its "
            "stations, and how fully its tracks and locomotives are used."
        )
    if "suburban" in kinds:
        yield _(
            "Suburban traffic thins out with distance from the city, so its trains are turned at "
            "zone stations."
        )


def errors(compilation: Compilation) -> list[Block]:
    """A design that fails says so before its first figure."""
    found = [it for it in compilation.diagnostics if it.severity is Severity.ERROR]
    if not found:
        return []
    text = plural(
        "The checks found {n} error; see Appendix {letter}.",
        "The checks found {n} errors; see Appendix {letter}.",
        len(found),
        letter=appendix_letter(0),
    )
    blocks = {
        it: compilation.results[name].model
        for name, verdicts in compilation.verdicts.items()
        for verdict in verdicts
        for it in verdict.findings
    }
    first = (in_words(it, compilation, blocks.get(it)) for it in found[:_FIRST_ERRORS])
    return [Conclusion(" ".join((text, *first)), False)]


def conclusions(compilation: Compilation, shown: Shown) -> Iterator[Block]:
    results = [compilation.results[name] for name in shown]
    kinds, items = Counter(it.model.kind for it in results), []
    for result, presence in zip(results, shown.values(), strict=True):
        own = summary(result, presence.parts, compilation)
        title = own_title(result.model) or own.heading
        lead = f"{sentence(title).rstrip('.')}. " if kinds[result.model.kind] > 1 else ""
        for text in filter(None, own.conclusions):
            items.append(lead + text)
            lead = ""
    if len(items) == 1:
        yield Paragraph(items[0])
    elif items:
        yield Paragraph(_("The calculations gave these results:"))
        yield from (Paragraph(text, f"{n}.") for n, text in enumerate(items, 1))


def summary_of_checks(compilation: Compilation) -> list[Block]:
    """It follows the author's own conclusions too."""
    verdicts = [it for own in compilation.verdicts.values() for it in own]
    counts = Counter(it.status for it in verdicts)
    warnings = sum(it.severity is Severity.WARNING for it in compilation.diagnostics)
    unmet = sum(not it.holds for it in compilation.requirements)
    sentences = []
    if made := counts.total() - counts[Status.NOT_CHECKED]:
        passed = counts[Status.PASSED]
        sentences.append(
            _("Every check that was made is passed.")
            if passed == made
            else _("Checks passed: {passed} of {made}.", passed=passed, made=made)
        )
    if failed := rule_names(it for it in verdicts if it.status is Status.FAILED):
        rules = listed(_("“{title}”", title=rule) for rule in failed)
        sentences.append(_("These are not met: {rules}.", rules=rules))
    for text, n in (
        (_("Departures from the norms that the author has justified: {n}."), counts[Status.WAIVED]),
        (_("Checks that could not be made: {n}."), counts[Status.NOT_CHECKED]),
        (_("Requirements of the author that are not shown to hold: {n}."), unmet),
        (_("Warnings: {n}."), warnings),
    ):
        sentences += [text.format(n=n)] * bool(n)
    if not sentences:
        return []
    sentences.append(_("The details are in Appendix {letter}.", letter=appendix_letter(0)))
    return [Conclusion(" ".join(sentences), not (counts[Status.FAILED] or unmet))]


def size_line(chapters: Sequence[Chapter], sources: int) -> Paragraph:
    """The first line of an abstract."""
    blocks = Counter(type(it) for it in walk(chapters))
    appendices = sum(it.role is Role.APPENDIX for it in chapters)
    counts = (
        plural("{n} figure", "{n} figures", blocks[Figure]),
        plural("{n} table", "{n} tables", blocks[Table]),
        plural("{n} appendix", "{n} appendices", appendices),
        plural("{n} source", "{n} sources", sources),
    )
    pages = Phrase(_("{} pages") + ", ", link=PAGES)
    return Paragraph([_("Explanatory note") + ": ", pages, listed(counts) + "."])
