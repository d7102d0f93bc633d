"""Reads a table that a test gives as one text, in which `//` starts a row."""

import re

from railspec.core.diagnostics import Log
from railspec.core.source import SourceFile
from railspec.inputs.tables.clause_entries import clause_of
from railspec.inputs.tables.reading import read_table
from railspec.model import schema
from railspec.model.line import Line
from railspec.model.section import Section
from railspec.model.stock import Locomotive
from railspec.semantics.program import lower_rows
from railspec.syntax.parser import parse

SLOTS = schema.slots(Line) | schema.slots(Section) | schema.slots(Locomotive)


def saved(folder, text):
    (folder / "t.csv").write_text(text.replace("//", "\n"), encoding="utf-8")
    return folder / "t.csv"


class Reading:
    """Of a `from` clause, over the files of a folder."""

    def __init__(self, folder, clause):
        self.folder, log = folder, Log()
        (block,) = parse(SourceFile("x", f"line l {{ {clause} }}"), log).declarations
        (entry,) = block.body.entries
        shape, settled = SLOTS[entry.table.text].shape, clause_of(entry, log)
        path = folder / entry.path
        table = settled and read_table(path, [shape.record], log, settled, None, shape.crossed)
        self.records = lower_rows(shape.record, table.rows, log) if table else []
        self.start = {it.name.text: it.value.value for it in table.implied} if table else {}
        self.all = list(log)
        self.doubts = [it for it in log if it.severity != "note"]
        self.said = [f"{it.severity}: {it.message}" for it in self.doubts]

    def settled(self, choice=0):
        """With a clause that the first warning or error offers."""
        return Reading(self.folder, offered(self.doubts[0])[choice])

    @property
    def profile(self):
        """`length@grade`, and then `R:length` of each curve and the station's name."""

        def words(element):
            yield f"{element.length:g}@{element.grade:g}"
            yield from (f"{it.radius:g}:{it.arc:.0f}" for it in element.curves)
            if site := element.station:
                yield site.name if site.axis is None else f"{site.name}={site.axis:g}"

        return " | ".join(" ".join(words(element)) for element in self.records)

    @property
    def flows(self):
        return " | ".join(
            " ".join(
                filter(None, (f"{it.from_}>{it.to} {it.wagons}", "e" * it.empty, it.in_, it.cargo))
            )
            for it in self.records
        )


def offered(diagnostic):
    return re.findall(r'`(\w+ from "[^`]+)`', diagnostic.hint or "")


def reading(folder, text, table="profile", braces=""):
    saved(folder, text)
    return Reading(folder, f'{table} from "t.csv" {{ {braces} }}')
