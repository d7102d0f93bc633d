"""Coordinate systems, by way of GDAL. A place in degrees is longitude + latitude × 1j."""

import os
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

import numpy as np
from rasterio import CRS, Env, env, errors, warp

from railspec.core.file_reading import Unreadable, decode
from railspec.core.i18n import _, amount
from railspec.model.terrain import Array

DEGREES = "EPSG:4326"
SCALE_TOLERANCE = 0.005
"""The scale error that is let pass. Web Mercator's is 50 % in Ukraine."""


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


def from_prj(projection: bytes) -> Any:
    try:
        with gdal():
            return CRS.from_wkt(decode(projection)[0].removeprefix("\ufeff"))
    except errors.CRSError:
        cause = _("the `.prj` file beside it is not understood")
        raise Unreadable(cause, _("export the grid anew, as a GeoTIFF")) from None


def name_of(system: Any) -> str | None:
    """As a line's `coordinate_system` has it. None for a local one, which is nowhere on Earth."""
    if not (system and system.is_projected):
        return None
    with gdal():
        return f"EPSG:{code}" if (code := system.to_epsg()) else str(system.to_wkt())


def utm_zone(place: complex) -> tuple[str, str]:
    """Its name and its code."""
    number = int((place.real + 180) // 6) % 60 + 1
    hemisphere, first = ("N", 32600) if place.imag >= 0 else ("S", 32700)
    return f"{number}{hemisphere}", f"EPSG:{first + number}"


@contextmanager
def projecting() -> Iterator[None]:
    """GDAL, with any failure blamed on the coordinates: its errors have no public class."""
    try:
        with gdal():
            yield
    except Unreadable:
        raise
    except Exception as failure:
        raise _unsuited_coordinates() from failure


def transformed(places: Array, source: Any, target: Any) -> Array:
    with projecting():
        east, north = warp.transform(source, target, places.real, places.imag)
    if not np.isfinite([east, north]).all():
        raise _unsuited_coordinates()
    return np.asarray(np.array(east) + 1j * np.array(north))


def _unsuited_coordinates() -> Unreadable:
    cause = _("its coordinates do not suit the coordinate system that it names")
    return Unreadable(cause, _("project it to metres in a GIS"))


def scale_error(place: complex, system: Any, step: float) -> float:
    """By how much a unit of the system differs from a metre there, as a share."""
    corner = place + np.array([0, step, 1j * step])
    zone = utm_zone(transformed(corner[:1], system, DEGREES)[0])[1]
    own, *others = transformed(corner, system, zone)
    return float(max(abs(abs(it - own) / step - 1) for it in others))


def _check_plane(system: str) -> None:
    try:
        with gdal():
            known = CRS.from_user_input(system)
    except errors.CRSError:
        cause = _("there is no coordinate system `{name}`", name=system)
        raise Unreadable(cause, _("check its code in your GIS or CAD program")) from None
    if not known.is_projected or known.linear_units_factor[1] != 1:
        cause = _("`{name}` is not a plane in metres", name=system)
        raise Unreadable(cause, _("name a projection, such as a UTM zone"))


def to_plane(degrees: Array, system: str) -> Array:
    """Refuses a plane that is not true to scale there, as a zone far away is not."""
    _check_plane(system)
    places = transformed(degrees, DEGREES, system)
    if (wrong := scale_error(places[0], system, 100)) > SCALE_TOLERANCE:
        cause = _(
            "lengths in `{name}` are {share} out here",
            name=system[:40],
            share=amount(100 * wrong, "%", 1),
        )
        hint = _(
            "see whether latitude and longitude have changed places; the zone here is `{code}`",
            code=utm_zone(degrees[0])[1],
        )
        raise Unreadable(cause, hint)
    return places


def to_degrees(places: Array, system: str) -> Array:
    _check_plane(system)
    return transformed(places, system, DEGREES)
