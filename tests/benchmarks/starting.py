"""Whole processes, against one that only imports the libraries that railspec rests on."""

import sys

from tests.benchmarks.measuring import Figure, medians, process_timer, railspec_timer
from tests.helpers import ROOT, SPECS

IMPORTS = "import lark, attrs, numpy, click"
ONE_THREAD = "import os; os.environ['OPENBLAS_NUM_THREADS'] = '1'"


def figures(folder):
    district = ROOT / "examples" / "district.rail"
    imports, tuned, check, build = medians(
        process_timer(sys.executable, "-c", IMPORTS),
        process_timer(sys.executable, "-c", f"{ONE_THREAD}; {IMPORTS}"),
        railspec_timer("check", SPECS / "freight_run.rail"),
        railspec_timer("build", district, "--out", folder),
        rounds=31,
    )
    yield Figure(IMPORTS, 1000 * imports, "ms")
    yield Figure("the same with one OpenBLAS thread, as railspec has", 1000 * tuned, "ms")
    yield Figure("check freight_run.rail", 1000 * check, "ms")
    yield Figure("the check, against the imports", check / imports, "×", at_most=1.5)
    yield Figure("build district.rail", 1000 * build, "ms")
    yield Figure("the build, against the imports", build / imports, "×", at_most=4)
