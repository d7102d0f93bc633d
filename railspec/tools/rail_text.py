"""Writes `.rail` text, with names quoted where they must be. The formatter lays it out."""

import re
from collections.abc import Iterable, Sequence

import numpy as np
from attrs import field

from railspec.core.classes import define
from railspec.model.line_rows import Element, Site
from railspec.model.plan import Point
from railspec.model.schema import Measure, slots
from railspec.model.section import Flow
from railspec.syntax.strings import quoted


def number(value: float) -> str:
    """To twelve digits, which drops floating-point error and loses nothing that was measured."""
    return np.format_float_positional(float(f"{value:z.12g}"), trim="-")


def quantity(value: float, unit: str) -> str:
    return f"{number(value)}°" if unit == "°" else f"{number(value)} {unit}".rstrip()


def text(words: str) -> str:
    return quoted(" ".join(words.split()))


def name(words: str) -> str:
    return words if re.fullmatch(r"[^\W\d²³](?:[^\W²³]|'(?=\w))*", words) else text(words)


def comment(words: str) -> str:
    return f"# {' '.join(words.split())}"


def block(heading: str, entries: Iterable[str]) -> str:
    return "\n".join([f"{heading} {{", *entries, "}"])


def table(attribute: str, headings: Sequence[str], rows: Iterable[Sequence[float | None]]) -> str:
    cells = [headings, *(["-" if it is None else number(it) for it in row] for row in rows)]
    return block(f"{attribute} = table", map(" | ".join, cells))


def curve(radius: float, length: float | None, angle: float | None = None) -> str:
    size = f"length {quantity(length, 'm')}" if length else f"angle {quantity(angle or 0, '°')}"
    return f"curve radius {quantity(radius, 'm')} {size}"


def profile(rows: Iterable[tuple[float, float, Sequence[str]]], confirmed: bool = False) -> str:
    """Each row is a length, a grade, and its curves and station as text."""
    texts = (
        f"{number(length)} m at {'+' * (grade > 0)}{number(grade)} ‰ {' '.join(marks)}"
        for length, grade, marks in rows
    )
    return block("profile", [*["confirmed = true"] * confirmed, *texts])


def station(site: Site) -> str:
    axis = "" if site.axis is None else f" {{ axis = {quantity(site.axis, 'm')} }}"
    return f"station {name(site.name)}{axis}"


def elements(records: Iterable[Element]) -> str:
    def marks(element: Element) -> list[str]:
        curves = (curve(it.radius, it.length, it.angle) for it in element.curves)
        site = [station(element.station)] if element.station else []
        return [*curves, *site, *(["ruling"] if element.ruling else [])]

    return profile((element.length, element.grade, marks(element)) for element in records)


def tractive_effort(points: Iterable[tuple[float, float]]) -> str:
    return table("tractive_effort", ("speed [km/h]", "force [kN]"), points)


def ground(points: Iterable[tuple[float, float]]) -> str:
    return table("ground", ("chainage [m]", "elevation [m]"), points)


def plan(points: Iterable[Point]) -> str:
    def row(point: Point) -> str:
        words = ["point"]
        for name, slot in slots(Point).items():
            value, word = getattr(point, name), "and" if name == "exit_transition" else name
            is_implied = name == "transition" and not value and point.exit_transition is None
            if isinstance(slot.shape, Measure) and value is not None and not is_implied:
                words += word, quantity(value, slot.shape.unit)
        return " ".join(words)

    return block("plan", map(row, points))


def flows(records: Iterable[Flow]) -> str:
    def rest(flow: Flow) -> str:
        words = (("from", flow.from_), ("to", flow.to), ("cargo", flow.cargo), ("in", flow.in_))
        given = " ".join(f"{word} {name(value)}" for word, value in words if value)
        return f"empty {given}" if flow.empty else given

    return block("flows", (f"{flow.wagons} {rest(flow)}" for flow in records))


@define
class Names:
    """Gives each declaration a name that is easy to type and is not yet taken."""

    _taken: set[str] = field(factory=set)

    def fresh(self, preferred: str, kind: str) -> str:
        stem = re.sub(r"[\W²³]+", "_", preferred).strip("_")[:60] or kind
        stem = f"{kind}_{stem}" if stem[0].isdigit() else stem
        candidates = (stem if n == 1 else f"{stem}_{n}" for n in range(1, len(self._taken) + 2))
        chosen = next(candidate for candidate in candidates if candidate not in self._taken)
        self._taken.add(chosen)
        return name(chosen)
