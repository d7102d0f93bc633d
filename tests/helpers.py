import csv
import os
import re
from pathlib import Path

import railspec
from railspec.core.diagnostic_text import render

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
SPECS = ROOT / "tests" / "specs"
PEERS = Path(os.environ.get("RAILSPEC_PEERS", ROOT.parent / "shared" / "peers"))
"""Other projects' test data, which is not kept here."""
STD = "use std.locomotives; use std.wagons; use std.norms\n"
NAMING_TABLE = "bearings,resistance\nroller,mine\nplain,mine\n"
NAMED_IN_A_TABLE = f"""{STD}let k = 28
formula mine(q0 [t]) [N/kN] = k / (q0 + 7)
method m like operation {{ starting_resistance from "s.csv" }}
train t {{ method = m; locomotive = 2ТЭ116; wagons 100 % of freight4
  ruling_grade = 8 ‰; starting_grade = 2 ‰ }}
"""
"""Only the table `s.csv` ties the train to `k`."""


def check(text):
    """With the standard library in scope, on line 1."""
    return railspec.check_text(STD + text)


def shown(outcome):
    return "\n\n".join(map(render, outcome.diagnostics))


def clean(text):
    outcome = check(text)
    assert not outcome.diagnostics, shown(outcome)
    return outcome


def understood(text):
    """The design may fail, but the source may not."""
    outcome = check(text)
    faults = [d for d in outcome.diagnostics if d.severity == "error" and not d.code.is_verdict]
    assert not faults, shown(outcome)
    return outcome


def codes(outcome):
    return [diagnostic.code for diagnostic in outcome.diagnostics]


def only(text, code):
    """The one diagnostic of a text."""
    outcome = check(text)
    assert codes(outcome) == [code], shown(outcome)
    return outcome.diagnostics[0]


def line(rows, attributes="", name="l"):
    """A row is (length, grade) with any text to follow, or text alone."""
    body = "\n".join(
        row if isinstance(row, str) else f"{row[0]} m at {row[1]} ‰ {' '.join(row[2:])}"
        for row in rows
    )
    return f"line {name} {{ {attributes}\nprofile {{\n{body}\n}}\n}}\n"


def table(name):
    with (DATA / name).open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


def real_line(number, attributes=""):
    rows = []
    for row in table(f"profiles/line_{number:02}.csv"):
        marks = [f"station {row['station']}"] if row["station"] else []
        if radius := row["radius [m]"]:
            size = (
                f"length {row['curve [m]']} m" if row["curve [m]"] else f"angle {row['angle [°]']}°"
            )
            marks.append(f"curve radius {radius} m {size}")
        rows.append((row["length [m]"], row["grade [‰]"], *marks))
    return line(rows, attributes)


def snapshot(name, text):
    """Compare with a stored text. UPDATE_SNAPSHOTS=1 stores it anew, to be read in the diff."""
    path = ROOT / "tests" / "snapshots" / name
    if os.environ.get("UPDATE_SNAPSHOTS"):
        path.write_text(text, encoding="utf-8", newline="\n")
    assert text == path.read_text(encoding="utf-8")


def without_bounds(spec):
    """A spec's least sectional speed needs the full search."""
    return re.sub(r"(?m)^require .*sectional_speed >= .*$", "", spec)
