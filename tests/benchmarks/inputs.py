"""Inputs that the benchmarks, and some tests, generate."""

import math
import random
from itertools import accumulate, pairwise
from typing import NamedTuple

import yaml

from railspec.core.i18n import clock

RUN = "train t { line = l; locomotive = 2ТЭ116; wagons 100 % of freight4 }\nrun r { train = t }\n"


def long_line(elements, station_every=25):
    """With a curve on every fifth element. It takes five more lines than it has elements."""
    rows = []
    for n in range(elements):
        grade, mark = round(7 * math.sin(n / 4), 1), ""
        if n % station_every == 0:
            grade, mark = 0, f"station Ст{n}"
        elif n % 5 == 0:
            mark = "curve radius 900 m length 150 m"
        rows.append(f"    {300 + n % 7 * 50} m at {grade} ‰  {mark}\n")
    return f"line l {{\n  ruling_grade = 8 ‰\n  profile {{\n{''.join(rows)}  }}\n}}\n"


def surveyed_line(elements):
    """The hard case for paper: `long_line` with its ground, and a run each way, in Ukrainian."""
    rows, chainage, level = [], 0, 100.0
    for n in range(elements + 1):
        rows.append(f"{chainage} | {level + 2 * math.sin(n):.1f}\n")
        length = 300 + n % 7 * 50
        chainage += length
        level += length * (round(7 * math.sin(n / 4), 1) if n % 25 else 0) / 1000
    ground = f"ground = table {{\nchainage [m] | elevation [m]\n{''.join(rows)}}}\n"
    line = long_line(elements).replace("profile {", f"start_elevation = 100 m\n{ground}profile {{")
    back = f"run back {{ train = t; from = Ст{(elements - 1) // 25 * 25}; to = Ст0 }}\n"
    return line + RUN + back + "report { language = uk }\n"


def long_climb(elements):
    """The hard case for straightening: its groups are long, and may end in many places."""
    rng = random.Random(1)
    rows = (f"{rng.randint(50, 260)} m at {rng.uniform(0, 16):.1f} ‰\n" for _ in range(elements))
    return f"line l {{\nruling_grade = 16 ‰\nprofile {{\n{''.join(rows)}}}\n}}\n"


class Segments(NamedTuple):
    """A line in plain numbers, so that another program can be given the same one."""

    elements: list[tuple[int, float]]
    """m and ‰"""
    limits: list[tuple[int, int, int]]
    """From and to, m, and km/h. They cover the line."""

    @property
    def text(self):
        limits = "".join(f"limit {v} km/h from {a} m to {b} m\n" for a, b, v in self.limits)
        rows = "".join(f"{length} m at {grade} ‰\n" for length, grade in self.elements)
        return (
            f"line l {{\nruling_grade = 10 ‰; confirmed = true\n{limits}profile {{\n{rows}}}\n}}\n"
        )


def hundred_kilometres(seed=1):
    """350 elements of rolling country, up to 10 ‰, under 25 speed limits."""
    rng = random.Random(seed)
    breaks = [0, *sorted(rng.sample(range(20, 100_000, 20), 349)), 100_000]
    grades = accumulate(range(349), lambda i, _: 0.8 * i + rng.gauss(0, 3), initial=0)
    elements = [
        (end - start, round(max(-10, min(10, grade)), 1))
        for (start, end), grade in zip(pairwise(breaks), grades, strict=True)
    ]
    speeds = (40, 60, 70, 80, 80, 100, 100, 100)
    return Segments(elements, [(a, b, rng.choice(speeds)) for a, b in pairwise(breaks[::14])])


def railtoolkit_path(file):
    """The first path of a file in railtoolkit's format 2022.05."""
    rows = yaml.safe_load(file.read_text(encoding="utf-8"))["paths"][0]["characteristic_sections"]
    elements, limits = [], []
    for (start, speed, grade), (end, *_next) in pairwise(rows):
        elements.append((end - start, grade))
        joins = limits and limits[-1][2] == speed
        limits.append((limits.pop()[0] if joins else start, end, speed))
    return Segments(elements, limits)


def large_section(stations=30, fixed=40, tracks=2, name="Станція {}", seed=1, every=1):
    """Flows to and from both yards at `every` station, and fixed trains at even intervals."""
    rng = random.Random(seed)
    names = [f'"{name.format(n)}"' for n in range(stations)]
    places = [0]
    for _ in names[1:]:
        places.append(places[-1] + rng.randint(7, 14))
    rows = [f"station {n} at {km} km" for n, km in zip(names, places, strict=True)]
    flows = [
        f"{rng.randint(1, 6)} from {a} to {b}"
        for station in names[1:-1:every]
        for yard in (names[0], names[-1])
        for a, b in ((station, yard), (yard, station))
    ]
    for n in range(fixed):
        start, (a, b) = n * 1440 // fixed + rng.randint(0, 9), (names[0], names[-1])[:: (-1) ** n]
        end = start + round(places[-1] * 0.75)
        rows.append(f"fixed {101 + n} from {a} at {clock(start)} to {b} at {clock(end)}")
    return (
        f"section s {{ tracks = {tracks}; traction = electric; running_speed = 55 km/h\n"
        "train_size = 57; shunting_time = 20 min; handling_time = 3 h\n"
        + "\n".join([*rows, "flows {", *flows, "}", "}"])
    )


def many_flows(flows):
    """A wagon a day in each, between the two yards and the eight stations between them."""
    stations = "".join(f"station S{n} at {10 * n} km\n" for n in range(10))
    rows = []
    for n in range(flows):
        ends = (f"S{1 + n % 8}", f"S{9 * (n // 8 % 2)}")[:: (-1) ** (n // 16)]
        rows.append(f"1 from {ends[0]} to {ends[1]} cargo c{n // 32}\n")
    return (
        "section s { tracks = 2; traction = electric; running_speed = 55 km/h; train_size = 200\n"
        f"shunting_time = 20 min; handling_time = 3 h\n{stations}flows {{\n{''.join(rows)}}}\n}}"
    )
