"""The worked examples, and proof that their `require` lines can fail."""

import re

import pytest

import railspec
from tests.helpers import SPECS, codes, shown, without_bounds

FILES = sorted(SPECS.glob("*.rail"))
WARNINGS = {"electric_run": ["RS528"]}
EQUALITY = re.compile(r"^require (?P<left>.+?) == (?P<right>.+?)(?: within (?P<slack>.+))?$", re.M)


@pytest.mark.full_search
@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_a_spec_passes_and_builds(path, tmp_path):
    outcome = railspec.build(path, tmp_path)
    found = [d.code for d in outcome.diagnostics if d.severity != "note"]
    assert found == WARNINGS.get(path.stem, []), shown(outcome)
    assert {"report.html", "results.json"} <= {file.name for file in outcome.files}


@pytest.mark.parametrize("sign", "+-")
@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_every_value_fails_beyond_its_tolerance(path, sign):
    def moved(match):
        left, right, slack = match.group("left", "right", "slack")
        if right.startswith('"'):
            return f'require {left} == "other"'
        if slack:  # the true value may lie anywhere within the tolerance of the stated one
            return f"require {left} == {right} {sign} 2.01 * {slack} within {slack}"
        return f"require {left} == {right} * (1 {sign} 1e-6)"

    text, count = EQUALITY.subn(moved, path.read_text(encoding="utf-8"))
    assert count
    assert codes(railspec.check_text(without_bounds(text))).count("RS701") == count
