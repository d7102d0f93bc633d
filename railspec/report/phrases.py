"""Small turns of phrase that the chapters share."""

import re
from pathlib import PurePath

from railspec.core.expressions import Symbol
from railspec.core.i18n import N_, _, amount, figure, typeset
from railspec.core.source import SourceFile, Span
from railspec.model.line import Line
from railspec.model.schema import Declared, Slot
from railspec.model.titles import own_title, title_of
from railspec.report.notation import rounded

_POWERS = str.maketrans("23", "²³")


class Shown(str):
    """A text that remembers its number, for a spreadsheet."""

    value: float
    unit: str
    decimals: int | None


_LIBRARY_WORDS = {
    "west": N_("western"),
    "centre": N_("central"),
    "north": N_("northern"),
    "east": N_("eastern"),
    "south": N_("southern"),
    "passenger": N_("“passenger traffic”"),
    "mixed": N_("“mixed traffic”"),
    "mixed_slab": N_("“mixed traffic on slab track”"),
}


def library_word(name: str) -> str:
    """A region of the library's prices, or a category of its norms, in the reader's words."""
    return _(_LIBRARY_WORDS[name]) if name in _LIBRARY_WORDS else name


def shown(value: float | None, unit: str = "", decimals: int | None = None) -> str:
    """A number and its unit, which a line break cannot part."""
    if value is None:
        return "–"
    unit = unit.translate(_POWERS)
    text = Shown(typeset(amount(value, unit, decimals)).replace(" ", "\u00a0"))
    text.value, text.unit, text.decimals = value, _(unit), decimals
    return text


def posted_place(line: Line, chainage: float) -> str:
    """A running chainage, in the kilometres of the posts."""
    return shown(line.posts.posted(chainage) / 1000, "km", 3)


def tonnes(mass: float | None) -> str:
    return shown(mass and round(mass, 0 if mass >= 1000 else 1), "t")


def millions(thousands: float | None, unit: str) -> str:
    return shown(None if thousands is None else thousands / 1000, unit, 2)


def customary_digits(value: float, unit: str) -> str:
    """With as many as an engineer writes. A spreadsheet still gets them all."""
    short = figure(rounded(Symbol("", unit), value), 10)
    return shown(value, unit, len(re.split("[.,]", short + ".")[1]))


def heading(subject: str, block: Declared) -> str:
    """`Speed and time. Non-stop`, or `Line А – Б`. A whole heading stays as it is."""
    title = title_of(block)
    first, *rest = title.casefold().replace("№", " ").split() or [""]
    numbered = bool(rest) and first.isalpha() and re.match(r"\d+[.:]", rest[0])
    stems = [word[:5] for word in (*subject.casefold().split(), _(block.kind)) if len(word) > 3]
    if not title:
        return subject
    if numbered or (rest and first[:5] in stems):
        return sentence(title)
    if re.fullmatch(r".+ [–—-] .+", title) or not own_title(block):
        return (
            f"{subject} {title}" if block.kind not in ("train", "run") else f"{subject} ({title})"
        )
    return f"{subject}. {sentence(title)}"


def kind_and_name(block: Declared) -> str:
    """`Line “main”: А – Г`, for the appendices, which lead back to the source."""
    kind = _("Suburban line") if block.kind == "suburban" else sentence(_(block.kind))
    title = block.title and own_title(block)
    if block.kind == "locomotive" and title and title.endswith(title_of(block)):
        return title
    name = _("“{title}”", title=block.name)
    return f"{kind} {name}: {title}" if title else f"{kind} {name}"


def slot_label(slot: Slot) -> str:
    """An attribute's meaning, without the remark after its semicolon."""
    return _(slot.meaning).partition(";")[0]


def numbers_between(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}–{last}"


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def file_name(source: SourceFile) -> str:
    """Without its folder, which is of no use to the report's reader."""
    return source.name if source.standard else PurePath(source.name).name


def place(span: Span) -> str:
    return f"{file_name(span.file)}:{span.line}"
