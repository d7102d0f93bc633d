"""The chapter of a line."""

from collections.abc import Iterator, Sequence

from railspec.core.i18n import _
from railspec.engine.line.results import LineResult
from railspec.engine.traction.results import TrainResult
from railspec.report.chapters.lines import alignment, capacity, costs, plan, profile, traffic
from railspec.report.chapters.parts import Parts, task_of
from railspec.report.document import Chapter, Conclusion
from railspec.report.phrases import heading, library_word, shown


def title(line: LineResult) -> str:
    return heading(
        _("Design of the line") if line.model.is_new else _("Profile of the line"), line.model
    )


def task(line: LineResult, parts: Parts) -> str:
    new = line.model.is_new
    if parts >= {"plan", "profile", "building_cost", "operating_cost"}:
        return _(
            "to design the plan and the profile, and to find the costs of building and operating"
        )
    if new and parts >= {"plan", "profile"}:
        return _("to design the line and to check it against the norms")
    if not new and parts >= {"analysis", "straightening"}:
        return _("to analyse and to straighten the profile")
    tasks = {
        "traffic": _("to describe the line's traffic"),
        "direction": _("to choose the direction of the route"),
        "plan": _("to design the plan") if new else _("to describe the plan"),
        "profile": _("to design the profile") if new else _("to describe the profile"),
        "analysis": _("to analyse the profile"),
        "straightening": _("to straighten the profile"),
        "earthworks": _("to find the earthworks"),
        "structures": _("to place the structures"),
        "indicators": _("to find the indicators of the route"),
        "capacity": _("to find the line's capacity"),
        "building_cost": _("to find the cost of building"),
        "operating_cost": _("to find the operating cost"),
    }
    return task_of(parts, tasks)


def chapter(name: str, line: LineResult, trains: Sequence[TrainResult]) -> Chapter:
    """`trains` are those that are rated for it."""
    parts = {
        "traffic": (_("Traffic and category"), traffic.blocks(line)),
        "direction": (_("Direction of the route"), plan.tracing(name, line)),
        "plan": (_("Plan of the line"), plan.blocks(name, line)),
        "profile": (_("Longitudinal profile"), profile.elements(name, line)),
        "analysis": (_("Analysis of the profile"), profile.analysis(line, trains)),
        "straightening": (_("Straightening"), profile.straightening(line)),
        "earthworks": (_("Design line and earthworks"), alignment.design_line(name, line)),
        "structures": (_("Culverts, bridges and tunnels"), alignment.structures(line)),
        "indicators": (_("Indicators of the route"), alignment.indicators(line)),
        "capacity": (_("Capacity"), capacity.blocks(name, line)),
        "building_cost": (_("Cost of building"), costs.building(line)),
        "operating_cost": (_("Operating cost"), costs.operating(line)),
    }
    return Chapter.of(title(line), parts)


def conclusions(line: LineResult, trains: Sequence[TrainResult], parts: Parts) -> Iterator[str]:
    sentences = []
    if parts & {"traffic", "plan", "profile", "indicators"}:
        length = shown(round(line.length / 1000, 2), "km")
        sentences.append(_("The line is {length} long.", length=length))
        if line.category:
            category = library_word(line.category)
            sentences.append(_("It is of category {category}.", category=category))
    if "analysis" in parts:
        sentences += (it.text for it in profile.ruling_grades(line, trains))
    if line.development and "indicators" in parts:
        sentences.append(
            _(
                "It is {factor} times as long as the straight line.",
                factor=shown(line.development, "", 2),
            )
        )
    if not line.model.is_new and "straightening" in parts:
        sentences.append(profile.straightening_in_words(line))
    for name, blocks in (
        ("capacity", capacity.conclusion(line)),
        ("building_cost", costs.building(line)),
        ("operating_cost", costs.operating(line)),
    ):
        if name in parts:
            sentences += (it.text for it in blocks if isinstance(it, Conclusion))
    yield " ".join(sentences)
