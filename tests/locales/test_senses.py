"""What is one word in English, and two in Ukrainian."""

import pytest

from railspec.core.i18n import Language, _, speaking, worded
from railspec.engine.operations.results import TrainKind
from railspec.model import symbols
from railspec.model.equipment import Inlet
from tests.report.test_note import example


def test_a_section_uses_its_line_capacity():
    text = example("day_graph", "uk")[2]
    assert "використання пропускної спроможності" in text
    assert "вантажопідйомності" not in text


@pytest.mark.parametrize(
    ("name", "terms"),
    [("day_graph", {"Стоянка", "Простій"}), ("project", {"Електропостачання", "Вид тяги"})],
)
def test_each_sense_has_its_own_term_in_a_table(name, terms):
    assert terms <= {line.strip() for line in example(name, "uk")[2].splitlines()}


def test_a_wagon_keeps_its_load_capacity():
    with speaking(Language.UK):
        assert _(symbols.LOAD.meaning) == "коефіцієнт використання вантажопідйомності"


def test_a_choice_is_worded_in_its_own_sense():
    assert worded(Inlet.NORMAL) == "normal"
    with speaking(Language.UK):
        assert (worded(Inlet.NORMAL), _("normal")) == ("з нормальною вхідною ланкою", "звичайні")
        assert (worded(TrainKind.SUBURBAN), _("suburban")) == ("приміський", "приміська лінія")
