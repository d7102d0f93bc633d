"""A raster of elevations to a grid in true metres, by projecting it where it is not in them."""

import math
import os
import re
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from rasterio import CRS, Env, MemoryFile, env, errors, transform, warp

from railspec.core import limits
from railspec.core.codes import Code
from railspec.core.diagnostics import Log, note
from railspec.core.expressions import Array
from railspec.core.file_reading import Unreadable, whole_file
from railspec.core.i18n import _
from railspec.model.schema import ELEVATION
from railspec.model.terrain import Bounds, Grid

_TRUE_ENOUGH = 0.005
"""The scale error that is let pass. Web Mercator's is 50 % in Ukraine."""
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


def in_degrees() -> Unreadable:
    return Unreadable(
        _("its coordinates look like longitude and latitude, but it names no coordinate system"),
        _("save it as a GeoTIFF with its coordinate system, or project it to metres in a GIS"),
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


@contextmanager
def gdal() -> Iterator[None]:
    """GDAL, kept from printing, and with the database of coordinate systems that came with it.

    QGIS and PostGIS point `PROJ_LIB` at their own, which may be too old to read. GDAL then takes
    any coordinate system for a local one in metres, and says nothing.
    """

    with ExitStack() as stack:
        stack.enter_context(warnings.catch_warnings(action="ignore"))
        if bundled := env.PROJDataFinder().search_wheel():
            stack.enter_context(_variable("PROJ_DATA", bundled))  # it goes before `PROJ_LIB`
        stack.enter_context(Env())
        try:
            CRS.from_epsg(3857)
        except errors.CRSError:
            raise Unreadable(
                _("the database of coordinate systems cannot be read"),
                _("unset `PROJ_LIB` and `PROJ_DATA`, which another GIS program may have left"),
            ) from None
        yield


@contextmanager
def _variable(name: str, value: str) -> Iterator[None]:
    before, os.environ[name] = os.environ.get(name), value
    try:
        yield
    finally:
        if before is None:
            del os.environ[name]
        else:
            os.environ[name] = before


def geotiff(data: bytes) -> Raster:

    try:
        with (
            gdal(),
            MemoryFile(data) as file,
            file.open(driver="GTiff") as tiff,
        ):
            return _first_band(tiff)
    except errors.RasterioError as failure:
        raise Unreadable(_("it is a damaged TIFF")) from failure


def check_height_unit(unit: str | None) -> None:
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
                    check_height_unit(name)
                elif size != 1:
                    cause = _("its coordinates are in `{unit}`", unit=name)
                    raise Unreadable(cause, _("project it to metres in a GIS"))


def _first_band(tiff: Any) -> Raster:
    check_size(tiff.height, tiff.width)
    transform, export = tiff.transform, _("export the elevations, in metres")
    if transform.is_identity or not transform.is_rectilinear or not transform.a:
        cause = _("it has no coordinates, or its rows do not run from west to east")
        raise Unreadable(cause, _("export it from a GIS as a GeoTIFF, with north up"))
    if tiff.count > 2 or tiff.colorinterp[0].name == "palette":
        raise Unreadable(_("it is a picture, not a grid of elevations"), export)
    check_height_unit(tiff.units[0])
    cells = tiff.read(1, masked=True, out_dtype=float).filled(np.nan)
    cells = cells * tiff.scales[0] + tiff.offsets[0]
    (west, east), (south, north) = sorted(tiff.bounds[0::2]), sorted(tiff.bounds[1::2])
    upright = cells[:: 1 if transform.e < 0 else -1, :: 1 if transform.a > 0 else -1]
    return Raster(upright, Bounds(west, south, east, north), tiff.crs)


def grid(path: Path, raster: Raster, log: Log) -> Grid:
    # Exports often mark gaps by -9999 or -32768 without saying so.
    raster.cells[~((raster.cells > ELEVATION.least) & (raster.cells < ELEVATION.most))] = np.nan
    system = raster.system
    if system:
        _check_units(system)
        if system.is_geographic or system.is_projected:
            raster = _in_true_metres(path, raster, log)
    cells, edges = raster.cells, raster.edges
    half_east = (edges.east - edges.west) / cells.shape[1] / 2
    half_north = (edges.north - edges.south) / cells.shape[0] / 2
    if 2 * half_east < _FINEST and fits_the_globe(edges):
        raise in_degrees()
    nodes = np.add(edges, (half_east, half_north, -half_east, -half_north))
    return Grid(path.name, edges, Bounds(*nodes.tolist()), np.ascontiguousarray(cells[::-1]))


def _in_true_metres(path: Path, raster: Raster, log: Log) -> Raster:

    cells, edges, system = raster
    try:
        with gdal():
            zone, code, scale = _zone(raster)
            if system.is_projected and abs(scale - 1) < _TRUE_ENOUGH:
                return raster
            rows, columns = cells.shape
            placed, width, height = warp.calculate_default_transform(
                system, code, columns, rows, *edges
            )
            check_size(height, width)
            projected = np.full((height, width), np.nan)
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
    except Unreadable:
        raise
    except Exception as failure:  # GDAL's errors have no public class
        cause = _("its coordinates do not suit the coordinate system that it names")
        raise Unreadable(cause, _("project it to metres in a GIS")) from failure
    west, north = placed.c, placed.f
    edges = Bounds(west, north + height * placed.e, west + width * placed.a, north)
    message = _(
        "this terrain is not in true metres, and was projected to UTM zone {zone} ({code})",
        zone=zone,
        code=code,
    )
    hint = _("give the plan in that system: {extent}", extent=edges.extent)
    log.add(note(Code.TABLE_READING, whole_file(path), message, hint))
    return Raster(projected, edges)


def _zone(raster: Raster) -> tuple[str, str, float]:
    """The UTM zone of its middle, that zone's code, and the metres in one of its own units."""

    edges, system = raster.edges, raster.system
    x, y = (edges.west + edges.east) / 2, (edges.south + edges.north) / 2
    (longitude,), (latitude,) = warp.transform(system, "EPSG:4326", [x], [y])
    number = int((longitude + 180) // 6) % 60 + 1
    code = f"EPSG:{(32600 if latitude >= 0 else 32700) + number}"
    step = (edges.north - edges.south) / 100
    east, north = warp.transform(system, code, [x, x + step, x], [y, y, y + step])
    scales = [math.hypot(east[n] - east[0], north[n] - north[0]) / step for n in (1, 2)]
    return f"{number}{'N' if latitude >= 0 else 'S'}", code, max(scales, key=lambda s: abs(s - 1))
