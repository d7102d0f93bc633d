"""A raster of elevations to a grid in true metres, by projecting it where it is not in them."""

import re
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from rasterio import CRS, MemoryFile, errors, transform, warp

from railspec.core import limits
from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, Log, note
from railspec.core.file_reading import Unreadable, decode, whole_file
from railspec.core.i18n import _
from railspec.inputs.terrain.coordinates import (
    DEGREES,
    SCALE_TOLERANCE,
    from_prj,
    gdal,
    name_of,
    projecting,
    scale_error,
    to_plane,
    transformed,
    utm_zone,
)
from railspec.model.schema import ELEVATION
from railspec.model.terrain import Array, Bounds, Grid

_METRES = re.compile(r"(?:m|м|met(?:re|er)s?|метр\w*|masl|mamsl)(?![\w/]).*", re.IGNORECASE)
"""Perhaps with their datum after them: `m a.s.l.`"""
_FINEST = 0.05
"""m. No survey for a line is so fine, so smaller cells are in degrees."""


class Raster(NamedTuple):
    cells: Array
    """Rows from north to south."""
    edges: Bounds
    system: Any = None
    """Rasterio's coordinate reference system, where the file states one."""

    @property
    def cell(self) -> tuple[float, float]:
        """Its width and its height."""
        (west, south, east, north), (rows, columns) = self.edges, self.cells.shape
        return (east - west) / columns, (north - south) / rows


def in_degrees() -> Unreadable:
    return Unreadable(
        _("its coordinates look like longitude and latitude, but it names no coordinate system"),
        _("put its `.prj` file beside it; or in a table, head them `longitude` and `latitude`"),
    )


def fits_the_globe(bounds: Bounds) -> bool:
    return bounds.west > -181 and bounds.east < 361 and bounds.south > -91 and bounds.north < 91


def check_size(rows: int, columns: int) -> None:
    if min(rows, columns) < 2:
        raise Unreadable(_("a grid needs two rows and two columns"), _("export a wider area"))
    if rows * columns > limits.TERRAIN_CELLS:
        raise Unreadable(
            _("it has more than {most} cells", most=limits.TERRAIN_CELLS),
            _("clip it to the area of the line, or make its cells larger"),
        )


def geotiff(data: bytes, projection: bytes, world: bytes) -> Raster:
    """What the TIFF does not say of its place, the files beside it may."""
    try:
        with gdal(), MemoryFile(data) as file, file.open(driver="GTiff") as tiff:
            placed = _world(world) if world and tiff.transform.is_identity else tiff.transform
            raster = _first_band(tiff, placed)
    except errors.RasterioError as failure:
        raise Unreadable(_("it is a damaged TIFF")) from failure
    return (
        raster._replace(system=from_prj(projection)) if projection and not raster.system else raster
    )


def _world(data: bytes) -> Any:
    """A world file places the middle of the first cell."""
    try:
        words = decode(data)[0].removeprefix("\ufeff").replace(",", ".").replace("−", "-").split()
        a, d, b, e, c, f = values = list(map(float, words))
        if not all(abs(value) < 1e8 for value in values):
            raise ValueError
    except ValueError:
        cause = _("the world file beside it does not hold six numbers")
        raise Unreadable(cause, _("export the grid anew, as a GeoTIFF")) from None
    return transform.Affine(a, b, c - (a + b) / 2, d, e, f - (d + e) / 2)


def _check_height_unit(unit: str | None) -> None:
    if unit and not _METRES.fullmatch(unit.strip()):
        cause = _("its elevations are in `{unit}`", unit=unit)
        raise Unreadable(cause, _("export the elevations, in metres"))


def _check_units(system: Any) -> None:
    """Of a local system too, and of the heights where it has a vertical part."""
    with gdal():
        parts = [system.to_dict(projjson=True)]
    for part in parts:
        parts += [*part.get("components", ()), *filter(None, [part.get("source_crs")])]
        for axis in part.get("coordinate_system", {}).get("axis", ()):
            unit = axis.get("unit", "metre")
            if isinstance(unit, dict) and unit["type"] == "LinearUnit":
                size = unit["conversion_factor"]
                # A GeoTIFF keeps only the size of a unit that has no code.
                name = f"{size:g} m" if unit["name"] == "unknown" else unit["name"]
                if size != 1 and axis["direction"] in ("up", "down"):
                    _check_height_unit(name)
                elif size != 1:
                    cause = _("its coordinates are in `{unit}`", unit=name)
                    raise Unreadable(cause, _("project it to metres in a GIS"))


def _first_band(tiff: Any, placed: Any) -> Raster:
    check_size(tiff.height, tiff.width)
    export = _("export the elevations, in metres")
    if placed.is_identity or not placed.is_rectilinear or not (placed.a and placed.e):
        cause = _("it has no coordinates, or its rows do not run from west to east")
        raise Unreadable(
            cause,
            _("put its world file (`.tfw`) beside it, or export it as a GeoTIFF with north up"),
        )
    if tiff.count > 2 or tiff.colorinterp[0].name == "palette":
        raise Unreadable(_("it is a picture, not a grid of elevations"), export)
    _check_height_unit(tiff.units[0])
    cells = tiff.read(1, masked=True, out_dtype=float).filled(np.nan)
    cells = cells * tiff.scales[0] + tiff.offsets[0]
    west, east = sorted((placed.c, placed.c + placed.a * tiff.width))
    south, north = sorted((placed.f, placed.f + placed.e * tiff.height))
    upright = cells[:: 1 if placed.e < 0 else -1, :: 1 if placed.a > 0 else -1]
    return Raster(upright, Bounds(west, south, east, north), tiff.crs)


def with_gaps(raster: Raster) -> Raster:
    # Exports often mark gaps by -9999 or -32768 without saying so.
    raster.cells[~((raster.cells > ELEVATION.least) & (raster.cells < ELEVATION.most))] = np.nan
    return raster


def grid(path: Path, raster: Raster, plane: str | None, log: Log) -> Grid:
    """`plane` is the line's coordinate system, if it names one."""
    if system := raster.system:
        _check_units(system)
        if system.is_geographic or system.is_projected:
            raster = _in_true_metres(path, raster, plane, log)
    cells, edges, (width, height) = raster.cells, raster.edges, raster.cell
    if width < _FINEST and fits_the_globe(edges):
        raise in_degrees()
    nodes = Bounds(*np.add(edges, np.array([width, height, -width, -height]) / 2).tolist())
    system = name_of(raster.system) and (plane or name_of(raster.system))
    return Grid(path.name, edges, nodes, np.ascontiguousarray(cells[::-1]), system=system)


def projection_note(path: Path, middle: complex, bounds: Bounds) -> Diagnostic:
    zone, code = utm_zone(middle)
    message = _(
        "this terrain is not in true metres, and was projected to UTM zone {zone} ({code})",
        zone=zone,
        code=code,
    )
    hint = _(
        "give points by `latitude` and `longitude`, or in that system: {extent}",
        extent=bounds.extent,
    )
    return note(Code.TABLE_READING, whole_file(path), message, hint)


def _in_true_metres(path: Path, raster: Raster, plane: str | None, log: Log) -> Raster:
    (west, south, east, north), system = raster.edges, raster.system
    middle = complex(west + east, south + north) / 2
    (degrees,) = transformed(np.array([middle]), system, DEGREES)
    if plane:
        to_plane(np.array([degrees]), plane)  # only to refuse one that does not suit
        return raster if name_of(system) == plane else _projected(raster, plane)
    if system.is_projected and scale_error(middle, system, (north - south) / 100) < SCALE_TOLERANCE:
        return raster
    raster = _projected(raster, utm_zone(degrees)[1])
    log.add(projection_note(path, degrees, raster.edges))
    return raster


def _projected(raster: Raster, code: str) -> Raster:
    cells, edges, system = raster
    with projecting():
        rows, columns = cells.shape
        placed, width, height = warp.calculate_default_transform(
            system, code, columns, rows, *edges
        )
        check_size(height, width)
        projected = np.full((height, width), np.nan, cells.dtype)
        warp.reproject(
            cells,
            projected,
            src_transform=transform.from_bounds(*edges, columns, rows),
            src_crs=system,
            src_nodata=np.nan,
            dst_transform=placed,
            dst_crs=code,
            dst_nodata=np.nan,
            resampling=warp.Resampling.bilinear,
        )
        system = CRS.from_string(code)
    west, north = placed.c, placed.f
    edges = Bounds(west, north + height * placed.e, west + width * placed.a, north)
    return Raster(projected, edges, system)
