"""The words that head a table's columns, in English, Ukrainian and Russian."""

import re

from railspec.core.units import Unit
from railspec.model.alignment import GroundPoint, Position
from railspec.model.line_rows import Element
from railspec.model.plan import Point
from railspec.model.schema import Record
from railspec.model.section import Flow
from railspec.model.stock import EffortPoint, HeatingPoint
from railspec.model.terrain import SpotHeight

_LENGTH = "довжин|длин|протяж|length"
_CURVE = "крив|curve|curv"
_RADIUS = r"радіус|радиус|radius|\br\b"
_ANGLE = r"\bкут|\bугол|\bугл|angle|α"
_GRADE = "ухил|уклон|уклін|крутизн|крутість|похил|grad(e|ient)|slope"
_ELEVATION = r"позначк|відмітк|отметк|висот|высот|elevation|height|level|ground|земл|\b[hz]$"
_DESIGN = "проєктн|проектн|design|червон|красн"
_NOT_A_FIGURE = r"№|\bномер|\bno\b|\bnumber\b(?! of)|сумарн|суммарн|накопич|нараста|cumul|total"
_DERIVED = "привед|спрямл|фіктив|фиктив|еквівал|эквивал|reduced|straighten|equival"
BACKWARD = r"назад|зворот|обратн|\bback|reverse|return"
FORWARD = r"\bтуди|\bтуда|вперед|forward|\bthere\b"
_UP = r"підйом|подъем|ascent|climb|\brise|\bup\b|uphill"
_DOWN = r"спуск|descent|\bfall|\bdown"
LOADED = r"навантажен|завантажен|гружен|loaded|\b(нав|зав|гр)$"
EMPTY = r"порожн|empt(y|ies)|\bпор$"
AMONG = r"\b([зи]з? них|[ув] т ?ч|[ув] том[у]? числ[іе]|of which|including)\b"
ALL = r"\b([ву]сього|разом|всего|итого|total|all)\b"
WAGONS = r"вагон|\bваг\b|кільк|количеств|wagon|count"
KINDS_OF_WAGON = (
    r"\b(кр[иы]т(і|ий|их|ые|ый|ых)?\b|піввагон|напіввагон|полувагон|платформ|цистерн|хоп+ер|зерновоз|цементовоз"
    r"|рефриж|[іи]зотерм|думпкар|covered|box ?car|gondola|flat|tank|hopper|refrig)"
    r"|\b(інші|інших|прочие|прочих|others?|кр|пв|пл|цс|ін|пр)$"
)
STATED_COUNT = re.compile(
    r"(all |loaded |empty )?wagons( back)?( in (?P<in>.+?))?( of (?P<of>.+))?"
)
DISTANCE = "відстан|расстоян|distance"
_PICKETS = r"пк|pk|п[іи]кет\w*|pickets?"
_PLACE = rf"\b({_PICKETS})\b|кілометр|километр|chainage|{DISTANCE}"
_RUNNING = (
    "(від|з) початку|(от|с) начала|from (the )?(start|origin)|наростаюч|нараста|накопич|cumul"
)
_START = r"\b(від|от|from|start\w*|begin\w*|почат\w*|начал\w*|поч|нач)\b|^[зс](?= (пк|км)|$)"
_END = r"\b(до|to|end\w*|кін[ец]\w*|кон[ец]\w*|кін|кон)\b|^по(?= (пк|км)|$)"
_HANDLING = r"(станц|пункт|\bст\b|station|point)"
_INCREMENT = r"δ|приріст|прирост|приращ|increment|\bd ?[xy]\b"
_DEGREES = {"latitude": r"\blat(itude)?\b|широт", "longitude": r"\b(lon|lng|longitude)\b|до[вл]гот"}
_EAST = r"схід|восток|east|^(координат\w+ )?[xх]$"
_NORTH = r"північ|север|north|^(координат\w+ )?[yу]$"

# Words that make a heading mean something else than the field that it names.
_SOMETHING_ELSE: dict[type[Record], str] = {
    Element: f"{_RUNNING}|вертикал|vertical|перехідн|переходн|transition|вставк|{BACKWARD}",
    GroundPoint: f"{_DESIGN}|робоч|рабоч|working|між|между|between",
    Point: f"вертикал|vertical|{_INCREMENT}",
    Position: _INCREMENT,
    SpotHeight: _INCREMENT,
}
_NOT_OF_THE_TRACK = (
    f"{_CURVE}|земл|чорн|черн|ground|робоч|рабоч|working|різниц|разн|перевищ|превыш|насип|насып"
)
_BOTH = rf"({_RADIUS}) (крив\w+ )?(і|и|й|та|and) (curve )?({_LENGTH})\w*( крив\w+)?"
_MINUTES = rf"({_ANGLE})(?!.*(град|deg|°)).*(\b(хв|хвилин|мин|минут|min|minute)[иыs]?\.?|[′'])$"

# The first pattern that a heading matches names its field.
_HEADINGS: dict[type[Record], dict[str, str]] = {
    Element: {
        "sign": rf"^(знак|sign)( (of (the )?)?({_GRADE})\w*)?$|^({_GRADE})\w* (знак|sign)$"
        rf"|^(напрям\w*|направление|вид|характер) ({_GRADE})\w*$",
        "curve": rf"({_LENGTH}).*({_CURVE})|({_CURVE}).*({_LENGTH})"
        rf"|\b[slк] ?(кр|kp|cr)\b|\b[kк]$|^({_CURVE})\w*( [sl])?$",
        "radius": _RADIUS,
        "angle": _ANGLE,
        "station": "станц|station|роздільн|раздельн",
        "length": rf"{_LENGTH}|\b[sl]$",
        "descent": f"^(?!.*({_UP})).*({_DOWN})",
        "grade": rf"{_GRADE}|\b[iі]$|{_UP}",
        "ruling": "^ruling$",
    },
    GroundPoint: {
        "chainage": rf"пікет|пикет|{_PLACE}|station",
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
        "from": r"^(зі?|із|из|от|від|со?)( станц\w+| ст)?$|звідки|откуда|відправлен|отправлен"
        rf"|\bfrom\b|origin|{_HANDLING}.*(навантаж|погрузк|\bloading)|^loading {_HANDLING}",
        "to": r"^(до|на|в)( станц\w+| ст)?$|куди|куда|признач|назнач|\bto\b|destination"
        rf"|{_HANDLING}.*(вивантаж|розвантаж|выгрузк|unloading)|^unloading {_HANDLING}",
        "empty": EMPTY,
        "wagons": f"{WAGONS}|{LOADED}|{FORWARD}|{BACKWARD}|{KINDS_OF_WAGON}",
        "station": r"^(назва |найменування |наименование )?(станці[яїй]|станци[яий]|stations?)$",
    },
    SpotHeight: {**_DEGREES, "east": _EAST, "north": _NORTH, "elevation": f"{_ELEVATION}|^н$"},
    Position: {**_DEGREES, "east": _EAST, "north": _NORTH},
    Point: {
        **_DEGREES,
        "left": r"ліворуч|вліво|лівий|влево|налево|левый|\bleft",
        "right": r"праворуч|вправо|правий|направо|правый|\bright",
        "bearing": r"дирекц|азимут|azimuth|bearing",
        "cant": r"підвищ|возвыш|\bcant\b|superelev",
        "after": r"між вершин|между вершин|\blegs?\b",
        "east": _EAST,
        "north": _NORTH,
        "transition": r"перехідн|переходн|transition|spiral|^l ?(пк|пер|s)?$",
        "radius": _RADIUS,
    },
}
# Words that may stand in a heading without making it mean something else.
_OWNER = "елемент|элемент|element|профіл|профил|profile|кривої|кривой|поворот|земл|тяги"
_OWNER += f"|чорн|черн|{FORWARD}"
_NEUTRAL = re.compile(rf"{_OWNER}|^.{{1,3}}$")
_HARMLESS = (
    "поздовжн|продольн|рух|движен|дотичн|касательн|tractive|доб[уіо]|сут[ко]|daily|кругов|ділян"
    "|участ|координат|назв|name|величин|значен|value|поверхн|surface|рухом|подвижн|склад|состав"
    f"|{_CURVE}|{_LENGTH}|між|между|between|точк"
)
_OF_A_PROFILE = (
    f"{_PLACE}|{_START}|{_END}|{_ELEVATION}|{_DESIGN}|рейк|рельс|rail|головк|брівк|бровк|перелом"
    "|перег[іо]н|пункт|точк|point|меж|границ|наростаюч|нараста|накопич|cumul|підсум|итог"
)


def field_of(text: str, words: str, unit: Unit | None, record: type[Record]) -> str | None:
    """`words` are those of the heading `text`, in small letters and without its unit."""
    if record in (GroundPoint, Element):
        words = re.sub("^(№|номер) (?=пікет|пикет|пк)", "", words)
    if record is Element and re.search(_RUNNING, words):
        return "to" if re.search(f"{_LENGTH}|{_PLACE}|^[sl] |^({_RUNNING})", words) else None
    if record is Flow and (re.search(KINDS_OF_WAGON, words) or STATED_COUNT.fullmatch(words)):
        return "wagons"  # also under `Рід вагона`
    if (
        record is Flow
        and "/" in text
        and any(re.search(EMPTY, it.strip(" .)")) for it in text.casefold().split("/"))
    ):
        return "wagons"  # `всього/порожніх`
    if record is GroundPoint and re.search(f"({DISTANCE}).* (між|между|between)", words):
        return "length"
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
    named = next((field for field, pattern in patterns.items() if re.search(pattern, words)), None)
    return named or (_place_or_level(words) if record is Element else None)


def _place_or_level(words: str) -> str | None:
    if re.search(_NOT_OF_THE_TRACK, words):
        return None
    end = side(words)
    if re.search(_ELEVATION, words):
        return {"from": "start_elevation", "to": "end_elevation"}.get(end, "elevation")
    is_place = re.search(_PLACE, words) or (end and _without_owner(words) in ("", "км", "km"))
    return (end or "chainage") if is_place else None


def _without_owner(words: str) -> str:
    owners = rf"\w*({_OWNER}|ділян|участ|перелом|меж|границ)\w*|\bof\b|chainage|№|номер"
    return " ".join(re.sub(f"{_START}|{_END}|{owners}", "", words).split())


def counts_pickets(words: str) -> bool:
    return bool(re.fullmatch(f"({_PICKETS})( ({_PICKETS}))?", _without_owner(words)))


def side(words: str) -> str:
    """`from` or `to`, if a heading speaks of an element's start or of its end."""
    if re.search(_RUNNING, words):
        return "to"
    starts, ends = re.search(_START, words), re.search(_END, words)
    return "" if bool(starts) == bool(ends) else "from" if starts else "to"


def descents_are_positive(text: str) -> bool:
    """`Спуск (+), підйом (−)`; or with each sign before its word."""
    marks = re.finditer(
        rf"(?P<up>{_UP})|(?P<down>{_DOWN})|(?P<plus>\+|плюс)|(?<!\w)[-−]|мінус|минус",
        text.casefold(),
    )
    kinds = [mark.lastgroup for mark in marks]
    if "plus" not in kinds:
        return False
    word = kinds.index("plus") + (-1 if kinds[0] in ("up", "down") else 1)
    return kinds[word : word + 1] == ["down"]


def is_something_else(words: str, record: type[Record]) -> bool:
    return record in _SOMETHING_ELSE and bool(re.search(_SOMETHING_ELSE[record], words))


def is_known(word: str, record: type[Record]) -> bool:
    own = (*_HEADINGS.get(record, {}).values(), *[_OF_A_PROFILE] * (record is Element))
    return any(re.search(pattern, word) for pattern in (*own, _OWNER, _HARMLESS))


def is_plain(words: str, field: str, record: type[Record]) -> bool:
    """It has no word beyond those that name its field."""
    pattern = _HEADINGS[record].get(field, _OF_A_PROFILE)
    return all(re.search(pattern, word) for word in words.split() if not _NEUTRAL.search(word))


def is_strange(words: str, record: type[Record]) -> bool:
    return not all(_NEUTRAL.search(word) or is_known(word, record) for word in words.split())
