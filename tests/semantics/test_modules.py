"""`use`, `like`, `let` and `formula`."""

import pytest

import railspec
from tests.helpers import STD, clean, codes, line, only, shown


def project(folder, **files):
    for name, text in files.items():
        path = folder / f"{name.replace('__', '/')}.rail"
        path.parent.mkdir(exist_ok=True)
        path.write_text(text, encoding="utf-8")
    return railspec.check(folder / "main.rail")


def test_a_path_starts_from_the_file_that_holds_it_and_may_have_backslashes(tmp_path):
    outcome = project(
        tmp_path,
        main='use "lib\\lines.rail"\nrequire l.length == 2 km',
        lib__lines='use "sizes.rail"\n' + line(["size at 0 ‰"]) + line([(1000, 0)], name="unused"),
        lib__sizes="let size = 2 km",
    )
    assert not outcome.diagnostics, shown(outcome)
    assert list(outcome.results) == ["l"]


def test_a_cycle_of_files(tmp_path):
    outcome = project(tmp_path, main='use "a.rail"', a='use "b.rail"', b='use "main.rail"')
    assert codes(outcome) == ["RS204"]
    assert len(outcome.diagnostics[0].related) == 2


def test_a_file_used_twice_reports_its_mistake_once(tmp_path):
    outcome = project(
        tmp_path, main='use "a.rail"\nuse "b.rail"', a='use "b.rail"', b="let x = 1 / 0"
    )
    assert codes(outcome) == ["RS307"]
    assert outcome.diagnostics[0].file.endswith("b.rail")


def test_two_imports_of_one_name_are_ambiguous_unless_it_is_shadowed(tmp_path):
    uses = 'use "a.rail"\nuse "b.rail"\nrequire x == 3\n'
    assert codes(project(tmp_path, main=uses, a="let x = 1", b="let x = 2")) == ["RS206"]
    assert codes(project(tmp_path, main=uses + "let x = 3")) == []


def test_an_imported_block_whose_name_is_shadowed_keeps_its_result(tmp_path):
    outcome = project(
        tmp_path,
        main='use "a.rail"\nrun r { train = t }\n' + line([(5, 0)]),
        a=STD + line([(700, 0)]) + "train t { line = l; locomotive = ВЛ8; mass = 0 t }",
    )
    assert {name: result.length for name, result in outcome.lines.items()} == {"l": 5, "a.l": 700}


def test_own_names_shadow_the_library_s_and_may_build_on_them():
    clean(
        "wagon coach like coach { gross = 58 t }\nrequire coach.gross == 58 t\nrequire coach.axles "
        "== 4"
    )
    clean(
        line([(1000, 0)], name="new_line")
        + "train t { method = new_line; locomotive = ВЛ8; mass = 0 t }"
    )


def test_like_replaces_attributes_and_whole_lists_in_any_order():
    text = """train b like a { wagons 2 of coach }
    train a { locomotive = ВЛ10; top_speed = 60 km/h; wagons 5 of freight4
              wagons 5 of freight8 }"""
    train = clean(text).trains["b"]
    assert (train.wagon_counts, train.top_speed) == ((2,), 60)


def test_a_changed_figure_does_not_keep_the_base_s_source():
    text = "locomotive x like ВЛ10 { mass = 190 t }\ntrain t { locomotive = x; mass = 0 t }"
    origin = clean(text).trains["t"].model.locomotive.origin
    assert (origin.source("mass").basis, origin.source("length").basis) == ("given", "quoted")


def test_a_formula_is_converted_from_its_own_units():
    text = """let k = 0.0001
    formula inner(u [m/s]) = k * u
    formula drag(m [kg], v [km/h]) [N/N] = inner(v) + m / 1e7
    wagon w like freight4 { gross = 80 t; resistance = drag }
    train t { locomotive = ВЛ10; wagons 1 of w }
    require drag(20 t, 10 m/s) == 3 N/kN"""
    row = next(row for row in clean(text).trains["t"].forces if row.speed == 90)
    assert row.consist_resistance == pytest.approx(2.5 + 2)


def test_a_list_may_be_named():
    clean(
        "let tracks = [0.85 km, 1050 m]\nmethod m like operation { standard_tracks = tracks "
        "}\nrequire m.standard_tracks == [850 m, 1050 m]"
    )


@pytest.mark.parametrize(
    ("claim", "holds"),
    [
        ("0.1 m + 0.2 m == 0.3 m", True),
        ("0.1 m + 0.2 m <= 0.3 m", True),
        ("0.1 m + 0.2 m > 0.3 m", False),
        ("1 m == 1.00001 m", False),
        ("1 km == 1001 m within 1 m", True),
        ("1 km == 1001.1 m within 1 m", False),
        ("1001 m < 1 km within 2 m", True),
    ],
)
def test_comparisons(claim, holds):
    assert railspec.check_text(f"require {claim}").ok is holds


def test_a_failed_requirement_shows_both_sides_and_its_reason():
    diagnostic = only(line([(1500, 0)]) + 'require l.length < 1.2 km "too dear"', "RS701")
    assert diagnostic.message.endswith("too dear")
    assert diagnostic.notes == ("left side: 1.5 km", "right side: 1.2 km", "difference: 0.3 km")
