"""The title page and the list of contents."""

import math
from collections.abc import Iterator, Sequence
from itertools import count

from railspec.core.i18n import _
from railspec.drawing.text_metrics import text_width
from railspec.report.column_widths import POINT
from railspec.report.document import Chapter, Document, TitlePage
from railspec.report.word.markup import (
    FIELD_END,
    NEW_PAGE,
    TAB,
    aligned,
    field,
    field_start,
    run,
    twips,
)
from railspec.report.word.pages import Page
from railspec.report.word.styles import Style, Styles


def title_page(it: TitlePage, page: Page, styles: Styles) -> str:
    def below(millimetres: float) -> str:
        return f'<w:spacing w:before="{twips(millimetres)}"/>'

    def lines(texts: Sequence[str], first: str = "", layout: str = "") -> str:
        own = (first * (n == 0) + layout for n in count())
        return "".join(styles.paragraph(Style.COVER, run(text), next(own)) for text in texts)

    def taken(texts: Sequence[str], width: float, points: float = 14) -> float:
        em = points * POINT
        return sum(
            math.ceil(text_width(text, em) / width + 0.01) * 1.15 * em + 2.2 for text in texts
        )

    middle = [*it.work, it.variant, it.foot]
    free = page.height - 35 - taken([*it.top, *middle], page.width)
    free = max(0, free - taken([it.topic], page.width, 17) - taken(it.people, page.width * 0.55))
    aside = f'<w:ind w:left="{twips(page.width * 0.45)}"/>{aligned("left")}'
    # The first paragraph stays even when empty: some programs drop a space at the top of a page.
    return "".join(
        (
            lines(it.top or [""]),
            styles.paragraph(Style.TITLE, run(it.title), below(free * 3 / 8)),
            lines(it.work),
            styles.paragraph(Style.SUBTITLE, run(it.topic)),
            lines([it.variant]),
            lines(it.people or [""], below(free * 2 / 8), aside),
            lines([it.foot], below(free * 3 / 8)),
        )
    )


def bookmark(number: tuple[int, ...]) -> str:
    """The name by which the contents find a heading."""
    return "_Toc" + "".join(f"{n:04}" for n in number)


def _entries(document: Document) -> Iterator[tuple[tuple[int, ...], Chapter]]:
    for n, chapter in enumerate(document.chapters, 1):
        yield (n,), chapter
        yield from (((n, m), part) for m, part in enumerate(chapter.parts, 1))


def contents(document: Document, page: Page, styles: Styles) -> str:
    """Its page numbers are left for the word processor, which alone knows them."""
    entries = list(_entries(document))
    parts = [
        styles.paragraph(Style.UNNUMBERED, run(_("Contents")), NEW_PAGE * bool(document.front))
    ]
    tabs = f'<w:tabs><w:tab w:val="right" w:leader="dot" w:pos="{twips(page.width)}"/></w:tabs>'
    for n, (number, chapter) in enumerate(entries):
        target = bookmark(number)
        text = run(f"{chapter.label} {chapter.title}".strip()) + TAB
        text += field(rf"PAGEREF {target} \h", "")
        line = f'<w:hyperlink w:anchor="{target}">{text}</w:hyperlink>'
        if n == 0:
            line = field_start(r'TOC \o "1-2" \h \z') + line
        if n == len(entries) - 1:
            line += FIELD_END
        style = Style.CONTENTS_1 if len(number) == 1 else Style.CONTENTS_2
        parts.append(styles.paragraph(style, line, tabs))
    return "".join(parts)
