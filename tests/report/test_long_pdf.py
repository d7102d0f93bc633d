"""A long note, whose bulk is set beforehand, against the same note set in one go."""

import errno
import math
import tempfile
from pathlib import Path

import pytest
import typst

import railspec
from railspec.core.codes import Code
from railspec.core.diagnostics import error
from railspec.core.source import SourceFile, Span
from railspec.report.document import Chapter, Column, Findings, Listing, Paragraph, Table
from railspec.report.pdf import embedded_pages
from tests.helpers import ROOT
from tests.report.test_pdf import AWKWARD, figure, read, size, squeezed, text_of, written

COLUMNS = [Column("No.", over="Row"), Column("Length", "m", 1, "l", "Row"), Column("Remark")]
LINES = [Paragraph(f"Line{n}.") for n in range(40)]


def table(count, remark=lambda _n: "", **more):
    return Table("Long", COLUMNS, [[n, -n / 3, remark(n)] for n in range(count)], **more)


def listing(*lines):
    return Listing(SourceFile("a.rail", "".join(f"{line}\n" for line in lines)))


def findings(count):
    source = SourceFile("a.rail", "line l {}\n")
    messages = (f"finding {n} " + "of `words` " * (n % 5 * 6) for n in range(count))
    return Findings([error(Code.UNWRITABLE_OUTPUT, Span(source, 0, 4), it) for it in messages])


CASES = {
    "table": [*LINES[:9], table(150, total=["Total", 1.0, ""], marked=frozenset({0, 70})), *LINES],
    "wrapped rows": [table(140, lambda n: "many words " * (n % 7 * 4)), *LINES],
    "awkward names": [table(140, lambda n: AWKWARD[n % 3])],
    "no room for a row": [*LINES[:26], Chapter("Part", [table(140)]), table(150)],
    "turned": [
        Table("Wide", [Column("a")] * 18, [[1234567.0 + n] * 18 for n in range(70)]),
        *LINES,
    ],
    "figures": [
        table(140),
        figure(160, 200),
        *LINES,
        table(150),
        figure(267, 150, name="g"),
        *LINES,
    ],
    "listing": [
        listing(*(f"a = {n} m  # " + "word " * (n % 9 * 4) if n % 4 else "" for n in range(200)))
    ],
    "findings": [findings(40), *LINES],
}


@pytest.fixture
def both_ways(monkeypatch):
    def set_twice(*blocks):
        monkeypatch.setattr(embedded_pages, "_LONG_NOTE", math.inf)
        plain = written(*blocks)
        monkeypatch.setattr(embedded_pages, "_LONG_NOTE", 0)
        return plain, written(*blocks)

    return set_twice


def embedded_on(page):
    return len(page["/Resources"].get("/XObject", ()))


@pytest.mark.parametrize("name", CASES)
def test_each_page_holds_the_same(name, both_ways):
    plain, long = (read(it).pages for it in both_ways(*CASES[name]))
    assert not any(map(embedded_on, plain))
    assert sum(map(embedded_on, long)) > 1
    assert [(size(it), text_of(it)) for it in long] == [(size(it), text_of(it)) for it in plain]


def ink(pdf, page, folder):
    """The darkness of a page, in squares of about a millimetre."""
    image = pytest.importorskip("PIL.Image")
    (folder / "a.pdf").write_bytes(pdf)
    (folder / "a.typ").write_text(f'#set page(margin: 0pt)\n#image("a.pdf", page: {page})')
    typst.compile(folder / "a.typ", folder / "a.png", ppi=200)
    with image.open(folder / "a.png") as picture:
        return picture.convert("L").reduce(8).tobytes()


@pytest.mark.parametrize("name", ["table", "listing", "findings"])
def test_the_pages_look_the_same(name, both_ways, tmp_path):
    pdfs = both_ways(*CASES[name])
    for page in (3, 4):
        plain, long = (ink(pdf, page, tmp_path) for pdf in pdfs)
        assert max(abs(a - b) for a, b in zip(plain, long, strict=True)) < 20


def test_a_line_of_a_listing_may_be_longer_than_a_page(both_ways):
    words = [f"w{n}" for n in range(2000)]
    _plain, long = both_ways(listing(*["a = 1"] * 150, "# " + " ".join(words), *["b = 2"] * 150))
    pages = read(long).pages[2:]
    text = "".join(text_of(page).removeprefix(str(n)) for n, page in enumerate(pages, 3))
    assert squeezed("".join(words)) in text
    assert (text.count("a=1"), text.count("b=2")) == (150, 150)


def test_a_long_note_has_its_bookmarks_and_is_the_same_twice(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    blocks = [table(2100), Chapter("Part", [Paragraph("End")])]
    data = written(*blocks)
    assert data == written(*blocks)
    assert not list(tmp_path.iterdir())
    pdf = read(data)
    *_, (part,) = pdf.outline
    last = len(pdf.pages)
    assert embedded_on(pdf.pages[3])
    assert pdf.get_destination_page_number(part) == last - 1
    assert text_of(pdf.pages[1]).endswith(f".{last}")


def test_a_full_disk_for_the_embedded_pages_is_told(tmp_path, monkeypatch):
    def fail(_path, _data):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(embedded_pages, "_LONG_NOTE", 0)
    monkeypatch.setattr(Path, "write_bytes", fail)
    outcome = railspec.build(ROOT / "examples" / "suburban.rail", tmp_path, formats=["pdf"])
    assert outcome.diagnostics[-1].code is Code.UNWRITABLE_OUTPUT
    assert not outcome.files
