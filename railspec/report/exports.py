"""The lines' geometry for other programs: LandXML for CAD, and GeoJSON for a GIS."""

from collections.abc import Collection
from pathlib import Path

from railspec.compiler import Compilation
from railspec.core.codes import Code
from railspec.core.diagnostics import Log, error, note, warning
from railspec.core.file_reading import Unreadable, whole_file
from railspec.core.i18n import _
from railspec.engine.line.results import LineResult
from railspec.inputs.terrain.reading import require_extra
from railspec.report.landxml import to_landxml


def exports(compilation: Compilation, formats: Collection[str], log: Log) -> dict[str, str]:
    """What cannot be written is a warning, so that it does not hold back the other formats."""
    results = compilation.results.values()
    lines = [it for it in results if isinstance(it, LineResult) and it.plan]
    if not lines:
        place = whole_file(Path(compilation.sources[0].name))
        message = _("no line has a `plan`, so no geometry is written")
        log.add(warning(Code.UNWRITABLE_OUTPUT, place, message, _("give a line its `plan`")))
        return {}
    for it in results:
        if isinstance(it, LineResult) and not it.plan:
            message = _(
                "`{name}` has no `plan`, so its geometry is not written", name=it.model.name
            )
            log.add(note(Code.UNWRITABLE_OUTPUT, it.model.origin.span, message))
    files = {"alignments.xml": to_landxml(lines)} if "landxml" in formats else {}
    for line in lines if files else ():
        bare = [curve.row for curve in line.curves if curve.row.cant is None]
        if line.curve_speeds and 0 < len(bare) < len(line.curves):
            message = _("this curve has no `cant`, so LandXML gets the one that its speed rests on")
            hint = _("give each curve its `cant`, or none of them")
            log.add(warning(Code.UNWRITABLE_OUTPUT, bare[0].origin.span, message, hint))
    return files | _geojson(lines, log) if "geojson" in formats else files


def _geojson(lines: list[LineResult], log: Log) -> dict[str, str]:
    for line in (it.model for it in lines if not it.model.system):
        message = _(
            "`{name}` is left out of the GeoJSON: its coordinate system is not known",
            name=line.name,
        )
        hint = _("give the system, as in `{example}`", example='coordinate_system = "EPSG:32635"')
        log.add(warning(Code.UNWRITABLE_OUTPUT, line.origin.span, message, hint))
    if not (placed := [it for it in lines if it.model.system]):
        return {}
    try:
        require_extra()
        from railspec.report.geojson import to_geojson

        return {"lines.geojson": to_geojson(placed)}
    except Unreadable as failure:
        cause, hint = failure.args
        message = _("cannot write GeoJSON: {cause}", cause=cause)
        place = placed[0].model.origin.place("coordinate_system")
        log.add(error(Code.UNWRITABLE_OUTPUT, place, message, hint))
        return {}
