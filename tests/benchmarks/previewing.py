"""From a save of the source to the preview's new page."""

import itertools

from tests.benchmarks.measuring import Figure, medians, timer
from tests.helpers import ROOT
from tests.preview.serving import served


def figures(folder):
    for name, most in (("district", 0.5), ("project", None)):
        text = (ROOT / "examples" / f"{name}.rail").read_text(encoding="utf-8")
        (file := folder / f"{name}.rail").write_text(text, encoding="utf-8")
        yield Figure(f"examples/{name}.rail", _seconds(file, text), "s", at_most=most)


def _seconds(file, text):
    edits = itertools.count()
    with served(file) as server:
        server.next_page()

        def edit():
            file.write_text(f"{text}let edit = {next(edits)}\n", encoding="utf-8")
            server.next_page()

        return medians(timer(edit), rounds=9)[0]
