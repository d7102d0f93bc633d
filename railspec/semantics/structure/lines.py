"""The structure of a line."""

from collections.abc import Iterator

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, Label, error, warning
from railspec.core.i18n import _, told_apart
from railspec.model.line import Line
from railspec.model.line_rows import Element, Limit, NeutralSection
from railspec.semantics.structure.alignment import check_alignment
from railspec.semantics.structure.common import TOUCHING, duplicates, extent_hint, off_the_line
from railspec.semantics.structure.packs import unknown_category


def check_element(element: Element) -> Iterator[Diagnostic]:
    curved = sum(curve.arc for curve in element.curves)
    if curved > element.length + TOUCHING:
        curves, length = told_apart(curved, element.length, "m", 3)
        yield error(
            Code.CURVES_TOO_LONG,
            element.curves[0].origin.span.to(element.curves[-1].origin.span),
            _(
                "{curved} of curves do not fit on an element of {length}",
                curved=curves,
                length=length,
            ),
            _("shorten the curve, or move the rest of it to the next element"),
        )
    if element.ruling and element.grade == 0:
        message = _("a level element cannot be the ruling one")
        yield error(Code.CONTRADICTION, element.origin.place("ruling"), message, _("remove it"))


def check_limit(limit: Limit) -> Iterator[Diagnostic]:
    if limit.from_ == limit.to:
        message = _("this limit has no length")
        yield error(Code.OUT_OF_RANGE, limit.origin.span, message, _("move one of its ends"))


def check_neutral_section(section: NeutralSection) -> Iterator[Diagnostic]:
    if section.from_ == section.to:
        message = _("this neutral section has no length")
        yield error(Code.OUT_OF_RANGE, section.origin.span, message, _("move one of its ends"))


def check_line(line: Line) -> Iterator[Diagnostic]:
    sites = list(line.sites.values())
    yield from duplicates((site.name, site.origin.place("name")) for site in sites)
    yield from _ruling_marks(line)
    yield from _category(line)
    if line.zero_at_first_station and line.origin.sound("profile") and line.profile:
        if not sites or sites[0].axis is not None:
            message = _("this needs a first station whose axis is the middle of its element")
            hint = _("give `start_chainage` instead")
            yield error(
                Code.CONTRADICTION, line.origin.place("zero_at_first_station"), message, hint
            )
    yield from check_alignment(line)
    for last in line.profile[-1:]:
        if last.vertical_radius:
            message = _("no break follows the last element, so it has no vertical curve")
            hint = _("write the radius on the row that ends at the break")
            yield warning(Code.NO_EFFECT, last.origin.place("vertical_radius"), message, hint)
    if line.origin.sound("profile"):
        extents: list[Limit | NeutralSection] = [*line.limits, *line.neutral_sections]
        for limit in extents:
            yield from off_the_line(limit.from_, limit.origin.place("from"), line)
            yield from off_the_line(limit.to, limit.origin.place("to"), line)
        yield from _groups(line)
        for n, site in line.sites.items():
            start, end = line.breaks[n : n + 2]
            if site.axis is not None and not start - TOUCHING <= site.axis <= end + TOUCHING:
                message, hint = _("the axis is not on its element"), extent_hint(line, start, end)
                yield error(Code.OFF_THE_LINE, site.origin.place("axis"), message, hint)


def _ruling_marks(line: Line) -> Iterator[Diagnostic]:
    marked = [element for element in line.profile if element.ruling]
    for sign in (1, -1):
        marks = [it.origin.place("ruling") for it in marked if it.grade * sign > 0]
        for mark in marks[1:]:
            yield error(
                Code.DUPLICATE,
                mark,
                _("only one element can be the ruling one in each direction"),
                _("remove one of the marks"),
                related=[Label(marks[0], _("first given here"))],
            )


def _category(line: Line) -> Iterator[Diagnostic]:
    origin = line.origin
    if not origin.sound("norms", "category"):
        return
    if line.norms is None:
        for name in ("category", "conditions"):
            if name in origin.places:
                message = _("`{name}` has no effect: the line names no norms", name=name)
                hint = _("add `norms = dbn2008`, with `use std.norms`")
                yield warning(Code.NO_EFFECT, origin.place(name), message, hint)
    elif line.category is not None and line.norms.category(line.category) is None:
        yield unknown_category(line.category, origin.place("category"), line.norms)


def _groups(line: Line) -> Iterator[Diagnostic]:
    done = 0
    for group in line.groups:
        span = group.origin.span
        if group.last > len(line.profile):
            hint = _("the profile has {count} elements", count=len(line.profile))
            message = _("there is no element {number}", number=group.last)
            yield error(Code.OFF_THE_LINE, span, message, hint)
        elif group.first > group.last or group.first <= done:
            hint = _("list the groups in order, each from its first element to its last")
            yield error(Code.OUT_OF_ORDER, span, _("this group is out of order"), hint)
        else:
            done = group.last
