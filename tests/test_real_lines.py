"""Real profiles, and the published times at balancing speed."""

import statistics
from collections import defaultdict

import pytest

import railspec
from tests.helpers import STD, real_line, table, understood

FREIGHT = [row["series"] for row in table("locomotives.csv") if row["series"] != "ТЭП70"]


def fleet(series):
    return "".join(
        f"train t{n} {{ line = l; locomotive = {name}; wagons 100 % of freight4 }}\n"
        f"run out{n} {{ train = t{n} }}\nrun back{n} {{ train = t{n}; from = Г }}\n"
        for n, name in enumerate(series)
    )


@pytest.mark.parametrize("number", range(1, 13))
def test_every_freight_locomotive_builds_both_ways(number, tmp_path):
    outcome = railspec.build_text(STD + real_line(number) + fleet(FREIGHT), tmp_path)
    assert (tmp_path / "report.html").is_file()
    assert len(outcome.runs) == 2 * len(FREIGHT) == 24
    for name, run in outcome.runs.items():
        # A train is rated for the forward direction. Backward it may stall, and must say so.
        assert run.completed or name.startswith("back")
        if run.completed:
            assert 20 < run.technical_speed < 90
        else:
            assert run.failure.passing_mass < outcome.trains[run.model.train.name].mass


PUBLISHED = defaultdict(lambda: defaultdict(dict))
for row in table("minutes_per_km.csv"):
    grades = PUBLISHED[row["series"]][row["ruling_grade [‰]"]]
    grades[float(row["grade [‰]"])] = float(row["time [min/km]"])


@pytest.mark.parametrize("series", PUBLISHED)
def test_balancing_speeds_match_the_published_minutes_per_km(series):
    # These two have a curve of another source than the minutes.
    assert median_difference(series) < {"ВЛ8": 0.03, "2М62": 0.02}.get(series, 0.015)


def median_difference(series):
    text = "method exact like operation { mass_step = 0.001 t }\n" + "".join(
        f"train t{ruling} {{ method = exact; locomotive = {series}; ruling_grade = {ruling} ‰\n"
        "wagons 84 % of freight4_plain by count load 90 %\n"
        "wagons 16 % of freight8 by count load 60 % }\n"
        for ruling in PUBLISHED[series]
    )
    differences = []
    for name, train in understood(text).trains.items():
        ours = {row.grade: row.time for row in train.balancing_speeds}
        for grade, time in PUBLISHED[series][name[1:]].items():
            if time > 60 / train.top_speed + 0.005:
                differences.append(abs(ours.get(grade, 60 / train.top_speed) / time - 1))
    assert len(differences) > 100
    return statistics.median(differences)
