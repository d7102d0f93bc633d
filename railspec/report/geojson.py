"""The lines' axes, stations and structures as GeoJSON, in longitude and latitude on WGS 84."""

import json
import math
from collections.abc import Iterator, Sequence

import numpy as np

from railspec.core.expressions import Array
from railspec.engine.alignment.plan import Plan
from railspec.engine.line.results import LineResult
from railspec.inputs.terrain.coordinates import to_degrees

_SAG = 0.05
"""m. A chord stays so near its curve."""
_LONGEST = 500.0
"""m. A straight of the plan is not straight in degrees."""


def to_geojson(lines: Sequence[LineResult]) -> str:
    features = (json.dumps(it, ensure_ascii=False) for line in lines for it in _features(line))
    return '{"type": "FeatureCollection", "features": [\n' + ",\n".join(features) + "\n]}\n"


def _features(line: LineResult) -> Iterator[object]:
    model, plan, system = line.model, line.plan, line.model.system
    assert plan and system
    vertices = _vertices(plan)

    def feature(kind: str, start: float, end: float | None = None, **more: object) -> object:
        between = vertices[(start < vertices) & (vertices < (start if end is None else end))]
        chainages = np.array([start, *between, *([] if end is None else [end])])
        places = [
            [round(it.real, 8), round(it.imag, 8)]
            for it in to_degrees(plan.places(chainages), system).tolist()
        ]
        properties = {"kind": kind, "line": model.name, "picket": model.posts.picket(start), **more}
        if end is None:
            geometry: object = {"type": "Point", "coordinates": places[0]}
        else:
            geometry = {"type": "LineString", "coordinates": places}
            properties["length_m"] = round(end - start, 2)
        return {"type": "Feature", "properties": properties, "geometry": geometry}

    yield feature("axis", plan.start, plan.end, name=model.title or model.name)
    for name, axis in line.stations.items():
        yield feature("station", axis.chainage, name=name, elevation_m=round(axis.elevation, 2))
    for structure in line.structures:
        yield feature(structure.kind, structure.start, structure.end)
    for culvert in line.culverts:
        yield feature("culvert", culvert.chainage, catchment_km2=culvert.model.catchment)


def _vertices(plan: Plan) -> Array:
    parts = []
    for it in (element for element in plan.elements if element.length > 0.01):
        bend = max(abs(it.first), abs(it.last))
        step = min(math.sqrt(8 * _SAG / bend) if bend else math.inf, _LONGEST)
        parts.append(np.linspace(it.start, it.end, math.ceil(it.length / step), endpoint=False))
    return np.concatenate([np.empty(0), *parts])
