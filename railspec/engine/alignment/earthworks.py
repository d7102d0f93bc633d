"""The design line over the ground: working heights, masses and their volumes."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

import numpy as np

from railspec.core.classes import frozen
from railspec.core.expressions import Array
from railspec.core.interpolation import interpolate
from railspec.engine.alignment.ground import Ground
from railspec.engine.alignment.results import Earthwork, Mass, WorkingHeight
from railspec.model.line import Line
from railspec.model.prices import Prices

_LEVEL = 1e-7
"""m. A working height below this is none."""


def formation_width(line: Line, prices: Prices) -> float:
    assumed = prices.single_formation if line.tracks == 1 else prices.double_formation
    return (line.costs and line.costs.formation_width) or assumed


def open_stretches(
    line: Line, start: float = -math.inf, end: float = math.inf
) -> Iterator[tuple[float, float]]:
    """The parts of a line, between two chainages, that are on no bridge and in no tunnel."""
    edges = [
        line.breaks[0],
        *(edge for ends in line.structure_ends for edge in ends),
        line.breaks[-1],
    ]
    parts = ((max(a, start), min(b, end)) for a, b in zip(edges[::2], edges[1::2], strict=True))
    return ((a, b) for a, b in parts if b > a)


@frozen
class CrossSections:
    """Volume for a metre of line, by working height, for one width of formation."""

    heights: Array
    fills: Array
    cuts: Array

    @classmethod
    def of(cls, prices: Prices, width: float) -> "CrossSections | None":
        """None where the table does not have that width."""
        rows = [(0.0, 0.0, 0.0)]
        for height, same in groupby(
            sorted(prices.earthwork_volumes, key=lambda r: r.height), lambda r: r.height
        ):
            cells = list(same)
            fill = interpolate(((cell.width, cell.fill) for cell in cells), width)
            cut = interpolate(((cell.width, cell.cut) for cell in cells), width)
            if height and fill is not None and cut is not None:
                rows.append((height, fill, cut))
        return cls(*np.array(rows).T) if len(rows) > 1 else None

    def mean(self, near: float, far: float) -> float | None:
        """Over a working height that goes evenly from one value to another of the same sign."""
        table = self.fills if near + far > 0 else self.cuts
        low, high = sorted((abs(near), abs(far)))
        if high > self.heights[-1] + _LEVEL:
            return None
        heights = np.array([low, *self.heights[(low < self.heights) & (self.heights < high)], high])
        volumes = np.interp(heights, self.heights, table)
        return float(np.trapezoid(volumes, heights) / (high - low) if high > low else volumes[0])


@frozen
class DesignLine:
    """Working heights at every break, ground point and zero point. They are linear between."""

    line: Line
    ground: Ground
    chainages: Array
    heights: Array

    @classmethod
    def of(cls, line: Line, ground: Ground) -> "DesignLine":
        places = np.unique(np.round([*line.breaks, *ground.chainages], 6))
        places = places[(places > line.breaks[0] - 1e-5) & (places < line.breaks[-1] + 1e-5)]
        heights = line.elevations_at(places) - ground.at(places)
        heights[abs(heights) < _LEVEL] = 0
        before = np.flatnonzero(heights[:-1] * heights[1:] < 0)
        share = heights[before] / (heights[before] - heights[before + 1])
        zeros = places[before] + share * (places[before + 1] - places[before])
        return cls(
            line, ground, np.insert(places, before + 1, zeros), np.insert(heights, before + 1, 0)
        )

    def at(self, chainage: float) -> float:
        return float(np.interp(chainage, self.chainages, self.heights))

    def rows(self) -> Iterator[WorkingHeight]:
        columns = (self.chainages, self.ground.at(self.chainages), self.heights)
        for chainage, ground, height in zip(*(column.tolist() for column in columns), strict=True):
            yield WorkingHeight(
                chainage=chainage, design=ground + height, ground=ground, height=height
            )

    def pieces(
        self, start: float, end: float, cuts: Sequence[float] = ()
    ) -> Iterator[tuple[float, float, float, float]]:
        """From, to, and the heights there, over which the height is linear and of one sign."""
        inside = self.chainages[slice(*np.searchsorted(self.chainages, (start, end)))]
        places = np.unique([start, end, *inside, *(cut for cut in cuts if start < cut < end)])
        heights = np.interp(places, self.chainages, self.heights)
        for (near, far), (first, last) in zip(
            pairwise(places.tolist()), pairwise(heights.tolist()), strict=True
        ):
            yield near, far, first, last

    def site(self, start: float, end: float) -> tuple[float, float, float]:
        """Its length off bridges and tunnels, the mean depth there, and the share that is rock."""
        rock = [extent.ends for extent in self.line.rock]
        length = area = hard = 0.0
        for stretch in open_stretches(self.line, start, end):
            for a, b, g, h in self.pieces(*stretch, [edge for ends in rock for edge in ends]):
                part = (b - a) * abs(g + h) / 2
                length, area = length + b - a, area + part
                hard += part * any(low < (a + b) / 2 < high for low, high in rock)
        return length, area / (length or 1), hard / (area or 1)

    def masses(self, sections: CrossSections | None) -> Iterator[Mass]:
        """Split at the zero points, and at bridges and tunnels, over which there are none."""
        rock = [extent.ends for extent in self.line.rock]
        for start, end in open_stretches(self.line):
            mass: list[tuple[float, float, float, float]] = []
            for piece in self.pieces(start, end, [edge for ends in rock for edge in ends]):
                if abs(piece[2] + piece[3]) > _LEVEL:
                    mass.append(piece)
                if mass and (abs(piece[3]) < _LEVEL or piece[1] == end):
                    yield _mass(mass, sections, rock)
                    mass = []

    def below(self, height: float) -> list[tuple[float, float]]:
        """The open stretches where the working height is less than this."""
        found: list[tuple[float, float]] = []
        for stretch in open_stretches(self.line):
            for near, far, first, last in self.pieces(*stretch):
                if min(first, last) < height - _LEVEL:
                    crossing = near + (far - near) * (height - first) / ((last - first) or 1)
                    start, end = (
                        crossing if first > height else near,
                        crossing if last > height else far,
                    )
                    joins = found and abs(found[-1][1] - start) < 1e-6
                    found.append((found.pop()[0] if joins else start, end))
        return found

    def hollows(self) -> Iterator[tuple[float, float]]:
        """A flat one from end to end. A terrain's shallow ones are the noise of its survey."""
        points = zip(self.ground.chainages.tolist(), self.ground.elevations.tolist(), strict=True)
        floors = [
            (level, [at for at, _ in same]) for level, same in groupby(points, lambda p: p[1])
        ]
        levels = [level for level, _floor in floors]
        rims = np.minimum(_rims(levels), _rims(levels[::-1])[::-1])
        least = 0 if self.line.ground else self.line.method.hollow_depth
        for (level, floor), rim in zip(floors, rims, strict=True):
            on_line = self.chainages[0] < floor[0] and floor[-1] < self.chainages[-1]
            if rim > level and rim - level >= least and on_line:
                yield floor[0], floor[-1]


def _rims(levels: Sequence[float]) -> list[float]:
    """For each level, the highest between it and the last lower one before it."""
    rims, waiting = [], list[tuple[float, float]]()
    for level in levels:
        rim = level
        while waiting and waiting[-1][0] >= level:
            rim = max(rim, waiting.pop()[1])
        waiting.append((level, rim))
        rims.append(rim)
    return rims


def _mass(
    pieces: Sequence[tuple[float, float, float, float]],
    sections: CrossSections | None,
    rock: Sequence[tuple[float, float]],
) -> Mass:
    start, end = pieces[0][0], pieces[-1][1]
    means = [sections.mean(first, last) if sections else None for _a, _b, first, last in pieces]
    volumes = [(b - a) * (mean or 0) for (a, b, _g, _h), mean in zip(pieces, means, strict=True)]
    in_rock = (any(low < (a + b) / 2 < high for low, high in rock) for a, b, _g, _h in pieces)
    known = None not in means
    return Mass(
        kind=Earthwork.EMBANKMENT if sum(pieces[0][2:]) > 0 else Earthwork.CUTTING,
        start=start,
        end=end,
        mean_height=sum((b - a) * abs(g + h) / 2 for a, b, g, h in pieces) / (end - start),
        greatest_height=max(abs(height) for piece in pieces for height in piece[2:]),
        volume=sum(volumes) if known else None,
        rock_volume=sum((v for v, hard in zip(volumes, in_rock, strict=True) if hard), 0.0)
        if known
        else None,
    )
