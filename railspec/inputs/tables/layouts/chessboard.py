"""Flows with a row for each station at one end, and a column for each station at the other."""

from collections.abc import Sequence

from railspec.core.i18n import _
from railspec.inputs.tables.body import Body
from railspec.inputs.tables.flows.periods import check_period
from railspec.inputs.tables.flows.rows import FlowRows
from railspec.inputs.tables.headers.meanings import understand
from railspec.model.section import Flow
from railspec.syntax import ast

_OTHER = {"from": "to", "to": "from"}


def read(body: Body, data: Sequence[int]) -> list[ast.Row]:
    check_period(body)
    label = next(name for name in ("from", "to", "station") if name in body.columns)
    end = _end_of_rows(body) if label == "station" else label
    flows, rows = FlowRows(body), list[ast.Row]()
    for row in data:
        names, wagons = flows.names(row), flows.wagons(row)
        if names is None:
            continue
        shared = {name: value for name, value in names.items() if name != label}
        for it in (it for it in wagons if it.number):
            other = ast.Name(body.sheet.span(it.column.row, it.column.index), it.of.station or "")
            if other.text != names[label].text:
                rows.append(flows.flow(row, {**shared, end: names[label], _OTHER[end]: other}, it))
            else:
                clause = body.ignoring_cell(row, it.column.index)
                hint = _("to leave it out, write `{clause}`", clause=clause)
                message = _("wagons from a station to itself are not read")
                body.doubt(row, it.column.index, message, hint)
    flows.remark()
    return rows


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
