"""An SRTM tile: a square of 16-bit elevations over one degree. Only its name says which."""

import math
import re

import numpy as np
from rasterio import CRS

from railspec.core.file_reading import Unreadable
from railspec.core.i18n import _
from railspec.inputs.terrain.coordinates import DEGREES, gdal
from railspec.inputs.terrain.rasters import Raster, check_size
from railspec.model.terrain import Bounds

_CORNER = re.compile(r"([NS])(\d\d)_?([EW])(\d{3})", re.IGNORECASE)


def read(name: str, data: bytes) -> Raster:
    corner, side = _CORNER.search(name), math.isqrt(len(data) // 2)
    if corner is None or int(corner[2]) > 90 or int(corner[4]) > 180:
        cause = _("its name does not say where the tile lies")
        raise Unreadable(cause, _("give it back its name, such as `N49E024.hgt`"))
    if 2 * side**2 != len(data):
        raise Unreadable(_("it is not a whole SRTM tile"), _("download it again"))
    check_size(side, side)
    south = int(corner[2]) * (1 if corner[1] in "Nn" else -1)
    west = int(corner[4]) * (1 if corner[3] in "Ee" else -1)
    half = 0.5 / (side - 1)  # the outer cells have their middles on the whole degrees
    edges = Bounds(west - half, south - half, west + 1 + half, south + 1 + half)
    cells = np.frombuffer(data, ">i2").reshape(side, side).astype(np.float32)
    with gdal():
        return Raster(cells, edges, CRS.from_string(DEGREES))
