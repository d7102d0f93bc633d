"""The rules of a new line's category and grades."""

import math
from bisect import bisect_right
from collections.abc import Iterator
from itertools import groupby, pairwise

import numpy as np

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic
from railspec.core.i18n import _, amount, told_apart
from railspec.core.provenance import Provenance
from railspec.core.rounding import DUST, hundredths_down
from railspec.model.norms import GradeDifference, Level
from railspec.norms.curve_easing import easing_on
from railspec.norms.design import Design, metres
from railspec.norms.verdicts import Verdict, breach, judged, not_checked


def category(design: Design) -> Verdict:
    rule, line, norms = _("Category suits the traffic"), design.line, design.norms
    by_traffic = norms.category_for(math.inf) is not None
    if design.result.category is None:
        reason = (
            _("give the line's `traffic` or `category`") if by_traffic else _("give its `category`")
        )
        reason = _("{reason}: most limits depend on it", reason=reason)
        return not_checked(rule, reason, design.place)
    if not by_traffic:
        return not_checked(rule, _("these norms do not set the category by traffic"))
    needed = None if line.design_traffic is None else norms.category_for(line.design_traffic)
    if line.design_traffic is None or needed is None:
        return not_checked(rule, _("no `traffic` that the norms classify is given"))
    authority = norms.origin.source("categories").with_basis(needed.basis)
    limit = _(
        "{traffic} calls for category {category}",
        traffic=amount(line.design_traffic, "Mt/year"),
        category=needed.category,
    )
    declared = norms.category(line.category) or needed
    # A row below with no threshold of its own, such as VII, shares the traffic of the one above.
    between = norms.categories[
        norms.categories.index(needed) + 1 : norms.categories.index(declared) + 1
    ]
    findings = []
    if any(row.traffic_above is not None for row in between):
        message = _("category {declared} is too low: {limit}", declared=line.category, limit=limit)
        way_out = _("declare `category = {category}`, or leave it out", category=needed.category)
        place = line.origin.place("category")
        findings.append(breach(Code.CATEGORY, place, message, way_out, authority))
    return judged(rule, limit, authority, findings)


def ruling_grade(design: Design) -> Verdict:
    rule, line, grade = _("Ruling grade suits the category"), design.line, design.ruling_grade
    row = design.norms.category(design.result.category)
    if row is None or row.ruling_grade is None:
        return design.lacks(rule, "categories")
    authority = design.norms.origin.source("categories").with_basis(row.basis)
    most = amount(row.ruling_grade, "‰")
    findings = []
    if grade is not None and grade > row.ruling_grade + DUST:
        place = line.origin.place("ruling_grade")
        for direction in (design.result.backward, design.result):
            if line.ruling_grade is None and direction.ruling_grade == grade:
                place = line.profile[(direction.ruling_element or 1) - 1].origin.place("grade")
        found_text = told_apart(grade, row.ruling_grade, "‰", 3)[0]
        message = _(
            "the ruling grade is {grade}, but category {category} allows {most}",
            grade=found_text,
            category=row.category,
            most=most,
        )
        way_out = _("ease to {grade}", grade=most)
        findings.append(breach(Code.RULING_GRADE, place, message, way_out, authority))
    return judged(rule, _("at most {limit}", limit=most), authority, findings)


def steep_elements(design: Design) -> Verdict:
    rule, ruling = (
        _("No element is steeper than the ruling grade, eased in curves"),
        design.ruling_grade,
    )
    found = design.limit("long_curve_easing")
    if ruling is None:
        return not_checked(rule, _("the line has no climb, and declares no `ruling_grade`"))
    if found is None:
        return design.lacks(rule, "long_curve_easing")
    authority = found.value.provenance
    findings = (
        f for n in range(len(design.line.profile)) for f in _steep(design, n, ruling, authority)
    )
    limit = _("at most {limit}, less in curves", limit=amount(round(ruling, 3), "‰"))
    return judged(rule, limit, authority, findings)


def _sets_ruling_grade(design: Design, index: int) -> bool:
    return design.line.ruling_grade is None and any(
        way.ruling_element == index + 1 and way.ruling_grade == design.ruling_grade
        for way in (design.result, design.result.backward)
    )


def _steep(
    design: Design, index: int, ruling: float, authority: Provenance
) -> Iterator[Diagnostic]:
    element, row = design.line.profile[index], None
    if _sets_ruling_grade(design, index):
        # It cannot be measured against itself, but no ruling grade may pass the category's.
        row = design.norms.category(design.result.category)
        if row is None or row.ruling_grade is None or ruling > row.ruling_grade + DUST:
            return  # the rule of the ruling grade says so
        ruling = row.ruling_grade
        stated = design.norms.origin.source("categories").with_basis(row.basis)
        authority = authority if stated.basis.binding else stated
    eased = easing_on(design, index)
    allowed = max(ruling - eased, 0)
    if abs(element.grade) <= allowed + DUST:
        return
    values = {
        "grade": amount(abs(element.grade), "‰"),
        "ruling": amount(round(ruling, 3), "‰"),
        "eased": amount(round(eased, 2), "‰"),
    }
    if row:
        message = _(
            "{grade} is too steep in a curve that takes {eased} off the {ruling} that category "
            "{category} allows",
            category=row.category,
            **values,
        )
    elif eased:
        message = _(
            "{grade} is too steep in a curve that takes {eased} off the ruling grade of {ruling}",
            **values,
        )
    else:
        grade, most = told_apart(abs(element.grade), ruling, "‰", 3)
        message = _(
            "{grade} is steeper than the ruling grade of {ruling}", grade=grade, ruling=most
        )
    way_out = _("ease to {grade}", grade=amount(hundredths_down(allowed), "‰"))
    if design.line.ruling_grade is None and row is None:
        way_out = _("{way_out}, or declare the line's `ruling_grade`", way_out=way_out)
    yield breach(Code.STEEP_ELEMENT, element.origin.place("grade"), message, way_out, authority)


def long_grades(design: Design) -> Verdict | None:
    """Where the category limits them."""
    line, row = design.line, design.norms.category(design.result.category)
    if row is None or not (row.ruling_length or (row.mean_grade and row.mean_length)):
        return None
    authority = design.norms.origin.source("categories").with_basis(row.basis)
    limits, faults = [], []
    if row.ruling_length and (most := row.ruling_grade):
        values = {"most": metres(row.ruling_length), "grade": amount(most, "‰")}
        limits.append(_("at most {most} at {grade}", **values))
        # By direction, so that a climb and the descent after it are two.
        for steep, run in groupby(line.profile, lambda it: int(it.grade / (most - DUST))):
            rows = list(run)
            if steep and (length := sum(it.length for it in rows)) > row.ruling_length + DUST:
                faults.append(
                    (rows[0], _("this grade is {length} long", length=metres(length)), limits[-1])
                )
    if row.mean_grade and (window := row.mean_length):
        values = {"most": amount(row.mean_grade, "‰"), "length": amount(window / 1000, "km")}
        limits.append(_("at most {most} on average over {length}", **values))
        breaks = np.array(line.breaks)
        starts = np.append(breaks, breaks - window).clip(
            breaks[0], max(breaks[-1] - window, breaks[0])
        )
        means = (
            1000 * abs(line.elevations_at(starts + window) - line.elevations_at(starts)) / window
        )
        if means.max() > row.mean_grade + DUST:
            start = float(starts[means.argmax()])
            message = _(
                "the mean grade from {place} is {grade}",
                place=line.posts.picket(start),
                grade=amount(float(means.max()), "‰", 2),
            )
            faults.append((line.profile[bisect_right(line.breaks, start) - 1], message, limits[-1]))
    findings = (
        breach(
            Code.LONG_GRADE,
            element.origin.place("grade"),
            message,
            _("ease it: the norms allow {limit}", limit=limit),
            authority,
        )
        for element, message, limit in faults
    )
    return judged(_("Long grades"), "; ".join(limits), authority, findings)


def grade_difference_row(design: Design, rule: str) -> tuple[GradeDifference, Provenance] | Verdict:
    """The row for the line's tracks, or for the next longer ones that the table has."""
    found, useful = design.limit("grade_differences"), design.line.useful_length
    if useful is None:
        return design.needs_useful_length(rule, "grade_differences")
    level = Level.PERMITTED if design.difficult else Level.RECOMMENDED
    rows = [
        row
        for row in (found.value if found else ())
        if found and row.level is level and row.category == found.category
        if row.useful_length >= useful
    ]
    if not found or not rows:
        return design.lacks(rule, "grade_differences")
    return min(rows, key=lambda row: row.useful_length), found.authority


def _for_tracks(limit: str, row: GradeDifference) -> str:
    tracks = amount(row.useful_length, "m")
    return _(
        "{limit} ({level}, for tracks of {tracks})", limit=limit, level=_(row.level), tracks=tracks
    )


def grade_differences(design: Design) -> Verdict:
    rule = _("Difference of neighbouring grades")
    found = grade_difference_row(design, rule)
    if isinstance(found, Verdict):
        return found
    row, authority = found
    limit = _for_tracks(amount(row.difference, "‰"), row)
    findings = []
    for before, after in pairwise(design.line.profile):
        change = after.grade - before.grade
        if abs(change) > row.difference + DUST:
            message = _(
                "the grade changes by {change} here; the most is {limit}",
                change=amount(abs(change), "‰"),
                limit=limit,
            )
            way_out = _(
                "bring this grade to {grade}, or step to it by elements of at least {length}",
                grade=amount(before.grade + math.copysign(row.difference, change), "‰"),
                length=amount(row.element, "m"),
            )
            place = after.origin.place("grade")
            findings.append(breach(Code.GRADE_DIFFERENCE, place, message, way_out, authority))
    return judged(rule, _("at most {limit}", limit=limit), authority, findings)


def element_lengths(design: Design) -> Verdict:
    rule = _("Length of an element between two breaks")
    found = grade_difference_row(design, rule)
    if isinstance(found, Verdict):
        return found
    row, authority = found
    limit = _for_tracks(amount(row.element, "m"), row)
    # Rows of one grade are one element: there is no break between them.
    slopes = [list(rows) for _grade, rows in groupby(design.line.profile, lambda e: e.grade)]
    findings = []
    for slope in slopes[1:-1]:
        length = sum(element.length for element in slope)
        if length < row.element - DUST:
            message = _(
                "this element is {length} long; the least is {limit}",
                length=amount(length, "m"),
                limit=limit,
            )
            way_out = _(
                "lengthen it by {more}, or merge it with a neighbour",
                more=amount(row.element - length, "m"),
            )
            place = slope[0].origin.place("length")
            findings.append(breach(Code.SHORT_ELEMENT, place, message, way_out, authority))
    return judged(rule, _("at least {limit}", limit=limit), authority, findings)
