"""The report as PDF, read back as a viewer reads it."""

import io
import re
from functools import reduce
from operator import add

import pypdf
import pytest
import typst

import railspec
from railspec.core.expressions import Constant, Operation, Symbol
from railspec.core.formulas import Formula, Step
from railspec.core.i18n import Language, speaking
from railspec.core.source import SourceFile
from railspec.drawing.shapes import Box, Drawing, Rectangle, Text
from railspec.drawing.svg import to_svg
from railspec.report import typesetter
from railspec.report.document import (
    Calculation,
    Chapter,
    Column,
    Conclusion,
    Document,
    Figure,
    Listing,
    Paragraph,
    Table,
    TitlePage,
)
from railspec.report.numbering import Numbering
from railspec.report.pdf import writer
from tests.helpers import ROOT

MM = 72 / 25.4
AWKWARD = [
    '../<b>&"\\#$x*',
    '#panic("no") $x^2$ @ref <end> = [a] _b_ -- // c',
    "Щ" * 120,
]


def written(*blocks, **cover):
    chapters = Numbering().chapters([Chapter("First", blocks)])
    document = Document(TitlePage("Note", **cover), [], chapters)
    pictures = {it.name: to_svg(it.drawing) for it in blocks if isinstance(it, Figure)}
    return writer.to_pdf(document, pictures)


def read(data):
    return pypdf.PdfReader(io.BytesIO(data))


def body(*blocks):
    """The pages after the title and the contents."""
    return list(read(written(*blocks)).pages)[2:]


def squeezed(text):
    return re.sub(r"[\s\u2060]", "", text)


def text_of(*pages):
    return squeezed("".join(page.extract_text() for page in pages))


def size(page):
    return round(page.mediabox.width / MM), round(page.mediabox.height / MM)


def starts(page):
    """Each run of text, and how far from the left edge it starts, in millimetres."""
    found = []

    def note(text, outer, inner, _font, _size):
        if text.strip():
            found.append((text.strip(), (inner[4] * outer[0] + outer[4]) / MM))

    page.extract_text(visitor_text=note)
    return found


def figure(width, height, caption="Sheet", name="f", **more):
    """With a star 10 mm from either end."""
    shapes = [
        Rectangle(Box(0, 0, width, height), "#eeeeee"),
        Text(10, 10, "*", 3),
        Text(width - 10, 20, "*", 3),
    ]
    return Figure(name, caption, Drawing(width, height, shapes), **more)


def calculation(expression, values, value=1.5):
    return Calculation(Step(Formula(Symbol("Q_r", "t", "mass"), expression), values, value))


def test_an_example_is_whole_and_the_same_twice(tmp_path):
    for name in "ab":
        railspec.build(ROOT / "examples" / "suburban.rail", tmp_path / name, formats=["pdf"])
    data = (tmp_path / "a" / "report.pdf").read_bytes()
    assert data == (tmp_path / "b" / "report.pdf").read_bytes()
    pdf = read(data)
    assert pdf.metadata.creation_date is None
    assert size(pdf.pages[0]) == (210, 297)
    assert not any(page.images for page in pdf.pages)
    text = text_of(*pdf.pages)
    for part in ("EXPLANATORY NOTE", "Conclusions", "Table 1.1 –", "Figure 2.1 –", "(2.1)"):
        assert squeezed(part) in text


def test_the_contents_and_the_bookmarks_lead_to_the_chapters():
    pdf = read(written(*[Paragraph("Text")] * 40, Chapter("Part", [Paragraph("End")])))
    *_, chapter, (part,) = pdf.outline
    assert (chapter.title, part.title) == ("1 First", "1.1 Part")
    assert pdf.get_destination_page_number(part) == 3
    assert re.search(r"1\.1Part\.+4", text_of(pdf.pages[1]))


@pytest.mark.parametrize("name", AWKWARD, ids=["signs", "markup", "long"])
def test_names_come_out_as_typed(name):
    symbol = Symbol("x", "", name)
    blocks = [
        Paragraph(name),
        Conclusion(name),
        Table(name, [Column(name), Column("b")], [[name, 1.0]]),
        figure(100, 30, name),
        calculation(symbol + 1, {symbol: 0.5}),
        Listing(SourceFile("a.rail", f"# {name}\n")),
    ]
    pdf = read(written(*blocks, topic=name, people=[name], top=[name]))
    assert text_of(pdf.pages[0]).count(squeezed(name)) == 3
    assert text_of(*pdf.pages[2:]).count(squeezed(name)) == 10
    assert all(x < 196 for page in pdf.pages for _text, x in starts(page))


def test_characters_that_no_page_can_hold_do_no_harm():
    assert "end" in text_of(*body(Paragraph("a\x00\ud800\tend")))


@pytest.mark.parametrize(
    ("width", "height", "caption", "paper"),
    [
        (180, 80, "Plan. Scale 1:2000", (210, 297)),
        (267, 165.5, "Sheet", (297, 210)),
        (267, 200, "Sheet", (420, 297)),
        (500, 100, "Sheet", (594, 420)),
        (1500, 100, "Sheet", (1530, 210)),
    ],
)
def test_a_drawing_keeps_its_scale(width, height, caption, paper):
    sheet = figure(width, height, caption)
    sheet.drawing.to_scale = True
    page = body(Paragraph("Before"), sheet)[-1]
    assert size(page) == paper
    left, right = (x for text, x in starts(page) if text == "*")
    assert right - left == pytest.approx(width - 20, abs=0.02)
    assert squeezed(caption) in text_of(page)


def test_a_tall_figure_comes_in_its_parts():
    parts = [figure(267, 150).drawing] * 2
    pages = body(Paragraph("Before"), figure(267, 300, pages=parts))[1:]
    assert [size(page) for page in pages] == [(297, 210)] * 2
    assert "Figure1.1–Sheet,sheet2of2" in text_of(pages[1])


@pytest.mark.parametrize("drawn", [figure(267, 150), figure(160, 200)], ids=["sheet", "upright"])
def test_text_fills_the_page_before_a_figure(drawn):
    lines = [Paragraph(f"Line{n}.") for n in range(60)]
    pages = body(*lines[:10], drawn, *lines[10:])
    assert "Line18." in text_of(pages[0])
    assert "Figure1.1–" in text_of(pages[1])
    assert re.findall(r"Line(\d+)", text_of(*pages)) == [str(n) for n in range(60)]


def test_the_head_of_a_table_repeats():
    pages = body(Table("Long", [Column("Length", "m", 1)], [[n] for n in range(100)]))
    assert len(pages) > 1
    assert all("Length,m" in text_of(page) for page in pages)
    continued = ["Table1.1,continued" in text_of(page) for page in pages]
    assert continued == [False] + [True] * (len(pages) - 1)


@pytest.mark.parametrize(("count", "paper"), [(8, 210), (18, 297), (30, 420)])
def test_a_wide_table_takes_a_wider_page(count, paper):
    page = body(Table("Wide", [Column("a")] * count, [[1234567.0] * count]))[-1]
    assert size(page)[0] == paper
    assert text_of(page).count("1234567") == count


def test_a_long_formula_is_broken_into_lines():
    total = reduce(add, (Constant(1000.5 + n) for n in range(150)))
    count = Symbol("n")
    pages = body(calculation(Operation("sqrt", (total / count,)), {count: 7.0}))
    text = text_of(*pages)
    assert all(f"{1000.5 + n}" in text for n in range(150))
    assert all(29 < x < 195 for page in pages for _text, x in starts(page))


def test_ukrainian_needs_no_font_of_the_system(monkeypatch):
    monkeypatch.setattr(typesetter, "fonts", lambda: typst.Fonts(include_system_fonts=False))
    with speaking(Language.UK):
        x = Symbol("x")
        step = calculation(x * 2, {x: 0.75})
        pdf = read(written(Paragraph("Ґрунт і їзда"), step, figure(100, 30)))
    assert pdf.root_object["/Lang"] == "uk"
    text = pdf.pages[2].extract_text()
    assert all(part in text for part in ("Ґрунт і їзда", "0,75", "1,5", "*"))
