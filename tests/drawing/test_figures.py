import re
import sys
from itertools import combinations, pairwise
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from railspec.compiler import compile_source
from railspec.core.diagnostics import Log
from railspec.core.i18n import Language, speaking
from railspec.core.source import SourceFile
from railspec.drawing import dot
from railspec.drawing.labels import spread
from railspec.drawing.plan import draw_plan
from railspec.drawing.profile import draw_profile
from railspec.drawing.profile_sheet import draw_profile_sheets
from railspec.drawing.shapes import INK, RED, Anchor, Box, Drawing, Pen, Polyline, Rectangle, Text
from railspec.drawing.svg import to_svg
from railspec.report.compose import compose
from railspec.report.document import Figure
from tests.benchmarks.inputs import large_section
from tests.engine.test_alignment import plan, plan_length, plans, terrain
from tests.engine.test_timetable import section, sections
from tests.helpers import ROOT, SPECS, STD, clean, line, snapshot, understood


def figures(text):
    compilation = compile_source(SourceFile("x.rail", text, ROOT / "examples"), Log())
    assert compilation.understood
    return [block for block in compose(compilation).blocks() if isinstance(block, Figure)]


def assert_legible(drawing):
    boxes = [(shape.text, shape.box) for shape in drawing.shapes if isinstance(shape, Text)]
    for text, box in boxes:
        assert box.left >= -0.01 and box.right <= drawing.width + 0.01, text
        assert box.top >= -0.01 and box.bottom <= drawing.height + 0.01, text
    for (one, box), (other, beside) in combinations(boxes, 2):
        assert not box.overlaps(beside), (one, other)


FILES = sorted([*SPECS.glob("*.rail"), *(ROOT / "examples").glob("*.rail")])


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
@pytest.mark.parametrize("language", Language)
def test_no_label_lies_over_another_or_off_the_sheet(path, language):
    with speaking(language):
        assert_all_legible(path.read_text(encoding="utf-8"))


def assert_all_legible(text):
    found = figures(text)
    for figure in found:
        for drawing in (figure.drawing, *figure.pages):
            assert_legible(drawing)
    return found


@pytest.mark.parametrize("stations", [3, 30])
def test_long_names_with_few_stations_or_many(stations):
    text = large_section(stations, name="Велика Олександрівка-Сортувальна Східна {}")
    schedule = assert_all_legible(text)[-1]
    assert schedule.pages or stations < 30
    words = {shape.text for shape in schedule.drawing.shapes if isinstance(shape, Text)}
    assert {str(train.number) for train in understood(text).sections["s"].timetable} <= words


@settings(max_examples=settings().max_examples // 4)
@given(sections())
def test_any_section_is_legible(case):
    assert_all_legible(case[0])


def test_the_zone_schedule_is_true_to_scale_and_wraps_at_midnight():
    text = section("fixed 7 from A at 23:30 to D at 0:30")
    shapes = figures(text)[-1].drawing.shapes
    frame = next(s.box for s in shapes if isinstance(s, Rectangle) and s.outline)
    late, early = (
        s.points
        for s in shapes
        if isinstance(s, Polyline) and s.pen == Pen(RED, 0.6) and len(s.points) == 3
    )
    assert (late[0][0] - frame.left) / frame.width == pytest.approx(23.5 / 24)
    assert (late[-1][0], early[0][0], late[-1][1]) == pytest.approx(
        (frame.right, frame.left, early[0][1])
    )
    top, bottom = late[0][1], early[-1][1]
    assert [(y - top) / (bottom - top) for _x, y in late] == pytest.approx([0, 20 / 60, 30 / 60])


names = st.text("ЖШіїlW -", min_size=1, max_size=45).map(str.strip)


@given(
    st.lists(
        st.tuples(st.integers(1, 9000), st.integers(-9, 9), st.none() | names),
        min_size=1,
        max_size=30,
    ),
    st.integers(-500, 3000),
)
def test_any_line_is_legible(elements, start):
    rows = [
        (s, i, f'station "{name}{n}"' if name else "") for n, (s, i, name) in enumerate(elements)
    ]
    text = STD + line(rows, f"start_chainage = {start}.3 km; start_elevation = {start} m")
    text += "train t { locomotive = ВЛ10; wagons 20 of freight4 }\nrun r { train = t; line = l }"
    assert_all_legible(text)


@settings(max_examples=settings().max_examples // 2)
@given(plans(), st.lists(st.integers(-12, 12), min_size=2, max_size=40), st.integers(0, 5))
def test_any_plan_and_profile_sheet_is_legible(points, heights, culverts):
    length = plan_length(points)
    rows = [
        (length / 7, grade, f'station "Довга назва станції {n}"' * (n % 3 == 0))
        for n, grade in enumerate((0, 5, 9, 0, -4, -8, 0))
    ]
    ground = [(length * n / (len(heights) - 1), 100 + height) for n, height in enumerate(heights)]
    works = "".join(
        f"culvert at {length * (0.5 + n / 100)} m {{ discharge = 3 m3/s }}\n"
        for n in range(culverts)
    )
    assert_all_legible(line(rows, f"{plan(points)}{terrain(ground)}{works}bridge from 5 m to 20 m"))


def test_no_curve_s_label_is_struck_through_by_its_neighbour():
    rows = (
        "point east 0 m north 0 m bearing 90°; straight 2000 m; "
        "arc 600 m right radius 4000 m; straight 60 m; "
        "arc 1500 m left radius 4000 m; straight 1840 m"
    )
    text = line([(6000, 0)], f"sheet_scale = 50000; plan {{ {rows} }}")
    (sheet,) = draw_profile_sheets(understood(text).lines["l"])
    shapes = sheet.drawing.shapes
    outline = next(it for it in shapes if getattr(it, "pen", None) == Pen(RED, 0.35)).points
    labels = [it.box for it in shapes if isinstance(it, Text) and it.text.startswith("α")]
    assert len(labels) == 2
    for (x0, y0), (x1, y1) in pairwise(outline):
        piece = Box(min(x0, x1), min(y0, y1) - 0.05, max(x0, x1), max(y0, y1) + 0.05)
        assert not any(piece.overlaps(label) for label in labels)


def test_the_profile_sheets_and_the_plan_are_true_to_scale():
    points = [(0, 0), (9000, 12000)]
    result = understood(line([(5000, 10), (10000, -5)], plan(points))).lines["l"]
    sheets = draw_profile_sheets(result)
    lines = [
        next(s for s in sheet.drawing.shapes if getattr(s, "pen", None) == Pen(RED, 0.5))
        for sheet in sheets
    ]
    assert len(sheets) == 3
    assert sum(s.points[-1][0] - s.points[0][0] for s in lines) * sheets[
        0
    ].horizontal == pytest.approx(15e6)
    assert (lines[0].points[0][1] - lines[0].points[1][1]) * sheets[0].vertical == pytest.approx(
        50e3
    )
    drawing, scale = draw_plan(result, result.plan)
    (x0, y0), (x1, y1) = next(
        s for s in drawing.shapes if getattr(s, "pen", None) == Pen(INK, 0.5)
    ).points
    assert ((x1 - x0) * scale, (y0 - y1) * scale) == pytest.approx((9e6, 12e6))


def test_the_profile_is_true_to_its_stated_scales():
    (sheet,) = draw_profile(clean(line([(3000, 10), (1000, -5)])).lines["l"])
    real = next(s for s in sheet.drawing.shapes if isinstance(s, Polyline) and len(s.points) == 3)
    (x0, y0), (x1, y1), _ = real.points
    assert (x1 - x0) * sheet.horizontal / 1000 == pytest.approx(3000)
    assert (y0 - y1) * sheet.vertical / 1000 == pytest.approx(30)


@given(
    st.lists(st.tuples(st.floats(0, 100), st.floats(1, 20)), min_size=1, max_size=12).map(sorted)
)
def test_spread_labels_keep_their_order_and_do_not_touch(labels):
    wanted, sizes = zip(*labels, strict=True)
    centres = spread(wanted, sizes, 0)
    assert centres[0] - sizes[0] / 2 >= -1e-9
    for n in range(len(labels) - 1):
        assert centres[n + 1] - centres[n] >= (sizes[n] + sizes[n + 1]) / 2 - 1e-9


def written(svg):
    return [node.text for node in ElementTree.fromstring(svg).iterfind(".//{*}text")]


@pytest.mark.parametrize(
    "text", ["<b>x</b>", "a &amp; b", 'say "no"', "C:\\new\\N\\", "<!-- x -->", "Кам'янка"]
)
def test_text_stays_text(text):
    drawing = Drawing(60, 10, [Text(30, 5, text), Text(2, 8, text, Anchor.START, bold=True)])
    assert written(to_svg(drawing)) == written(dot.render(dot.to_dot(drawing, "x"))) == [text, text]


def test_dot_pins_every_position():
    drawing = Drawing(
        50.8, 25.4, [Text(25.4, 12.7, "А"), Polyline(((0, 0), (25.4, 25.4)), Pen(arrow=True))]
    )
    snapshot("pinned.dot", dot.to_dot(drawing, "sample"))


def test_without_any_graphviz_the_cause_is_named(monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "pygraphviz", None)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(dot.NoGraphviz):
        dot.render("digraph {}")


def test_a_variant_has_one_colour_in_all_figures():
    sums = "capital = 9 MUAH; operating_cost = 1 MUAH/year; outside_effect = 0 MUAH/year"
    text = line([(5000, 1)], plan([(0, 0), (3000, 4000)]))
    text += f"""comparison c {{
      traffic = 15 Mt/year; return_ratio = 1; revenue_rate = 1 UAH/tkm; discount_rate = 10 %
      variant guessed {{ length = 6 km; {sums} }}
      variant planned {{ line = l; {sums} }}
    }}"""

    def colour_in_legend(figure):
        pairs = pairwise(figure.drawing.shapes)
        return next(a.pen.colour for a, b in pairs if getattr(b, "text", "") == "planned")

    on_plan, on_chart = (colour_in_legend(it) for it in figures(text) if it.name.startswith("c."))
    assert on_plan == on_chart


def test_graphviz_takes_a_path_and_a_label_of_any_length():
    path = Polyline(tuple((n / 10, 10 + n % 2) for n in range(2000)), Pen())
    words = 'Станція "А" \\ ' * 1500
    drawing = Drawing(200, 20, (path, Text(5, 5, words.strip())))
    svg = dot.render(dot.to_dot(drawing, "x"))
    assert svg.count("Станція") == 1500
    assert max(it.count(",") for it in re.findall(r' d="([^"]*)"', svg)) == 3 * 1999 + 1
