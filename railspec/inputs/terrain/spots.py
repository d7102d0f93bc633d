"""Spot heights from a table, and the surface through them."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from attrs import evolve
from scipy.spatial import Delaunay, QhullError

from railspec.core import limits, units
from railspec.core.classes import frozen
from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, Log, error, warning
from railspec.core.file_reading import Unreadable, detect_encoding, whole_file
from railspec.core.i18n import _, amount
from railspec.inputs.nodes import value_in
from railspec.inputs.tables.clause import Clause
from railspec.inputs.tables.headers.meanings import understand
from railspec.inputs.tables.layouts.coordinates import which_is_north
from railspec.inputs.tables.reading import read_table
from railspec.inputs.tables.sheets.areas import area
from railspec.inputs.terrain import rasters
from railspec.inputs.terrain.coordinates import to_plane, utm_zone
from railspec.model.schema import ELEVATION
from railspec.model.terrain import Array, Bounds, Grid, SpotHeight, Terrain
from railspec.syntax import ast

_LONG_SIDE = 10
"""A triangle this many times as long as the usual one spans ground that was not surveyed."""
_NAMES = ("east", "north", "elevation")
_PLAIN = r"[-+]?[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?"
_XYZ = re.compile(r'\s*"?x"?[\s,;]+"?y"?[\s,;]+"?[zh]"?[ \t]*[\r\n]', re.IGNORECASE)
_IN_DEGREES = ("longitude", "latitude", "elevation")
_Spots = tuple[Array, tuple[str, ...]]
"""Three columns, and what they hold."""


@frozen(eq=False)
class Triangles(Terrain):
    """Plane within each triangle of neighbouring spots."""

    mesh: Any
    """Scipy's triangulation, counted from the south-west corner for the sake of precision."""
    elevations: Array
    surveyed: Array
    """For each triangle; and false at the end, for a place outside them all."""

    def at(self, places: Array) -> Array:
        local = places.ravel() - complex(*self.bounds[:2])
        points = np.column_stack([local.real, local.imag])
        found = self.mesh.find_simplex(points, tol=1e-9)
        maps = self.mesh.transform[found]
        shares = np.einsum("nij,nj->ni", maps[:, :2], points - maps[:, 2])
        corners = self.elevations[self.mesh.simplices[found]]
        levels = corners[:, 2] + ((corners[:, :2] - corners[:, 2:]) * shares).sum(axis=1)
        return np.where(self.surveyed[found], levels, np.nan).reshape(places.shape)


def read(path: Path, data: bytes, clause: Clause, plane: str | None, log: Log) -> Terrain | None:
    """`plane` is the line's coordinate system, if it names one."""
    text = data.decode(detect_encoding(data), "replace").removeprefix("\ufeff")
    found = _bare_columns(path, text, clause, log) or _table(path, clause, log)
    if found is None:
        return None
    spots, names = found
    spots = np.unique(
        spots[(spots[:, 2] > ELEVATION.least) & (spots[:, 2] < ELEVATION.most)], axis=0
    )
    places, elevations = spots[:, 0] + 1j * spots[:, 1], spots[:, 2]
    if len(spots) < 3 or not (abs(places) < 1e9).all():
        raise _no_surface()
    if (twice := np.flatnonzero(np.diff(places) == 0)).size:
        east, north = (amount(value, "m", 2) for value in spots[twice[0], :2])
        cause = _(
            "the point at east {east}, north {north} has two elevations", east=east, north=north
        )
        raise Unreadable(cause, _("remove one of them"))
    bounds = Bounds.around(places)
    if "latitude" in names:
        middle = complex(places.mean())
        places = to_plane(places, system := plane or utm_zone(middle)[1])
        terrain = evolve(_triangles(path.name, places, elevations), system=system)
        log.extend([] if plane else [rasters.projection_note(path, middle, terrain.bounds)])
        return terrain
    if rasters.fits_the_globe(bounds) and bounds.area < 100:
        raise rasters.in_degrees()
    return _grid(path.name, places, elevations) or _triangles(path.name, places, elevations)


def _no_surface() -> Unreadable:
    return Unreadable(_("its points span no area"), _("give three at least, not in one line"))


def _bare_columns(path: Path, text: str, clause: Clause, log: Log) -> _Spots | None:
    """Three plain numbers a line, as a GIS writes them by the million. Else it is a table."""
    heading, order = _XYZ.match(text), _stated_order(clause)
    body = text[heading.end() if heading else 0 :].strip()
    for part, numbers in (("[ \t]*,[ \t]*", body), ("[ \t;]+", body.replace(",", "."))):
        row = rf"{_PLAIN}{part}{_PLAIN}{part}{_PLAIN}"
        if order and re.fullmatch(rf"(?:{row}[ \t]*+(?:[\r\n]\s*+|$))++", numbers):
            if not clause.columns:
                log.add(_of_axes(path, clause))
            spots = np.fromstring(re.sub("[,;]", " ", numbers), sep=" ").reshape(-1, 3)
            return spots[:, [order.index(name) for name in _NAMES]], _NAMES
    return None


def _stated_order(clause: Clause) -> list[str | None] | None:
    """None where the clause says more than which of three columns in metres is which."""
    order = dict[str, str | None](zip("ABC", _NAMES, strict=True))
    for part, text in clause.columns:
        heading = understand(text, SpotHeight)
        in_metres = heading.unit in (None, units.unit("m")) and not heading.unknown_unit
        order[str(area(part))] = heading.field if in_metres and heading.scale == 1 else None
    fits = len(order) == len(_NAMES) and set(order.values()) == set(_NAMES)
    return list(order.values()) if fits and not (clause.range or clause.ignore) else None


def _of_axes(path: Path, clause: Clause) -> Diagnostic:
    message, hint = which_is_north(
        clause.stating({"A": "north, m", "B": "east, m"}),
        clause.stating({"A": "east, m", "B": "north, m"}),
    )
    return warning(Code.TABLE_READING, whole_file(path), message, hint)


def _table(path: Path, clause: Clause, log: Log) -> _Spots | None:
    table = read_table(path, [SpotHeight], log, clause)
    if table is None or table.faulty:
        return None
    first = table.rows[0].entries
    names = _IN_DEGREES if ast.entry_named(first, "latitude") else _NAMES
    spots = np.array([_values(row, names, log) for row in table.rows])
    return None if log.has_errors else (spots, names)


def _values(row: ast.Row, names: Sequence[str], log: Log) -> Sequence[float]:
    values = {}
    for entry in row.entries:
        assert isinstance(entry, ast.Attribute) and isinstance(entry.value, ast.Number)
        name = entry.name.text
        symbol = "°" if name in _IN_DEGREES[:2] else "m"
        if (value := value_in(entry, symbol)) is not None:
            values[name] = value
        elif unit := entry.value.unit:
            message = _("`{name}` cannot be in `{unit}`", name=name, unit=unit.text)
            hint = _("give it in `{unit}`", unit=symbol)
            log.add(error(Code.WRONG_UNIT, entry.span, message, hint))
    return [values.get(name, np.nan) for name in names]


def _grid(name: str, places: Array, elevations: Array) -> Grid | None:
    """Where the spots are most of the nodes of a regular grid. The other nodes are gaps."""
    indexes = []
    for values in (places.imag, places.real):
        steps = np.diff(np.unique(values))
        if not steps.size:
            return None
        index = (values - values.min()) / steps.sum() * round(steps.sum() / np.median(steps))
        if abs(index - index.round()).max() > 0.01:
            return None
        indexes.append(index.round().astype(int))
    rows, columns = (int(index.max()) + 1 for index in indexes)
    if rows * columns > min(2 * len(places) - 3, limits.TERRAIN_CELLS):
        return None
    nodes, bounds = np.full((rows, columns), np.nan), Bounds.around(places)
    nodes[tuple(indexes)] = elevations
    return Grid(name, bounds, bounds, nodes)


def _triangles(name: str, places: Array, elevations: Array) -> Triangles:
    if len(places) > limits.SPOTS:
        cause = _("it has more than {most} scattered points", most=limits.SPOTS)
        raise Unreadable(cause, _("make a grid of them in a GIS"))
    bounds = Bounds.around(places)
    local = places - complex(*bounds[:2])
    try:
        mesh = Delaunay(np.column_stack([local.real, local.imag]))
    except QhullError:
        raise _no_surface() from None
    corners = local[mesh.simplices]
    sides = abs(corners - np.roll(corners, 1, axis=1)).max(axis=1)
    surveyed = np.append(sides <= _LONG_SIDE * np.median(sides), False)
    return Triangles(name, bounds, mesh, elevations, surveyed)
