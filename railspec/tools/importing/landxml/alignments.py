"""Each `Alignment` as a `line`: its chainage, plan, cant, profile and speeds."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from pathlib import Path

import numpy as np

from railspec.core.classes import define, frozen
from railspec.core.codes import Code
from railspec.core.diagnostics import Log, note, warning
from railspec.core.i18n import _, amount
from railspec.model.chainage import Posts
from railspec.model.schema import GAUGE, RADIUS, SPEED
from railspec.tools import rail_text
from railspec.tools.importing.landxml import profile
from railspec.tools.importing.landxml.geometry import Geometry, plan_rows
from railspec.tools.importing.landxml.tags import Tag, read_tags
from railspec.tools.rail_text import quantity

_METRES = {
    **{"meter": 1, "millimeter": 1e-3, "centimeter": 1e-2, "kilometer": 1e3},
    **{"foot": 0.3048, "feet": 0.3048, "ussurveyfoot": 1200 / 3937, "inch": 0.0254},
    **{"mile": 1609.344, "miles": 1609.344},
}
_INCH, _MILE = 25.4, 1.609344
"""In mm and km: an imperial file gives cant and speeds in these."""


def read_landxml(path: Path, names: rail_text.Names, log: Log) -> Iterator[str]:
    root = read_tags(path)
    if root.name != "LandXML":
        raise root.refuse(_("this is not LandXML"), _("export the alignments as LandXML"))
    if not (alignments := list(root.all("Alignments", "Alignment"))):
        raise root.refuse(_("the file has no `Alignment`"), _("export the alignments as LandXML"))
    units = root.first("Units", "Metric") or root.first("Units", "Imperial")
    if units is None:
        message = _("the file names no units, so metres are taken")
        log.add(warning(Code.FOREIGN_FORMAT, root.span, message, _("check the lengths")))
    length = _metres(units, "linearUnit") or 1
    # The schema has no survey foot for elevations, so `feet` stands for the file's own.
    elevation = _metres(units, "elevationUnit") or length
    scale = profile.Scale(length, length if abs(elevation / length - 1) < 1e-4 else elevation)
    points = {it.attributes.get("name", ""): it for it in root.all("CgPoints", "CgPoint")}
    system = root.first("CoordinateSystem")
    code = re.fullmatch(r"\D*(\d{4,6})", system.attributes.get("epsgCode", "")) if system else None
    reader = _Reader(Geometry(length, points), scale, bool(units and units.name == "Imperial"), log)
    for alignment in alignments:
        preferred = alignment.attributes.get("name", "").strip()
        if entries := list(reader.entries(alignment)):
            name = names.fresh(preferred or path.stem, "line")
            title = alignment.attributes.get("desc", "").strip() or preferred * (preferred != name)
            heading = f"line {name} {rail_text.text(title) if title else ''}"
            stated = [f'coordinate_system = "EPSG:{code[1]}"'] if code and length == 1 else []
            yield rail_text.block(heading, [*stated, *entries])


def _metres(units: Tag | None, name: str) -> float | None:
    if units is None or not (word := units.attributes.get(name)):
        return None
    if word.casefold() not in _METRES:
        raise units.refuse(_("there is no unit `{unit}`", unit=word), _("export it in metres"))
    return _METRES[word.casefold()]


@frozen
class _Reader:
    geometry: Geometry
    scale: profile.Scale
    is_imperial: bool
    log: Log

    def entries(self, alignment: Tag) -> Iterator[str]:
        parts, name = self.geometry.parts(alignment), alignment.attributes.get("name", "")
        length, metre = sum(part.length for part in parts), self.scale.length
        if length < 0.01:
            message = _("`{name}` has no elements, and is left out", name=name)
            self.log.add(
                warning(
                    Code.FOREIGN_FORMAT,
                    alignment.span,
                    message,
                    _("export it anew from the program that made it"),
                )
            )
            return
        if abs((stated := (alignment.get("length") or 0) * metre or length) - length) > 0.01:
            message = _(
                "`{name}` is said to be {stated} long, but its elements make {length}",
                name=name,
                stated=amount(stated, "m", 2),
                length=amount(length, "m", 2),
            )
            hint = _("the elements are read; see whether one is missing")
            self.log.add(warning(Code.FOREIGN_FORMAT, alignment.span, message, hint))
        start = round((alignment.get("staStart") or 0) * metre, 4)
        end, cant = start + round(length, 4), alignment.first("Cant")
        jumps = self._jumps(alignment, start, end)
        posts = Posts.of(jumps)
        if cant and (gauge := self._gauge(cant)):
            yield f"gauge = {quantity(gauge, 'mm')}"
        if start:
            yield f"start_chainage = {quantity(start, 'm')}"
        yield from (f"break at {quantity(at, 'm')} to {quantity(to, 'm')}" for at, to in jumps)
        cants = _Cants.of(cant, metre, start, _INCH if self.is_imperial else 1)
        rows = list(plan_rows(parts, cants.least, self.log))
        sharpest = max(abs(bend) for part in parts for bend in (part.first, part.last))
        yield rail_text.block(
            "plan", ["confirmed = true"] * (sharpest * RADIUS.usual[0] > 1) + rows
        )
        if cant and cants.uneven:
            message = _(
                "the cant changes along some arcs of `{name}`; each has its least", name=name
            )
            self.log.add(
                note(Code.FOREIGN_FORMAT, cant.span, message, _("check the `cant` of each arc"))
            )
        yield from profile.profile(alignment, self.scale, start, end, self.log)
        yield from profile.ground(alignment, self.scale, start, end, posts, self.log)
        yield from self._limits(cant, start, end, posts) if cant else ()

    def _jumps(self, alignment: Tag, start: float, end: float) -> list[tuple[float, float]]:
        """The posted chainage before each break, and that after it."""
        jumps, offset = list[tuple[float, float]](), 0.0
        for tag in alignment.all("StaEquation"):
            if tag.attributes.get("staIncrement") == "decreasing":
                cause = _("the chainage falls after this break")
                raise tag.refuse(cause, _("export the alignment with a rising chainage"))
            running, to = tag.number("staInternal") * self.scale.length, tag.number("staAhead")
            if start + 0.01 < running < end - 0.01:
                jumps.append((running, to * self.scale.length))
            elif running <= start + 0.01:
                raise tag.refuse(_("this break is not on the line, or not after the one before it"))
        posted = []
        for running, to in sorted(jumps):
            posted.append((round(running + offset, 4), round(to, 4)))
            offset = to - running
        return posted

    def _gauge(self, cant: Tag) -> float | None:
        """Programs give it in the file's unit, or in that of the cant."""
        size = cant.get("gauge") or 0
        sizes = (1000 * self.scale.length * size, size * (_INCH if self.is_imperial else 1))
        return next((round(it) for it in sizes if GAUGE.least <= it <= GAUGE.most), None)

    def _limits(self, cant: Tag, start: float, end: float, posts: Posts) -> Iterator[str]:
        """A design speed holds until the next one."""
        speeds = {
            round(tag.number("station") * self.scale.length, 2): speed
            * (_MILE if self.is_imperial else 1)
            for tag in cant.children
            if SPEED.usual[0] <= (speed := tag.get("speed") or 0) <= SPEED.usual[1]
        }
        changes = [
            (next(same)[0], v) for v, same in groupby(sorted(speeds.items()), lambda it: it[1])
        ]
        for (near, speed), (far, _next) in pairwise([*changes, (end, 0)]):
            near, far = (start if near < start + 0.01 else near), min(far, end)
            if (near, far) == (start, end):
                yield f"speed_limit = {quantity(round(speed, 1), 'km/h')}"
            elif far - near > 0.5:
                first, last = (quantity(round(posts.posted(at), 4), "m") for at in (near, far))
                yield f"limit {quantity(round(speed, 1), 'km/h')} from {first} to {last}"


@define
class _Cants:
    distances: Sequence[float]
    heights: Sequence[float]
    uneven: bool = False
    """Along any arc that was asked for."""

    @classmethod
    def of(cls, cant: Tag | None, metre: float, start: float, millimetres: float) -> "_Cants":
        points = [
            (
                tag.number("station") * metre - start,
                abs(tag.number("appliedCant"))
                * millimetres
                * (-1 if tag.attributes.get("adverse") == "true" else 1),
            )
            for tag in (cant.all("CantStation") if cant else ())
        ]
        points.sort(key=lambda it: it[0])  # two at one station keep their order
        return cls([at for at, _height in points], [height for _at, height in points])

    def least(self, start: float, end: float) -> float | None:
        """The least gives the speed that the whole arc allows."""
        if not self.distances or max(self.distances[0] - end, start - self.distances[-1]) > 0.01:
            return None
        inset = min((end - start) / 2, 0.05)
        places = np.clip([start, *self.distances, end], start + inset, end - inset)
        heights = np.interp(places, self.distances, self.heights)
        self.uneven |= bool(np.ptp(heights) > 1)
        return float(heights.min())
