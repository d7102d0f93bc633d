"""The chapter of a line."""

from collections.abc import Sequence

from railspec.core.i18n import _
from railspec.engine.line.results import LineResult
from railspec.engine.traction.results import TrainResult
from railspec.report.chapters.lines import alignment, capacity, costs, plan, profile, traffic
from railspec.report.document import Chapter, KeyFigures
from railspec.report.phrases import heading, millions, shown


def key_figures(line: LineResult) -> KeyFigures:
    figures = [
        (_("Length"), shown(line.length / 1000, "km")),
        (_("Ruling grade"), shown(line.ruling_grade, "‰", 2)),
    ]
    if line.model.ruling_grade is None:
        figures.append((_("Ruling grade, backward"), shown(line.backward.ruling_grade, "‰", 2)))
    if not line.model.norms:
        figures.append(
            (_("Elements / straightened"), f"{len(line.elements)} / {len(line.straightened)}")
        )
    if line.category:
        figures.append((_("Category"), line.category))
    if line.development:
        figures.append((_("Development"), shown(line.development, "", 3)))
    if line.building_cost and line.operating_cost:
        figures.append((_("Earthworks"), shown(line.building_cost.main_volume, "m3", 0)))
        figures.append((_("Cost of building"), millions(line.building_cost.total, "MUAH")))
        figures.append((_("Operating cost"), millions(line.operating_cost.total, "MUAH/year")))
    return KeyFigures(heading(line.model), figures)


def chapter(name: str, line: LineResult, trains: Sequence[TrainResult]) -> Chapter:
    """`trains` are those that are rated for it."""
    parts = {
        _("Traffic and category"): traffic.blocks(line),
        _("Direction of the route"): plan.tracing(name, line),
        _("Plan"): plan.blocks(name, line),
        _("Profile"): profile.elements(name, line),
        _("Ruling grades"): profile.analysis(line, trains),
        _("Straightening"): profile.straightening(line),
        _("Design line and earthworks"): alignment.design_line(name, line),
        _("Culverts, bridges and tunnels"): alignment.structures(line),
        _("Indicators of the route"): alignment.indicators(line),
        _("Capacity"): capacity.blocks(line),
        _("Cost of building"): costs.building(line),
        _("Operating cost"): costs.operating(line),
    }
    return Chapter.of(heading(line.model), parts)
