import math

import pytest

from railspec.engine.economics.building import cost_per_km
from railspec.engine.economics.estimator import Estimator
from tests.engine.test_alignment import terrain
from tests.helpers import SPECS, check, clean, line, understood

approx = pytest.approx
TRAIN = "train t { locomotive = ВЛ80С; wagons 40 of freight4 }\n"
ROWS = [(1000, 0, "station A"), (4000, -8, "curve radius 1000 m angle 20°"), (1000, 0, "station B")]
GROUND = terrain([(0, 98), (1000, 98), (5000, 66), (6000, 66)])
COSTS = (
    "train = t; fifth_year_traffic = 7.5 Mt/year; return_traffic = 6 Mt/year; passenger_pairs = 2"
)


def small(attributes="", costs="", ground=GROUND, name="l"):
    """Six kilometres on an embankment of 2 m, with one descent that is braked from end to end."""
    head = f"""traffic = 12 Mt/year; useful_length = 1050 m; speed_limit = 40 km/h; {ground}
      culvert at 3 km {{ discharge = 2 m3/s }}; costs {{ {COSTS}; {costs} }}; {attributes}"""
    return line(ROWS, head, name)


def test_the_costs_of_a_small_line_step_by_step():
    result = clean(TRAIN + small()).lines["l"]

    main = 6000 * 20.7  # a 7 m formation, 2 m high
    stations = 2 * 5.3 * 2 * 2 * 1000
    earthworks = (1.15 * main + stations) * (33.06 + 36.36) / 2 / 1000
    culvert = 41  # one round barrel of 1 m
    track = 6 * 1423
    per_km = 6 * (314 + 743 + 1670 + (2479 + 2843) / 2)
    loops = 2 * 7124
    building = result.building_cost
    assert (building.main_volume, building.station_volume) == approx((main, stations))
    assert building.total == approx(1.4 * (earthworks + culvert + track + per_km + loops))

    mass, net = 3400, 63 / 85
    out = 12e6 / (net * mass)
    back = 1e6 / mass * (6 + 12 * (1 / net - 1))
    passenger = 365 * (0.2 + 1.75 * 1000 / mass) * 2
    level, a, b, v = 26 + 0.4 * 7, 3.4, 5.4, 12 + 0.4 * 4  # 0.4 of the way from 3000 t to 4000 t
    down = level * 6 + a * (-32 + 0.012 * 20) + b * (32 - 0.012 * 20) - v * 4
    up = level * 6 + a * (32 + 0.012 * 20)
    running = ((out + passenger) * down + (back + passenger) * up) / 1000
    daily = (out + back) / 365
    assert 20 < daily < 25
    stops = running * (0.24 + 0.03 * (daily - 20) / 5)
    upkeep = 6 * 203 + 2 * 769
    operating = result.operating_cost
    assert (operating.forward.braking_height, operating.backward.braking_height) == approx((32, 0))
    assert (operating.running, operating.stops, operating.upkeep) == approx(
        (running, stops, upkeep)
    )
    assert operating.total == approx(running + stops + upkeep)


def costs(*arguments, before="", **options):
    result = understood(TRAIN + before + small(*arguments, **options)).lines["l"]
    return result.building_cost, result.operating_cost


def test_the_index_raises_the_pack_s_prices_but_not_the_user_s():
    before = "use std.prices\nprices p like prices2009 { index = 3 }\n"
    plain, indexed = costs(), costs("prices = p", before=before)
    assert [cost.total for cost in indexed] == approx([3 * cost.total for cost in plain])
    assert costs("prices = p", "track_cost = 1000 kUAH/km", before=before)[0].track == 6000


def test_rock_and_double_track():
    rock = costs("rock from 2 km to 3 km")[0].earthworks - costs()[0].earthworks
    assert rock == approx(0.8 * 1.15 * 20700 * 34.71 / 1000)
    double = costs("tracks = 2", "housing_cost = 0 kUAH/km")
    assert (double[0].main_volume, double[0].track) == approx((6000 * 29.3, 6 * 2827))
    assert double[1].upkeep == approx(6 * 235 + 2 * 769)


@pytest.mark.parametrize(
    ("change", "hint"),
    [
        (("5000 | 66", "4000 | 50; 5000 | 66"), "`bridge`"),
        (("useful", "tunnel from 2 km to 2.1 km; useful"), "`rock`"),
        (("useful", "bridge from 2 km to 2.1 km; useful"), "`cost` in `bridge`"),
    ],
)
def test_what_a_table_does_not_cover_at_all_is_named(change, hint):
    outcome = check((TRAIN + small()).replace(*change))
    assert any(
        d.code == "RS518" and d.severity == "warning" and hint in d.hint
        for d in outcome.diagnostics
    )
    result = outcome.lines["l"]
    assert None in (result.building_cost.total, result.operating_cost.total)


def test_where_the_winner_changes_has_a_closed_form():
    result = clean((SPECS / "comparison.rail").read_text(encoding="utf-8")).comparisons["routes"]
    # In MUAH, the longer route earns 2250 more for each Mt, spends 16000 more, costs 180000 more.
    (traffic,), (rate,) = result.traffic_switches, result.rate_switches
    assert (traffic.traffic, traffic.winner) == (approx(34000 / 2250), "gentle")
    assert (rate.discount_rate, rate.winner) == (
        approx(100 * (15 * 2250 - 16000) / 180000),
        "gentle",
    )


def routes(traffic=12, rate=10):
    dear = small(name="dear", costs="track_cost = 9000 kUAH/km; stop_factor = 0")
    return f"""{TRAIN}{small(name="cheap")}{dear}
    comparison c {{ traffic = {traffic} Mt/year; return_ratio = 0.5; revenue_rate = 0.2 UAH/tkm
      discount_rate = {rate} %; region = west
      variant a {{ line = cheap }}; variant b {{ line = dear }} }}"""


def test_variants_by_lines():
    outcome = clean(routes())
    cheap, variant = outcome.lines["cheap"], outcome.comparisons["c"].variants["a"]
    yearly = 12 * 6 * 1.5 * 0.2 - cheap.operating_cost.total / 1000 + 6 * 12 * (1.02 * 1.02 - 0.22)
    assert variant.net_present_value == approx(yearly / 0.1 - cheap.building_cost.total / 1000)


def test_the_variants_are_equal_at_the_switch():
    (switch,) = clean(routes()).comparisons["c"].rate_switches
    assert math.isclose(
        clean(routes(rate=switch.discount_rate)).comparisons["c"].margin, 0, abs_tol=1e-6
    )
    (switch,) = clean(routes(rate=1)).comparisons["c"].traffic_switches
    assert math.isclose(clean(routes(switch.traffic, 1)).comparisons["c"].margin, 0, abs_tol=1e-6)


def test_a_variant_whose_costs_are_incomplete_cannot_be_compared():
    outcome = check(
        routes().replace("useful", "tunnel from 2 km to 2.1 km; useful", 1)
        + '\nrequire c.best == "a"'
    )
    found = [(d.code, d.severity) for d in outcome.diagnostics][-3:]
    assert found == [("RS518", "warning"), ("RS518", "error"), ("RS702", "note")]


def test_a_station_has_no_earthworks_on_a_bridge():
    metre = 5.3 * 2 * 2  # two sidings, 2 m high
    for end, left in ((400, 1600), (1200, 1000)):
        building = costs(f"bridge from 0 m to {end} m {{ cost = 1 MUAH }}")[0]
        assert building.station_volume == approx(metre * left)


@pytest.mark.parametrize("start", [100, 495])
def test_a_station_is_in_rock_only_as_far_as_the_rock_goes(start):
    extra = costs(f"rock from {start} m to {start + 10} m")[0].earthworks - costs()[0].earthworks
    assert extra == approx(0.8 * 10 * (1.15 * 20.7 + 5.3 * 2 * 2) * 34.71 / 1000)


def test_freight_trains_are_counted_from_the_net_traffic():
    given, plain = costs(costs="outbound_traffic = 11 Mt/year")[1], costs()[1]
    assert given.forward.freight_trains == approx(11e6 / (63 / 85 * 3400))
    assert plain.forward.freight_trains == approx(12e6 / (63 / 85 * 3400))


@pytest.mark.parametrize(
    ("capital", "traffics", "rates"),
    [
        (1402, [(20, "y"), (20.2, "z")], [(1000 / 202, "z"), (5, "y")]),
        (1400, [(20, "z")], [(5, "z")]),
    ],
)
def test_every_change_of_winner_is_found_however_close(capital, traffics, rates):
    # A kilometre more earns Γ / E, and costs 200 and then 202 (or 200 again) more.
    free = "operating_cost = 0 MUAH/year; outside_effect = 0 MUAH/year"
    result = clean(f"""comparison c {{ traffic = 10 Mt/year; return_ratio = 0
      revenue_rate = 1 UAH/tkm; discount_rate = 10 %
      variant x {{ length = 100 km; capital = 1000 MUAH; {free} }}
      variant y {{ length = 101 km; capital = 1200 MUAH; {free} }}
      variant z {{ length = 102 km; capital = {capital} MUAH; {free} }} }}""").comparisons["c"]
    assert [(round(s.traffic, 6), s.winner) for s in result.traffic_switches] == traffics
    assert [(s.discount_rate, s.winner) for s in result.rate_switches] == [
        (approx(rate), winner) for rate, winner in rates
    ]


def test_a_series_without_running_costs_is_told_which_have_them():
    hints = [it.hint for it in check(small(costs="series = 2М62") + TRAIN).diagnostics]
    assert any("`series`" in hint and "ВЛ80" in hint for hint in hints), hints


@pytest.mark.parametrize(
    ("change", "hint"),
    [
        (("7.5 Mt", "20 Mt"), "`housing_cost`"),
        (("1050 m", "1700 m"), "`cost` in `station A`"),
        (("ВЛ80С", "ВЛ80К"), "`series`"),
        (("ВЛ80С", "ВЛ82"), "`supply`"),
        (("wagons 40", "wagons 30"), "`train_cost`"),
        (("traffic = 12", "traffic = 90"), "`stop_factor`"),
        (("useful", "signalling = semi_automatic_block; useful"), "`signalling_cost`"),
    ],
)
def test_beyond_a_table_the_nearest_row_is_taken_with_a_note(change, hint):
    outcome = check((TRAIN + small()).replace(*change))
    assert any(d.code == "RS523" and hint in d.hint for d in outcome.diagnostics)
    result = outcome.lines["l"]
    assert result.building_cost.total and result.operating_cost.total


def test_the_nearest_row_is_the_tables_last():
    last, beyond = (check((TRAIN + small()).replace("7.5 Mt", it)) for it in ("15 Mt", "20 Mt"))
    assert beyond.lines["l"].building_cost.total == last.lines["l"].building_cost.total


def test_variants_with_costs_alone_are_compared_by_payback():
    text = """comparison c { discount_rate = 10 %
      variant a { capital = 520 MUAH; operating_cost = 31 MUAH/year }
      variant b { capital = 480 MUAH; operating_cost = 36 MUAH/year } }"""
    result = clean(text).comparisons["c"]
    assert (result.best, result.payback) == ("a", approx(40 / 5))
    assert [it.reduced_cost for it in result.variants.values()] == approx([52 + 31, 48 + 36])
    assert clean(text.replace("10 %", "13 %")).comparisons["c"].best == "b"
    clean(text + "\nrequire c.payback < 9 years")


@pytest.mark.parametrize("sidings", [0, 1, 2])
def test_sidings_are_no_part_of_the_cost_of_a_kilometre(sidings):
    outcome = understood(TRAIN + small(costs=f"siding_length = {sidings} km"))
    model = outcome.lines["l"].model
    track, works = 1423, 314 + 743 + 1670 + (2479 + 2843) / 2
    assert cost_per_km(Estimator(model, model.prices, outcome.trains["t"])) == approx(track + works)
