"""Says which figures are missing from a cost estimate or a comparison."""

from collections.abc import Iterable

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, error, note, warning
from railspec.core.i18n import _
from railspec.core.spelling import choice
from railspec.engine.alignment.results import Gap
from railspec.engine.comparison.results import ComparisonResult, VariantResult
from railspec.engine.line.results import LineResult
from railspec.model.line import Line
from railspec.model.train import Train
from railspec.norms.verdicts import Status, Verdict, judged, not_checked


def _cause(gap: Gap) -> tuple[str, str]:
    """What is missing, and how to supply it."""
    hint = _("give `{attribute}` in `{owner}`", attribute=gap.attribute, owner=gap.owner)
    if gap.options:
        hint = f"{hint}: {choice(gap.options)}"
    if gap.table == "run":
        cause = _("`{train}` does not get over the line {way}", train=gap.owner, way=_(gap.case))
        return cause, _("declare a `run` to see why, and what mass would pass")
    if gap.attribute in ("bridge", "tunnel"):
        hint = _(
            "declare a `{kind}` there, or extend the table in prices of your own",
            kind=gap.attribute,
        )
    if gap.table:
        return _("`{table}` has no figure for {case}", table=gap.table, case=gap.case), hint
    return _("`{attribute}` is not known", attribute=gap.attribute), hint


def missing_figure(gap: Gap, consequence: str, wanted: bool) -> Diagnostic:
    """A warning where the user asked for the result, and a note where it merely comes along."""
    cause, hint = _cause(gap)
    if gap.taken:
        message = _("{cause}, so {taken}", cause=cause, taken=gap.taken)
        return note(Code.NEAREST_ROW, gap.place, message, _("to use your own, {hint}", hint=hint))
    return (warning if wanted else note)(Code.NO_PRICE, gap.place, f"{consequence}: {cause}", hint)


def check_costs(result: LineResult, verdicts: Iterable[Verdict]) -> list[Verdict]:
    line = result.model
    if result.building_cost is None or result.operating_cost is None:
        return []
    if line.train and line.train.target is None:
        return []  # its mistakes are reported, and would all show again here
    # A culvert that does not fit has no price. Its own finding is enough, until that is waived.
    found = (finding for verdict in verdicts for finding in verdict.findings)
    misfits = {f.span for f in found if f.code is Code.CULVERT and f.waiver is None}
    gaps = dict.fromkeys((*result.building_cost.gaps, *result.operating_cost.gaps))
    consequence = _("the costs are incomplete")
    findings = tuple(
        missing_figure(gap, consequence, wanted=line.costs is not None)
        for gap in gaps
        if gap.place not in misfits
    )
    rule = _("The tables of prices cover the line")
    if lacking := [gap for gap in gaps if not gap.taken]:
        return [
            Verdict(
                rule,
                Status.NOT_CHECKED,
                "; ".join(_cause(gap)[1] for gap in lacking),
                findings=findings,
            )
        ]
    detail = _("but for the figures that the notes name") if gaps else ""
    return [judged(rule, detail, line.prices.origin.provenance if line.prices else None, findings)]


def check_design_train(line: Line) -> list[Verdict]:
    """A variant that is `like` another line inherits that line's train, and so its mass."""
    train = line.train.target if line.train else None
    if not (isinstance(train, Train) and train.rated and train.ruling_grade is None and train.line):
        return []
    if train.line is line or train.line.ruling_grade == line.ruling_grade is not None:
        return []
    message = _(
        "`{train}` is rated for `{other}`, and keeps that mass on `{line}`",
        train=train.name,
        other=train.line.name,
        line=line.name,
    )
    hint = _(
        "to rate it anew, declare a train `like {train}` with `line = {line}`, and name that here",
        train=train.name,
        line=line.name,
    )
    finding = note(Code.FOREIGN_TRAIN, line.origin.span, message, hint)
    rule = _("The design train is rated for this line")
    return [Verdict(rule, Status.FAILED, message, findings=(finding,))]


def _ways_out(variant: VariantResult) -> list[str]:
    """What would complete its costs."""
    line = variant.model.line
    if not (line and line.has_ground and line.costs):
        usual = _("give each line its `ground` and `costs`")
    else:
        usual = _("mend what is found in `{name}`, which leaves a cost unknown", name=line.name)
    hints = [_cause(gap)[1] for gap in variant.gaps if not gap.taken]
    return hints or [usual]


def check_comparison(result: ComparisonResult) -> list[Verdict]:
    model = result.model
    if not (result.completed or model.terms or model.discount_rate):
        lacking = [it for it in result.variants.values() if it.reduced_cost is None]
        reason = "; ".join(dict.fromkeys(hint for it in lacking for hint in _ways_out(it)))
        reason = reason or _("give each line its `ground` and `costs`")
        return [not_checked(_("Which variant is best"), reason, result.model.origin.span)]
    findings = []
    for name, variant in result.variants.items():
        line = variant.model.line
        if variant.reduced_cost is None and not (line and line.train and line.train.target is None):
            causes = [_cause(gap) for gap in variant.gaps if not gap.taken]
            findings.append(
                error(
                    Code.NO_PRICE,
                    variant.model.origin.place("line"),
                    _("`{name}` cannot be compared: its costs are incomplete", name=name),
                    "; ".join(_ways_out(variant)),
                    notes=[text for text, _hint in causes],
                )
            )
    return [judged(_("Every variant has its costs"), "", None, findings)]
