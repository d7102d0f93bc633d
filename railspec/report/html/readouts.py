"""Lets the reader point at a curve. Each strip shows its text by CSS alone, with no script."""

from markupsafe import Markup, escape

from railspec.drawing.shapes import Drawing, Readout
from railspec.drawing.text_metrics import text_width

_SIZE = 2.7
_STRIP = (
    '<g class="strip"><rect x="{0:.2f}" y="{1:.1f}" width="{2:.2f}" height="{3:.1f}"/>'
    '<g><path d="M{4:.2f} {1:.1f}v{3:.1f}"/><circle cx="{4:.2f}" cy="{5:.2f}" r="0.8"/>'
    '<rect x="{6:.1f}" y="{7:.1f}" width="{8:.1f}" height="5" rx="1"/>'
    '<text x="{9:.1f}" y="{10:.1f}">{11}</text></g></g>'
)


def with_readouts(svg: str, drawing: Drawing) -> Markup:
    if not drawing.readouts:
        return Markup(svg)
    strips = Markup("".join(_strip(readout, drawing.width) for readout in drawing.readouts))
    layer = Markup('<g class="readouts" font-size="{}">{}</g>').format(_SIZE, strips)
    return Markup(svg.rpartition("</svg>")[0]) + layer + Markup("</svg>")


def _strip(readout: Readout, page: float) -> str:
    box, (x, y) = readout.strip, readout.point
    width = text_width(readout.text, _SIZE) + 2
    left = min(max(x - width / 2, 0), page - width)
    top = y + 3 if y - 8 < box.top else y - 8
    label = (left, top, width, left + width / 2, top + 3.5, escape(readout.text))
    return _STRIP.format(box.left, box.top, box.width, box.height, x, y, *label)
