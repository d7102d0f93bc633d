"""Flows with a row for each station at one end, and a column for each station at the other."""

from collections.abc import Mapping, Sequence

from railspec.core.i18n import _
from railspec.inputs.tables.body import Body
from railspec.inputs.tables.clause import ignore_hint
from railspec.inputs.tables.flows.counters import Counter
from railspec.inputs.tables.flows.periods import check_period
from railspec.inputs.tables.flows.rows import FlowRows
from railspec.inputs.tables.flows.titles import check_titles
from railspec.inputs.tables.flows.wagon_counts import Count, station_name
from railspec.inputs.tables.headers.fields import STATIONS
from railspec.inputs.tables.headers.header import Column
from railspec.inputs.tables.headers.meanings import understand
from railspec.inputs.tables.sheets.grid import shown
from railspec.model.section import Flow
from railspec.syntax import ast

_OTHER = {"from": "to", "to": "from"}


def read(body: Body, data: Sequence[int]) -> list[ast.Row]:
    check_period(body)
    label = next(name for name in STATIONS if name in body.columns)
    end = _end_of_rows(body) if label == "station" else label
    flows, counter, rows = FlowRows(body), Counter(body), list[ast.Row]()
    stations = _stations(body, data, label, counter.counts)
    for row in data:
        names, wagons = flows.names(row), counter.wagons(row)
        if names is None:
            continue
        shared = {name: value for name, value in names.items() if name != label}
        for it in (it for it in wagons if it.number):
            other = ast.Name(body.sheet.span(it.column.row, it.column.index), stations[it.column])
            if other.text != names[label].text:
                rows.append(flows.flow(row, {**shared, end: names[label], _OTHER[end]: other}, it))
            else:
                clause = body.ignoring_cell(row, it.column.index)
                hint = ignore_hint(clause)
                message = _("wagons from a station to itself are not read")
                body.doubt(row, it.column.index, message, hint)
    check_titles(body, counter.counts, flows.has_empties)
    return rows


def _stations(
    body: Body, data: Sequence[int], label: str, counts: Mapping[Column, Count]
) -> dict[Column, str]:
    """A column may be headed by the number of its station's row."""
    names = {
        row: station_name(shown(body.cell(row, label))) for row in data if body.has(row, label)
    }
    serial = body.header.serial
    numbered = (
        {shown(body.cell(row, serial)): name for row, name in names.items()} if serial else {}
    )
    heads = {
        it: numbered.get(count.station or "", count.station or "") for it, count in counts.items()
    }
    # Where every row has its column, one more column is seldom a station.
    if len(names) > 1 and set(names.values()) <= set(heads.values()):
        for column, name in heads.items():
            if name and name not in names.values() and not column.stated:
                body.doubt_meaning(column, name, "station", stated_as="wagons")
    return heads


def _end_of_rows(body: Body) -> str:
    """By the table's name, or by what stands over the columns; or else by custom."""
    if body.crossed:
        return body.crossed.row
    above = (text for row, text in body.texts_around() if row == body.header.rows.start - 1)
    for text in (*body.columns["cells"].texts[:-1], *(it for it in above if len(it.split()) < 4)):
        if (over := understand(text, Flow).field) in _OTHER:
            return _OTHER[over]
    column = body.columns["station"]
    hint = _(
        "if that is right, write `{senders}`; if they receive them, `{receivers}`",
        senders=body.stating(column, "from"),
        receivers=body.stating(column, "to"),
    )
    message = _("the stations of the rows are taken to send the wagons")
    body.doubt(column.row, column.index, message, hint)
    return "from"
