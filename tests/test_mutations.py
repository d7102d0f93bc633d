"""One slip in an example's number or unit never gives an absurd result in silence."""

import os
import random
import re
from collections import Counter
from functools import cache

import pytest

import railspec
from railspec.core.records import to_json
from tests.helpers import ROOT, SPECS

SOURCES = [
    *(
        ROOT / "examples" / f"{it}.rail"
        for it in ("district", "project", "single_track", "suburban")
    ),
    *(SPECS / f"{it}.rail" for it in ("own_stock", "comparison", "classroom")),
]
MUTANTS = 1000 if os.environ.get("HYPOTHESIS_PROFILE") == "thorough" else 30
NUMBER = re.compile(r"(?<![\w.:+°])(\d+(?:\.\d+)?)(?![\w:.°])( [A-Za-z‰%][\w/]*)?")
UNITS = [
    ("m", "km", "cm"),
    ("t", "kg"),
    ("min", "h", "s"),
    ("km/h", "m/s"),
    ("kN", "tf", "kgf", "N"),
    ("‰", "%"),
    ("UAH/h", "kUAH/h", "UAH/min"),
    ("Mt/year", "t/year"),
    ("UAH/tkm", "kUAH/tkm"),
]

# What no railway has. These bounds are on results, and owe nothing to those on inputs.
BY_UNIT = {
    "km/h": (0, 450),
    "‰": (-100, 100),
    "t": (0, 40_000),
    "N/kN": (-100, 2000),
    "%": (0, 100),
    "UAH": (0, 1e8),
    "kUAH": (0, 1e10),
    "min": (0, 3000),
    "h": (0, 1e5),
    "m3": (0, 1e9),
    "kWh": (0, 1e6),
    "kg": (0, 1e5),
}
BY_NAME = {
    "end_elevation": (-1000, 6000),
    "length": (0, 1e6),
    "net_ratio": (0, 0.95),
    "brake_ratio": (0.05, 2),
    "technical_speed": (3, 300),
    "mean_idle": (0.3, 100),
    "locomotive_resistance": (0.3, 60),
    "consist_resistance": (0, 60),
    "wagon_count": (0, 400),
    "rated_mass": (0, 40_000),
    "starting_mass": (0, 1e6),
    "saving": (-1e6, 1e8),
}


def absurdities(value, name=""):
    if isinstance(value, dict) and value.keys() != {"value", "unit"}:
        for key, part in value.items():
            if key != "curve_speeds":  # a very wide curve does allow any speed
                yield from absurdities(part, key)
    elif isinstance(value, list):
        for part in value:
            yield from absurdities(part, name)
    elif isinstance(value, dict | int | float):
        number, unit = value.values() if isinstance(value, dict) else (value, "")
        least, most = BY_NAME.get(name) or BY_UNIT.get(unit) or (0 if not unit else -1e12, 1e12)
        if not least - 1e-6 <= number <= most + 1e-6:
            yield f"{name} = {number} {unit}"


@cache
def original(path):
    """Without comments; and without requirements, which would give most slips away."""
    text = re.sub(r"#.*|(?m:^require .*)", "", path.read_text(encoding="utf-8"))
    return text, railspec.check_text(text)


def mutants(text, chance):
    numbers = list(NUMBER.finditer(text))
    for _ in range(MUTANTS):
        # By attribute, or a long table would take nearly all.
        lines = {
            text[text.rfind("\n", 0, it.start()) : it.start()].strip(" \n0123456789.+-"): it
            for it in chance.sample(numbers, len(numbers))
        }
        match = chance.choice([lines[key] for key in sorted(lines)])
        number, unit = match[1], (match[2] or "").strip()
        others = [it for family in UNITS if unit in family for it in family if it != unit]
        if others and chance.random() < 0.5:
            unit = chance.choice(others)
        else:
            number = f"{float(number) * chance.choice((1e-3, 0.1, 10, 100, 1e3, -1)):.9f}".rstrip(
                "0"
            ).rstrip(".")
        yield match, f"{number} {unit}".strip()


def told(outcome):
    return Counter(it.code for it in outcome.diagnostics if it.severity != "note")


@pytest.mark.parametrize("path", SOURCES, ids=lambda path: path.stem)
def test_an_absurd_result_comes_with_a_new_diagnostic(path):
    text, before = original(path)
    assert list(absurdities(to_json(before.results))) == []
    silent, quiet = [], 0
    for match, slip in mutants(text, random.Random(path.stem)):
        outcome = railspec.check_text(text[: match.start()] + slip + text[match.end() :])
        if not told(outcome) - told(before):
            quiet += 1
            row = text[: match.start()].rpartition("\n")[2].strip()
            silent += [f"{row} {slip}: {it}" for it in absurdities(to_json(outcome.results))][:1]
    assert silent == []
    assert quiet < MUTANTS


def test_the_judge_knows_an_absurd_result():
    text = "line l { confirmed = true; profile { 4500 km at 7.5 ‰ } }"
    assert "end_elevation = 33750.0 m" in absurdities(to_json(railspec.check_text(text).results))
