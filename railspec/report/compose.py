"""Puts the note together, in the order of ДСТУ 3008."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from attrs import evolve

from railspec.compiler import Compilation
from railspec.core.i18n import _
from railspec.model.report import CONCLUSIONS, INPUTS, INTRODUCTION, ChapterText, Report
from railspec.report.bibliography import Bibliography
from railspec.report.chapters import appendices, framing, inputs, subjects
from railspec.report.document import Block, Chapter, Document, Paragraph, Role
from railspec.report.numbering import Numbering
from railspec.report.phrases import file_name
from railspec.report.prose import ProseReader
from railspec.report.title_page import default_topic, title_page
from railspec.semantics.outline import own_sources


def compose(compilation: Compilation) -> Document:
    report, prose = compilation.report, ProseReader(compilation)
    texts = {it.name: it for it in report.texts} if report else {}
    body = _body(compilation, texts, prose)
    shown = _shown(body, compilation)

    def unnumbered(
        name: str, title: str, usual: Iterator[Block], always: Sequence[Block]
    ) -> Chapter:
        own = prose.blocks(getattr(report, name, ()), title)
        chapter = Chapter(title, [*(own or usual), *always], name, Role.UNNUMBERED)
        return _with_text(chapter, texts, prose)

    numbering = Numbering(Bibliography(report.manual if report else None))
    abstract = numbering.chapters(_abstract(report, prose))
    chapters = numbering.chapters(
        [
            unnumbered(
                INTRODUCTION,
                _("Introduction"),
                framing.introduction(compilation, shown),
                framing.errors(compilation),
            ),
            *body,
            unnumbered(
                CONCLUSIONS,
                _("Conclusions"),
                framing.conclusions(compilation, shown),
                framing.summary_of_checks(compilation),
            ),
        ]
    )
    for source in own_sources(report) if report else ():
        numbering.sources.number(source)
    if sources := numbering.sources.paragraphs():
        chapters.append(Chapter(_("References"), sources, role=Role.UNNUMBERED))
    chapters += numbering.chapters(appendices.chapters(compilation, chapters))
    size = framing.size_line(chapters, len(sources))
    front = [evolve(it, blocks=[size, *it.blocks]) for it in abstract]
    page = title_page(report, default_topic([compilation.results[name].model for name in shown]))
    page = evolve(page, variant=". ".join(filter(None, (page.variant, compilation.variant))))
    file = ". ".join(filter(None, (file_name(compilation.sources[0]), compilation.variant)))
    return Document(page, front, chapters, file, report.author or "" if report else "")


def _abstract(report: Report | None, prose: ProseReader) -> Iterator[Chapter]:
    if report and (report.abstract or report.keywords):
        blocks = prose.blocks(report.abstract, _("Abstract"))
        if report.keywords:
            blocks.append(Paragraph(", ".join(report.keywords).upper() + "."))
        yield Chapter(_("Abstract"), blocks, role=Role.UNNUMBERED)


def _shown(body: Sequence[Chapter], compilation: Compilation) -> framing.Shown:
    shown: dict[str, framing.Presence] = {}
    for n, chapter in enumerate(body, 1):
        if name := _result_name(chapter.name, compilation):
            presence = shown.setdefault(name, framing.Presence([], set()))
            presence.chapters.append(n)
            parts = chapter.parts if chapter.name == name else [chapter]
            presence.parts.update(it.name.rpartition(".")[2] for it in parts)
    return shown


def _result_name(chapter: str, compilation: Compilation) -> str | None:
    names = chapter, chapter.rpartition(".")[0]
    return next((name for name in names if name in compilation.results), None)


def _body(
    compilation: Compilation, texts: Mapping[str, ChapterText], prose: ProseReader
) -> list[Chapter]:
    """The numbered chapters, as the author has chosen and ordered them."""
    every = {it.name: it for it in subjects.chapters(compilation)}
    own = {
        it.name: Chapter(it.title, prose.blocks(it.text, it.title, parts=True), it.name)
        for it in texts.values()
        if it.text and it.title
    }
    report = compilation.report
    order = list(report.chapters if report else ()) or list(dict.fromkeys([INPUTS, *every, *own]))
    parts = {part.name: part for chapter in every.values() for part in chapter.parts}
    for name, chapter in every.items():
        # A part that is a chapter of its own leaves the chapter of its block.
        rest = [it for it in chapter.blocks if not (isinstance(it, Chapter) and it.name in order)]
        every[name] = evolve(chapter, blocks=rest)
    known = {**parts, **every, **own}
    calculated = [known[name] for name in order if name in known]
    names = dict.fromkeys(_result_name(it.name, compilation) for it in calculated)
    if used := [compilation.results[name].model for name in names if name]:
        opening = inputs.chapter(used, calculated, compilation)
        if INPUTS in known and not (report and report.chapters):  # a block has taken the name
            return _with_distinct_titles(
                [opening, *(_with_text(it, texts, prose) for it in calculated)]
            )
        known.setdefault(INPUTS, opening)
    return _with_distinct_titles(
        [_with_text(known[name], texts, prose) for name in order if name in known]
    )


def _with_text(chapter: Chapter, texts: Mapping[str, ChapterText], prose: ProseReader) -> Chapter:
    blocks = [
        _with_text(it, texts, prose) if isinstance(it, Chapter) else it for it in chapter.blocks
    ]
    if own := texts.get(chapter.name):
        blocks = [*prose.blocks(own.before), *blocks, *prose.blocks(own.after)]
    return evolve(chapter, title=(own and own.title) or chapter.title, blocks=blocks)


def _with_distinct_titles(chapters: list[Chapter]) -> list[Chapter]:
    every, seen = Counter(it.title for it in chapters), Counter[str]()
    for n, chapter in enumerate(chapters):
        if every[chapter.title] > 1:
            seen[chapter.title] += 1
            chapters[n] = evolve(chapter, title=f"{chapter.title} ({seen[chapter.title]})")
    return chapters
