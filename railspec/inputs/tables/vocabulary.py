"""What a column's heading means, in English, Ukrainian or Russian."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from functools import lru_cache

from attrs import evolve

from railspec.core.classes import frozen
from railspec.core.units import Unit, parse_unit, plain_unit
from railspec.model import schema
from railspec.model.alignment import GroundPoint, Point
from railspec.model.line import Curve, Element
from railspec.model.schema import Record
from railspec.model.section import Flow
from railspec.model.stock import EffortPoint, HeatingPoint
from railspec.model.terrain import SpotHeight
from railspec.model.traction_tables import FrostFactor

_LENGTH = "довжин|длин|протяж|length"
_CURVE = "крив|curve|curv"
_RADIUS = r"радіус|радиус|radius|\br\b"
_ANGLE = r"\bкут|\bугол|\bугл|angle|α"
_ELEVATION = r"позначк|відмітк|отметк|висот|высот|elevation|height|level|ground|земл|\b[hz]$"
_NOT_A_FIGURE = r"№|\bномер|\bno\b|\bnumber\b(?! of)|сумарн|суммарн|накопич|нараста|cumul|total"
_DERIVED = "привед|спрямл|фіктив|фиктив|еквівал|эквивал|reduced|straighten|equival"
_BACKWARD = r"назад|зворот|обратн|\bback|reverse"
FORWARD = r"\bтуди|\bтуда|вперед|forward"
_UP = r"підйом|подъем|ascent|climb|\brise|\bup\b|uphill"
_DOWN = r"спуск|descent|\bfall|\bdown"
LOADED = "навантажен|завантажен|гружен|loaded"
# Words that make a heading mean something else than the field that it names.
_SOMETHING_ELSE: dict[type[Record], str] = {
    Element: "від початку|от начала|from (the )?(start|origin)|наростаюч|вертикал|vertical"
    f"|перехідн|переходн|transition|вставк|{_BACKWARD}",
    GroundPoint: "проєктн|проектн|design|робоч|рабоч|working|червон|красн|між|между|between",
    Point: "вертикал|vertical",
}
_BOTH = rf"({_RADIUS}) (крив\w+ )?(і|и|й|та|and) (curve )?({_LENGTH})\w*( крив\w+)?"
_MINUTES = rf"({_ANGLE})(?!.*(град|deg|°)).*(\b(хв|хвилин|мин|минут|min|minute)[иыs]?\.?|[′'])$"
_THOUSANDS = re.compile(r"\b(тис|тыс|тисяч\w*|тысяч\w*|thousands?)\b\.? ?", re.IGNORECASE)
_POWER = re.compile(r"10 ?(\^ ?-?\d|[⁻²³⁴⁵⁶]+)|(?<=[·×*]) ?10+\d?|\bмлн\b")

# The first pattern that a heading matches names its field.
_HEADINGS: dict[type[Record], dict[str, str]] = {
    Element: {
        "curve": rf"({_LENGTH}).*({_CURVE})|({_CURVE}).*({_LENGTH})"
        rf"|\b[slк] ?(кр|kp|cr)\b|\b[kк]$|^({_CURVE})\w*( [sl])?$",
        "radius": _RADIUS,
        "angle": _ANGLE,
        "station": "станц|station|роздільн|раздельн",
        "length": rf"{_LENGTH}|\b[sl]$",
        "descent": f"^(?!.*({_UP})).*({_DOWN})",
        "grade": rf"ухил|уклон|уклін|крутизн|крутість|похил|grad(e|ient)|slope|\b[iі]$|{_UP}",
        "ruling": "^ruling$",
    },
    GroundPoint: {
        "chainage": r"пікет|пикет|\bпк\b|\bpk\b|відстан|расстоян|кілометр|километр"
        "|chainage|distance|station",
        "elevation": _ELEVATION,
    },
    EffortPoint: {
        "motor_current": r"motor|двиг|^[iі] ?д\b",
        "line_current": r"current|струм|\bток|^[iі] ?(е|э|da)\b",
        "speed": r"швидк|скорост|speed|velocity|\bv$",
        "force": r"\bсил|тяг|force|effort|\bf ?[кk]?\b",
    },
    HeatingPoint: {
        "current": r"current|струм|\bток|^[iі] ?д?\b",
        "overheat": "overheat|перегр|τ",
    },
    Flow: {
        "cargo": r"\bвантаж[уі]?$|\bвантажу|\bгруза?$|\bгруза|cargo|commodity",
        "in": r"\bрід\b|\bрод\b|\bтип|kind|type|^in$",
        "from": r"^з$|^із$|^из$|^от$|^від$|звідки|откуда|відправлен|отправлен|\bfrom\b|origin",
        "to": r"^до$|^на$|^в$|куди|куда|признач|назнач|\bto\b|destination",
        "empty": "порожн|empty",
        "wagons": f"вагон|кільк|количеств|wagon|count|{LOADED}",
    },
    SpotHeight: {
        "east": r"схід|восток|east|^(координата )?[xх]$",
        "north": r"північ|север|north|^(координата )?[yу]$",
        "elevation": f"{_ELEVATION}|^н$",
    },
    Point: {
        "east": "схід|восток|east",
        "north": "північ|север|north",
        "transition": r"перехідн|переходн|transition|^l$",
        "radius": _RADIUS,
    },
}
# Words that may stand in a heading without making it mean something else.
_OWNER = "елемент|элемент|element|профіл|профил|profile|кривої|кривой|поворот|земл|тяги"
_OWNER += f"|чорн|черн|{FORWARD}"
_NEUTRAL = re.compile(rf"{_OWNER}|^.{{1,3}}$")
_HARMLESS = "поздовжн|продольн|рух|движен|дотичн|касательн|tractive|добу|сутки|кругов|ділян|участ"
_IN_AMPERES_OR_DEGREES = (EffortPoint, HeatingPoint, FrostFactor)
_LAST_WORD = re.compile(r"(.+?) ?[,(\[] ?([^ ,]+?)[)\]]?")
_UNIT_SPELLINGS = {
    "%о": "‰",
    "%o": "‰",
    "%0": "‰",
    "0/00": "‰",
    "о/оо": "‰",
    "o/oo": "‰",
    "°/оо": "‰",
    "°/oo": "‰",
    "%00": "‰",
    "в кілометрах": "km",
    "у кілометрах": "km",
    "кілометрах": "km",
    "в километрах": "km",
    "километрах": "km",
    "per mille": "‰",
    "permil": "‰",
    "градуси": "°",
    "градусы": "°",
    "degrees": "°",
    "км/г": "km/h",
}
_LATIN_IN_CYRILLIC = str.maketrans("aceiopxy", "асеіорху")


@frozen
class Heading:
    field: str | None
    unit: Unit | None
    unknown_unit: str
    """What stands where a unit would, if it is none."""
    plain: bool
    """It has no word beyond those that name its field."""
    words: str
    scale: float = 1
    strange: bool = False
    """It has a word that is not known here, and that might change its meaning."""


def fields(record: type[Record]) -> Mapping[str, schema.Slot]:
    """What a table of these records may have a column for."""
    own = {n: s for n, s in schema.slots(record).items() if isinstance(s.shape, schema.Value)}
    if record is GroundPoint:
        parts = (("km", "km"), ("plus", "m"))
        return own | {n: schema.Slot(n, n, schema.Measure(u, 0, 1e6), "", None) for n, u in parts}
    if record is not Element:
        return own
    curve = schema.slots(Curve)
    station = schema.Slot("station", "station", schema.Words(), "", None)
    optional = {
        name: schema.Slot(name, name, curve[key].shape, "", None)
        for name, key in (("radius", "radius"), ("curve", "length"), ("angle", "angle"))
    }
    optional["descent"] = schema.Slot("descent", "descent", own["grade"].shape, "", None)
    optional["minutes"] = schema.Slot("minutes", "minutes", schema.Measure("", 0, 60), "", None)
    return {**own, **optional, "station": station}


def unit_in(text: str, read: Callable[[str], Unit | None] = plain_unit) -> Unit | None:
    text = text.strip(" .")
    forms = (
        _UNIT_SPELLINGS.get(text.casefold(), text),
        text.casefold(),
        text.casefold().replace("н", "Н").replace("n", "N"),
    )
    return next(filter(None, (read(form.replace(" ", "")) for form in forms if form)), None)


@lru_cache(maxsize=4096)
def _split_unit(text: str) -> tuple[str, Unit | None, str]:
    if unit := unit_in(text.strip("()[]")):
        return ("", unit, "") if text.casefold() != "s" else (text, None, "")
    bracketed = re.fullmatch(r"(.*?)[(\[]([^()\[\]]*)[)\]](.*)", text)
    if bracketed and (unit := unit_in(bracketed[2])):
        return bracketed[1] + bracketed[3], unit, ""
    for pattern in (
        r"(.*?), ?([^,]+?)( (?:або|или|or) .*)?",
        r"(.*?)[ _](?:(?:в|у|in) )?([^ _]+)()",
        "(.*)([‰°%])()",
    ):
        # A lone `S` or `т` at the end is a symbol far more often than seconds or tonnes.
        if (
            (match := re.fullmatch(pattern, text))
            and match[2].casefold() != "s"
            and (unit := unit_in(match[2]))
        ):
            return match[1] + (match[3] or ""), unit, ""
    parts = text.split(", ")
    for index, part in enumerate(parts[1:-1], 1):  # from the upper row of a tall header
        if part.casefold() != "s" and (unit := unit_in(part)):
            return ", ".join(parts[:index] + parts[index + 1 :]), unit, ""
    odd = re.search(r"[(\[]([^\W\d]{2,8}|.*/.*)[)\]]$|, ?([^\W\d]{2,8})\.?$", text)
    unknown = (odd[1] or odd[2]) if odd else ""
    return text, None, "" if re.fullmatch("[slк](кр|kp)", unknown, re.IGNORECASE) else unknown


@lru_cache(maxsize=4096)
def _folded(text: str) -> str:
    """In small letters, with the Latin ones that slipped into Cyrillic words put right."""
    text = re.sub(r"(?<=\w)- (?=\w)", "", unicodedata.normalize("NFC", text).casefold())
    words = re.findall(r"[^\W_]+|№", text)
    mixed = (
        w.translate(_LATIN_IN_CYRILLIC) if len(w) > 3 and not w.isascii() else w for w in words
    )
    return " ".join(mixed).replace("ё", "е")


def is_something_else(words: str, record: type[Record]) -> bool:
    return record in _SOMETHING_ELSE and bool(re.search(_SOMETHING_ELSE[record], words))


def _field(text: str, words: str, unit: Unit | None, record: type[Record]) -> str | None:
    if record is GroundPoint:
        words = re.sub("^(№|номер) (?=пікет|пикет|пк)", "", words)
    if re.search(f"{_NOT_A_FIGURE}|{_DERIVED}", words) or is_something_else(words, record):
        return None
    if record is Element:
        if re.search(_MINUTES, text.casefold()):
            return "minutes"
        if re.fullmatch(_BOTH, words):
            return "radius"
        if re.search(f"{_UP}|{_DOWN}", words) and (
            re.search("напрям|направл|direction", words) or (unit and unit.symbol not in "‰%")
        ):
            return None  # a word for the sign, or a height gained
    patterns = _HEADINGS.get(record, {})
    return next((field for field, pattern in patterns.items() if re.search(pattern, words)), None)


def understand(text: str, record: type[Record]) -> Heading:
    if record in (GroundPoint, SpotHeight) and text in ("H", "h", "Н", "н"):
        text = "elevation"  # not hours, nor newtons
    text, thousands = _THOUSANDS.subn("", text[:200])
    power, scale = _POWER.search(text), 1000 if thousands else 1
    if record in _IN_AMPERES_OR_DEGREES and (stated := _LAST_WORD.fullmatch(text)):
        unit = unit_in(stated[2], parse_unit)
        if unit and not unit_in(stated[2]):  # only here are `А` and `°C` units
            return evolve(understand(stated[1], record), unit=unit)
    name, unit, unknown = _split_unit(_POWER.sub("", text).strip(" ,"))
    words, patterns = _folded(name), _HEADINGS.get(record, {})
    known = "|".join([*patterns.values(), _OWNER])
    if len(unknown) > 2 and re.search(known, _folded(unknown)):
        unknown = ""  # the lower row of a tall header, and no unit at all
    # `F·10³` is printed both for thousands and for thousandths.
    unknown = power[0].strip() if power else unknown
    if (exact := words.replace(" ", "_")) in fields(record):
        return Heading(exact, unit, unknown, True, words, scale)
    if (field := _field(text, words, unit, record)) is None:
        return Heading(None, unit, "", False, words)
    if field == "chainage" and unit is None and re.match("кілометр|километр", words):
        unit = unit_in("km")
    others = [word for word in words.split() if not _NEUTRAL.search(word)]
    plain = all(re.search(patterns.get(field, known), word) for word in others)
    strange = not all(re.search(f"{known}|{_HARMLESS}", word) for word in others)
    return Heading(field, unit, unknown, plain, words, scale, strange)
