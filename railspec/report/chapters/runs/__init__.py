"""The chapter of a run."""

from collections.abc import Iterator

from railspec.core.i18n import _
from railspec.engine.traction.results import RunResult
from railspec.report.chapters.parts import Parts, task_of
from railspec.report.chapters.runs import driving, energy, heating, speed
from railspec.report.document import Chapter
from railspec.report.phrases import heading


def title(run: RunResult) -> str:
    return heading(_("Speed and running time"), run.model)


def task(run: RunResult, parts: Parts) -> str:
    diesel = run.model.train.locomotive.diesel
    if parts >= {"speed", "energy"}:
        return (
            _("to draw the curves of speed and time, and to find the fuel that is used")
            if diesel
            else _("to draw the curves of speed and time, and to find the energy that is used")
        )
    used = _("to find the fuel that is used") if diesel else _("to find the energy that is used")
    tasks = {
        "speed": _("to draw the curves of speed and time"),
        "driving": _("to find how to drive economically"),
        "energy": used,
        "heating": _("to check the heating of the motors"),
    }
    return task_of(parts, tasks)


def chapter(name: str, run: RunResult) -> Chapter:
    used = _("Fuel that is used") if run.energy is None else _("Energy that is used")
    parts = {
        "speed": (_("Curves of speed and time"), speed.blocks(name, run)),
        "driving": (_("Economical driving"), driving.blocks(name, run) if run.card else ()),
        "energy": (used, energy.blocks(run) if run.completed else ()),
        "heating": (_("Heating of the motors"), heating.blocks(run) if run.heating else ()),
    }
    return Chapter.of(title(run), parts)


def conclusions(run: RunResult, parts: Parts) -> Iterator[str]:
    if run.failure:
        if "speed" in parts:
            yield speed.failure_conclusion(run, run.failure).text
        return
    sentences = [speed.time_in_words(run, 1)] if "speed" in parts else []
    if "energy" in parts:
        sentences += energy.in_words(run)
    if "driving" in parts:
        sentences += driving.saving_in_words(run)
    if "heating" in parts:
        sentences += (heating.conclusion(run, it).text for it in run.heating)
    yield " ".join(sentences)
