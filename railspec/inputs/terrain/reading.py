"""A terrain from its files. What a file holds decides how it is read, or for SRTM its name."""

from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import numpy as np

from railspec.core import limits
from railspec.core.diagnostics import Diagnostic, Log
from railspec.core.file_reading import Unreadable, read_bytes, sidecars_of, tiles_of, unreadable
from railspec.core.i18n import Language, _, language
from railspec.core.source import Span
from railspec.inputs.tables.clause import Clause
from railspec.model.terrain import Grid, Terrain

_EXTRA = ("scipy", "contourpy", "rasterio", "cmaes")


class Tile(NamedTuple):
    name: str
    data: bytes
    projection: bytes
    world: bytes
    """These two are files beside it, and empty where it has none."""


def require_extra() -> None:
    if not all(map(find_spec, _EXTRA)):
        raise Unreadable(
            _("the extra `terrain` is not installed"),
            _('in the folder of railspec, run `pip install ".[terrain]"`'),
        )


def read_terrain(
    path: Path, clause: Clause, named_at: Span, log: Log, system: str | None = None
) -> Terrain | None:
    """`system` is the line's own, which a terrain in another is projected to."""
    at_fault, tiles = path, list[Tile]()
    try:
        require_extra()
        if not (files := tiles_of(path)):
            raise Unreadable(_("no grid is there"), _("check the file's name and its folder"))
        for at_fault in files:
            tiles.append(_tile(at_fault, limits.TERRAIN_BYTES - sum(len(it.data) for it in tiles)))
        at_fault = path
        terrain, findings = _read(path, tuple(tiles), clause, system, language())
    except Unreadable as failure:
        log.add(unreadable(at_fault, failure, named_at))
        return None
    log.extend(findings)
    return terrain


def _tile(path: Path, most: int) -> Tile:
    data = read_bytes(path, most)
    beside = (
        next((read_bytes(it) for it in kind if it.is_file()), b"") for kind in sidecars_of(path)
    )
    return Tile(path.name, data, *beside)


@lru_cache(maxsize=2)
def _read(
    path: Path, files: tuple[Tile, ...], clause: Clause, system: str | None, _language: Language
) -> tuple[Terrain | None, tuple[Diagnostic, ...]]:
    """Variants share a terrain, and an editor asks for it at every keystroke."""
    from railspec.inputs.terrain import rasters, spots, tiles

    log, grids = Log(), []
    for file in files:
        try:
            for tile in tiles.unpacked(file):
                if (raster := tiles.raster_of(tile)) is not None:
                    grids.append(rasters.with_gaps(raster))
                    rasters.check_size(2, sum(it.cells.size for it in grids) // 2)
                elif tile != files[0] or file.name != path.name:
                    raise Unreadable(_("it is not a grid of elevations"), _("name only grids"))
        except Unreadable as failure:
            cause, *hint = failure.args
            own = f"`{file.name}`: " * (file.name != path.name)
            raise Unreadable(f"{own}{cause}", *hint) from None
    terrain: Terrain | None
    if grids:
        terrain = rasters.grid(path, tiles.joined(grids), system, log)
    else:
        terrain = spots.read(path, files[0].data, clause, system, log)
    if isinstance(terrain, Grid) and np.isnan(terrain.elevations).all():
        raise Unreadable(_("it holds no elevation"), _("export the elevations, in metres"))
    return terrain, tuple(log)
