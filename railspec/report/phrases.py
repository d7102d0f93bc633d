"""Small turns of phrase that the chapters share."""

from pathlib import PurePath

from railspec.core.i18n import _, amount, typeset
from railspec.core.source import SourceFile, Span
from railspec.model.schema import Declared

_POWERS = str.maketrans("23", "²³")


class Shown(str):
    """A text that remembers its number, for a spreadsheet."""

    value: float
    unit: str
    decimals: int | None


def shown(value: float | None, unit: str = "", decimals: int | None = None) -> str:
    """A number and its unit, which a line break cannot part."""
    if value is None:
        return "–"
    unit = unit.translate(_POWERS)
    text = Shown(typeset(amount(value, unit, decimals)).replace(" ", "\u00a0"))
    text.value, text.unit, text.decimals = value, _(unit), decimals
    return text


def tonnes(mass: float | None) -> str:
    return shown(mass and round(mass, 1), "t")


def millions(thousands: float | None, unit: str) -> str:
    return shown(None if thousands is None else thousands / 1000, unit, 2)


def heading(block: Declared) -> str:
    """`Line main: Line А–Г`."""
    kind = _("Suburban line") if block.kind == "suburban" else sentence(_(block.kind))
    name = f"{kind} {block.name}"
    title = _(block.title) if block.title and block.origin.span.file.standard else block.title
    if block.kind == "locomotive" and title and title.endswith(block.name):
        return title
    return f"{name}: {title}" if title else name


def numbers_between(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}–{last}"


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def file_name(source: SourceFile) -> str:
    """Without its folder, which is of no use to the report's reader."""
    return source.name if source.standard else PurePath(source.name).name


def place(span: Span) -> str:
    return f"{file_name(span.file)}:{span.line}"
