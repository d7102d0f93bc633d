"""From a save of the source to the preview's new page."""

import itertools
import re

from tests.benchmarks.measuring import Figure, medians, timer
from tests.helpers import ROOT
from tests.preview.serving import served


def figures(folder):
    for name, most in (("district", 0.5), ("project", None)):
        text = (ROOT / "examples" / f"{name}.rail").read_text(encoding="utf-8")
        (file := folder / f"{name}.rail").write_text(text, encoding="utf-8")
        yield Figure(f"examples/{name}.rail", _seconds(file, text), "s", at_most=most)


def _seconds(file, text):
    """Each edit gives the first element a new grade, so all that rests on the line is redone."""
    edits = itertools.count(1)
    with served(file) as server:
        server.next_page()

        def edit():
            grade = f"m at 0.{next(edits):02} ‰"
            edited, count = re.subn(r"m at +[-+]?[\d.,]+ ‰", grade, text, count=1)
            assert count
            file.write_text(edited, encoding="utf-8")
            server.next_page()

        return medians(timer(edit), rounds=9)[0]
