"""The chapter of a train."""

from railspec.core.i18n import _
from railspec.engine.traction.results import TrainResult
from railspec.report.chapters.trains import brakes, forces, mass
from railspec.report.document import Chapter, KeyFigures
from railspec.report.phrases import heading, shown, tonnes


def key_figures(train: TrainResult) -> KeyFigures:
    figures = [(_("Locomotive"), mass.locomotives(train))]
    if not train.completed:
        return KeyFigures(
            heading(train.model), [*figures, (_("Mass of the consist"), _("not found"))]
        )
    figures += [
        (_("Mass of the consist"), tonnes(train.mass)),
        (_("Wagons"), shown(train.wagon_count)),
        (_("Length"), shown(train.length, "m")),
    ]
    return KeyFigures(heading(train.model), figures)


def chapter(name: str, train: TrainResult) -> Chapter:
    wagons, completed = bool(train.model.wagons), train.completed
    parts = {
        _("Wagons"): mass.wagons(train) if wagons else (),
        _("Basic resistance"): forces.resistances(name, train) if completed else (),
        _("Mass"): mass.rating(train) if wagons else (),
        _("Number of wagons and length"): mass.size(train) if completed else (),
        _("Specific forces"): forces.resultants(name, train) if completed else (),
        _("Permitted speeds by the brakes"): brakes.blocks(name, train) if completed else (),
    }
    return Chapter.of(heading(train.model), parts)
