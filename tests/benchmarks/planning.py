"""The timetable of a large section, parsing included."""

from functools import partial

import railspec
from tests.benchmarks.inputs import large_section
from tests.benchmarks.measuring import Figure, medians, timer
from tests.helpers import SPECS


def figures(folder):
    for tracks in (2, 1):
        text = large_section(tracks=tracks)
        section = railspec.check_text(text).sections["s"]
        assert section.completed
        trains = section.odd.trains + section.even.trains
        (seconds,) = medians(timer(partial(railspec.check_text, text)), rounds=3)
        title = f"30 stations, 40 fixed and {trains} pickup trains, tracks = {tracks}"
        yield Figure(title, seconds, "s")
    spec = (SPECS / "day_graph.rail").read_text(encoding="utf-8")
    for title, text in (
        ("the day's graph: 9 stations and 14 through pairs, single track", spec),
        ("the same with 40 pairs, which do not fit", spec.replace("pairs = 14", "pairs = 40")),
        ("30 stations, 40 through and 10 passenger pairs, double track", _double_track()),
    ):
        (seconds,) = medians(timer(partial(railspec.check_text, text)), rounds=3)
        yield Figure(title, seconds, "s")


def _double_track():
    stations = (
        f"station S{n} at {13 * n} km {{ odd_time = {13 + n % 5} min; even_time = {17 - n % 4} min"
        "; tracks = 4 }"
        for n in range(1, 30)
    )
    rows = "\n".join(stations)
    return f"""section s {{
      tracks = 2; traction = electric; headway = 8 min; through_pairs = 40
      passenger_speed = 80 km/h; turnaround_time = 2 h
      station S0 at 0 km
      {rows}
      fixed 101 from S0 at 0:40 to S29 {{ every = 144 min; stop S14 for 5 min }}
      fixed 102 from S29 at 1:15 to S0 {{ every = 144 min; stop S14 for 5 min }}
    }}"""
