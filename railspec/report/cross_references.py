"""Makes the text refer to every table and figure by its number, before it comes."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from attrs import evolve

from railspec.core.i18n import Language, _, language
from railspec.report.document import Block, Figure, Paragraph, Phrase, Table, anchor

_FEMININE = re.compile(r"(?:\w+(?:ов|ев|ськ|ьн|тн|нн|чн|жн|дн)а )?[^\W\d]{3,}[ая]\b")
_NEUTER = re.compile(r"\w*(\w)\1я\b|Джерела\b")
_OWN = "{table}"
"""Where the author's own sentence has the number of the table below it."""


def with_references(blocks: Iterable[Block]) -> Iterator[Block]:
    """Those that stand together are named together, so that no lone line parts their pages."""
    done: list[Block] = []
    for numbered, group in groupby(blocks, lambda block: isinstance(block, Table | Figure)):
        run = list(group)
        if numbered:
            shown = (block for block in run if isinstance(block, Table | Figure))
            alike = groupby(shown, lambda block: (type(block), _subject(block)))
            phrases = [phrase for _key, same in alike for phrase in (*_sentence(list(same)), " ")]
            last = done[-1] if done else None
            if isinstance(last, Paragraph) and _OWN in last.text and isinstance(run[0], Table):
                done[-1] = evolve(last, phrases=_with_number(last, run[0]))
            elif isinstance(last, Paragraph) and last.text.endswith(".") and not last.marker:
                done[-1] = evolve(last, phrases=[*last.phrases, " ", *phrases[:-1]])
            else:
                done.append(Paragraph(phrases[:-1]))
        done += run
    return iter(done)


def _with_number(paragraph: Paragraph, table: Table) -> Iterator[Phrase]:
    for phrase in paragraph.phrases:
        for n, part in enumerate(phrase.text.split(_OWN)):
            yield from [Phrase(table.number, link=anchor(table))] * bool(n)
            yield evolve(phrase, text=part)


def _subject(block: Table | Figure) -> str:
    return block.subject or re.split(r"\. (?=\w{4})", block.caption)[0] or _("Data")


def _sentence(blocks: Sequence[Table | Figure]) -> Iterator[Phrase | str]:
    first, last = blocks[0], blocks[-1]
    if isinstance(first, Table):
        one, many = _("Table {n} gives the {what}."), _("Tables {n} give the {what}.")
    else:
        one, many = _("Figure {n} shows the {what}."), _("Figures {n} show the {what}.")
    what = _as_object(_subject(first))
    before, _n, after = (one if first is last else many).partition("{n}")
    yield before.format(what=what).removesuffix(" ") + "\u00a0"
    yield Phrase(first.number, link=anchor(first))
    if first is not last:
        yield "–"
        yield Phrase(last.number, link=anchor(last))
    yield after.format(what=what)
    if isinstance(first, Table) and any(getattr(it, "marked", None) for it in blocks):
        yield f" {first.marks}" if first.marks else ""


def _as_object(caption: str) -> str:
    """`Схема дільниці` becomes `Схему дільниці`, and `The variants` becomes `variants`."""
    if language() is Language.EN:
        caption = caption.removeprefix("The ")
        return caption[:1].lower() + caption[1:] if caption[1:2].islower() else caption
    if _NEUTER.match(caption) or not (words := _FEMININE.match(caption)):
        return caption
    changed = re.sub(r"[ая]\b", lambda end: "у" if end[0] == "а" else "ю", words[0])
    return changed + caption[words.end() :]
