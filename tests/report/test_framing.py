"""The introduction, the conclusions and the title page tell of what the note has."""

import re
from functools import cache

import pytest

from railspec.compiler import compile_source
from railspec.core.diagnostics import Log
from railspec.core.i18n import Language
from railspec.core.source import SourceFile
from railspec.model.report import PARTS
from railspec.report.chapters.subjects import summary
from railspec.report.compose import compose
from railspec.tools.new import starter
from tests.report.test_note import EXAMPLES, example, note, words


@cache
def started(kind):
    return compile_source(SourceFile("a.rail", starter(kind, Language.EN), None), Log())


def framing(document):
    return words(document, "Introduction"), words(document, "Conclusions")


def test_the_classroom_note_says_nothing_of_forces_and_brakes():
    introduction, conclusions = framing(note(starter("classroom", Language.EN)))
    assert not re.search("forces|brak", introduction + conclusions)
    assert "to find the mass of the consist (chapter 2)" in introduction
    assert "to find the length of the train (chapter 4)" in introduction
    assert conclusions.count("The mass of the consist is") == 2
    assert conclusions.count("of track") == 1


@pytest.mark.parametrize(
    ("kind", "block", "parts", "task", "kept", "gone"),
    [
        ("traction", "train", ["brakes"], "the brakes permit", "km/h", "mass of the consist"),
        ("traction", "run", ["energy"], "that is used", "kg|kWh", "technical speed"),
        ("traction", "line", ["analysis"], "to analyse the profile", "ruling", "straightened"),
        ("new-line", "line", ["building_cost"], "the cost of building", "UAH", "long|[Oo]perat"),
        ("day-graph", "section", ["locomotives"], "many locomotives", "locomotive", "sectional"),
        ("local-work", "section", ["idle_time"], "wagons' idle time", "wagon-hours", "[Pp]ickup"),
        (
            *("suburban", "suburban", ["zones", "patterns"]),
            *("into zones and to choose", "timetable is chosen", "peak hour"),
        ),
    ],
)
def test_only_the_chosen_parts_are_promised_and_summed_up(kind, block, parts, task, kept, gone):
    compilation = started(kind)
    name = next(name for name, it in compilation.results.items() if it.model.kind == block)
    chapters = ", ".join(f"{name}.{part}" for part in parts)
    text = starter(kind, Language.EN).replace("report {", f"report {{ chapters = [{chapters}]")
    introduction, conclusions = framing(note(text))
    assert task in introduction
    assert re.search(kept, conclusions)
    assert not re.search(gone, conclusions)


def test_parts_that_become_chapters_still_count():
    compilation = started("suburban")
    moved = "report { chapters = [suburb, suburb.peak]"
    text = starter("suburban", Language.EN).replace("report {", moved)
    introduction, conclusions = framing(note(text))
    assert "choose and draw its timetable (chapters 1, 2)" in introduction
    assert conclusions == framing(compose(compilation))[1]


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_part_has_a_task_of_its_own(name):
    compilation = example(name, "en")[0]
    for result in compilation.results.values():
        if parts := PARTS[result.model.kind]:
            tasks = {summary(result, {it}, compilation).task for it in (*parts, "checks")}
            assert len(tasks) == len(parts) + 1


@pytest.mark.parametrize(
    ("kinds", "language", "topic"),
    [
        (["classroom"], Language.EN, "Traction calculations"),
        (["classroom"], Language.UK, "Тягові розрахунки"),
        (["traction"], Language.EN, "А – В"),
        (["suburban", "classroom"], Language.EN, ""),
    ],
)
def test_the_title_of_a_note_that_gives_none(kinds, language, topic):
    text = "".join(starter(kind, language).partition("report {")[0] for kind in kinds)
    assert note(text, language).title_page.topic == topic
