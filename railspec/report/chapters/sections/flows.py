"""A section's flows: what is loaded and unloaded, and the plan of empties."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from railspec.core.i18n import _
from railspec.engine.operations.flows import local_flows
from railspec.engine.operations.results import SectionResult
from railspec.model.equipment import EmptiesPlan
from railspec.model.section import Flow, Section
from railspec.report.document import Block, Cell, Column, Conclusion, Paragraph, Table

_MOST_COLUMNS = 16


def blocks(section: SectionResult) -> Iterator[Block]:
    model = section.model
    flows = [flow for flow in local_flows(model) if not flow.empty]
    yield Paragraph(_("All numbers are wagons a day."))
    yield _cargo_table(model, flows)
    passing = [f for f in flows if not (model.is_wayside(f.from_) or model.is_wayside(f.to))]
    if passing:
        columns = list(map(Column, (_("From"), _("To"), _("Cargo"), _("Wagons"))))
        rows = ([f.from_, f.to, f.cargo, f.wagons] for f in passing)
        yield Table(_("Wagons from yard to yard"), columns, rows).without_empty_columns()
    yield from _empties(section)
    yield Conclusion(
        _(
            "The wayside stations load {loaded} wagons a day and unload {unloaded}; pickup trains "
            "carry {empty} empty ones.",
            loaded=sum(it.loaded_odd + it.loaded_even for it in section.cargo_work),
            unloaded=sum(it.unloaded_odd + it.unloaded_even for it in section.cargo_work),
            empty=sum(flow.wagons for flow in section.empties),
        ),
        not section.imbalances,
    )


class _Side(NamedTuple):
    """A column of the cargo table."""

    loads: bool
    odd: bool | None = None
    """None for the sum of both directions."""
    station: str = ""


def _cargo_table(model: Section, flows: Sequence[Flow]) -> Table:
    """With a column for each far end. Of too many, the wayside stations share one; then all do."""
    gates, order = model.gates, {station.name: n for n, station in enumerate(model.stations)}
    namings: list[Callable[[str], str]] = [
        lambda name: name,
        lambda name: _("section") if model.is_wayside(name) else name,
        lambda _name: _("all"),
    ]
    cells: dict[tuple[int, str, str], Counter[_Side]] = {}
    for naming in namings:
        cells = defaultdict(Counter)
        for flow in flows:
            odd = gates[flow.to] > gates[flow.from_]
            for loads, own, far in ((True, flow.from_, flow.to), (False, flow.to, flow.from_)):
                if model.is_wayside(own):
                    row = cells[gates[own], flow.in_ or "", flow.cargo or ""]
                    row.update(
                        dict.fromkeys((_Side(loads, odd, naming(far)), _Side(loads)), flow.wagons)
                    )
        used = {_Side(True), _Side(False)}.union(*cells.values())
        if len(used) <= _MOST_COLUMNS:
            break
    sides = sorted(
        used, key=lambda it: (not it.loads, it.odd is None, not it.odd, order.get(it.station, -1))
    )
    titles = {
        (True, True): _("Loads odd"),
        (True, False): _("Loads even"),
        (False, True): _("Unloads odd"),
        (False, False): _("Unloads even"),
    }
    columns = [Column(h) for h in (_("Station"), _("Cargo"), _("Kind of wagon"))]
    columns += [
        Column(_("Loads in all") if it.loads else _("Unloads in all"))
        if it.odd is None
        else Column(it.station, over=titles[it.loads, it.odd])
        for it in sides
    ]
    columns += [Column(h, over=_("Empties")) for h in (_("over"), _("short"))]

    spare: Counter[tuple[int, str]] = Counter()
    for (station, kind, _cargo), row in cells.items():
        spare[station, kind] += row[_Side(False)] - row[_Side(True)]

    def numbers(rows: Sequence[Counter[_Side]], spares: Sequence[int]) -> list[Cell]:
        sums = [sum(row[side] for row in rows) for side in sides]
        sums += [sum(max(sign * n, 0) for n in spares) for sign in (1, -1)]
        return [n or "" for n in sums]

    rows: list[list[Cell]] = []
    before = None
    for (station, kind, cargo), row in sorted(cells.items()):
        name = "" if before and before[0] == station else model.names[station]
        spares = [] if before == (station, kind) else [spare[station, kind]]
        rows.append([name, cargo or None, kind or None, *numbers([row], spares)])
        before = station, kind
    kinds, first = sorted({kind for _station, kind in spare}), len(rows)
    for kind in kinds if len(kinds) > 1 else ():
        alike = [row for key, row in cells.items() if key[1] == kind]
        spares = [n for key, n in spare.items() if key[1] == kind]
        rows.append([_("In all"), None, kind or None, *numbers(alike, spares)])
    total = [_("Section"), "", "", *numbers(list(cells.values()), list(spare.values()))]
    marked = frozenset(range(first, len(rows)))
    return Table(
        _("Loading and unloading"),
        columns,
        rows,
        total,
        marked,
        marks=_("The shaded rows are sums for each kind of wagon."),
    ).without_empty_columns()


def _empties(section: SectionResult) -> Iterator[Block]:
    model = section.model
    saves = (model.empties_plan or model.method.empties_plan) is EmptiesPlan.FEWEST_TRAINS
    if not section.empties_derived:
        text = _("The plan of empties is the author's.")
    elif saves and section.trains_saved_by_empties:
        text = _(
            "At each station, unloading less loading is a surplus or a shortage of each kind of "
            "wagon. Some empties go a longer way than they might, which saves pickup trains."
        )
    else:
        text = _(
            "At each station, unloading less loading is a surplus or a shortage of each kind of "
            "wagon. The plan of empties is the one with the fewest empty wagon-km."
        )
    if section.block_trains:
        text += " " + _("Block trains are left out of it: trip trains bring their empties.")
    yield Paragraph(text)
    if not section.empties:
        return
    columns = [Column(h) for h in (_("From"), _("To"), _("Kind of wagon"), _("Wagons"))]
    plan = ([flow.from_, flow.to, flow.in_, flow.wagons] for flow in section.empties)
    yield Table(_("Plan of empties"), columns, plan).without_empty_columns()
