"""`trace` between stations 25 km apart, over hills on a grid of 1,000 × 1,000."""

from tests.benchmarks.measuring import NO_MEMORY, Figure, railspec_cost, skipped
from tests.terrains import hills, project, write_grid


def figures(folder):
    if NO_MEMORY:
        yield skipped("all", NO_MEMORY)
        return
    write_grid(folder / "land.asc", hills, width=25_000, height=25_000, cell=25)
    source = folder / "route.rail"
    source.write_text(project((2000, 5000), (23_000, 19_000)), encoding="utf-8")
    cost = railspec_cost("trace", source, "--out", folder / "traced.rail")
    yield Figure("processor time", cost.seconds, "s", at_most=60)
    yield Figure("memory", cost.megabytes, "MB", at_most=1000)
