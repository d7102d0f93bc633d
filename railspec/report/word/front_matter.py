"""The title page and the list of contents."""

from collections.abc import Iterator

from railspec.core.i18n import _
from railspec.report.document import Chapter, Document
from railspec.report.word.markup import FIELD_END, TAB, field, field_start, run, size, twips
from railspec.report.word.pages import Page
from railspec.report.word.styles import Style, Styles


def title_page(document: Document, page: Page, styles: Styles) -> str:
    def below(share: float) -> str:
        return f'<w:spacing w:before="{twips(page.height * share)}"/>'

    # The first paragraph stays even when empty: some programs drop a space at the top of a page.
    parts = [
        styles.paragraph(Style.COVER, run(document.organisation)),
        styles.paragraph(Style.TITLE, run(document.title), below(0.28)),
    ]
    if document.topic:
        parts.append(styles.paragraph(Style.SUBTITLE, run(document.topic)))
    if document.author:
        parts.append(styles.paragraph(Style.COVER, run(document.author), below(0.1)))
    return "".join(parts) + styles.paragraph(
        Style.COVER, run(document.origin, size(12)), below(0.25)
    )


def bookmark(number: tuple[int, ...]) -> str:
    """The name by which the contents find a heading."""
    return "_Toc" + "".join(f"{n:04}" for n in number)


def _entries(document: Document) -> Iterator[tuple[tuple[int, ...], str]]:
    for n, chapter in enumerate(document.chapters, 1):
        yield (n,), chapter.title
        parts = (block for block in chapter.blocks if isinstance(block, Chapter))
        yield from (((n, m), part.title) for m, part in enumerate(parts, 1))


def contents(document: Document, page: Page, styles: Styles) -> str:
    """Its page numbers are left for the word processor, which alone knows them."""
    entries = list(_entries(document))
    parts = [styles.paragraph(Style.UNNUMBERED, run(_("Contents")), "<w:pageBreakBefore/>")]
    tabs = f'<w:tabs><w:tab w:val="right" w:leader="dot" w:pos="{twips(page.width)}"/></w:tabs>'
    for n, (number, title) in enumerate(entries):
        target = bookmark(number)
        text = run(".".join(map(str, number))) + TAB + run(title) + TAB
        text += field(rf"PAGEREF {target} \h", "")
        line = f'<w:hyperlink w:anchor="{target}">{text}</w:hyperlink>'
        if n == 0:
            line = field_start(r'TOC \o "1-2" \h \z') + line
        if n == len(entries) - 1:
            line += FIELD_END
        style = Style.CONTENTS_1 if len(number) == 1 else Style.CONTENTS_2
        parts.append(styles.paragraph(style, line, tabs))
    return "".join(parts)
