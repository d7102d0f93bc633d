"""Flows with a row for each pair of stations, and one column of counts or several."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from railspec.core.codes import Code
from railspec.core.i18n import _, alternatives
from railspec.inputs.tables.body import Body
from railspec.inputs.tables.clause import ignore_hint
from railspec.inputs.tables.flows.counters import Counter
from railspec.inputs.tables.flows.periods import check_period
from railspec.inputs.tables.flows.rows import FlowRows
from railspec.inputs.tables.flows.titles import check_titles
from railspec.inputs.tables.flows.wagon_counts import Count
from railspec.inputs.tables.headers.header import Column
from railspec.syntax import ast


def read(body: Body, data: Sequence[int]) -> list[ast.Row]:
    check_period(body)
    flows, counter = FlowRows(body), Counter(body)
    if body.faulty or not _differ(body, counter.counts):
        return []
    rows: list[ast.Row] = []
    for row in data:
        names, wagons = flows.names(row), counter.wagons(row)
        counted = [it for it in wagons if it.number] or wagons[:1]
        rows += (flows.flow(row, names, it) for it in counted if names)
        # A dash is none. An empty cell may be a count that was forgotten.
        is_pair = body.has(row, "from") and body.has(row, "to")
        if is_pair and len(counter.counts) == 1 and body.cell(row, "wagons") == "":
            body.lacks(row, "wagons")
    check_titles(body, counter.counts, flows.has_empties)
    return rows


def _differ(body: Body, counts: Mapping[Column, Count]) -> bool:
    """Each column of counts must say what sets it apart from the others."""
    alike: dict[object, list[Column]] = defaultdict(list)
    for column, count in counts.items():
        alike[count._replace(loaded=False, among=False)].append(column)
    if rivals := next((columns for columns in alike.values() if columns[1:]), None):
        first, second = rivals[:2]
        own = [it.texts[-1] if it.texts else it.text for it in rivals]
        choices = [
            body.selection.ignoring(columns=[it.index for it in rivals if it is not kept])
            for kept in rivals[:3]
        ]
        choices.append(body.selection.stating({second.index: "wagons back"}))
        for word in ("of", "in") if len(set(own)) == len(own) else ():
            stated = {
                it.index: f"wagons {word} {name}" for it, name in zip(rivals, own, strict=True)
            }
            choices.append(body.selection.stating(stated))
        message = _("several columns could hold `{name}`; which is meant?", name="wagons")
        hint = _("write {clauses}", clauses=alternatives(map(str, choices)))
        body.fault(Code.MALFORMED_TABLE, first.row, first.index, message, hint)
        return False
    kinds = any((it.kind or it.cargo) and not it.among for it in counts.values())
    if part := next(
        (it for it, count in counts.items() if kinds and count.among and not count.kind), None
    ):
        message = _("it is not clear which of the other columns count these wagons too")
        hint = ignore_hint(body.selection.ignoring(columns=[part.index]))
        body.fault(Code.MALFORMED_TABLE, part.row, part.index, message, hint)
        return False
    plain = [it for it, count in counts.items() if not any(count)]
    if plain and any(count.empty and not count.back for count in counts.values()):
        message = _("it is not clear whether this column counts the empty wagons too")
        hint = _(
            "if it does, write `{both}`; if not, `{loaded}`",
            both=body.selection.stating({plain[0].index: "all wagons"}),
            loaded=body.selection.stating({plain[0].index: "loaded wagons"}),
        )
        body.fault(Code.MALFORMED_TABLE, plain[0].row, plain[0].index, message, hint)
        return False
    return True
