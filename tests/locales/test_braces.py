"""A message doubles its braces only if it is formatted."""

import ast
import re

import pytest

from railspec.core.i18n import Language, catalogue
from tests.helpers import check, shown
from tests.locales.messages import PACKAGE, messages

DOUBLED = re.compile("{{|}}")


def test_a_message_with_doubled_braces_is_given_values():
    doubled = {text for _context, text in messages() if DOUBLED.search(text)}
    formatted = set()
    for path in PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            match node:
                case ast.Call(ast.Name("_" | "N_"), [ast.Constant(text)], []):
                    assert text not in doubled, path
                case ast.Call(ast.Name("_" | "plural"), [ast.Constant(text), *_]):
                    formatted.add(text)
    assert doubled <= formatted


def test_a_translation_doubles_the_braces_that_its_message_does():
    for (_context, text), forms in catalogue(Language.UK).items():
        assert all(DOUBLED.findall(form) == DOUBLED.findall(text) for form in forms), text


@pytest.mark.parametrize("language", Language)
def test_the_hint_for_a_station_without_passengers(language):
    text = f"""report {{ language = {language} }}
    suburban u {{ capacity = 1000; peak_share = 10 %; running_speed = 60 km/h; headway = 5 min
      stop_time = 2 min; turnaround_time = 10 min; station A at 0 km; station B at 9 km }}"""
    assert "`{ passengers = … }`" in shown(check(text))
