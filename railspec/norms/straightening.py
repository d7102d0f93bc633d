"""Checks the groups that a user gave for straightening."""

from collections.abc import Iterator

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, error, note, warning
from railspec.core.i18n import _, amount, told_apart
from railspec.engine.line.results import LineResult
from railspec.engine.profile.results import Attempt
from railspec.engine.profile.straightened_profile import (
    at_ruling_grade,
    may_join,
    never_merged,
    straightening_profile,
)
from railspec.model.line import Line
from railspec.model.line_rows import Group
from railspec.norms.verdicts import Verdict, judged


def given_groups(result: LineResult, train_length: float | None) -> Verdict:
    line = result.model
    constant = line.method.straightening_constant
    merged, ruling = (
        [g for g in line.groups if g.last > g.first],
        at_ruling_grade(line, result.elements),
    )
    findings = [found for group in merged for found in _check(line, group, train_length)]
    for group in merged:
        for index in sorted(ruling.intersection(range(group.first - 1, group.last)))[:1]:
            message = _("element {n} is at the ruling grade, and is not to be merged", n=index + 1)
            hint = _("leave it out of the group")
            findings.append(warning(Code.STRAIGHTENING, group.origin.span, message, hint))
    limit = f"S ≤ {amount(constant, '')} / Δi"
    authority = line.method.origin.source("straightening_constant")
    return judged(_("The given groups may be merged"), limit, authority, findings)


def _check(line: Line, group: Group, train_length: float | None) -> Iterator[Diagnostic]:
    span, profile = group.origin.span, straightening_profile(line)
    start, end = group.first - 1, group.last
    if kept := sorted(never_merged(line).intersection(range(start, end))):
        message = _(
            "element {n} is a station or an end of the line, and is never merged", n=kept[0] + 1
        )
        yield error(Code.STRAIGHTENING, span, message, _("leave it out of the group"))
        return
    attempt = profile.attempt(start, end)
    if attempt.passed:
        return
    # A short element at either end may be excused; what is left must pass by itself.
    head = may_join(profile.lengths, profile.grades, start, start + 1, train_length or 0)
    tail = may_join(profile.lengths, profile.grades, end - 1, end - 2, train_length or 0)
    for left, right in ((head, False), (False, tail), (head, tail)):
        if (left or right) and start + left < end - right:
            if profile.attempt(start + left, end - right).passed:
                for number in (group.first,) * left + (group.last,) * right:
                    message = _(
                        "element {n} breaks the rule of straightening, but is shorter than the "
                        "train, and joins the neighbour that is nearer in grade",
                        n=number,
                    )
                    yield note(Code.STRAIGHTENING, span, message)
                return
    yield error(Code.STRAIGHTENING, span, _fault(line, attempt), _("split the group"))


def _fault(line: Line, attempt: Attempt) -> str:
    if attempt.opposite_signs:
        return _("a climb and a descent cannot be merged")
    length, allowed = told_apart(
        line.profile[attempt.element - 1].length, attempt.allowed_length, "m", 0
    )
    return _(
        "element {n} is {length} long, but in a group of {grade} it may be at most {allowed}",
        n=attempt.element,
        length=length,
        grade=amount(attempt.grade, "‰", 2),
        allowed=allowed,
    )
