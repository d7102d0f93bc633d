"""What one heading means: its field and its unit."""

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache
from typing import TypeVar, cast

from attrs import evolve

from railspec.core import units
from railspec.core.classes import frozen
from railspec.core.units import Unit
from railspec.inputs.tables.headers import vocabulary
from railspec.inputs.tables.headers.fields import PLACES, fields
from railspec.inputs.tables.heading_units import split_unit, unit_in
from railspec.model import schema
from railspec.model.alignment import GroundPoint
from railspec.model.line_rows import Element
from railspec.model.plan import Point
from railspec.model.schema import Record
from railspec.model.section import Flow
from railspec.model.stock import EffortPoint, HeatingPoint
from railspec.model.terrain import SpotHeight
from railspec.model.traction_tables import FrostFactor

_Function = TypeVar("_Function", bound=Callable[..., object])
_LONGEST = 200
_PLUSES = " and pluses"
_THOUSANDS = re.compile(r"\b(тис|тыс|тисяч\w*|тысяч\w*|thousands?)\b\.? ?", re.IGNORECASE)
_POWER = re.compile(r"10 ?(\^ ?-?\d|[⁻²³⁴⁵⁶]+)|(?<=[·×*]) ?10+\d?|\bмлн\b")
_RATIO = re.compile(r", ?(ratio|частки|доли)$", re.IGNORECASE)
_VARIANTS = re.compile(r",? ?\(?((за|по|by|for) )?(вар[іи]ант|variant)\w*\)?$", re.IGNORECASE)
_KM_AND_METRES = re.compile(r"\b(км|km) ?\+ ?[мm]\b", re.IGNORECASE)
_ROUTE = re.compile(
    r"кор+еспонденц\w+|напрям(ок)?|направление|маршрут|ділянка|дільниця|участок|перег[іо]н|route",
    re.IGNORECASE,
)
_DOUBTFUL_SYMBOLS: dict[tuple[type[Record], str | None], str] = {
    (GroundPoint, "elevation"): r"h\b",
    (Element, "elevation"): r"h\b",
    (Point, "transition"): r"L\b",
}
_IN_AMPERES_OR_DEGREES = (EffortPoint, HeatingPoint, FrostFactor)
_LAST_WORD = re.compile(r"(.+?) ?[,(\[] ?([^ ,]+?)[)\]]?")
_LATIN_IN_CYRILLIC = str.maketrans("aceiopxy", "асеіорху")


def _cached(function: _Function) -> _Function:
    """It keeps the signature, as mypy does not take a class of records for hashable."""
    return cast(_Function, lru_cache(maxsize=4096)(function))


@frozen
class Heading:
    field: str | None = None
    unit: Unit | None = None
    unknown_unit: str = ""
    """What stands where a unit would, if it is none."""
    plain: bool = False
    """It has no word beyond those that name its field."""
    words: str = ""
    scale: float = 1
    strange: bool = False
    """It has a word that is not known here, and that might change its meaning."""
    pickets: bool = False
    """Its bare numbers count hundreds of metres."""
    pluses: bool = False
    """But for those that are not the next picket: they are metres from the last."""


@_cached
def understand(text: str, record: type[Record]) -> Heading:
    if text.endswith(_PLUSES):
        return evolve(understand(text.removesuffix(_PLUSES), record), pluses=True)
    if record is Element and _RATIO.search(text):
        return evolve(_understood(_RATIO.sub(", ‰", text), record), scale=1000)
    heading = _understood(_VARIANTS.sub("", _KM_AND_METRES.sub("км", text[:_LONGEST])), record)
    if heading.field in ("grade", "descent") and vocabulary.descents_are_positive(text):
        return evolve(heading, field="grade", scale=-heading.scale, strange=False)
    if heading.field == "grade" and (inverse := re.search(r"\b1 ?(in\b|:)", text)):
        return evolve(heading, unknown_unit=inverse[0])
    if heading.field == "length" and re.search(r"\b(пк|п[іи]кет\w*|pickets)$", heading.words):
        return evolve(heading, pickets=True, unknown_unit="", strange=False)
    # `h` is as often a difference of heights, and `L` the length of a whole curve.
    if re.match(_DOUBTFUL_SYMBOLS.get((record, heading.field), "(?!)"), text):
        return evolve(heading, strange=True)
    if record is Flow or heading.field not in PLACES or heading.unit:
        return heading
    if vocabulary.counts_pickets(heading.words):
        return evolve(heading, pickets=True, unknown_unit="", strange=False)
    in_km = re.search(r"^(кілометр|километр)|\b(км|km)\b", heading.words)
    return evolve(heading, unit=unit_in("km")) if in_km else heading


def _understood(text: str, record: type[Record]) -> Heading:
    if record in (GroundPoint, SpotHeight, Element) and text in ("H", "h", "Н", "н"):
        text = "elevation"  # not hours, nor newtons
    text, thousands = _THOUSANDS.subn("", text)
    power, scale = _POWER.search(text), 1000 if thousands else 1
    if record in _IN_AMPERES_OR_DEGREES and (stated := _LAST_WORD.fullmatch(text)):
        unit = unit_in(stated[2], units.parse_unit)
        if unit and not unit_in(stated[2]):  # only here are `А` and `°C` units
            return evolve(understand(stated[1], record), unit=unit)
    name, unit, unknown = split_unit(_POWER.sub("", text).strip(" ,"))
    words = folded(name)
    if len(unknown) > 2 and vocabulary.is_known(folded(unknown), record):
        unknown = ""  # the lower row of a tall header, and no unit at all
    # `F·10³` is printed both for thousands and for thousandths.
    unknown = power[0].strip() if power else unknown
    if (exact := words.replace(" ", "_")) in fields(record):
        return Heading(exact, unit, unknown, True, words, scale)
    if (field := vocabulary.field_of(text, words, unit, record)) is None:
        return Heading(None, unit, "", False, words, scale)
    plain, strange = vocabulary.is_plain(words, field, record), vocabulary.is_strange(words, record)
    return Heading(field, unit, unknown, plain, words, scale, strange)


@_cached
def paired(text: str, record: type[Record]) -> tuple[Heading, ...]:
    """The two headings in `Ухил/довжина`, `Від – до` or `Звідки/куди`; else none."""
    if record not in (Element, Flow) or len(text) > _LONGEST:
        return ()
    if record is Flow and _ROUTE.fullmatch(text):
        text = "from/to"
    if shared := re.fullmatch(r"([^/,]+)/([^/,]+), ?([^/,]+)/([^/,]+)", text):
        text = "{0}, {2}/{1}, {3}".format(*(it.strip() for it in shared.groups()))
    for mark in (*re.finditer(r"[/\\–—-]", text), *re.finditer(", ", text)):
        left, right = text[: mark.start()].strip(), text[mark.end() :].strip()
        # The second may share the first's opening words: `Станція навантаження / вивантаження`.
        for second in (right, f"{left.rpartition(' ')[0]} {right}"):
            pair = understand(left, record), understand(second, record)
            names, is_comma = {it.field for it in pair}, mark[0] == ", "
            if names == {"grade", "length"} and (not is_comma or all(it.plain for it in pair)):
                return pair
            if names == {"from", "to"} and not is_comma:
                unit, pickets = pair[0].unit or pair[1].unit, any(it.pickets for it in pair)
                return tuple(evolve(it, unit=it.unit or unit, pickets=pickets) for it in pair)
    return ()


def usual_heading(name: str, record: type[Record], like: Heading | None = None) -> str:
    """As a clause states it: `length, m`; or in the unit of another heading, if that fits."""
    shape = fields(record)[name].shape
    symbol = shape.unit if isinstance(shape, schema.Measure) else ""
    if like and like.pickets and name in (*PLACES, "length"):
        symbol = "pickets"
    elif like and like.unit and symbol and like.unit.dimension == units.unit(symbol).dimension:
        symbol = "thousand " * (like.scale == 1000) + like.unit.symbol
    name += " (descent +)" * bool(like and like.scale < 0)
    return f"{name}, {symbol}" if symbol else name


def holds_figures(text: str, record: type[Record]) -> bool:
    names = [it.field for it in paired(text, record) or [understand(text, record)] if it.field]
    return any(isinstance(fields(record)[name].shape, schema.Measure) for name in names)


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """In small letters, with the Latin ones that slipped into Cyrillic words put right."""
    text = re.sub(r"(?<=\w)- (?=\w)", "", unicodedata.normalize("NFC", text).casefold())
    words = re.findall(r"[^\W_]+|№", text)
    mixed = (
        w.translate(_LATIN_IN_CYRILLIC) if len(w) > 3 and not w.isascii() else w for w in words
    )
    return " ".join(mixed).replace("ё", "е")
