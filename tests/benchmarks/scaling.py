"""Ten times the input, against the time and memory of a whole `build`, drawings included."""

from itertools import product

from tests.benchmarks.inputs import (
    RUN,
    large_section,
    long_climb,
    long_line,
    many_flows,
    surveyed_line,
)
from tests.benchmarks.measuring import NO_MEMORY, Figure, railspec_cost, skipped
from tests.helpers import STD

CASES = (
    ("elements", (10_000, 100_000), lambda n: STD + long_line(n, n // 20) + RUN),
    ("elements of one long climb", (10_000, 100_000), long_climb),
    ("stations of a line", (100, 1000), lambda n: STD + long_line(10 * n, 10) + RUN),
    ("stations of a section", (30, 300), lambda n: large_section(n, fixed=0, every=n // 30)),
    ("stations, with their flows and trains", (30, 300), lambda n: large_section(n, fixed=0)),
    ("flows", (1000, 10_000), many_flows),
)
PAPER_CASES = (
    ("elements", lambda n: STD + long_line(n) + RUN),
    ("elements with ground, both ways, in Ukrainian", lambda n: STD + surveyed_line(n)),
)
PAPER_MEGABYTES = {1000: 400, 3500: 600}


def figures(folder):
    if NO_MEMORY:
        yield skipped("all", NO_MEMORY)
        return
    for what, sizes, text in CASES:
        small, large = (_build(text(size), folder) for size in sizes)
        for size, cost in zip(sizes, (small, large), strict=True):
            yield Figure(f"{size} {what}: processor time", cost.seconds, "s")
            yield Figure(f"{size} {what}: memory", cost.megabytes, "MB", at_most=500)
        yield Figure("  growth of the time", large.seconds / small.seconds, "×", at_most=12)
        yield Figure("  growth of the memory", large.megabytes / small.megabytes, "×", at_most=12)
    yield from paper_figures(folder)


def paper_figures(folder):
    for (what, text), kind, size in product(PAPER_CASES, ("pdf", "docx"), PAPER_MEGABYTES):
        cost, title = _build(text(size), folder, "--format", kind), f"{kind} of {size} {what}"
        yield Figure(f"{title}: time", cost.elapsed, "s", at_most=15)
        yield Figure(f"{title}: processor time", cost.seconds, "s", at_most=15)
        yield Figure(f"{title}: memory", cost.megabytes, "MB", at_most=PAPER_MEGABYTES[size])


def _build(text, folder, *options):
    source = folder / "large.rail"
    source.write_text(text, encoding="utf-8")
    return railspec_cost("build", source, "--out", folder / "build", *options)
