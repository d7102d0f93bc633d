"""A row of a sweep must say what `check` says of the file with that row's values typed into it."""

import csv
import io
import json
import re
import shlex
import shutil
import signal
import subprocess
import sys
import zipfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor, wait
from time import sleep

import pytest
import xlsxwriter
from click.testing import CliRunner
from python_calamine import CalamineWorkbook

import railspec
from railspec.cli import main
from railspec.core.codes import Code
from railspec.engine import calculator
from railspec.semantics.blocks import BlockReader
from railspec.tools.sweep import answers, parallel
from tests.helpers import NAMED_IN_A_TABLE, NAMING_TABLE, ROOT, SPECS, STD, codes, line, shown

TEXT = """use std.locomotives; use std.wagons
let climb = 6 ‰
let steep = 9 ‰
line l {
  speed_limit = 80 km/h
  profile { 1200 m at 0 ‰ station А; 4000 m at climb; 3000 m at -4 ‰; 1200 m at 0 ‰ station Б }
  start_elevation = 10 m
  ground = table {
    chainage [m] | elevation [m]
    0            | 9
    5200         | 30
    9400         | 20
  }
  costs { train = t; difficulty = II; return_traffic = 5 Mt/year; outbound_traffic = 9 Mt/year }
  useful_length = 1700 m
}
wagon heavy like freight4 { gross = 80 t }
train base { line = l; locomotive = 2ТЭ116; wagons 100 % of heavy }
train t like base { mass = 3000 t }
run r { train = t; stops = [3 km] }
"""


@pytest.fixture
def sweep(tmp_path):
    def sweep(*vary, show="r.running_time", text=TEXT, out="out.csv", **options):
        (tmp_path / "x.rail").write_text(text, encoding="utf-8")
        outcome = railspec.sweep(
            tmp_path / "x.rail", tmp_path / out, vary=vary, show=show, **options
        )
        return outcome, rows(tmp_path / out) if outcome.files and out.endswith("csv") else None

    return sweep


def rows(path, delimiter=","):
    return list(csv.reader(io.StringIO(path.read_text(encoding="utf-8-sig")), delimiter=delimiter))


def edited(*pairs):
    text = TEXT
    for old, new in pairs:
        assert text.count(old) == 1
        text = text.replace(old, new)
    return railspec.check_text(text)


def test_every_combination_equals_the_edited_file(sweep):
    vary = "t.mass=2000t..3000t:500t", "climb=4‰,7,5‰", "base.locomotive=ВЛ80С,2TE116"
    outcome, (headings, *table) = sweep(*vary, show=["r.running_time", "l.end_elevation"])
    assert outcome.ok, shown(outcome)
    assert headings[:5] == [
        "t.mass [t]",
        "climb [‰]",
        "base.locomotive",
        "r.running_time [min]",
        "l.end_elevation [m]",
    ]
    assert len({tuple(row[:3]) for row in table}) == len(table) == 12
    for mass, climb, series, time, end, *_findings in table:
        same = edited(("3000 t", f"{mass} t"), ("= 6 ‰", f"= {climb} ‰"), ("2ТЭ116", series))
        assert float(time) == pytest.approx(same.runs["r"].running_time, rel=1e-9)
        assert float(end) == pytest.approx(10 + 4 * float(climb) - 12)


@pytest.mark.parametrize(
    ("vary", "old", "new"),
    [
        ("l.profile[3].grade=-1‰", "-4 ‰", "-1 ‰"),
        ("l.profile[1].station.axis=100m", "station А", "station А { axis = 100 m }"),
        ("l.ground[3].elevation=25m", "| 20", "| 25"),
        ("l.costs.difficulty=IV", "= II;", "= IV;"),
        ("l.track=welded", "line l {", "line l { track = welded"),
        ("heavy.gross=60t", "80 t", "60 t"),
        ("base.wagons.wagon=freight8", "of heavy", "of freight8"),
        ("base.wagons[1].load=50%", "of heavy", "of heavy load 50 %"),
        ("t.locomotive=ВЛ-80С", "3000 t", "3000 t; locomotive = ВЛ80С"),
        ("r.stops=[2 km, 6 km]", "[3 km]", "[2 km, 6 km]"),
        ("climb=steep / 3", "= 6 ‰", "= 3 ‰"),
    ],
)
def test_a_path_reaches_rows_cells_and_nested_blocks(sweep, vary, old, new):
    def figures(outcome):
        line = outcome.lines["l"]
        return [
            outcome.runs["r"].running_time,
            line.building_cost.earthworks,
        ]

    show = "r.running_time, l.building_cost.earthworks"
    _outcome, table = sweep(vary, show=show)
    assert [float(cell) for cell in table[1][1:3]] == pytest.approx(figures(edited((old, new)))), (
        table
    )
    assert figures(edited((old, new))) != figures(edited())


def test_a_value_that_names_another_varied_one_follows_it(sweep):
    _outcome, table = sweep("climb=steep;2‰", "steep=3‰;5‰", show="l.elements[2].grade")
    assert [row[2] for row in table[1:]] == ["3", "5", "2", "2"]


@pytest.mark.parametrize(
    ("vary", "values"),
    [
        ("t.mass=3000t..2000t:400t", ["3000", "2600", "2200"]),
        ("t.mass=2000..2500 т:250", ["2000", "2250", "2500"]),
        ("t.mass = 1 000 t; 2000000 kg", ["1000", "2000"]),
        ("climb=0,1‰..0,4‰:0,1‰", ["0.1", "0.2", "0.3", "0.4"]),
        ("climb=−1‰,2‰..3‰:1‰", ["-1", "2", "3"]),
        ("t.locomotive_count=1,2", ["1", "2"]),
        ("t.locomotive_count=1..3", ["1", "2", "3"]),
        ("t.locomotive=ВЛ10,2ТЭ116", ["ВЛ10", "2ТЭ116"]),
    ],
)
def test_lists_and_ranges(sweep, vary, values):
    assert [row[0] for row in sweep(vary, show="t.mass")[1][1:]] == values


@pytest.mark.parametrize(
    ("vary", "show", "words"),
    [
        ("t.mas=1t", "t.mass", "`mass`"),
        ("tt.mass=1t", "t.mass", "unknown name"),
        ("t=1t", "t.mass", "a whole block"),
        ("t.mass", "t.mass", "no values"),
        ("t.mass=3000", "t.mass", "needs a unit"),
        ("t.mass=3km", "t.mass", "must be a mass"),
        ("t.mass=3000,4000t", "t.mass", "one number, or several"),
        ("t.mass=1t..2t", "t.mass", "no step"),
        ("t.mass=1t..2t:0t", "t.mass", "cannot be zero"),
        ("t.mass=1t..9000t:1kg", "t.mass", "more than 200000"),
        ("t.wagons.load=5%", "t.mass", "not written out"),
        ("l.profile[9].grade=1‰", "t.mass", "has 4 items"),
        ("freight4.tare=20t", "t.mass", "like freight4"),
        ("t.mass=1t", "r.runing_time", "`running_time`"),
        ("t.mass=1t", "r", "after a dot"),
        ("t.mass=1t", "r.}", "not one name or value"),
    ],
)
def test_a_wrong_question_is_refused_before_any_work(sweep, vary, show, words):
    outcome, _table = sweep(vary, show=show)
    assert (outcome.ok, outcome.files) == (False, ())
    assert words in shown(outcome)


def test_a_variant_that_fails_has_its_reason_and_stops_no_other(sweep):
    outcome, table = sweep("base.locomotive=ВЛ800,2М62", "t.mass=-5t,2000t,30000t")
    found = [dict(zip(table[0], row, strict=True)) for row in table[1:]]
    assert (outcome.ok, codes(outcome)) == (True, [Code.UNANSWERED])
    assert all("unknown locomotive `ВЛ800`" in row["error"] for row in found[:3])
    assert "cannot be negative" in found[3]["error"]
    assert (found[4]["error"], float(found[4]["r.running_time [min]"]) > 5) == ("", True)
    assert ("RS50" in found[5]["error"], found[5]["r.running_time [min]"]) == (True, "")


def test_only_what_a_change_touches_is_calculated_again(sweep, monkeypatch):
    calls = Counter()
    for name in ("survey", "calculate_train", "calculate_run"):
        real = getattr(calculator, name)
        monkeypatch.setattr(
            calculator,
            name,
            lambda *given, name=name, real=real: calls.update([name]) or real(*given),
        )
    text = re.sub("  costs .*\n", "", TEXT) + "run unseen { train = t }"
    sweep(
        "r.entry_speed=0km/h..30km/h:10km/h", "t.mass=1000t,2000t,2500t", "climb=1‰,2‰", text=text
    )
    # Each once more, for the file as it stands.
    assert calls == {"survey": 2 + 1, "calculate_train": 6 + 1, "calculate_run": 24 + 1}


def test_rows_and_files_that_a_value_leaves_alone_are_read_once(sweep, tmp_path, monkeypatch):
    reads = Counter()
    for name in ("_row", "_file"):
        real = getattr(BlockReader, name)
        monkeypatch.setattr(
            BlockReader, name, lambda *it, name=name, real=real: reads.update([name]) or real(*it)
        )
    (tmp_path / "ground.csv").write_text("chainage [m],elevation [m]\n0,9\n3000,12\n")
    text = line(
        [(1000, 1), (1000, "2"), (1000, 3)], 'start_elevation = 9 m; ground from "ground.csv"'
    )
    table = sweep("l.profile[2].grade=1‰..5‰:1‰", show="l.end_elevation", text=text)[1]
    assert [row[1] for row in table[1:]] == ["14", "15", "16", "17", "18"]
    # For the file as it stands and for the first variant; then only the row that varies.
    assert reads == {"_file": 2, "_row": 2 * (3 + 2) + 4}


def test_a_row_s_warning_is_told_in_every_variant(sweep):
    text = line([(1000, 1), (1000, 70)])
    table = sweep("l.speed_limit=50km/h..80km/h:10km/h", show="l.length", text=text)[1]
    assert [row[-1][:5] for row in table[1:]] == [codes(railspec.check_text(text))[0]] * 4


def test_a_train_is_rated_for_the_direction_that_each_variant_runs(sweep):
    rows = (
        (1500, 0, "station А"),
        (3000, 4),
        (1500, 0, "station Б"),
        (3000, -10),
        (1500, 0, "station В"),
    )
    text = (
        STD + line(rows) + "train t { line = l; locomotive = 2ТЭ116; wagons 100 % of freight4 }\n"
    )
    text += "run r { train = t; from = Б; to = В }"
    typed = [railspec.check_text(text.replace("= В", f"= {it}")).trains["t"].mass for it in "ВА"]
    table = sweep("r.to=В,А", show="t.mass", text=text)[1]
    assert [float(row[1]) for row in table[1:]] == typed and typed[0] > typed[1]


def test_a_name_in_a_table_s_cell_is_followed(sweep, tmp_path):
    (tmp_path / "s.csv").write_text(NAMING_TABLE)
    table = sweep("k=28;56", show="t.starting_mass", text=NAMED_IN_A_TABLE)[1]
    typed = railspec.check_text(NAMED_IN_A_TABLE.replace("28", "56"), name=tmp_path / "y.rail")
    assert float(table[2][1]) == pytest.approx(typed.trains["t"].starting_mass)
    assert table[1][1] != table[2][1]


def test_a_varied_value_keeps_the_waiver_of_its_row(sweep):
    text = (ROOT / "examples" / "project.rail").read_text(encoding="utf-8")
    table = sweep("valley.plan[4].radius=1000m", show="valley.length", text=text)[1]
    assert "RS6" not in "".join(table[1])


REQUIRED = 'require l.end_elevation <= 20 m "the bridge is low"\n'


def test_each_variant_is_held_to_the_requirements(sweep):
    outcome, table = sweep("climb=4‰,5.5‰,6‰", show="t.mass", text=TEXT + REQUIRED)
    reason = "RS701: the requirement does not hold: the bridge is low"
    assert [row[:3] for row in table[1:]] == [
        ["4", "3000", ""],
        ["5.5", "3000", ""],
        ["6", "3000", f"{reason} (line 21, `l.end_elevation` is 22 m)"],
    ]
    assert "1 variant of 3 fails" in shown(outcome)


def test_requirements_that_no_variant_meets_do_not_fail_the_sweep(sweep):
    outcome, table = sweep("climb=7‰,8‰", text=TEXT + REQUIRED)
    assert outcome.ok and "2 variants of 2 fail" in shown(outcome)
    assert all(row[1] and row[2].startswith("RS701") for row in table[1:])


def test_a_variant_s_report_has_the_requirements_that_suit_it(sweep, tmp_path):
    text = TEXT + REQUIRED + "require l.momentum_elements[1] == 2\n"
    table = sweep("climb=7‰", text=text, reports=tmp_path / "all")[1]
    assert table[1][2].count("RS701") == 1 and "has 0 items (line 22)" in table[1][2]
    assert "the bridge is low" in (tmp_path / "all/01/report.html").read_text(encoding="utf-8")


def test_an_interrupt_keeps_what_other_processes_have_finished(sweep, monkeypatch):
    for name in ("_TRIAL", "_WORTH", "_BATCH"):
        monkeypatch.setattr(parallel, name, 0)
    errands, submit, answer = [], ProcessPoolExecutor.submit, answers.Answerer.answers

    def recorded(*given):
        errands.append(submit(*given))
        return errands[-1]

    def interrupted(self, batch):
        if errands:
            wait(errands)
            raise KeyboardInterrupt
        return answer(self, batch)

    monkeypatch.setattr(ProcessPoolExecutor, "submit", recorded)
    monkeypatch.setattr(answers.Answerer, "answers", interrupted)
    table = sweep("t.mass=1000t..2000t:100t", jobs=2)[1]
    assert [row[0] for row in table[1:]] == ["1000", "1100", "1200", "1300"]


def test_several_processes_and_a_short_memory_give_the_same_table(sweep, monkeypatch):
    vary = "t.mass=1000t..4000t:100t", "climb=3‰,5‰"
    alone = sweep(*vary)[1]
    for name in ("_TRIAL", "_WORTH", "_BATCH"):
        monkeypatch.setattr(parallel, name, 0)
    monkeypatch.setattr(answers, "_REMEMBERED", 7)
    here, answer = [], answers.Answerer.answers
    monkeypatch.setattr(
        answers.Answerer, "answers", lambda self, batch: here.extend(batch) or answer(self, batch)
    )
    assert sweep(*vary, jobs=3)[1] == alone
    assert len(here) < len(alone) - 1


def test_an_interrupt_keeps_the_finished_rows(sweep):
    def progress(done, total):
        if done == 3:
            raise KeyboardInterrupt

    outcome, table = sweep("t.mass=1000t..2000t:100t", progress=progress)
    assert (codes(outcome), [row[0] for row in table[1:]]) == (
        [Code.UNANSWERED],
        ["1000", "1100", "1200"],
    )


def test_a_table_that_cannot_be_replaced_is_written_beside_itself(sweep, tmp_path):
    (tmp_path / "out.xlsx").mkdir()
    outcome, _table = sweep("t.mass=1000t", out="out.xlsx")
    assert (codes(outcome), outcome.files) == ([Code.UNWRITABLE_OUTPUT], (tmp_path / "out-2.xlsx",))


@pytest.mark.parametrize(
    ("vary", "kind"),
    [
        (["t.mass=1000t..2000t:500t"], "scatterChart"),
        (["t.locomotive=ВЛ10,2М62"], "barChart"),
        (["t.mass=1000t,2000t", "climb=1‰,2‰"], None),
    ],
)
def test_a_workbook_has_real_numbers_and_a_chart_when_one_thing_varies(sweep, tmp_path, vary, kind):
    sweep(*vary, out="out.xlsx")
    cells = CalamineWorkbook.from_path(tmp_path / "out.xlsx").get_sheet_by_index(0).to_python()
    assert cells[1][len(vary)] == pytest.approx(float(sweep(*vary)[1][1][len(vary)]))
    with zipfile.ZipFile(tmp_path / "out.xlsx") as book:
        charts = [book.read(name).decode() for name in book.namelist() if "charts/chart" in name]
    assert [kind in chart for chart in charts] == [True] * bool(kind)


CLASS = [
    ["Група 241"],
    ["Прізвище", "t.locomotive", "t.mass, т", "climb [‰]"],
    ["=1+1", "ВЛ80с", "2 500", "7,5"],
    [],
    ["../Шевчук", "", 2000, "3 ‰"],
    ["Коваль", "2М62", "ЗООО", 2],
]


@pytest.mark.parametrize("name", ["class.xlsx", "class.csv"])
def test_a_class_gets_its_answer_key_and_a_report_each(sweep, tmp_path, name):
    if name.endswith("csv"):
        (tmp_path / name).write_bytes(
            "\r\n".join(";".join(map(str, row)) for row in CLASS).encode("cp1251")
        )
    else:
        with xlsxwriter.Workbook(tmp_path / name, {"strings_to_formulas": False}) as book:
            sheet = book.add_worksheet()
            for n, row in enumerate(CLASS):
                sheet.write_row(n, 0, row)
    _outcome, table = sweep(
        variants=tmp_path / name, show="t.mass,l.end_elevation", reports=tmp_path / "class"
    )
    assert table[0][:4] == ["Прізвище", "t.locomotive", "t.mass [t]", "climb [‰]"]
    assert [row[:6] for row in table[1:3]] == [
        ["'=1+1", "ВЛ80с", "2500", "7.5", "2500", "28"],
        ["../Шевчук", "", "2000", "3", "2000", "10"],
    ]
    assert "ЗООО" in table[3][6]
    first, second = sorted((tmp_path / "class").iterdir())
    assert (
        json.loads((second / "results.json").read_bytes())["results"]["t"]["mass"]["value"] == 2000
    )
    page = (first / "report.html").read_text(encoding="utf-8")
    assert "Variant 1: =1+1" in page


def test_the_table_of_variants_is_never_overwritten(sweep, tmp_path):
    (tmp_path / "out.csv").write_text("t.mass [t]\n1000\n")
    assert codes(sweep(variants=tmp_path / "out.csv")[0]) == [Code.WOULD_OVERWRITE]


def test_in_ukrainian_it_is_written_for_a_ukrainian_excel(sweep, tmp_path):
    sweep("climb=7.5‰", show="l.end_elevation", lang="uk")
    assert [row[:2] for row in rows(tmp_path / "out.csv", ";")] == [
        ["climb [‰]", "l.end_elevation [м]"],
        ["7,5", "28"],
    ]


def test_the_command_on_the_specs_run(tmp_path):
    arguments = ["sweep", str(SPECS / "freight_run.rail"), "--out", str(tmp_path / "r.csv")]
    arguments += ["--vary", "freight.mass=5300t,9000t", "--show", "through.running_time"]
    result = CliRunner().invoke(main, arguments)
    assert (result.exit_code, result.stderr) == (0, "2 of 2 variants\n")
    assert float(rows(tmp_path / "r.csv")[1][1]) == pytest.approx(46.40, abs=0.05)
    assert CliRunner().invoke(main, [*arguments, "--strict"]).exit_code == 1
    assert CliRunner().invoke(main, arguments[:-2]).exit_code == 2


def test_the_examples_commands_give_the_answer_keys(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    text = (tmp_path / "exercises.rail").read_text(encoding="utf-8")
    for command in re.findall(r"railspec (sweep .*)", text):
        result = CliRunner().invoke(main, shlex.split(command.replace(".xlsx", ".csv")))
        assert result.exit_code == 0, result.output
    assert [
        len(rows(tmp_path / f"{name}.csv")) for name in ("mass", "starting", "length", "profiles")
    ] == [10] * 4
    assert [row[0] for row in rows(tmp_path / "length.csv") if "RS406" in "".join(row)] == [
        "2",
        "3",
    ]
    for name in ("mass", "starting", "profiles"):
        assert not re.search("RS[1-4]", (tmp_path / f"{name}.csv").read_text(encoding="utf-8-sig"))
    # 2000 t: 400 t in 5 wagons of 14 m, 1600 t in 11 of 21 m, a locomotive of 20 m, and 10 m.
    assert rows(tmp_path / "length.csv")[1][6:8] == ["331", "true"]
    assert len(list((tmp_path / "class").glob("*/report.html"))) == 9


def test_a_result_that_never_applies_is_told(sweep):
    outcome, table = sweep("t.mass=1000t", show="r.energy")
    assert (table[1][1], "no value in any variant" in shown(outcome)) == ("", True)


def test_a_dash_is_no_range(sweep):
    outcome, _table = sweep("l.speed_limit=80km/h-60km/h")
    assert not outcome.ok and "`..`" in outcome.diagnostics[0].message


def test_a_heading_without_its_block_and_a_footer_are_told(sweep, tmp_path):
    text = "Прізвище;t.mass [t];speed_limit, км/год\nКоваль;2000;60\nСклав: доц. Петренко;;\n"
    (tmp_path / "c.csv").write_text(text, encoding="utf-8")
    outcome, _table = sweep(variants=tmp_path / "c.csv", show="t.mass")
    warnings = [it for it in outcome.diagnostics if it.file.endswith("c.csv") and it.hint]
    assert [(it.line, it.severity) for it in warnings] == [(1, "warning"), (3, "warning")]
    assert "`l.speed_limit`" in warnings[0].hint


def test_the_report_of_an_earlier_sweep_is_not_taken_for_a_new_one(sweep, tmp_path):
    options = {"show": "t.mass", "reports": tmp_path / "class", "formats": "json"}
    first, _table = sweep("t.mass=2000t,3000t", **options)
    assert first.files == (tmp_path / "out.csv", tmp_path / "class") and not first.diagnostics
    second, _table = sweep("t.mass=2000t,-1t", **options)
    assert [it.file for it in second.diagnostics if "earlier" in it.message] == [
        str(tmp_path / "class" / "02")
    ]


@pytest.mark.parametrize(
    "vary",
    [
        ("l.profile[2].grade=1‰,9‰", "l.profile=survey.csv"),
        ("l.profile=survey.csv", "l.profile[2].grade=1‰,9‰"),
        ("base.wagons.load=50%;60%", "base.wagons[1].load=70%"),
    ],
)
def test_one_value_is_not_varied_twice_however_it_is_named(sweep, vary):
    assert codes(sweep(*vary)[0]) == [Code.DUPLICATE]


def test_two_rows_may_vary_together(sweep):
    _outcome, table = sweep(
        "l.profile[1].grade=1‰", "l.profile[3].grade=2‰", show="l.end_elevation"
    )
    assert float(table[1][2]) == pytest.approx(10 + 1.2 + 24 + 6)


def test_a_lone_decimal_comma_may_be_two_values(sweep):
    assert codes(sweep("l.speed_limit=60,70km/h")[0]) == [Code.AMBIGUOUS_COMMA]


def test_a_line_s_row_has_the_findings_of_its_design_train(sweep):
    _outcome, table = sweep("t.useful_length=300m,1700m", show="l.length")
    assert ["RS504" in row[2] for row in table[1:]] == [True, False]


def test_a_line_s_verdicts_see_its_trains_whatever_is_shown(sweep):
    text = """use std.locomotives; use std.wagons
    line g { useful_length = 1700 m; groups { 2 to 3 }
      profile { 1000 m at 0 ‰; 600 m at 8 ‰; 2000 m at 2 ‰; 1000 m at 0 ‰ }
    }
    train t { line = g; locomotive = 2ТЭ116; wagons 20 of freight4 }"""
    _outcome, table = sweep("t.wagons.amount=20,45", show="count(g.straightened)", text=text)
    by_hand = [railspec.check_text(text.replace("20 of", f"{n} of")) for n in (20, 45)]
    assert [not row[2] for row in table[1:]] == [it.ok for it in by_hand] == [False, True]


@pytest.mark.skipif(sys.platform == "win32", reason="it sends a signal")
def test_two_interrupts_keep_the_rows_and_leave_no_process(tmp_path):
    command = [sys.executable, "-m", "railspec", "sweep", SPECS / "freight_run.rail", "--jobs", "2"]
    command += ["--vary", "freight.mass=2000t..5000t:0.05t", "--show", "through.running_time"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    # A shell's background job ignores Ctrl+C, and so would its children.
    pipes["preexec_fn"] = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen([*command, "--out", tmp_path / "r.csv"], **pipes) as process:
        assert "variants" in process.stderr.readline()
        for _ in range(2):
            process.send_signal(signal.SIGINT)
            sleep(0.05)
        # A helper that lived on would hold the pipes open.
        out, errors = process.communicate(timeout=120)
    assert "Traceback" not in errors
    assert f"interrupted: {len(rows(tmp_path / 'r.csv')) - 1} of" in out


@pytest.mark.parametrize(("last", "variants"), [("Разом:", 1), ("Сума Олена", 2)])
def test_a_row_of_totals_is_no_variant(sweep, tmp_path, last, variants):
    text = f"Прізвище;t.mass [t]\nКоваль;2000\n{last};2000\n"
    (tmp_path / "c.csv").write_text(text, encoding="utf-8")
    assert len(sweep(variants=tmp_path / "c.csv", show="t.mass")[1]) == 1 + variants


def test_a_format_without_reports_is_a_wrong_call(tmp_path):
    arguments = ["sweep", str(SPECS / "freight_run.rail"), "--out", str(tmp_path / "r.csv")]
    arguments += ["--vary", "freight.mass=3000t", "--show", "freight.mass", "--format", "docx"]
    result = CliRunner().invoke(main, arguments)
    assert result.exit_code == 2 and "--reports" in result.output
