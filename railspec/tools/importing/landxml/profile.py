"""An alignment's `Profile` as a line's profile and ground."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from railspec.core.codes import Code
from railspec.core.diagnostics import Log, note, warning
from railspec.core.i18n import _, amount
from railspec.model.chainage import Posts
from railspec.model.schema import ELEMENT_LENGTH, GRADE
from railspec.tools import rail_text
from railspec.tools.importing.landxml.tags import Tag
from railspec.tools.rail_text import quantity

_SAME = 0.01
"""m. A break so near an end is that end."""


class Scale(NamedTuple):
    """The metres in a file's units."""

    length: float
    elevation: float


class _Break(NamedTuple):
    tag: Tag
    chainage: float
    elevation: float


def profile(alignment: Tag, scale: Scale, start: float, end: float, log: Log) -> Iterator[str]:
    """Cut or lengthened to the plan."""
    name = alignment.attributes.get("name", "")
    designs = [it for it in alignment.all("Profile", "ProfAlign") if it.children]
    breaks = _breaks(designs[0], scale) if designs else []
    if len(breaks) < 2:
        message = _("`{name}` has no profile, so a level one is written", name=name)
        hint = _("replace it, or give the line's ground and run `railspec fit`")
        log.add(warning(Code.FOREIGN_FORMAT, alignment.span, message, hint))
        yield rail_text.comment(_("The file has no profile. This level one stands in for it."))
        yield rail_text.profile([(round(end - start, 4), 0, [])])
        return
    for other in designs[1:2]:
        message = _("`{name}` has several profiles, and the first is read", name=name)
        log.add(
            note(Code.FOREIGN_FORMAT, other.span, message, _("to read another, export it alone"))
        )
    if (short := max(breaks[0].chainage - start, end - breaks[-1].chainage)) > _SAME:
        message = _(
            "the profile of `{name}` stops {gap} short of the plan, so its end grade is carried on",
            name=name,
            gap=amount(short, "m", 2),
        )
        log.add(warning(Code.FOREIGN_FORMAT, designs[0].span, message, _("check that grade")))
    yield from _elements(breaks, scale, start, end)


def _breaks(design: Tag, scale: Scale) -> list[_Break]:
    breaks: list[_Break] = []
    for tag in (it for it in design.children if it.name != "Feature"):
        chainage, elevation, *_rest = tag.numbers(2)
        new = _Break(tag, chainage * scale.length, elevation * scale.elevation)
        step = new.chainage - breaks[-1].chainage if breaks else _SAME
        if step >= _SAME / 2:
            breaks.append(new)
        elif step < -_SAME or abs(new.elevation - breaks[-1].elevation) > _SAME:
            raise tag.refuse(_("chainage must rise from row to row"))
    return breaks


def _elements(breaks: list[_Break], scale: Scale, start: float, end: float) -> Iterator[str]:
    slopes = [(b.elevation - a.elevation) / (b.chainage - a.chainage) for a, b in pairwise(breaks)]
    places = [it.chainage for it in breaks[1:-1]]
    first = int(np.searchsorted(places, start + _SAME))
    last = max(int(np.searchsorted(places, end - _SAME)), first)
    level = breaks[first].elevation + slopes[first] * (start - breaks[first].chainage)
    yield f"start_elevation = {quantity(round(level, 4), 'm')}"
    edges, rows = np.round([start, *places[first:last], end], 4).tolist(), []
    for n, (near, far) in enumerate(pairwise(edges), first):
        radius = n < last and _radius(breaks[n + 1].tag, scale, slopes[n + 1] - slopes[n])
        marks = [f"vertical radius {quantity(round(radius, 1), 'm')}"] if radius else []
        rows.append((round(far - near, 4), round(1000 * slopes[n], 6), marks))
    # A survey has short elements and small radii, which are not typing mistakes.
    unusual = any(
        marks or not (ELEMENT_LENGTH.is_usual(a) and GRADE.is_usual(i)) for a, i, marks in rows
    )
    yield rail_text.profile(rows, confirmed=unusual)


def _radius(tag: Tag, scale: Scale, change: float) -> float | None:
    """A parabola has the radius of its apex."""
    radius = abs(tag.get("radius") or 0)
    if not radius and abs(change) > 1e-9:
        length = tag.get("length") or (tag.get("lengthIn") or 0) + (tag.get("lengthOut") or 0)
        radius = abs(length / change)
    return radius * scale.length if 10 <= radius * scale.length <= 1e7 else None


def ground(
    alignment: Tag, scale: Scale, start: float, end: float, posts: Posts, log: Log
) -> Iterator[str]:
    if (surface := alignment.first("Profile", "ProfSurf")) is None:
        return
    values = [value for part in surface.all("PntList2D") for value in part.numbers(0)]
    pairs = zip(values[::2], values[1::2], strict=False)
    levels = {round(at * scale.length, 3): round(z * scale.elevation, 3) for at, z in pairs}
    if not levels or min(levels) > start + 1 or max(levels) < end - 1:
        message = _("this ground does not reach both ends of the line, and is left out")
        log.add(
            warning(Code.FOREIGN_FORMAT, surface.span, message, _("export it for the whole line"))
        )
        return
    rows = ((round(posts.posted(at), 3), level) for at, level in sorted(levels.items()))
    yield rail_text.ground(rows)
