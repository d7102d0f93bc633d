"""The chapter of a train."""

from collections.abc import Iterator

from railspec.core.i18n import _
from railspec.engine.traction.results import TrainResult
from railspec.model.titles import locomotives
from railspec.report.chapters.trains import brakes, forces, mass
from railspec.report.document import Chapter
from railspec.report.phrases import heading


def title(train: TrainResult) -> str:
    return heading(_("Calculation of the train"), train.model)


def task(train: TrainResult) -> str:
    if train.model.rated:
        return _("to find the mass and the length of the train, its forces and its braking speeds")
    return _("to check the given train, and to find its forces and its braking speeds")


def chapter(name: str, train: TrainResult) -> Chapter:
    wagons, done = bool(train.model.wagons), train.completed
    parts = {
        "wagons": (_("Make-up of the consist"), mass.wagons(train) if wagons else ()),
        "resistance": (_("Basic resistance"), forces.resistances(name, train) if done else ()),
        "mass": (_("Mass of the consist"), mass.rating(train) if wagons else ()),
        "length": (_("Number of wagons and length"), mass.size(train) if done else ()),
        "forces": (_("Specific forces"), forces.resultants(name, train) if done else ()),
        "brakes": (_("Permitted speeds by the brakes"), brakes.blocks(name, train) if done else ()),
    }
    return Chapter.of(title(train), parts)


def conclusions(train: TrainResult) -> Iterator[str]:
    sentences = [_("The locomotive is {series}.", series=locomotives(train.model))]
    if train.model.wagons:
        sentences.append(mass.mass_conclusion(train).text)
    if train.completed:
        sentences.append(mass.length_in_words(train))
    if train.completed and train.brake_speeds:
        sentences.append(brakes.speed_in_words(train))
    yield " ".join(sentences)
