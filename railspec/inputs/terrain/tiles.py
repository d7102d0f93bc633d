"""The files of a terrain, out of their archives, and several rasters as one."""

import gzip
import io
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from pathlib import PurePosixPath

import numpy as np
from rasterio import transform, warp

from railspec.core import limits
from railspec.core.file_reading import GRIDS, Unreadable, sidecars_of
from railspec.core.i18n import _
from railspec.inputs.terrain import ascii_grid, rasters, srtm
from railspec.inputs.terrain.coordinates import gdal
from railspec.inputs.terrain.rasters import Raster
from railspec.inputs.terrain.reading import Tile
from railspec.model.terrain import Bounds

_TIFF = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
_DAMAGED = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


def unpacked(tile: Tile) -> Iterator[Tile]:
    """The grids in an archive, or else the file itself. A workbook is an archive with none."""
    try:
        if tile.data.startswith(b"\x1f\x8b"):
            data = gzip.GzipFile(fileobj=io.BytesIO(tile.data)).read(limits.TERRAIN_BYTES + 1)
            _check_unpacked(len(data))
            yield tile._replace(name=tile.name.casefold().removesuffix(".gz"), data=data)
        elif tile.data.startswith(b"PK"):
            yield from list(_members(zipfile.ZipFile(io.BytesIO(tile.data)))) or [tile]
        else:
            yield tile
    except _DAMAGED as failure:
        raise Unreadable(_("it is a damaged archive"), _("download it again")) from failure


def _check_unpacked(size: int) -> None:
    if size > limits.TERRAIN_BYTES:
        cause = _("it is larger than {size} MB", size=limits.TERRAIN_BYTES >> 20)
        raise Unreadable(cause, _("clip it to the area of the line, or make its cells larger"))


def _members(archive: zipfile.ZipFile) -> Iterator[Tile]:
    _check_unpacked(sum(it.file_size for it in archive.infolist()))
    names = {name.casefold(): name for name in archive.namelist()}
    for path in map(PurePosixPath, sorted(names)):
        if path.suffix in GRIDS and not path.name.startswith("._"):
            beside = (
                next((archive.read(names[str(it)]) for it in kind if str(it) in names), b"")
                for kind in sidecars_of(path)
            )
            yield Tile(path.name, archive.read(names[str(path)]), *beside)


def raster_of(tile: Tile) -> Raster | None:
    """None for a table of spot heights."""
    if tile.data.startswith(_TIFF):
        return rasters.geotiff(tile.data, tile.projection, tile.world)
    if tile.name.casefold().endswith(".hgt"):
        return srtm.read(tile.name, tile.data)
    return (
        ascii_grid.read(tile.data, tile.projection) if ascii_grid.is_ascii_grid(tile.data) else None
    )


def joined(tiles: Sequence[Raster]) -> Raster:
    """With the finest cells of any. Where tiles overlap, each fills the gaps of those before."""
    if len(tiles) == 1:
        return tiles[0]
    system = tiles[0].system
    if any(tile.system != system for tile in tiles):
        cause = _("its tiles are in different coordinate systems")
        raise Unreadable(cause, _("project them to one in a GIS"))
    corners = np.array([tile.edges for tile in tiles])
    west, south = corners[:, :2].min(axis=0).tolist()
    east, north = corners[:, 2:].max(axis=0).tolist()
    width, height = np.min([tile.cell for tile in tiles], axis=0).tolist()
    rows, columns = round((north - south) / height), round((east - west) / width)
    rasters.check_size(rows, columns)
    kind = np.result_type(*(tile.cells for tile in tiles))
    whole = Raster(np.full((rows, columns), np.nan, kind), Bounds(west, south, east, north), system)
    for tile in tiles:
        _paste(tile, whole)
    return whole


def _paste(tile: Raster, whole: Raster) -> None:
    (width, height), outer, edges = whole.cell, whole.edges, tile.edges
    across = (np.array(edges[0::2]) - outer.west) / width
    down = (outer.north - np.array(edges[3:0:-2])) / height
    (left, right), (top, bottom) = across.round().astype(int), down.round().astype(int)
    part, cells = whole.cells[top:bottom, left:right], tile.cells
    if part.shape != cells.shape or max(abs(across[0] - left), abs(down[0] - top)) > 0.01:
        cells, plane = np.full(part.shape, np.nan, part.dtype), tile.system or "EPSG:3857"
        with gdal():
            warp.reproject(
                tile.cells,
                cells,
                src_transform=transform.from_bounds(*edges, *tile.cells.shape[::-1]),
                dst_transform=transform.from_origin(
                    outer.west + left * width, outer.north - top * height, width, height
                ),
                src_crs=plane,
                dst_crs=plane,
                src_nodata=np.nan,
                dst_nodata=np.nan,
                resampling=warp.Resampling.bilinear,
            )
    np.copyto(part, cells, where=np.isnan(part))
