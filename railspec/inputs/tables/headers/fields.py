"""What a table's columns may hold. It is more than a record has, for the sake of the layouts."""

from collections.abc import Mapping

from railspec.core.classes import per_class
from railspec.model import schema
from railspec.model.alignment import GroundPoint
from railspec.model.line_rows import Curve, Element
from railspec.model.schema import Record
from railspec.model.section import Flow

ENDS = ("from", "to")
STATIONS = (*ENDS, "station")
"""The columns of a table of flows that name stations."""
PLACES = ("chainage", *ENDS)
LEVELS = ("elevation", "start_elevation", "end_elevation")
PARTS_OF_PLACES = {
    "chainage": ("km", "plus"),
    "from": ("from_km", "from_plus"),
    "to": ("to_km", "to_plus"),
}
"""The columns of kilometres and of metres that may stand beside one of pickets."""
SEVERAL = ("wagons", "cells")
"""These may have many columns: one for each kind of wagon, or for each station of a chessboard."""


@per_class
def fields(record: type[Record]) -> Mapping[str, schema.Slot]:
    own = {n: s for n, s in schema.slots(record).items() if isinstance(s.shape, schema.Value)}
    more: dict[str, schema.Shape] = {}
    for place in {GroundPoint: PLACES[:1], Element: PLACES}.get(record, ()):
        km, plus = PARTS_OF_PLACES[place]
        more |= {km: schema.Measure("km", 0, 1e6), plus: schema.Measure("m", 0, 1e6)}
    if record is Element:
        curve = schema.slots(Curve)
        more |= {"radius": curve["radius"].shape, "curve": curve["length"].shape}
        more |= {"angle": curve["angle"].shape, "minutes": schema.Measure("", 0, 60)}
        more |= {"descent": own["grade"].shape, "sign": schema.Words(), "station": schema.Words()}
        more |= dict.fromkeys(PLACES, schema.CHAINAGE) | dict.fromkeys(LEVELS, schema.ELEVATION)
    if record is GroundPoint:
        more |= {"length": schema.LENGTH}
    if record is Flow:
        more |= {"station": schema.STATION, "cells": own["wagons"].shape}
    return own | {name: schema.Slot(name, name, shape, "", None) for name, shape in more.items()}
