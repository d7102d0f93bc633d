"""The chapter of a train."""

from collections.abc import Iterator

from railspec.core.i18n import _
from railspec.engine.traction.results import TrainResult
from railspec.model.titles import locomotives
from railspec.report.chapters.parts import Parts, task_of
from railspec.report.chapters.trains import brakes, forces, mass
from railspec.report.document import Chapter
from railspec.report.phrases import heading


def title(train: TrainResult) -> str:
    return heading(_("Calculation of the train"), train.model)


def task(train: TrainResult, parts: Parts) -> str:
    rated = train.model.rated
    if parts >= {"mass", "length", "forces", "brakes"}:
        return (
            _("to find the mass and the length of the train, its forces and its braking speeds")
            if rated
            else _("to check the given train, and to find its forces and its braking speeds")
        )
    tasks = {
        "wagons": _("to describe the consist"),
        "resistance": _("to find the basic resistance"),
        "mass": _("to find the mass of the consist") if rated else _("to check the given mass"),
        "length": _("to find the length of the train"),
        "forces": _("to find the specific forces"),
        "brakes": _("to find the speeds that the brakes permit"),
    }
    return task_of(parts, tasks)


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


def conclusions(train: TrainResult, parts: Parts) -> Iterator[str]:
    sentences = [_("The locomotive is {series}.", series=locomotives(train.model))]
    if "mass" in parts:
        sentences.append(mass.mass_conclusion(train).text)
    if "length" in parts:
        sentences.append(mass.length_in_words(train))
    if "brakes" in parts and train.brake_speeds:
        sentences.append(brakes.speed_in_words(train))
    yield " ".join(sentences)
