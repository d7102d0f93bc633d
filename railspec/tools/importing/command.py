"""Turns any mix of tables, paths, trains, tracks and alignments into one `.rail` text."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from railspec.core.codes import Code
from railspec.core.diagnostics import Log, error, note
from railspec.core.file_reading import read_source, whole_file
from railspec.core.i18n import _, listed
from railspec.core.source import SourceFile, typed
from railspec.inputs.tables.clause import Clause
from railspec.inputs.tables.clause_entries import with_entries
from railspec.semantics.errors import Mistake
from railspec.syntax import ast
from railspec.syntax.formatter.printer import tidy
from railspec.syntax.parser import parse
from railspec.tools import rail_text
from railspec.tools.importing.documents import Node, read_document
from railspec.tools.importing.landxml.alignments import read_landxml
from railspec.tools.importing.misspelt_keys import check_keys
from railspec.tools.importing.rolling_stock import Fleet
from railspec.tools.importing.running_paths import Route, read_paths
from railspec.tools.importing.spreadsheets import Tables
from railspec.tools.importing.ttobench import read_track
from railspec.tools.importing.ttobench_trains import read_train

_DOCUMENTS = (".yaml", ".yml", ".json")
_XML = (".xml", ".landxml")
_MOST_RUNS = 100
"""Beyond so many, only the first train is run over each route."""


def to_rail(paths: Sequence[Path], sheet: str | None, log: Log, settled: str = "") -> str:
    """The text is of no use if the log then has errors."""
    if (clause := _clause(sheet, settled, log)) is None:
        return ""
    names = rail_text.Names()
    tables, fleet = Tables(names, log), Fleet(names, log)
    routes: list[Route] = []
    files: dict[str, Path] = {}
    texts = [
        rail_text.comment(_("Imported from {files}.", files=listed(path.name for path in paths)))
    ]
    for path in paths:
        try:
            if path.suffix.lower() in _XML:
                texts += read_landxml(path, names, log)
            elif path.suffix.lower() not in _DOCUMENTS:
                tables.read(path, clause)
            elif source := read_source(path, log):
                routes += _read(read_document(source), path, names, fleet, log)
                files = dict.fromkeys((it.name for it in routes), path) | files
        except Mistake as mistake:
            mistake.report(log)
    if log.has_errors:
        return ""
    try:
        stock, trains = fleet.declarations()
    except Mistake as mistake:
        mistake.report(log)
        return ""
    texts += (*tables.declarations(), *(route.text for route in routes), *stock)
    for route in routes:
        for train in trains[:1] if len(routes) * len(trains) > _MOST_RUNS else trains:
            entries = (
                f"train = {train}",
                f"line = {route.name}",
                f"from = {route.start}",
                f"to = {route.end}",
                "position = head",
            )
            name, stops = names.fresh("trip", "run"), f"stops = [{', '.join(route.stops)}]"
            passed = [rail_text.comment(stops)] * bool(route.stops)
            texts.append(rail_text.block(f"run {name}", [*entries, *passed]))
            if passed:
                message = _("`{run}` passes the track's stops without stopping", run=name)
                hint = _("to stop at them, remove the `#` before `{stops}`", stops=stops)
                log.add(note(Code.NO_EFFECT, whole_file(files[route.name]), message, hint))
    return tidy(SourceFile("", "\n\n".join(texts)), log) or ""


def _clause(sheet: str | None, settled: str, log: Log) -> Clause | None:
    """`settled` is what would stand in the braces of a `from` clause."""
    tree = parse(typed(f"import table {{ {settled} }}").file, log)
    match tree.declarations:
        case (ast.Block(body=body),) if not log.has_errors:
            return with_entries(Clause(sheet=sheet), body.entries, log)
    if not log.has_errors:
        hint = _("write it as in `{example}`", example="ignore = [E]")
        log.add(
            error(Code.MISPLACED, typed(settled), _("this does not say how to read a table"), hint)
        )
    return None


def _read(
    root: Node, path: Path, names: rail_text.Names, fleet: Fleet, log: Log
) -> Iterator[Route]:
    check_keys(root, log)
    if root.get("stops"):
        yield read_track(root, names, path.stem)
    elif root.get("paths"):
        yield from read_paths(root, names, log)
    elif root.get("trains") or root.get("vehicles"):
        fleet.read(root)
    elif root.get("max traction force") or root.get("rolling resistance r0"):
        fleet.add_unit(*read_train(root, names, path.stem, log))
    else:
        cause = _("the file has no `paths`, `trains`, `vehicles`, `stops` or `max traction force`")
        raise root.refuse(
            cause, _("give a railtoolkit path or train, a TTOBench track or train, or a table")
        )
