"""The chapter of a line."""

from collections.abc import Iterator, Sequence

from railspec.core.i18n import _
from railspec.engine.line.results import LineResult
from railspec.engine.traction.results import TrainResult
from railspec.report.chapters.lines import alignment, capacity, costs, plan, profile, traffic
from railspec.report.document import Chapter, Conclusion
from railspec.report.phrases import heading, library_word, shown


def title(line: LineResult) -> str:
    return heading(
        _("Design of the line") if line.model.is_new else _("Profile of the line"), line.model
    )


def task(line: LineResult) -> str:
    if line.building_cost:
        return _(
            "to design the plan and the profile, and to find the costs of building and operating"
        )
    if line.model.is_new:
        return _("to design the line and to check it against the norms")
    return _("to analyse and to straighten the profile")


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


def conclusions(line: LineResult, trains: Sequence[TrainResult]) -> Iterator[str]:
    sentences = [_("The line is {length} long.", length=shown(round(line.length / 1000, 2), "km"))]
    if line.category:
        sentences.append(_("It is of category {category}.", category=library_word(line.category)))
    sentences += (it.text for it in profile.ruling_grades(line, trains))
    if line.development:
        sentences.append(
            _(
                "It is {factor} times as long as the straight line.",
                factor=shown(line.development, "", 2),
            )
        )
    if not line.model.is_new:
        sentences.append(profile.straightening_in_words(line))
    parts = capacity.conclusion(line), costs.building(line), costs.operating(line)
    sentences += (it.text for part in parts for it in part if isinstance(it, Conclusion))
    yield " ".join(sentences)
