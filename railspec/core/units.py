"""Units of measure, in their Latin, Cyrillic and plain-keyboard spellings."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from railspec.core.classes import frozen
from railspec.core.i18n import N_, _

GRAVITY = 9.80665
"""Standard gravity, m/s²: the definition of the kilogram-force."""


class Dimension(NamedTuple):
    length: float = 0
    mass: float = 0
    time: float = 0
    angle: float = 0
    money: float = 0
    current: float = 0
    temperature: float = 0


RATIO = Dimension()


@frozen
class Unit:
    symbol: str
    """The Latin spelling; empty for a plain number."""
    scale: float
    """Its size in metres, kilograms, seconds, degrees, hryvnias, amperes and degrees Celsius."""
    dimension: Dimension

    def times(self, other: "Unit", power: float = 1) -> "Unit":
        """This unit multiplied by a power of another."""
        exponents = zip(self.dimension, other.dimension, strict=True)
        factor = other.symbol if other.symbol.isalpha() else f"({other.symbol})"
        if abs(power) != 1:
            factor += {2: "²", 3: "³"}.get(abs(power), f"^{abs(power):g}")  # type: ignore[call-overload]
        if power < 0:
            symbol = f"{self.symbol or 1}/{factor}"
        else:
            symbol = f"{self.symbol}·{factor}" if self.symbol else factor
        return Unit(
            symbol,
            self.scale * math.pow(other.scale, power),
            Dimension(*(own + power * theirs for own, theirs in exponents)),
        )


PLAIN = Unit("", 1, RATIO)

_LENGTH = Dimension(length=1)
_MASS = Dimension(mass=1)
_TIME = Dimension(time=1)
_ANGLE = Dimension(angle=1)
_MONEY = Dimension(money=1)
_FORCE = Dimension(length=1, mass=1, time=-2)
_WORK = Dimension(length=2, mass=1, time=-2)
_POWER = Dimension(length=2, mass=1, time=-3)
_CURRENT = Dimension(current=1)
_VOLTAGE = _POWER._replace(current=-1)

_SIMPLE: tuple[tuple[str, float, Dimension], ...] = (
    ("m м", 1, _LENGTH),
    ("km км", 1e3, _LENGTH),
    ("cm см", 1e-2, _LENGTH),
    ("mm мм", 1e-3, _LENGTH),
    ("ha га", 1e4, Dimension(length=2)),
    ("t т", 1e3, _MASS),
    ("kg кг", 1, _MASS),
    ("Mt Мт", 1e9, _MASS),
    ("min хв мин", 60, _TIME),
    ("h год ч", 3600, _TIME),
    ("s sec с сек", 1, _TIME),
    ("d day days доба доби добу діб сут", 86400, _TIME),
    ("year years рік роки років лет", 365 * 86400, _TIME),
    ("kN кН", 1e3, _FORCE),
    ("N Н", 1, _FORCE),
    ("daN даН", 10, _FORCE),
    ("kgf кгс", GRAVITY, _FORCE),
    ("tf тс", 1e3 * GRAVITY, _FORCE),
    ("kWh кВтгод кВтч", 3.6e6, _WORK),
    ("MJ МДж", 1e6, _WORK),
    ("kW кВт", 1e3, _POWER),
    ("A А", 1, _CURRENT),
    ("kA кА", 1e3, _CURRENT),
    ("V В", 1, _VOLTAGE),
    ("kV кВ", 1e3, _VOLTAGE),
    ("°C °С ℃ ºC ºС ˚C ˚С degC", 1, Dimension(temperature=1)),
    ("tkm ткм", 1e6, Dimension(length=1, mass=1)),
    ("‰ permille проміле промилле", 1e-3, RATIO),
    ("% percent", 1e-2, RATIO),
    ("° deg град º ˚", 1, _ANGLE),
    ("rad рад", 180 / math.pi, _ANGLE),
    ("UAH грн", 1, _MONEY),
    ("kUAH", 1e3, _MONEY),
    ("MUAH", 1e6, _MONEY),
)
_UNITS = {
    spelling: Unit(spellings.split()[0], scale, dimension)
    for spellings, scale, dimension in _SIMPLE
    for spelling in spellings.split()
}
# `год` is an hour in Ukrainian and a year in Russian. After `Мт/` it can only be a year.
_IDIOMS = {"Мт/год": "Mt/year", "kph": "km/h"}
_COMPOUND = (
    "km/h км/год км/ч m/s м/с m/s2 м/с2 N/kN Н/кН N/t Н/т Mt/year Мт/рік kg/h kg/kWh m3/s UAH/h"
)

SPELLINGS = (*_UNITS, *_COMPOUND.split())
"""What a misspelt unit is compared with. Any product or quotient of known units is known too."""

_FACTOR = re.compile(r"([/·⋅*]?)([^/·⋅*^23²³]+)\^?([23²³]?)")


@lru_cache(maxsize=512)
def parse_unit(spelling: str) -> Unit | None:
    """The unit that `km/h`, `м/с²` or `кВт·год` spells, if any."""
    spelling = _IDIOMS.get(spelling, spelling)
    if spelling in _UNITS:
        return _UNITS[spelling]
    factors = _FACTOR.findall(spelling)
    if not 0 < len(factors) <= 4 or factors[0][0] or _FACTOR.sub("", spelling):
        return None
    result = PLAIN
    for operator, name, exponent in factors:
        if name not in _UNITS:
            return None
        power = {"": 1, "2": 2, "²": 2}.get(exponent, 3)
        result = result.times(_UNITS[name], -power if operator == "/" else power)
    return result


def plain_unit(spelling: str) -> Unit | None:
    """The same, where a name could stand too: `V`, `А` and `101В` are symbols and stations."""
    found = parse_unit(spelling)
    return None if found and (found.dimension.current or found.dimension.temperature) else found


def unit(spelling: str) -> Unit:
    """A unit that the program itself names; the empty spelling is a plain number."""
    found = parse_unit(spelling) if spelling else PLAIN
    if found is None:
        raise KeyError(spelling)
    return found


def convert(value: float, source: Unit, target: Unit) -> float:
    if source.scale == target.scale:
        return value
    # Fifteen digits drop the floating-point error, so that 1.1 km is exactly 1100 m.
    return float(f"{value * source.scale / target.scale:.15g}")


_PREFIXES = {"G": 1e9, "Г": 1e9, "M": 1e6, "М": 1e6, "k": 1e3, "к": 1e3, "d": 0.1, "д": 0.1}
_PREFIXES |= {"m": 1e-3, "м": 1e-3, "тис": 1e3, "тыс": 1e3, "млн": 1e6, "млрд": 1e9, "": 1}
_FOREIGN = {
    **dict.fromkeys(("m", "м"), (1, "m")),
    **dict.fromkeys(("t", "т"), (1, "t")),
    **dict.fromkeys(("N", "Н"), (1, "N")),
    **dict.fromkeys(("UAH", "грн"), (1, "UAH")),
    **dict.fromkeys(("g", "г"), (1e-3, "kg")),
    **dict.fromkeys(("W", "Вт"), (1e-3, "kW")),
    **dict.fromkeys(("Wh", "Втгод"), (1e-3, "kWh")),
    **dict.fromkeys(("J", "Дж"), (1e-6, "MJ")),
    "s": (1, "s"),
    "ft": (0.3048, "m"),
    "yd": (0.9144, "m"),
    "mi": (1.609344, "km"),
    "mph": (1.609344, "km/h"),
    "lb": (0.45359237, "kg"),
    "lbf": (0.45359237, "kgf"),
    "gon": (0.9, "°"),
}


def foreign_unit(spelling: str) -> Unit | None:
    """A real unit that the language lacks, such as `MN`. A known one is no mend for it."""
    for prefix, factor in _PREFIXES.items():
        rest = spelling.removeprefix(prefix)
        one_alphabet = not prefix or prefix.isascii() == rest.isascii()
        if spelling.startswith(prefix) and one_alphabet and (base := _FOREIGN.get(rest)):
            known = unit(base[1])
            return Unit(spelling, factor * base[0] * known.scale, known.dimension)
    return None


_KINDS = (
    ("m", N_("a length")),
    ("t", N_("a mass")),
    ("min", N_("a time")),
    ("km/h", N_("a speed")),
    ("m/s2", N_("an acceleration")),
    ("kN", N_("a force")),
    ("kWh", N_("an energy")),
    ("kW", N_("a power, as of an engine")),
    ("A", N_("a current")),
    ("V", N_("a voltage")),
    ("°C", N_("a temperature")),
    ("°", N_("an angle")),
    ("UAH", N_("a sum of money")),
    ("Mt/year", N_("a mass per unit of time")),
)
_RATIOS = {"‰": N_("a grade"), "%": N_("a percentage"), "N/kN": N_("a specific force")}


def describe(measure: Unit) -> str:
    """What a value in this unit is: `a length`, `a speed`."""
    if measure.dimension == RATIO:
        return _(_RATIOS.get(measure.symbol, N_("a plain number")))
    for spelling, kind in _KINDS:
        if unit(spelling).dimension == measure.dimension:
            return _(kind)
    return _("a value in {unit}", unit=measure.symbol)


class Weight(float):
    """A force that was typed in kgf or tf, and so grows with a method's g."""

    __slots__ = ()


WEIGHTS = ("kgf", "tf")
