"""The ESRI ASCII grid: a header of keys and numbers, then the cells from north to south."""

import math
import re

import numpy as np

from railspec.core.expressions import Array
from railspec.core.file_reading import Unreadable, decode, detect_encoding
from railspec.core.i18n import _
from railspec.inputs.terrain.coordinates import from_prj
from railspec.inputs.terrain.rasters import Raster, check_size
from railspec.model.terrain import Bounds

_KEYS = "ncols|nrows|[xy]ll(?:corner|center|centre)|cellsize|d[xy]|nodata_value"
_ENTRY = re.compile(rf"\s*({_KEYS})[ \t\xa0]+(\S+)", re.IGNORECASE)
_LINE_END = re.compile("\r\n?|\n")
_SIGNS = str.maketrans({",": ".", "−": "-", "–": "-", "\x1a": " "})


def is_ascii_grid(data: bytes) -> bool:
    start = data[:200].decode(detect_encoding(data[:200]), "replace")
    return bool(_ENTRY.match(start.removeprefix("\ufeff")))


def read(data: bytes, projection: bytes) -> Raster:
    text, header, at = decode(data)[0].removeprefix("\ufeff").translate(_SIGNS), {}, 0
    while entry := _ENTRY.match(text, at):
        key = entry[1].casefold().replace("centre", "center")
        header[key], at = float(_numbers(entry[2], _line(text, entry.start(2)))[0]), entry.end()

    def value(*keys: str) -> float:
        found = next((header[key] for key in keys if key in header), math.nan)
        if not abs(found) < 1e8 or (found <= 0 and not keys[0].endswith("corner")):
            cause = _("its header has no usable `{key}`", key=keys[0])
            raise Unreadable(cause, _("export it anew as an ESRI ASCII grid"))
        return found

    rows, columns = int(value("nrows")), int(value("ncols"))
    check_size(rows, columns)
    width, height = value("cellsize", "dx"), value("cellsize", "dy")
    west = value("xllcorner", "xllcenter") - width / 2 * ("xllcorner" not in header)
    south = value("yllcorner", "yllcenter") - height / 2 * ("yllcorner" not in header)
    lines = enumerate(_LINE_END.split(text[at:]), _line(text, at))
    cells = np.concatenate([np.empty(0), *(_numbers(line, number) for number, line in lines)])
    if cells.size != rows * columns:
        cause = _(
            "it has {found} cells, but its header says {rows} × {columns}",
            found=cells.size,
            rows=rows,
            columns=columns,
        )
        raise Unreadable(cause, _("export it anew as an ESRI ASCII grid"))
    cells[cells == header.get("nodata_value")] = np.nan
    edges = Bounds(west, south, west + columns * width, south + rows * height)
    return Raster(cells.reshape(rows, columns), edges, from_prj(projection) if projection else None)


def _line(text: str, offset: int) -> int:
    return len(_LINE_END.findall(text, 0, offset)) + 1


def _numbers(line: str, number: int) -> Array:
    try:
        return np.array(line.split(), float)
    except ValueError as failure:
        word = str(failure).rpartition(": ")[2][1:-1][:40]
        cause = _("`{text}` in line {line} is not a number", text=word, line=number)
        raise Unreadable(cause, _("correct it")) from None
