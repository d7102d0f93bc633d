"""A misspelt key does not change the physics in silence."""

import json

import pytest

from tests.helpers import shown
from tests.tools.importing.test_formats import TRACK, TRAIN, convert

PATH = """
schema_version: "2024.07"
paths:
  - id: p
    characteristic_sections: [{position: 0, speed: 80, %s}, {position: 900}]
"""


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        (PATH % "resistence: 2", "resistance"),
        (PATH % "gradient: 2", "resistance"),
        (TRAIN.replace("load_limit", "load-limit"), "load_limit"),
        (json.dumps({**TRACK, "gradient": {}}), "gradients"),
    ],
)
def test_a_key_near_a_known_one(tmp_path, text, meant):
    (found,) = convert(tmp_path, text).diagnostics
    assert (found.severity, found.hint) == ("warning", f"did you mean `{meant}`?")


def test_a_decimal_comma_in_a_map(tmp_path):
    outcome = convert(tmp_path, PATH % "resistance: 2,5")
    assert not outcome.ok
    assert "decimal comma" in shown(outcome)


def test_a_key_of_ones_own(tmp_path):
    assert not convert(tmp_path, PATH % "resistance: 2, surveyor: me").diagnostics
