"""Writes a drawing as a Graphviz graph with pinned positions, and has Graphviz render it."""

import math
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise

import graphviz

from railspec.drawing.shapes import (
    FONT,
    Anchor,
    Box,
    Drawing,
    Pen,
    Point,
    Polyline,
    Rectangle,
    Text,
)
from railspec.drawing.svg import FONTS
from railspec.drawing.text_metrics import printable

_POINTS = 72 / 25.4
"""In a millimetre."""
_ARROW = 2.2
_LONGEST_STRING = 3000
_PIECE = re.compile(rf"(?:\\.|[^\\]){{1,{_LONGEST_STRING}}}")
_LINE_ENDS = {Anchor.START: r"\l", Anchor.MIDDLE: r"\n", Anchor.END: r"\r"}


class NoGraphviz(Exception):
    """Neither pygraphviz nor a system Graphviz is installed."""


def to_dot(drawing: Drawing, name: str) -> str:
    """Graphviz paints nodes in the order in which they are written, each with its edges."""
    graph = graphviz.Digraph(
        name,
        graph_attr={"layout": "nop2", "pad": "0", "bb": f"0,0,{_at(drawing, (drawing.width, 0))}"},
        node_attr={
            "shape": "box",
            "fixedsize": "shape",
            "label": "",
            "margin": "0",
            "fontname": FONT,
        },
        edge_attr={"arrowhead": "none"},
    )
    sheet = Rectangle(Box(0, 0, drawing.width, drawing.height), "white")
    for number, shape in enumerate((sheet, *drawing.shapes)):
        match shape:
            case Text():
                graph.node(f"label{number}", **_place(drawing, shape.box), **_text(shape))
            case Rectangle():
                graph.node(f"box{number}", **_place(drawing, shape.box), **_rectangle(shape))
            case Polyline(points):
                ends = {f"from{number}": points[0], f"to{number}": points[-1]}
                for end, point in ends.items():
                    graph.node(
                        end, pos=_at(drawing, point), shape="point", width="0", style="invis"
                    )
                graph.edge(*ends, **_edge(drawing, shape))
            case _:
                raise TypeError(shape)
    return "".join(map(_with_long_strings_split, graph))


def _with_long_strings_split(line: str) -> str:
    """Graphviz reads no string of over 16 kB, such as a long train's path, unless it is a sum."""

    def split(string: re.Match[str]) -> str:
        return " + ".join(f'"{it}"' for it in _PIECE.findall(string[0][1:-1]) or [""])

    return re.sub(r'"(?:\\.|[^"\\])*"', split, line) if len(line) > _LONGEST_STRING else line


def _at(drawing: Drawing, point: Point) -> str:
    return f"{point[0] * _POINTS:z.2f},{(drawing.height - point[1]) * _POINTS:z.2f}"


def _place(drawing: Drawing, box: Box) -> dict[str, str]:
    return {
        "pos": _at(drawing, box.centre),
        "width": f"{box.width / 25.4:.4f}",
        "height": f"{box.height / 25.4:.4f}",
    }


def _text(text: Text) -> dict[str, str]:
    # Graphviz reads backslashes and HTML entities in a label, and one in <…> as markup.
    lines = printable(text.text).replace("\\", "\\\\").replace("&", "&amp;").split("\n")
    end = _LINE_ENDS[text.anchor]
    label = end.join(lines) + ("" if text.anchor is Anchor.MIDDLE else end)
    font = {"fontname": f"{FONT} Bold"} if text.bold else {}
    return {
        "label": graphviz.nohtml(label),
        "shape": "plaintext",
        "fontsize": f"{text.size * _POINTS:.2f}",
        "fontcolor": text.colour,
        **font,
    }


def _pen(pen: Pen) -> dict[str, str]:
    return {"color": pen.colour, "penwidth": f"{pen.width * _POINTS:.2f}"}


def _rectangle(shape: Rectangle) -> dict[str, str]:
    outline = _pen(shape.outline) if shape.outline else {"color": "none", "penwidth": "0"}
    return {**outline, "style": "filled", "fillcolor": shape.fill} if shape.fill else outline


def _edge(drawing: Drawing, line: Polyline) -> dict[str, str]:
    points, style = list(line.points), _pen(line.pen)
    tip = []
    if line.pen.arrow:
        (x0, y0), (x1, y1) = points[-2:]
        back = min(1, _ARROW / math.dist(*points[-2:]))
        tip = [f"e,{_at(drawing, (x1, y1))}"]
        points[-1] = x1 + (x0 - x1) * back, y1 + (y0 - y1) * back
        style |= {"arrowhead": "normal", "arrowsize": "0.5"}
    if line.pen.dashed or line.pen.dotted:
        style["style"] = "dashed" if line.pen.dashed else "dotted"
    # A Bézier curve whose handles lie on its ends is a straight line.
    spline = [points[0], *(point for a, b in pairwise(points) for point in (a, b, b))]
    return {"pos": " ".join([*tip, *(_at(drawing, point) for point in spline)]), **style}


def render(dot: str) -> str:
    try:
        import pygraphviz
    except ImportError:
        try:
            svg = graphviz.pipe_string(
                "neato", "svg", dot, encoding="utf-8", neato_no_op=2, quiet=True
            )
        except (graphviz.ExecutableNotFound, graphviz.CalledProcessError) as failure:
            raise NoGraphviz from failure
    else:
        with _quiet():
            svg = pygraphviz.AGraph(string=dot).draw(format="svg", prog="nop2").decode("utf-8")
    return _tidy(str(svg))


def _tidy(svg: str) -> str:
    """Fit to stand in a page beside others: no prolog, no ids, and fonts that browsers know."""
    svg = svg[svg.index("<svg") :].replace("\r\n", "\n")
    svg = re.sub(r"<!--.*?-->\n?|<title>.*?</title>\n?", "", svg, flags=re.DOTALL)
    svg = re.sub(r'<g id="[^"]*"', "<g", svg)
    svg = svg.replace(f'font-family="{FONT} Bold"', f'font-family="{FONT}" font-weight="bold"')
    svg = svg.replace(f' font-family="{FONT}"', "")
    return svg.replace("<svg ", f'<svg font-family="{FONTS}" ', 1)


@contextmanager
def _quiet() -> Iterator[None]:
    """The bundled Fontconfig writes a harmless warning straight to the process's error stream."""
    if sys.__stderr__ is None:  # a windowed program has none
        yield
        return
    sys.__stderr__.flush()
    saved = os.dup(2)
    try:
        with open(os.devnull, "wb") as sink:  # noqa: PTH123
            os.dup2(sink.fileno(), 2)
            yield
    finally:
        os.dup2(saved, 2)
        os.close(saved)
