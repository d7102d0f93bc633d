"""The pages, in millimetres."""

from railspec.core.classes import frozen


@frozen
class Paper:
    width: float
    height: float
    left: float
    right: float
    top: float
    bottom: float

    @property
    def text_width(self) -> float:
        return self.width - self.left - self.right

    @property
    def text_height(self) -> float:
        return self.height - self.top - self.bottom


UPRIGHT = Paper(210, 297, left=30, right=15, top=20, bottom=20)


def landscape(width: float = 0, height: float = 0) -> Paper:
    """The least of A4 to A0 that has this much room, or else a page cut to fit."""
    for long, short in ((297, 210), (420, 297), (594, 420), (841, 594), (1189, 841)):
        paper = Paper(long, short, left=15, right=15, top=20, bottom=13)
        if width <= paper.text_width and height <= paper.text_height:
            return paper
    return Paper(max(width + 30, 297), max(height + 33, 210), 15, 15, 20, 13)
