"""All formats, from the one document."""

import html
import io
import os
import re
import subprocess
import sys
import zipfile
from itertools import cycle

import ezdxf
import pypdf
import pytest
from python_calamine import CalamineWorkbook

import railspec
from railspec.api import FORMATS
from tests.helpers import ROOT, STD, codes, line, shown

EXAMPLES = sorted((ROOT / "examples").glob("*.rail"))
AWKWARD = '../<b>&"\\#$x*'
TRAIN = "train t { line = l; locomotive = 2ТЭ116; wagons 100 % of freight4 }\nrun r { train = t }\n"


def texts(folder):
    """What a reader of each format sees, without spaces."""
    with zipfile.ZipFile(folder / "report.docx") as archive:
        word = archive.read("word/document.xml").decode()
    found = {
        "html": html.unescape(re.sub("<[^>]*>", "", (folder / "report.html").read_text("utf-8"))),
        "docx": html.unescape(re.sub("<[^>]*>", "", word)),
        "pdf": "".join(
            page.extract_text() for page in pypdf.PdfReader(folder / "report.pdf").pages
        ),
        "md": re.sub(r"\\(.)", r"\1", (folder / "report.md").read_text("utf-8")),
    }
    return {name: re.sub("[\\s\u00ad\u200b\u2060]", "", text) for name, text in found.items()}


def sheets(folder):
    book = CalamineWorkbook.from_filelike(io.BytesIO((folder / "tables.xlsx").read_bytes()))
    return [book.get_sheet_by_name(name).to_python() for name in book.sheet_names]


# `test_note.py` words every example in both languages, so the writers may take them by turns.
@pytest.mark.parametrize(
    ("path", "lang"),
    list(zip(EXAMPLES, cycle(["uk", "en"]))),
    ids=lambda it: getattr(it, "stem", it),
)
def test_every_example_builds_in_every_format(tmp_path, path, lang):
    outcome = railspec.build(path, tmp_path, formats=FORMATS, lang=lang)
    assert all(found.code >= "RS500" or found.severity != "error" for found in outcome.diagnostics)
    of_lines = ("dxf", "landxml", "geojson")
    assert {f".{it}" for it in FORMATS if it not in of_lines} <= {it.suffix for it in outcome.files}
    numbers = [sheet[0][0].split()[1] for sheet in sheets(tmp_path)]
    for name, text in texts(tmp_path).items():
        text = re.sub(r"SEQ\w+?(\\r1)?\\\*ARABIC", "", text)
        word = "Table" if lang == "en" else "Таблиця"
        assert [it for it in numbers if f"{word}{it}–" not in text] == [], name


@pytest.mark.parametrize(("lang", "sign"), [("en", "."), ("uk", ",")])
def test_the_formats_agree_on_their_numbers(tmp_path, lang, sign):
    source = STD + line([(1200, 0, "station А"), (4321, 7.3), (1200, 0, "station Б")]) + TRAIN
    outcome = railspec.build_text(source, tmp_path, formats=FORMATS, lang=lang)
    rows = outcome.trains["t"].forces
    cells = [cell for sheet in sheets(tmp_path) for row in sheet for cell in row]
    numbers = {round(cell, 9) for cell in cells if isinstance(cell, float)}
    assert {round(row.emergency_braking, 9) for row in rows} | {4321, 7.3, 276} <= numbers
    wanted = [f"{row.emergency_braking:.2f}" for row in rows]
    wanted += [f"{outcome.trains['t'].rated_mass:.0f}", f"{outcome.runs['r'].running_time:.1f}"]
    for name, text in texts(tmp_path).items():
        text = text.replace("{,}", ",")
        assert [it for it in wanted if it.replace(".", sign) not in text] == [], name


def test_awkward_names_come_out_as_typed_and_steer_no_path(tmp_path):
    quoted = '"' + AWKWARD.replace("\\", "\\\\").replace('"', '\\"') + '"'
    rows = [(900, 0, 'station "=1+1"'), (900, 2), (900, 0, f"station {quoted}")]
    source = line(
        rows,
        "start_elevation = 0 m; ground = table { chainage [m] | elevation [m]; 0 | 0; 2700 | 1 }",
        quoted,
    )
    source += f"report {{ author = {quoted} }}"
    out = tmp_path / "deep" / "out"
    outcome = railspec.build_text(source, out, formats=FORMATS)
    assert outcome.ok, shown(outcome)
    written = {path.parent for path in tmp_path.rglob("*") if path.is_file()}
    assert written == {out, out / "figures"}
    for name, text in texts(out).items():
        assert text.count(AWKWARD) >= 3, name
    assert {"=1+1", AWKWARD} <= {cell for sheet in sheets(out) for row in sheet for cell in row}
    (sheet,) = map(ezdxf.readfile, out.glob("figures/*.sheet.dxf"))
    assert AWKWARD in {text.plain_text() for text in sheet.query("TEXT")}


def test_the_formats_word_a_finding_alike(tmp_path):
    source = line([(900, -2)]) + "require l.end_elevation - l.start_elevation > 0 m"
    outcome = railspec.build_text(source, tmp_path, formats=FORMATS)
    assert "-1.8 m" in shown(outcome)
    for name, text in texts(tmp_path).items():
        assert "−1.8m" in text and "-1.8m" not in text, name


def test_a_workbook_has_units_in_frozen_headings(tmp_path):
    railspec.build_text(line([(900, 2.5)]), tmp_path, formats=["xlsx"])
    assert any("Length S, m" in row for sheet in sheets(tmp_path) for row in sheet)
    with zipfile.ZipFile(tmp_path / "tables.xlsx") as archive:
        names = [name for name in archive.namelist() if "worksheets/sheet" in name]
        assert all(b'state="frozen"' in archive.read(name) for name in names)


def test_a_cad_sheet_is_true_to_scale_and_on_named_layers(tmp_path):
    ground = (
        "start_elevation = 0 m; ground = table { chainage [m] | elevation [m]; 0 | 0; 2000 | 1 }"
    )
    railspec.build_text(line([(2000, 3)], ground), tmp_path, formats=["dxf"])
    sheet = ezdxf.readfile(tmp_path / "figures" / "l.sheet.dxf")
    assert not sheet.audit().has_errors
    (design,) = sheet.modelspace().query('LWPOLYLINE[layer=="DESIGN_LINE"]')
    (x0, y0), (x1, y1) = design.get_points("xy")
    assert (x1 - x0, y1 > y0) == (200, True)  # 1:10 000, and a climb goes up
    assert {"GROUND", "GRID", "EARTHWORKS"} <= {entity.dxf.layer for entity in sheet.modelspace()}


def test_dxf_without_its_extra_says_how_to_get_it(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "ezdxf", None)
    monkeypatch.delitem(sys.modules, "railspec.drawing.dxf", raising=False)
    outcome = railspec.build_text(line([(900, 1)]), tmp_path, formats=["html", "dxf"])
    assert (codes(outcome), outcome.files) == (["RS003"], ())
    assert ".[cad]" in shown(outcome)


def test_the_same_input_gives_the_same_bytes(tmp_path):
    def built(seed):
        out, formats = tmp_path / seed, "html,json,md,dxf,xlsx"
        command = ["railspec", "build", ROOT / "examples" / "project.rail", "--format", formats]
        environment = {**os.environ, "PYTHONHASHSEED": seed}
        subprocess.run([sys.executable, "-m", *command, "--out", out], env=environment, check=True)
        return {it.relative_to(out): it.read_bytes() for it in out.rglob("*") if it.is_file()}

    first, second = built("1"), built("2")
    assert [name for name in first if first[name] != second[name]] == []


def test_figures_of_a_removed_declaration_go_but_the_users_files_stay(tmp_path):
    def names():
        return {path.name for path in (tmp_path / "figures").glob("*.svg")}

    three = [line([(900, 1)], name=name) for name in "abc"]
    railspec.build_text("".join(three), tmp_path)
    (tmp_path / "figures" / "mine.svg").write_text("mine")
    (tmp_path / "figures" / "c.profile.svg").write_text("redrawn by hand")
    railspec.build_text(three[0], tmp_path, formats=["json"])
    assert "b.profile.svg" in names()
    railspec.build_text(three[0], tmp_path)
    assert names() == {"a.profile.svg", "c.profile.svg", "mine.svg"}
