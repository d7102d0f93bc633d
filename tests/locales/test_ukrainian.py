import re
import string

import pytest
from click.testing import CliRunner

import railspec
from railspec.cli import main
from railspec.core import i18n
from railspec.core.i18n import Language, catalogue, speaking
from tests.helpers import ROOT, SPECS
from tests.locales.messages import messages

UKRAINIAN = catalogue(Language.UK)
UPDATE = "run `python -m tests.locales.messages`, and fill in railspec/locales/uk"


def fields(text):
    return {name for _text, name, _form, _how in string.Formatter().parse(text) if name is not None}


def test_every_message_is_translated():
    assert [key for key in messages() if key not in UKRAINIAN] == [], UPDATE


def test_a_translation_keeps_the_fields_of_its_message():
    for (_context, text), forms in UKRAINIAN.items():
        if re.search(r"{\w*}", text):
            assert all(fields(form) == fields(text) for form in forms), text


@pytest.mark.parametrize(
    "path", sorted([*(ROOT / "examples").glob("*.rail"), *SPECS.glob("*")]), ids=lambda it: it.stem
)
def test_a_report_asks_for_no_word_that_the_catalogue_lacks(tmp_path, monkeypatch, path):
    asked, forms = set(), i18n._forms
    monkeypatch.setattr(i18n, "_forms", lambda *key: asked.add(key) or forms(*key))
    railspec.build(path, tmp_path, lang="uk")
    words = {key[0] for key in asked if len(key) == 1 and re.search("[a-z]", key[0])}
    own = path.read_text(encoding="utf-8")
    assert len(words) > 20
    assert {it for it in words if ("", it) not in UKRAINIAN and f'"{it}"' not in own} == set()


def test_numbers_units_and_plurals():
    with speaking(Language.UK):
        assert i18n.amount(-7.5, "km/h") == "-7,5 км/год"
        assert i18n.picket(2720.69) == "ПК27+20,69"
        assert i18n.listed(map(i18n.figure, (1.5, 2, 100))) == "1,5; 2; 100"
        rows = [i18n.plural("{n} row", "{n} rows", n) for n in (21, 3, 12)]
        assert rows == ["21 рядок", "3 рядки", "12 рядків"]
    assert i18n.amount(7.5, "km/h") == "7.5 km/h"


def test_a_file_sets_its_language_even_for_its_syntax_and_the_flag_overrides_it(tmp_path):
    path = tmp_path / "x.rail"
    path.write_text("let a = = 1\nreport { language = uk }", encoding="utf-8")
    output = CliRunner().invoke(main, ["check", str(path)]).output
    assert output.startswith("помилка[RS101]")
    assert "1 помилка" in output
    assert "1 error" in CliRunner().invoke(main, ["check", str(path), "--lang", "en"]).output


def test_results_are_the_same_in_either_language(tmp_path):
    def results(lang):
        path = ROOT / "examples" / "district.rail"
        (file,) = railspec.build(path, tmp_path / lang, formats=["json"], lang=lang).files
        return file.read_text(encoding="utf-8").partition('"diagnostics"')[0]

    assert results("en") == results("uk")
