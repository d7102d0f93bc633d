"""Writes a drawing as SVG, true to size."""

from html import escape

from railspec.drawing.shapes import (
    FONT,
    LINE_SPACING,
    Area,
    Drawing,
    Pen,
    Point,
    Polyline,
    Rectangle,
    Shape,
    Text,
)
from railspec.drawing.text_metrics import printable

FONTS = f"{FONT}, 'Liberation Sans', Helvetica, sans-serif"
_BASELINE = 0.35
"""From the middle of a line of text down to its baseline, in ems."""


def to_svg(drawing: Drawing) -> str:
    width, height = _n(drawing.width), _n(drawing.height)
    head = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm" '
        f'viewBox="0 0 {width} {height}" font-family="{FONTS}" stroke-linejoin="round">'
    )
    return "\n".join([head, *map(_shape, drawing.shapes), "</svg>\n"])


def _n(value: float) -> str:
    return f"{value:z.2f}".rstrip("0").rstrip(".")


def _points(points: tuple[Point, ...]) -> str:
    return " ".join(f"{_n(x)},{_n(y)}" for x, y in points)


def _stroke(pen: Pen | None) -> str:
    if pen is None:
        return ""
    dashes = ' stroke-dasharray="1.4 0.9"' if pen.dashed else ""
    dashes = ' stroke-dasharray="0.4 1.2"' if pen.dotted else dashes
    return f' stroke="{pen.colour}" stroke-width="{_n(pen.width)}"{dashes}'


def _shape(shape: Shape) -> str:
    match shape:
        case Polyline(points, pen):
            return f'<polyline points="{_points(points)}" fill="none"{_stroke(pen)}/>'
        case Area(points, fill):
            return f'<polygon points="{_points(points)}" fill="{fill}"/>'
        case Rectangle(box, fill, outline):
            return (
                f'<rect x="{_n(box.left)}" y="{_n(box.top)}" width="{_n(box.width)}" '
                f'height="{_n(box.height)}" fill="{fill or "none"}"{_stroke(outline)}/>'
            )
        case Text():
            return _text(shape)


def _text(text: Text) -> str:
    lines = printable(text.text).split("\n")
    first = text.y + text.size * (_BASELINE - LINE_SPACING * (len(lines) - 1) / 2)
    style = f'font-size="{_n(text.size)}" text-anchor="{text.anchor}" fill="{text.colour}"'
    if text.bold:
        style += ' font-weight="bold"'
    if text.upright:
        style += f' transform="rotate(-90 {_n(text.x)} {_n(text.y)})"'
    return "".join(
        f'<text x="{_n(text.x)}" y="{_n(first + n * text.size * LINE_SPACING)}" {style}>'
        f"{escape(line)}</text>"
        for n, line in enumerate(lines)
    )
