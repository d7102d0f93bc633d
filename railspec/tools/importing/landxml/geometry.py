"""An alignment's `CoordGeom` as the rows of a plan."""

import cmath
import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from railspec.core.codes import Code
from railspec.core.diagnostics import Log, warning
from railspec.core.i18n import _, amount
from railspec.engine.alignment.elements import displacement
from railspec.model.plan import bearing_of, heading_of
from railspec.tools.importing.landxml.tags import Tag
from railspec.tools.rail_text import quantity

_END_TOLERANCE = 0.002
"""m. An element that would end farther from its place is given a bearing of its own."""
_SHORTEST_CORRECTING = 20.0
"""m. A shorter one would have to turn too much to make up for those before it."""
_MISSED, _GAP = 0.01, 1.0
_STRAIGHT = 1e-6
"""1/m. A flatter arc is taken for a straight."""


class Part(NamedTuple):
    tag: Tag
    length: float
    first: float
    last: float
    """The curvatures at its ends, positive to the left."""
    start: complex
    end: complex


class Geometry(NamedTuple):
    """Reads one file's tags."""

    metre: float
    """The size of its unit of length."""
    points: dict[str, Tag]
    """Those that elements may refer to by name."""

    def parts(self, alignment: Tag) -> list[Part]:
        tags = (it for geometry in alignment.all("CoordGeom") for it in geometry.children)
        return [part for tag in tags if tag.name != "Feature" for part in self._parts(tag)]

    def _parts(self, tag: Tag) -> Iterator[Part]:
        if tag.name not in ("Line", "Curve", "Spiral", "IrregularLine"):
            cause = _("an element of the kind `{kind}` cannot be read", kind=tag.name)
            raise tag.refuse(cause, _("export the alignment as lines, arcs and clothoids"))
        start, end = self._place(tag, "Start"), self._place(tag, "End")
        if tag.name == "Line":
            yield Part(tag, self._line(tag, abs(end - start)), 0, 0, start, end)
        elif tag.name == "IrregularLine":
            for near, far in pairwise([start, *self._listed(tag), end]):
                yield Part(tag, abs(far - near), 0, 0, near, far)
        elif tag.name == "Curve":
            yield self._arc(tag, start, end)
        elif (kind := tag.attributes.get("spiType", "clothoid")).casefold() != "clothoid":
            cause = _("an element of the kind `{kind}` cannot be read", kind=kind)
            raise tag.refuse(cause, _("export the alignment as lines, arcs and clothoids"))
        else:
            radii = (tag.number(name) * self.metre for name in ("radiusStart", "radiusEnd"))
            first, last = (_curvature(tag, radius) for radius in radii)
            yield Part(tag, self._length(tag), first, last, start, end)

    def _length(self, tag: Tag) -> float:
        if not 0 <= (length := tag.number("length") * self.metre) < 2e7:
            raise tag.refuse(_("`{name}` cannot be {value}", name="length", value=length))
        return length

    def _line(self, tag: Tag, between_ends: float) -> float:
        """Its `length` is often finer than its coordinates, but may be rounded instead."""
        stated = (tag.get("length") or 0) * self.metre
        return stated if abs(stated - between_ends) < _END_TOLERANCE / 2 else between_ends

    def _arc(self, tag: Tag, start: complex, end: complex) -> Part:
        radius = abs(tag.get("radius") or 0) * self.metre or abs(start - self._place(tag, "Center"))
        curvature = _curvature(tag, radius)
        if tag.get("length") is not None:
            return Part(tag, self._length(tag), curvature, curvature, start, end)
        centre = self._place(tag, "Center")
        turn = cmath.phase((end - centre) * (start - centre).conjugate())
        length = radius * (turn * math.copysign(1, curvature) % math.tau)
        return Part(tag, length, curvature, curvature, start, end)

    def _place(self, tag: Tag, name: str) -> complex:
        if (point := tag.first(name)) is None:
            raise tag.refuse(_("`{tag}` has no `{name}`", tag=tag.name, name=name))
        if not "".join(point.pieces).strip():
            point = self.points.get(point.attributes.get("pntRef", ""), point)
        north, east, *_rest = point.numbers(2)
        return complex(east, north) * self.metre

    def _listed(self, tag: Tag) -> Iterator[complex]:
        for name, width in (("PntList2D", 2), ("PntList3D", 3)):
            for values in (it.numbers(width) for it in tag.all(name)):
                for north, east in zip(values[::width], values[1::width], strict=False):
                    yield complex(east, north) * self.metre


def _curvature(tag: Tag, radius: float) -> float:
    """Some programs write 0 for the radius of a straight."""
    if (hand := tag.attributes.get("rot", "").casefold()) not in ("cw", "ccw"):
        raise tag.refuse(_("`{tag}` has no `{name}`", tag=tag.name, name="rot"))
    if not 0 < abs(radius) <= 1 / _STRAIGHT:
        return 0
    return (1 if hand == "ccw" else -1) / max(round(abs(radius), 4), 1e-4)


def _with_joints(parts: Sequence[Part]) -> Iterator[Part]:
    """A clothoid takes its radii from its neighbours, so one that differs gets others of 0 m."""

    def offered(part: Part | None) -> float:
        return part.first if part and part.first == part.last else 0

    def suits(part: Part | None, own: float, other: float) -> bool:
        if part is None or part.first == part.last:
            return True
        return abs(own - other) * part.length**2 < _END_TOLERANCE and bool(own) == bool(other)

    for before, after in pairwise([None, *parts, None]):
        ending, starting = before.last if before else 0, after.first if after else 0
        if not (suits(before, ending, offered(after)) and suits(after, starting, offered(before))):
            joints = [(before, ending), (after, starting)]
            wanted = {bend: it for it, bend in joints if it and it.first != it.last}
            for bend, it in wanted.items():
                yield it._replace(length=0, first=bend, last=bend)
        if after:
            yield after


def plan_rows(
    parts: Sequence[Part], cant: Callable[[float, float], float | None], log: Log
) -> Iterator[str]:
    """`cant` gives that between two distances from the start."""
    rows = list(_with_joints([part for part in parts if part.length >= 1e-4]))
    own = [0, *(it.first if it.first == it.last else 0 for it in rows), 0]
    place = complex(round(rows[0].start.real, 4), round(rows[0].start.imag, 4))
    first = next(it for it in rows if it.length)
    bearing = _bearing(first.end - first.start, displacement(*first[1:4]))
    coordinates = f"east {quantity(place.real, 'm')} north {quantity(place.imag, 'm')}"
    yield f"point {coordinates} bearing {quantity(bearing, '°')}"
    heading, reached, written, has_warned = heading_of(bearing), 0.0, 0.0, False
    for n, part in enumerate(rows):
        # Rounded by chainage, so that the errors do not add up.
        length = round(round(reached := reached + part.length, 4) - written, 4)
        ends = (part.first, part.last) if part.first == part.last else (own[n], own[n + 2])
        chord, text = displacement(length, *ends), _row(part, length)
        if part.first == part.last != 0 and (height := cant(written, written + length)) is not None:
            text += f" cant {quantity(round(height, 1), 'mm')}"
        if length and abs(place + chord * cmath.rect(1, heading) - part.end) > _END_TOLERANCE:
            bearing = _bearing(
                part.end - (place if length > _SHORTEST_CORRECTING else part.start), chord
            )
            heading, text = heading_of(bearing), f"{text} bearing {quantity(bearing, '°')}"
        place += chord * cmath.rect(1, heading)
        heading, written = heading + length * sum(ends) / 2, written + length
        if length and (miss := abs(place - part.end)) > _MISSED:
            cause = _(
                "by its length and radius, this element ends {gap} from its `End`",
                gap=amount(miss, "m", 2),
            )
            hint = _("close the gap between the elements in the program that made the file")
            if miss > _GAP:
                raise part.tag.refuse(cause, hint)
            if not has_warned:
                log.add(warning(Code.FOREIGN_FORMAT, part.tag.span, cause, hint))
            has_warned = True
        yield text


def _bearing(wanted: complex, chord: complex) -> float:
    return round(bearing_of(cmath.phase(wanted * chord.conjugate())), 7)


def _row(part: Part, length: float) -> str:
    size = quantity(length, "m")
    if part.first != part.last:
        return f"clothoid {size}"
    if not part.first:
        return f"straight {size}"
    radius = quantity(round(1 / abs(part.first), 4), "m")
    return f"arc {size} {'left' if part.first > 0 else 'right'} radius {radius}"
