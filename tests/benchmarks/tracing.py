"""`trace`: three variants between stations 50 km apart, on a grid of 100 × 100 km, two cores."""

from tests.benchmarks.measuring import NO_MEMORY, Figure, railspec_cost, skipped
from tests.terrains import hills, project, rolling, write_grid

ENDS = (30_000, 35_000), (70_000, 65_000)
LOOPS = "capacity { train = t; passenger_pairs = 6 }"
TOWN = "forbidden town { point east 50000 m north 50000 m radius 4000 m }"
TRAIN = """use std.locomotives
use std.wagons
train t { method = new_line; line = l; locomotive = ВЛ80С; wagons 100 % of freight4 }
"""


def mountains(east, north):
    """About 600 m from valley to crest, and no way without a tunnel."""
    return 600 + rolling(east / 2, north / 2, 70) + rolling(north, east, 6)


def ridged_hills(east, north):
    return hills(east, north) + (300 - 0.6 * abs(east - 50_000)).clip(0)


CASES = {
    "hills": (hills, project(*ENDS, line=LOOPS), 0),
    "mountains": (mountains, project(*ENDS, line=LOOPS, ruling=20), 0),
    "mountains, round a town": (mountains, project(*ENDS, TOWN, line=LOOPS, ruling=20), 0),
    "no route: a ridge, and no tunnels": (ridged_hills, project(*ENDS, "structures = false"), 1),
}


def figures(folder):
    if NO_MEMORY:
        yield skipped("all", NO_MEMORY)
        return
    for name, (surface, text, status) in CASES.items():
        write_grid(folder / "land.asc", surface, width=100_000, height=100_000, cell=100)
        source = folder / "route.rail"
        source.write_text(text + TRAIN, encoding="utf-8")
        arguments = "trace", source, "--out", folder / "traced.rail", "--force", "--jobs", "2"
        cost = railspec_cost(*arguments, status=status)
        yield Figure(f"{name}: elapsed time", cost.elapsed, "s", at_most=60)
        # The system tells the peak of the larger process only.
        yield Figure(f"{name}: memory of both, at most", 2 * cost.megabytes, "MB", at_most=1000)
