"""Writes a drawing as DXF: on its named layers, in millimetres of paper."""

import io
from typing import Any

import ezdxf
from ezdxf.enums import TextEntityAlignment
from ezdxf.lldxf.const import VALID_DXF_LINEWEIGHTS

from railspec.core.classes import frozen
from railspec.drawing.shapes import (
    FONT,
    INK,
    LINE_SPACING,
    Anchor,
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

_CAPITAL = 0.716
"""Of Arial, in ems. CAD gives the height of a capital, not of the type."""
_ALIGNMENTS = {
    Anchor.START: TextEntityAlignment.MIDDLE_LEFT,
    Anchor.MIDDLE: TextEntityAlignment.MIDDLE_CENTER,
    Anchor.END: TextEntityAlignment.MIDDLE_RIGHT,
}
_MILLIMETRES = 4


def to_dxf(drawing: Drawing, caption: str) -> str:
    options: Any = ezdxf.options  # type: ignore[attr-defined]
    # No dates and no random identifiers: the same drawing gives the same bytes.
    before = options.write_fixed_meta_data_for_testing
    options.write_fixed_meta_data_for_testing = True
    try:
        return _written(drawing, caption)
    finally:
        options.write_fixed_meta_data_for_testing = before


def _written(drawing: Drawing, caption: str) -> str:
    document = ezdxf.new("R2010", units=_MILLIMETRES)  # type: ignore[attr-defined]
    document.styles.add(FONT, font="arial.ttf")
    document.styles.add(f"{FONT} Bold", font="arialbd.ttf")
    document.linetypes.add("DASHED", [2.3, 1.4, -0.9])
    document.set_modelspace_vport(drawing.height * 1.4, (drawing.width / 2, drawing.height / 2))
    layer, layers = "0", {**drawing.layers, len(drawing.shapes): "CAPTION"}
    title = Text(drawing.width / 2, drawing.height + 5, caption, size=3)
    for number, shape in enumerate((*drawing.shapes, title)):
        layer = layers.get(number, layer)
        if layer not in document.layers:
            document.layers.add(layer)
        _LayerWriter(document.modelspace(), drawing.height, layer).draw(shape)
    document.classes.add_required_classes(document.dxfversion)
    document.classes.classes = dict(sorted(document.classes.classes.items()))
    stream = io.StringIO()
    document.write(stream)
    return stream.getvalue()


@frozen
class _LayerWriter:
    space: Any
    height: float
    layer: str

    def draw(self, shape: Shape) -> None:
        match shape:
            case Polyline(points, pen):
                self._line(points, pen, closed=False)
            case Area(points, fill):
                self._fill(points, fill)
            case Rectangle((left, top, right, bottom), fill, outline):
                corners = ((left, top), (right, top), (right, bottom), (left, bottom))
                if fill:
                    self._fill(corners, fill)
                if outline:
                    self._line(corners, outline, closed=True)
            case Text():
                self._text(shape)

    def _at(self, point: Point) -> Point:
        return round(float(point[0]), 4), round(float(self.height - point[1]), 4)

    def _style(self, colour: str) -> dict[str, object]:
        """Ink takes the layer's colour, which CAD shows white on a dark screen."""
        own = {} if colour == INK else {"true_color": int(colour[1:], 16)}
        return {"layer": self.layer, **own}

    def _line(self, points: tuple[Point, ...], pen: Pen, closed: bool) -> None:
        weight = min(VALID_DXF_LINEWEIGHTS, key=lambda it: abs(it - 100 * pen.width))
        style = self._style(pen.colour) | {"lineweight": weight}
        style |= {"linetype": "DASHED"} if pen.dashed else {}
        self.space.add_lwpolyline(map(self._at, points), close=closed, dxfattribs=style)

    def _fill(self, points: tuple[Point, ...], colour: str) -> None:
        hatch = self.space.add_hatch(color=256, dxfattribs=self._style(colour))
        hatch.dxf.update(self._style(colour))
        hatch.paths.add_polyline_path(list(map(self._at, points)))

    def _text(self, text: Text) -> None:
        lines = printable(text.text).split("\n")
        style = self._style(text.colour) | {"style": f"{FONT} Bold" if text.bold else FONT}
        for number, line in enumerate(lines):
            down = (number - (len(lines) - 1) / 2) * text.size * LINE_SPACING
            place = (text.x + down, text.y) if text.upright else (text.x, text.y + down)
            self.space.add_text(
                _literal(line),
                height=round(text.size * _CAPITAL, 3),
                rotation=90 * text.upright,
                dxfattribs=style,
            ).set_placement(self._at(place), align=_ALIGNMENTS[text.anchor])


def _literal(text: str) -> str:
    r"""CAD reads `%%d`, `^I` and `\U+0041` as codes."""
    text = text.replace("%", "%%%") if "%%" in text else text
    return text.replace("^", "^ ").replace("\\U+", "\\U+005CU+")
