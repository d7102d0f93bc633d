import pytest

import railspec
from tests.helpers import ROOT, clean, shown, table, understood


@pytest.mark.parametrize("path", sorted((ROOT / "stdlib").glob("*.rail")), ids=lambda p: p.stem)
def test_a_module_has_no_mistake(path):
    outcome = railspec.check(path)
    assert not outcome.diagnostics, shown(outcome)


@pytest.mark.parametrize("row", table("locomotives.csv"), ids=lambda row: row["latin"])
def test_a_locomotive_has_its_published_figures(row):
    name = row["latin"]
    if name == "VL80S":  # the manuals print the starting force of ВЛ80К
        row = row | {"starting_force [kgf]": "69100"}
    text = f'require {name}.axles == {row["axles"]}\nrequire {name}.supply == "{row["supply"]}"\n'
    for heading, value in list(row.items())[4:]:
        attribute, unit = heading.rstrip("]").split(" [")
        text += f"require {name}.{attribute} == {value} {unit}\n"
    text += f"train t {{ locomotive = {name}; mass = 0 t }}"
    assert clean(text).trains["t"].model.locomotive.origin.source("mass").basis == "quoted"


def by_series(file):
    rows = {}
    for row in table(file):
        name = row.pop("series").replace(" dc", "_dc").replace(" ac", "")
        rows.setdefault(name, []).append(row)
    return rows


# A later file corrects an earlier one.
EFFORT = by_series("tractive_effort.csv") | by_series("electric_effort.csv")
EFFORT |= by_series("diesel_effort.csv")
TABLES = {
    "tractive_effort": EFFORT,
    "motor_heating": by_series("electric_heating.csv"),
    "regeneration": by_series("electric_regeneration.csv"),
}


@pytest.mark.parametrize("attribute", TABLES)
def test_the_characteristics_are_the_published_ones(attribute):
    text = ""
    for name, rows in TABLES[attribute].items():
        text += f"require count({name}.{attribute}) == {len(rows)}\n"
        for n, row in enumerate(rows, 1):
            for heading, value in row.items():
                if value and heading != "basis":
                    column, unit = heading.rstrip("]").split(" [")
                    if attribute == "motor_heating":
                        column = column.removeprefix("motor_")
                    text += f"require {name}.{attribute}[{n}].{column} == {value} {unit}\n"
    assert text.count("\n") > 30
    clean(text)


def test_a_characteristic_keeps_its_basis():
    trains = "".join(f"train t{it} {{ locomotive = {it}; wagons 9 of coach }}\n" for it in EFFORT)
    for name, train in understood(trains).trains.items():
        basis = train.model.locomotive.origin.source("tractive_effort").basis
        assert basis == EFFORT[name[1:]][0].get("basis", "secondary"), name


def test_an_electric_series_has_its_published_figures():
    text = ""
    for name, (row,) in by_series("electric_series.csv").items():
        for heading, value in row.items():
            attribute, unit = heading.rstrip("]").split(" [")
            if value and attribute in (
                "voltage",
                "own_needs",
                "permitted_overheat",
                "heating_time",
            ):
                text += f"require {name}.{attribute} == {value} {unit}\n"
    assert text.count("\n") > 40
    clean(text)


WAGONS = {
    "4-axle plain bearings": ("like freight4_plain { gross = 80 t }", 20),
    "4-axle roller bearings": ("like freight4 { gross = 80 t }", 20),
    "6-axle": ("like freight6 { gross = 84 t }", 14),
    "8-axle": ("like freight8 { gross = 160 t }", 20),
    "coach": ("like coach {}", 12.5),
    "empty plain bearings": ("like freight4_plain { gross = 24 t }", 6),
    "empty roller bearings": ("like freight4 { gross = 22 t }", 5.5),
}


@pytest.mark.parametrize(
    "row", table("resistance.csv"), ids=lambda r: f"{r['vehicle']} {r['track']}"
)
def test_a_vehicle_gets_its_resistance(row):
    wagon, axle_load = WAGONS.get(row["vehicle"], WAGONS["coach"])
    text = (
        f"wagon w {wagon}\ntrain t {{ locomotive = ВЛ10; track = {row['track']}; wagons 10 of w }}"
    )
    train = clean(text).trains["t"]
    forces = next(forces for forces in train.forces if forces.speed == 60)
    expected = float(row["a"]) + float(row["b"]) * 60 + float(row["c"]) * 3600
    if row["k"]:
        expected = float(row["k"]) + expected / axle_load
    found = {
        "locomotive under power": forces.locomotive_resistance,
        "locomotive coasting": (
            forces.coasting * (184 + train.mass) - forces.consist_resistance * train.mass
        )
        / 184,
    }.get(row["vehicle"], forces.consist_resistance)
    assert found == pytest.approx(expected)
