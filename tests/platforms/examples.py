"""Every command on the examples, with whatever versions are installed. It needs no pytest.

python -m tests.platforms.examples FOLDER
"""

import sys
from pathlib import Path

import railspec
from railspec.api import FORMATS
from railspec.core.diagnostic_text import render

EXAMPLES = Path(__file__).parents[2] / "examples"


def outcomes(folder):
    for number, path in enumerate(sorted(EXAMPLES.glob("*.rail"))):
        lang = ("uk", "en")[number % 2]
        yield path.name, railspec.build(path, folder / path.stem, formats=FORMATS, lang=lang)
    traced = folder / "traced.rail"
    yield "trace", railspec.trace(EXAMPLES / "route.rail", traced, variants=1)
    yield traced.name, railspec.build(traced, folder / traced.stem, formats=FORMATS)
    yield "fit", railspec.fit(EXAMPLES / "project.rail", folder / "fitted.rail", line="valley")
    yield "import", railspec.import_files([EXAMPLES / "survey.csv"], folder / "imported.rail")
    vary, show = ["freight.mass=3000t..4000t:500t"], ["outward.running_time"]
    table = folder / "sweep.xlsx"
    yield "sweep", railspec.sweep(EXAMPLES / "district.rail", table, vary=vary, show=show)


if __name__ == "__main__":
    import railspec.lsp.server  # it must at least start

    for name, outcome in outcomes(Path(sys.argv[1])):
        if not outcome.files or outcome.ok == (name == "faults.rail"):
            sys.exit("\n\n".join([f"{name} went wrong", *map(render, outcome.diagnostics)]))
        print(f"{name}: {len(outcome.files)} files")
