"""Sweeps of 1,000 runs along each axis, as whole processes, against ALTRIOS for each run."""

import csv
from contextlib import ExitStack

from tests.benchmarks import peer
from tests.benchmarks.inputs import RUN, hundred_kilometres, railtoolkit_path
from tests.benchmarks.measuring import Figure, medians, railspec_timer, skipped
from tests.helpers import PEERS, STD

RUNS = 1000
REAL = PEERS / "trainruns" / "paths" / "realworld.yaml"


def figures(folder):
    # ALTRIOS's wagons and locomotives. Ours is of the same mass, behind one 2ТЭ116.
    if REAL.exists():
        yield from _axes(REAL.name, railtoolkit_path(REAL), 10, 1, folder)
    else:
        yield skipped(REAL.name, "set RAILSPEC_PEERS to the folder that holds `trainruns`")
    for wagons, locomotives in ((10, 1), (30, 2)):
        yield from _axes("100 km", hundred_kilometres(), wagons, locomotives, folder)


def _axes(title, way, wagons, locomotives, folder):
    mass, source = wagons * peer.WAGON_MASS, folder / "way.rail"
    train = RUN.replace("freight4", f"freight4; mass = {mass} t")
    source.write_text(STD + way.text + train, encoding="utf-8")
    axes = {
        "the train's mass": f"t.mass={mass - 499}t..{mass + 500}t:1t",
        "the run's entry speed": "r.entry_speed=5.01km/h..15km/h:0.01km/h",
        "the line's speed limit": "l.speed_limit=70.02km/h..90km/h:0.02km/h",
        "one element's grade": "l.profile[100].grade=0.01‰..10‰:0.01‰",
    }
    tables = [folder / f"{number}.csv" for number in range(len(axes))]
    with ExitStack() as stack:
        timers = [
            railspec_timer("sweep", source, "--vary", it, "--show", "r.running_time", "--out", out)
            for it, out in zip(axes.values(), tables, strict=True)
        ]
        if peer.available():
            timers.append(
                stack.enter_context(peer.altrios_timer(way, wagons, locomotives, folder, 20))
            )
        seconds = medians(*timers, rounds=5)
    theirs = seconds.pop() if peer.available() else None
    if theirs:
        yield Figure(f"{title}, {mass} t: one run of ALTRIOS", 1e3 * theirs, "ms")
    else:
        yield skipped(f"{title}, {mass} t: ALTRIOS", peer.ABSENT)
    for axis, ours, out in zip(axes, seconds, tables, strict=True):
        with out.open(encoding="utf-8-sig") as table:
            times = [row[1] for row in list(csv.reader(table))[1:] if row[1]]
        assert len(times) == RUNS and len(set(times)) > 1, axis
        yield Figure(f"{title}, {mass} t: {axis}", ours, "s")
        if theirs:
            yield Figure("  times as fast as ALTRIOS", RUNS * theirs / ours, "×", at_least=5)
