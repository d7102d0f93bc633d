"""The note as a lecturer reads it: its parts, its words, and the author's own text."""

import re
from functools import cache

import pytest

import railspec
from railspec.api import FORMATS
from railspec.compiler import compile_file, compile_source
from railspec.core.diagnostics import Log
from railspec.core.i18n import Language, speaking
from railspec.core.source import SourceFile
from railspec.model.report import PARTS
from railspec.report.captions import step_title
from railspec.report.compose import compose
from railspec.report.document import (
    Calculation,
    Chapter,
    Conclusion,
    Figure,
    Paragraph,
    Role,
    Table,
    anchor,
    walk,
)
from tests.helpers import ROOT, STD, codes, line, shown
from tests.report.test_formats import texts

EXAMPLES = sorted(path.stem for path in (ROOT / "examples").glob("*.rail"))
RUN = (
    STD
    + line([(1200, 0, "station А"), (4321, 7), (1200, 0, "station Б")], name="valley")
    + "train freight { line = valley; locomotive = 2ТЭ116; mass = 3400 t\n"
    + "wagons 100 % of freight4 }\n"
    + "run outward { train = freight }\n"
)


@cache
def example(name, lang):
    with speaking(Language(lang)):
        compilation = compile_file(ROOT / "examples" / f"{name}.rail")
        document = compose(compilation)
        return compilation, document, words(document)


def note(text, lang="en", folder=None):
    with speaking(Language(lang)):
        return compose(compile_source(SourceFile("a.rail", text, folder), Log()))


def body(document):
    return [it for it in document.chapters if it.role is not Role.APPENDIX]


def said(blocks):
    for it in walk(blocks):
        match it:
            case Paragraph() | Conclusion():
                yield it.text
            case Chapter():
                yield it.title
            case Calculation():
                yield step_title(it)
            case Figure():
                yield it.caption
                yield from (getattr(shape, "text", "") for shape in it.drawing.shapes)
            case Table(caption, columns):
                yield from (caption, *(f"{c.over} {c.heading}" for c in columns))
                yield from (c.show(x) for row in it.rows for c, x in zip(columns, row, strict=True))


def words(document, title=None):
    chapters = [it for it in body(document) if title in (None, it.title)]
    return "\n".join(said(chapters)).replace("\u00a0", " ")


@pytest.mark.parametrize("lang", ["en", "uk"])
@pytest.mark.parametrize("name", EXAMPLES)
def test_every_table_and_figure_is_named_before_it_comes(name, lang):
    _compilation, document, text = example(name, lang)
    spans, seen = [], 0
    for it in document.blocks():
        if isinstance(it, Paragraph):
            links = "".join(p.link or ("~" if p.text == "–" else " ") for p in it.phrases).split()
            spans += ([end.rpartition(".") for end in link.split("~")] for link in links)
        elif isinstance(it, Table | Figure):
            stem, _dot, n = anchor(it).rpartition(".")
            assert any(s[0][0] == stem and int(s[0][2]) <= int(n) <= int(s[-1][2]) for s in spans)
            seen += 1
    assert seen
    cited = list(
        dict.fromkeys(n for it in re.findall(r"\[([\d, ]+)]", text) for n in it.split(", "))
    )
    sources = body(document)[-1].blocks if cited else []
    assert sorted(map(int, cited)) == list(range(1, len(sources) + 1))


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_body_has_no_program_names_and_no_long_fractions(name):
    compilation, _document, text = example(name, "uk")
    flows = (f for it in compilation.results.values() for f in getattr(it.model, "all_flows", ()))
    own = [word for flow in flows for word in (flow.cargo, flow.in_) if word]
    own += (z.name for it in compilation.results.values() for z in getattr(it.model, "zones", ()))
    own += re.findall(r'"([^"\n]*)"', compilation.sources[0].text)
    own += re.findall(r"Commission Regulation.*", text)  # a source keeps its own language
    for title in sorted(own, key=len, reverse=True):
        text = re.sub(re.escape(title), "", text, flags=re.IGNORECASE) if len(title) > 3 else text
    assert re.findall(r"\b[a-z]\w{2,}\b|\w+_\w+|`|std\.|\.rail|ТЭ", text) == []
    assert re.findall(r"[1-9]\d*,\d{4,}|0,[1-9]\d{3,}", text) == []


def test_the_parts_stand_in_the_standards_order():
    _compilation, document, _text = example("course_paper", "uk")
    assert [f"{it.label} {it.title}".strip() for it in (*document.front, *document.chapters)] == [
        "Реферат",
        "Вступ",
        "1 Вихідні дані",
        "2 Профіль лінії Горбки – Ясенів",
        "3 Характеристика состава",
        "4 Маса состава",
        "5 Кількість вагонів і довжина поїзда",
        "6 Швидкість і час ходу (Горбки – Ясенів)",
        "7 Пропозиції",
        "Висновки",
        "Перелік джерел посилання",
        *(f"{it.label} {it.title}" for it in document.chapters[-3:]),
    ]
    assert [it.number for it in document.chapters[-3:]] == ["А", "Б", "В"]
    assert (document.title_page.variant, document.title_page.foot) == ("Варіант 7", "Харків – 2026")


def test_the_parts_that_a_report_may_name_are_those_that_are_written():
    for name in EXAMPLES:
        compilation, document, _text = example(name, "en")
        for chapter in document.chapters:
            if result := compilation.results.get(chapter.name):
                known = (*PARTS[result.model.kind], "checks")
                assert {it.name.rpartition(".")[2] for it in chapter.parts} <= set(known)


def test_the_terms_are_the_manuals():
    text = words(note(RUN, "uk"))
    for term in ("Розрахунковий підйом", "Вид тяги", "2ТЕ116", "Фіктивний підйом", "Відстань, км"):
        assert term in text
    assert not re.search("ерівн|Електропостачання|Пікетаж", text)
    assert "Тягову характеристику показано на рисунку 3.2." in text
    assert "Керівний ухил становить 12 ‰" in example("project", "uk")[2]


@pytest.mark.parametrize(
    ("quotation", "printed"),
    [
        ("{freight.mass}", "3400 t"),
        ("{valley.length in km}", "6.721 km"),
        ("{valley.length in km : 1}", "6.7 km"),
        ("{freight.mass / 85 t}", "40"),
        ("{valley.elements[2].grade}", "7 ‰"),
        ("{freight.starts}", "yes"),
        ("{target}", "5 min"),
        (r"\{freight.mass}", "{freight.mass}"),
        ("`{freight.mass}`", "{freight.mass}"),
        ("{x} {{ 1 }} {0.5}", "{x} {{ 1 }} {0.5}"),
    ],
)
def test_the_authors_text_quotes_results(quotation, printed):
    text = f'{RUN}let target = 5 min\nreport {{ introduction = "It is {quotation}." }}'
    assert words(note(text), "Introduction") == f"Introduction\nIt is {printed}."


def test_a_quoted_name_stays_text():
    text = (
        line([(900, 0, 'station "*A* [1]"')])
        + 'report { introduction = "{l.elements[1].station}" }'
    )
    assert words(note(text), "Introduction") == "Introduction\n*A* [1]"


def test_a_mistake_in_a_markdown_file_has_its_place(tmp_path):
    (tmp_path / "in.md").write_bytes("Текст.\r\n\r\nМаса {freight.mas}.".encode("utf-16"))
    (tmp_path / "a.rail").write_text(RUN + 'report { introduction from "in.md" }', "utf-8")
    (found,) = railspec.check(tmp_path / "a.rail").diagnostics
    assert (found.code, found.file[-5:], found.line, found.column) == ("RS209", "in.md", 3, 15)


@pytest.mark.parametrize(
    ("entry", "code", "hint"),
    [
        ("chapters = [valey]", "RS202", "`valley`"),
        ("chapters = [freight.mas]", "RS202", "`freight.mass`"),
        ("chapters = [valley, valley]", "RS203", ""),
        ('chapter frieght { before = "x" }', "RS202", "`freight`"),
        ('chapter freight { text = "x" }', "RS407", "`before`"),
        ('chapter own { text = "x" }', "RS401", "chapter own"),
        ('chapters = [valley]; chapter freight { after = "x" }', "RS411", "`chapters`"),
        ('introduction = "in.md"', "RS414", 'introduction from "in.md"'),
        ('introduction from "in.docx"', "RS006", ".txt"),
        ("introduction = 5", "RS305", "from"),
        ('introduction = "![map](map.png)"', "RS414", "Word"),
        ('introduction = "See [2]."; sources = "A book"', "RS414", "renumbered"),
        ('introduction = "{freight.mass in km}"', "RS303", ""),
        ('introduction = "{valley.backward}"', "RS305", "dot"),
        ('introduction = "{freight.mass +}"', "RS101", "quoted"),
    ],
)
def test_a_faulty_report_says_how_to_mend_it(entry, code, hint):
    outcome = railspec.check_text(f"{RUN}report {{ {entry} }}")
    assert codes(outcome) == [code]
    assert hint in shown(outcome)


def test_sources_are_numbered_as_they_are_first_cited():
    document = note(
        RUN
        + """report {
          introduction = "First [2, p. 14], then [ПТР] and [1, 2]."
          sources = ["1. Alpha", "2. Beta.", "3. Never cited"]
          manual = "My manual"
        }"""
    )
    assert "First [1, p. 14], then [2] and [3, 1]." in words(document, "Introduction")
    entries = words(document, "References").split("\n")[1:]
    assert (entries[0], entries[2], entries[-1]) == ("Beta.", "Alpha.", "Never cited.")
    assert entries[1].startswith("Правила тяговых")
    assert "My manual." in entries
    assert not any("Teaching" in it for it in entries)


def test_markdown_gives_parts_lists_and_tables(tmp_path):
    (tmp_path / "s.md").write_text(
        "# Safety\n\n## Rules\n\n- one\n  - *inner*\n\nTable: Limits\n\n|a|b|\n|-|-|\n|1|2|\n",
        "utf-8",
    )
    text = RUN + 'report { chapters = [own]; chapter own "Safety" { text from "s.md" } }'
    (part,) = note(text, folder=tmp_path).chapters[1].blocks
    one, inner, sentence, table = part.blocks
    assert (part.number, part.title, one.marker, inner.depth) == ("1.1", "Rules", "–", 1)
    assert inner.phrases[0].italic
    assert sentence.text == "Table\u00a01.1 gives the limits."
    assert (table.caption, table.rows) == ("Limits", (["1", "2"],))


def test_the_authors_text_stays_text_in_every_format(tmp_path):
    awkward = '<script>x</script> #panic("no") $a$ <w:b/> =1+1 {{ 7*7 }} @ref'
    (tmp_path / "in.md").write_text(awkward, "utf-8")
    (tmp_path / "a.rail").write_text(
        line([(900, 1)]) + 'report { conclusions from "in.md" }', "utf-8"
    )
    assert railspec.build(tmp_path / "a.rail", tmp_path / "out", formats=FORMATS).ok
    for name, text in texts(tmp_path / "out").items():
        assert awkward.replace(" ", "") in text, name


def test_a_build_never_writes_over_the_authors_text(tmp_path):
    (tmp_path / "report.md").write_text("Mine.")
    (tmp_path / "a.rail").write_text(
        line([(900, 1)]) + 'report { abstract from "report.md" }', "utf-8"
    )
    assert codes(railspec.build(tmp_path / "a.rail", tmp_path, formats=["md"])) == ["RS007"]
    assert (tmp_path / "report.md").read_text() == "Mine."


def test_a_failure_shows_beside_its_figure_and_in_the_authors_conclusions():
    text = RUN.replace("mass = 3400 t", "mass = 3400 t; useful_length = 400 m")
    document = note(text + 'report { conclusions = "All is well." }')
    (length,) = (
        it for it in walk(document.chapters) if getattr(it, "name", "") == "freight.length"
    )
    assert length.blocks[-1].text.startswith("Error. ")
    assert "found 1 error" in words(document, "Introduction")
    assert "All is well.\nChecks passed" in words(document, "Conclusions")
    assert "These are not met" in words(document, "Conclusions")


def test_an_unverified_limit_is_told_in_its_chapter():
    text = words(example("project", "en")[1], "Design of the line. Over the ridge")
    assert "not verified in a printed norm" in text


def test_the_language_is_found_after_a_long_text():
    text = f'report {{\n introduction = "{"word " * 2000}"\n language = uk\n}}\nline l {{}}'
    assert re.search("[а-я]", railspec.check_text(text).diagnostics[0].message)


def test_a_category_of_the_library_is_named_in_words():
    forecast = "forecast = table { year | traffic [Mt/year]; 10 | 12 }"
    text = words(
        note(STD + line([(1000, 0)], f"norms = tsi2014; category = mixed_slab; {forecast}"))
    )
    assert "the line is of category “mixed traffic on slab track”" in text
    assert "mixed_slab" not in text
