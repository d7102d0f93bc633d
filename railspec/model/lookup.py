"""Finds a line's limits in its pack of norms, or in the pack that lends the table."""

from typing import Any

from railspec.core.classes import frozen
from railspec.core.i18n import _
from railspec.core.provenance import Basis, Provenance
from railspec.model.line import Line
from railspec.model.norms import Conditions, Layout, Norms, StationKind


@frozen
class Found:
    value: Any
    category: str | None
    """What the line's category is called in the pack that holds the value."""
    authority: Provenance


def find(norms: Norms, name: str, category: str | None) -> Found | None:
    """The pack's own table or figure of this name, or else its lender's."""
    if (value := getattr(norms, name)) not in (None, ()):
        return Found(value, category, norms.origin.source(name))
    if norms.borrows_from is None:
        return None
    row = norms.category(category)
    found = find(norms.borrows_from, name, row.borrows if row else None)
    if found is None or found.authority.basis is Basis.GIVEN:
        return found
    lent = found.authority
    source = f"{_(lent.source)}, {_(lent.basis.value)}"
    if found.category and isinstance(found.value, tuple):
        source = _(
            "{source}; its category {category} stands in", source=source, category=found.category
        )
    return Found(found.value, found.category, Provenance(source, Basis.BORROWED))


def category_of(line: Line) -> str | None:
    """The declared one, or the one that its traffic calls for."""
    if line.norms is None or line.category is not None or line.design_traffic is None:
        return line.category
    row = line.norms.category_for(line.design_traffic)
    return row.category if row else None


def limit_of(line: Line, name: str) -> Found | None:
    return find(line.norms, name, category_of(line)) if line.norms else None


def track_limit(line: Line, table: str) -> Found | None:
    """The rows for the line's gauge and category: from its norms, or else from its method."""
    found = limit_of(line, table)
    if found is None and hasattr(line.method, table):
        found = Found(getattr(line.method, table), None, line.method.origin.source(table))
    if found is None:
        return None
    rows = tuple(row for row in found.value if suits(row, line, found.category))
    return Found(rows, found.category, found.authority) if rows else None


def suits(row: object, line: Line, category: str | None) -> bool:
    """An empty cell suits any line."""
    own = getattr(row, "category", None), getattr(row, "gauge", None)
    return own[0] in (None, category) and own[1] in (None, line.gauge)


def station_grade(line: Line) -> Found | None:
    normal = line.conditions is Conditions.NORMAL
    return limit_of(line, "station_grade" if normal else "difficult_station_grade")


def site_length(
    line: Line, kind: StationKind = StationKind.PASSING_LOOP, layout: Layout = Layout.TRANSVERSE
) -> float | None:
    """The least length of a station's site, for the line's tracks."""
    found, useful = limit_of(line, "station_sites"), line.useful_length
    if found is None or useful is None or category_of(line) is None:
        return None
    rows = [row for row in found.value if row.category == found.category]
    rows = rows or [row for row in found.value if row.category is None]
    rows = [row for row in rows if row.station is kind and row.layout is layout]
    if not rows:
        return None
    row = min(rows, key=lambda row: abs(row.useful_length - useful))
    return float(row.length + layout.tracks_in_line * (useful - row.useful_length))
