"""A terrain from a file. What the file holds decides how it is read, not its name."""

from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from railspec.core import limits
from railspec.core.diagnostics import Diagnostic, Log
from railspec.core.file_reading import Unreadable, projection_of, read_bytes, unreadable
from railspec.core.i18n import Language, _, language
from railspec.core.source import Span
from railspec.inputs.tables.clause import Clause
from railspec.model.terrain import Grid, Terrain

_EXTRA = ("scipy", "contourpy", "rasterio", "cmaes")
_TIFF = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")


def read_terrain(path: Path, clause: Clause, named_at: Span, log: Log) -> Terrain | None:
    try:
        if not all(map(find_spec, _EXTRA)):
            raise Unreadable(
                _("the extra `terrain` is not installed"),
                _('in the folder of railspec, run `pip install ".[terrain]"`'),
            )
        beside = projection_of(path)
        projection = read_bytes(beside) if beside.is_file() else b""
        data = read_bytes(path, limits.TERRAIN_BYTES)
        terrain, findings = _read(path, data, projection, clause, language())
    except Unreadable as failure:
        log.add(unreadable(path, failure, named_at))
        return None
    log.extend(findings)
    return terrain


@lru_cache(maxsize=2)
def _read(
    path: Path, data: bytes, projection: bytes, clause: Clause, _spoken: Language
) -> tuple[Terrain | None, tuple[Diagnostic, ...]]:
    """Variants share a terrain, and an editor asks for it at every keystroke."""
    from railspec.inputs.terrain import ascii_grid, rasters, spots

    log = Log()
    terrain: Terrain | None
    if data.startswith(_TIFF):
        terrain = rasters.grid(path, rasters.geotiff(data), log)
    elif ascii_grid.is_one(data):
        terrain = rasters.grid(path, ascii_grid.read(data, projection), log)
    else:
        terrain = spots.read(path, data, clause, log)
    if isinstance(terrain, Grid) and np.isnan(terrain.elevations).all():
        raise Unreadable(_("it holds no elevation"), _("export the elevations, in metres"))
    return terrain, tuple(log)
