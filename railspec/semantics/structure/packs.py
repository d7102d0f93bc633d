"""The structure of methods and packs of norms."""

from collections.abc import Iterator
from itertools import pairwise

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, error
from railspec.core.i18n import _
from railspec.core.source import Span
from railspec.core.spelling import suggestion_or_choice
from railspec.model.method import Method
from railspec.model.norms import Norms
from railspec.model.schema import Record
from railspec.semantics.structure.common import duplicates


def check_method(method: Method) -> Iterator[Diagnostic]:
    catch_all = {
        "preparation": any(not r.service and r.axles_up_to is None for r in method.preparation),
        "stopping_distances": any(
            not (r.service or r.speed_from or r.speed_above) and r.descent_up_to is None
            for r in method.stopping_distances
        ),
    }
    for name, complete in catch_all.items():
        if not complete and method.origin.sound(name):
            message = _("`{table}` does not cover every case", table=name)
            hint = _("end it with a row whose conditions are all `-`")
            yield error(Code.NO_DATA, method.origin.place(name), message, hint)


def check_norms(norms: Norms) -> Iterator[Diagnostic]:
    yield from duplicates((row.category, row.origin.place("category")) for row in norms.categories)
    if not norms.origin.sound("categories", "borrows_from"):
        return
    # The order is the rank: it decides both the category of a traffic and which one is too low.
    ranked = [(row.traffic_above, row) for row in norms.categories if row.traffic_above is not None]
    if late := next((row for (high, _row), (low, row) in pairwise(ranked) if low >= high), None):
        message = _("`traffic_above` must fall from row to row")
        hint = _("list the categories from the highest down")
        yield error(Code.OUT_OF_ORDER, late.origin.place("traffic_above"), message, hint)
    for table in (
        norms.grade_differences,
        norms.radii,
        norms.straights,
        norms.vertical_radii,
        norms.station_sites,
        norms.cants,
    ):
        for keyed in table:
            yield from _category(keyed.category, keyed, "category", norms)
    if norms.borrows_from:
        for row in norms.categories:
            yield from _category(row.borrows, row, "borrows", norms.borrows_from)


def _category(name: str | None, row: Record, column: str, norms: Norms) -> Iterator[Diagnostic]:
    # Rows that come by `like` from the standard library may be for categories since replaced.
    if name and norms.category(name) is None and not row.origin.span.file.standard:
        yield unknown_category(name, row.origin.place(column), norms)


def unknown_category(name: str, span: Span, norms: Norms) -> Diagnostic:
    message = _("`{norms}` has no category `{name}`", norms=norms.name, name=name)
    hint = suggestion_or_choice(name, [row.category for row in norms.categories])
    return error(Code.WRONG_VALUE, span, message, hint)
