"""The Word file."""

import io
import re
import zipfile

import docx
import pytest
from docx.shared import Mm, Pt

import railspec
from railspec.core.expressions import Operation, Sum, Symbol
from railspec.core.file_reading import Unreadable
from railspec.core.formulas import Formula, Step
from railspec.core.i18n import Language, speaking
from railspec.drawing.shapes import Drawing, Text
from railspec.drawing.svg import to_svg
from railspec.report.document import (
    Calculation,
    Chapter,
    Column,
    Document,
    Figure,
    Paragraph,
    Table,
    TitlePage,
)
from railspec.report.numbering import Numbering
from railspec.report.word.omml import equation
from railspec.report.word.writer import to_docx
from tests.helpers import codes, line

AWKWARD = '../<w:b/>&amp;"\\#$x{n}'
A, B = Symbol("a_1", "m", "first"), Symbol("b", "m", "second")
TABLE = Table("Grades", [Column("Name"), Column("Length", "m")], [["a", 1.5]])


def written(*blocks, template=None, author="", topic=""):
    chapters = Numbering().chapters([Chapter("One", [Chapter("Part", blocks)])])
    document = Document(TitlePage("Note", people=[author], topic=topic), [], chapters, "a", author)
    pictures = {it.name: to_svg(it.drawing) for it in blocks if isinstance(it, Figure)}
    return to_docx(document, pictures, template)


def opened(*blocks, **options):
    return docx.Document(io.BytesIO(written(*blocks, **options)))


def saved(word):
    stream = io.BytesIO()
    word.save(stream)
    return stream.getvalue()


def calculation(body, values):
    return Calculation(Step(Formula(Symbol("x", "m", "result"), body), values, 2.5))


def equations(word):
    texts = (it.itertext("{*}t") for it in word.element.xpath("//m:oMath"))
    return ["".join(text).replace("\u200b", "") for text in texts]


def fields(word):
    return [text.strip() for text in word.element.xpath("//w:instrText/text()")]


def test_a_long_note_keeps_every_row_and_each_picture_in_its_place():
    table = Table("Long", [Column("Name"), Column("n")], [[f"<r{n}>&", n] for n in range(600)])
    figures = [
        Figure(f"f{n}", "Sheet", Drawing(width, 20, [Text(10, 10, "*", 3)]))
        for n, width in enumerate((150, 50, 100, 50))
    ]
    data = written(table, *figures)
    assert data == written(table, *figures)
    word = docx.Document(io.BytesIO(data))
    names = [row.cells[0].text for part in word.tables for row in part.rows[1:]]
    assert names == [f"<r{n}>&" for n in range(600)]
    images = [word.part.related_parts[it].image for it in word.element.xpath("//a:blip/@r:embed")]
    assert [round(it.px_width / it.px_height, 1) for it in images] == [7.5, 2.5, 5, 2.5]
    assert images[1] is images[3]


def test_the_page_and_the_type_are_the_customary_ones():
    word = opened(Paragraph("text"))
    for it in word.sections:
        sizes = (it.page_width, it.page_height, it.left_margin, it.right_margin, it.top_margin)
        assert [round(size.mm) for size in (*sizes, it.bottom_margin)] == [210, 297, 30, 15, 20, 20]
    font = word.styles["Normal"].font
    assert (font.name, font.size.pt) == ("Times New Roman", 14)
    assert word.styles["Normal"].paragraph_format.line_spacing == 1.5
    assert "PAGE" in word.sections[-1].header._element.xml
    assert [it.different_first_page_header_footer for it in word.sections] == [True, False]


def test_the_contents_lead_to_real_headings():
    word = opened(Paragraph("text"))
    styles = {it.text: it.style.name for it in word.paragraphs}
    assert (styles["One"], styles["Part"], styles["Note"]) == ("Heading 1", "Heading 2", "Title")
    assert (styles["1 One\t"], styles["1.1 Part\t"]) == ("toc 1", "toc 2")
    assert fields(word)[0].startswith("TOC")
    find = word.element.xpath
    assert find("//w:hyperlink/@w:anchor") == find("//w:bookmarkStart/@w:name")
    marks = find("//w:fldChar/@w:fldCharType")
    assert marks.count("begin") == marks.count("separate") == marks.count("end")


def test_captions_are_counted_by_fields():
    word = opened(TABLE, TABLE)
    assert "Table 1.2 – Grades" in [it.text for it in word.paragraphs]
    assert [it for it in fields(word) if "SEQ" in it] == [
        r"SEQ Table \r 1 \* ARABIC",
        r"SEQ Table \* ARABIC",
    ]
    targets = {it.split()[1] for it in fields(word) if it.startswith("REF")}
    assert len(targets) == 2
    assert targets <= set(word.element.xpath("//w:bookmarkStart/@w:name"))


def test_a_long_table_is_split_under_captions_of_continuation():
    word = opened(Table("Long", [Column("Length", "m")], [[n] for n in range(100)]))
    parts = [[row.cells[0].text for row in table.rows] for table in word.tables]
    assert {part[0] for part in parts} == {"Length, m"}
    assert [cell for part in parts for cell in part[1:]] == [str(n) for n in range(100)]
    assert max(map(len, parts)) * 5.6 < 257  # a row of 12 pt, against the page
    later = [it for it in word.paragraphs if it.text == "Table 1.1, continued"]
    assert len(later) == len(parts) - 1 > 1
    assert all(it.paragraph_format.page_break_before for it in later)


def test_an_equation_is_native_and_numbered():
    word = opened(calculation(Operation("sqrt", (A,)) / B**2, {A: 4, B: -3}))
    assert equations(word) == ["x=a1b2=4−32=2.5\u00a0m,"]
    counts = [len(word.element.xpath(f"//m:{it}")) for it in ("f", "rad", "sSup", "sSub", "d")]
    assert counts == [2, 2, 2, 1, 1]
    assert word.tables[0].cell(0, 1).text == "(1.1)"
    assert [it.text for it in word.paragraphs[-2:]] == [
        "where a1\u00a0– first, m;",
        "b\u00a0– second, m.",
    ]


@pytest.mark.parametrize(
    ("body", "end"),
    [
        (Sum(A) + B, "+1059+7="),
        (Sum(A) / (B + 1), "+1059) / 7+1="),
        (Operation("sqrt", (Sum(A) + B,)), "+7)0.5="),
        (Operation("max", (Sum(A), B)), "+1059; 7)="),
    ],
)
def test_a_long_sum_is_broken_into_lines(body, end):
    lines = equations(opened(calculation(body, {A: tuple(range(1000, 1060)), B: 7})))
    assert max(map(len, lines)) < 60
    assert re.findall(r"10\d\d", "".join(lines)) == [str(n) for n in range(1000, 1060)]
    assert end in "".join(lines)


def test_ukrainian_has_its_spelling_and_tight_decimal_commas():
    with speaking(Language.UK):
        word = opened(calculation(A * B, {A: 1.25, B: 2}))
    assert word.styles.element.xpath("//w:lang/@w:val") == ["uk-UA"]
    assert word.element.xpath('//m:r[m:t="1,25"]/m:rPr/m:nor')


def test_both_rows_of_a_header_repeat_and_are_merged():
    columns = [Column("Name"), Column("in", over="Wagons"), Column("out", over="Wagons")]
    (table,) = opened(Table("Work", columns, [["a", 1, None]], ["All", 1, 0])).tables
    assert [bool(row._tr.xpath("w:trPr/w:tblHeader")) for row in table.rows] == [1, 1, 0, 0]
    assert [[cell.text for cell in row.cells] for row in table.rows] == [
        ["Name", "Wagons", "Wagons"],
        ["Name", "in", "out"],
        ["a", "1", "–"],
        ["All", "1", "0"],
    ]


@pytest.mark.parametrize(("columns", "room"), [(5, 165), (11, 165), (18, 267), (60, 267)])
def test_no_table_is_wider_than_its_page(columns, room):
    word = opened(Table("Wide", [Column("Mass")] * columns, [[12345.5] * columns]))
    assert sum(it.width.mm for it in word.tables[0].columns) == pytest.approx(room, abs=1)
    assert round(word.sections[-1].page_width.mm) == (210 if room == 165 else 297)


def test_a_wide_sheet_is_turned_and_keeps_its_scale():
    sheet = Figure("sheet", "Profile", Drawing(267, 165.5))
    plan = Figure("plan", "Plan", Drawing(180, 60, to_scale=True))
    word = opened(Paragraph("before"), sheet, plan, Figure("chart", "Chart", Drawing(180, 60)))
    assert [round(it.page_width.mm) for it in word.sections] == [210, 210, 297, 210]
    assert [round(it.width.mm) for it in word.inline_shapes] == [267, 180, 165]
    assert {it.content_type for it in word.part.package.image_parts} == {"image/png"}


def test_the_sheets_of_a_tall_figure_share_its_number():
    word = opened(Figure("f", "Scheme", Drawing(90, 400), pages=[Drawing(90, 200)] * 2))
    assert word.paragraphs[-1].text == "Figure 1.1 – Scheme, sheet 2 of 2"
    assert [it.split()[0] for it in fields(word)[-2:]] == ["SEQ", "REF"]


def test_awkward_text_stays_text():
    text = AWKWARD + "\x00\x0b\ud800"
    figure = Figure("f", text, Drawing(50, 10, [Text(25, 5, text)]))
    odd = Symbol(text, "", "odd")
    blocks = Paragraph(text), Table(text, [Column(text)], [[text]]), figure
    word = opened(*blocks, calculation(odd + 1, {odd: 1}), author=text, topic=text * 20)
    shown = AWKWARD + "\ufffd" * 3
    assert sum(it.text.endswith(shown) for it in word.paragraphs) == 5
    assert word.tables[0].cell(1, 0).text == word.core_properties.author == shown
    assert shown in "".join(equations(word))


def test_the_same_report_gives_the_same_bytes():
    data = written(TABLE)
    assert data == written(TABLE)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        assert {it.date_time[0] for it in archive.infolist()} == {1980}
        assert b"modified" not in archive.read("docProps/core.xml")


def house_style():
    word = docx.Document()
    word.styles["Normal"].font.size = Pt(11)
    word.styles["Heading 1"].element.styleId = "1"  # as a Ukrainian Word has it
    word.sections[0].left_margin = Mm(25)
    word.sections[0].header.paragraphs[0].text = "Institute"
    word.sections[0].page_width, word.sections[0].page_height = Mm(210), Mm(297)
    word.add_paragraph("Old text")
    word.add_section()
    return word


def as_dotx(data):
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(stream, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"document.main+", b"template.main+"))
    return stream.getvalue()


@pytest.mark.parametrize("kind", [bytes, as_dotx])
def test_a_template_gives_its_looks_but_not_its_text(kind):
    word = opened(TABLE, template=kind(saved(house_style())))
    assert "Old text" not in word.element.xml
    assert word.styles["Normal"].font.size.pt == 11
    assert {round(it.left_margin.mm) for it in word.sections} == {25}
    assert word.sections[-1].header.paragraphs[0].text == "Institute"
    used = set(word.element.xpath("//w:pStyle/@w:val | //w:tblStyle/@w:val"))
    assert "1" in used
    assert used <= {it.style_id for it in word.styles}


def test_a_report_can_be_the_template_of_the_next():
    first = written(TABLE, Figure("f", "Chart", Drawing(20, 20)), TABLE)
    word = opened(TABLE, template=first)
    assert not list(word.part.package.image_parts)
    assert word.sections[-1].header._element.xml.count("PAGE") == 1
    assert len(word.part.numbering_part.element.num_lst) == 1


def test_a_bad_template_is_refused():
    cramped = house_style()
    cramped.sections[-1].left_margin = Mm(200)
    good = saved(house_style())
    for template in (b"", b"text", b"PK\x05\x06" + bytes(18), good[:900], saved(cramped)):
        with pytest.raises(Unreadable):
            written(template=template)


def test_a_bad_template_is_reported_and_nothing_is_written(tmp_path):
    (tmp_path / "t.docx").write_text("text")
    source = line([(900, 1)]) + 'report { template = "t.docx" }'
    (tmp_path / "a.rail").write_text(source, "utf-8")
    outcome = railspec.build(tmp_path / "a.rail", tmp_path / "out", formats=["docx"])
    assert (len(codes(outcome)), outcome.ok, outcome.files) == (1, False, ())


@pytest.mark.parametrize(("lines", "true"), [(1, True), (3, False)])
def test_a_sheet_takes_larger_paper_only_for_a_tall_header(lines, true):
    template = house_style()
    template.sections[0].header.paragraphs[0].text = "\n".join(["Institute"] * lines)
    sheet = Figure("sheet", "Profile", Drawing(267, 165.5))
    word = opened(Paragraph("before"), sheet, template=saved(template))
    assert [round(shape.width.mm) for shape in word.inline_shapes] == [267]
    assert (round(word.sections[-1].page_width.mm) == 297) is true


@pytest.mark.parametrize("room", [10, 200])
def test_a_function_has_its_ukrainian_name_on_one_line_or_several(room):
    x = Symbol("x")
    step = Step(Formula(Symbol("y"), Operation("tan", (Sum(x),))), {x: (1.5,) * 12}, 0.325)
    with speaking(Language.UK):
        markup = "".join(equation(step, room, "."))
    assert "tg" in markup and "tan" not in markup
