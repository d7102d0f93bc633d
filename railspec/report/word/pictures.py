"""Drawings as PNG, which every version of Word shows."""

from concurrent.futures import Future, ThreadPoolExecutor

import typst
from docx.document import Document
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.part import Part

from railspec.report import typesetter
from railspec.report.word.markup import escaped

_THREADS = 2
"""Each takes some 60 MB for a sheet of A4."""
_PPI = 250
_MOST_PIXELS = 6000
"""Along a side."""
_EMU = 36000
"""In a millimetre."""
_PAGE = b"""
#let (width, height) = (sys.inputs.width, sys.inputs.height).map(it => float(it) * 1mm)
#set page(width: width, height: height, margin: 0pt, fill: white)
#place(image(bytes(sys.inputs.svg), format: "svg", width: width, height: height))
"""


def rasterised(svg: str, width: float, height: float) -> bytes:
    """For print at this size, in millimetres."""
    inputs = {"svg": svg, "width": f"{width:.3f}", "height": f"{height:.3f}"}
    ppi = min(_PPI, _MOST_PIXELS * 25.4 / max(width, height))
    png = typst.compile(
        _PAGE, font_paths=typesetter.fonts(), format="png", ppi=ppi, sys_inputs=inputs
    )
    assert isinstance(png, bytes)
    typesetter.free_memory()  # or the pixels of ten pictures would stay
    return png


class Pictures:
    """Typst draws them in threads of their own, while the text is written."""

    def __init__(self, word: Document) -> None:
        self._main = word.part
        self._pool = ThreadPoolExecutor(_THREADS)
        self._files: dict[str, Future[bytes]] = {}
        self._links: dict[tuple[str, float, float], str] = {}

    def add(self, key: int, svg: str, width: float, height: float, about: str) -> str:
        """A run that holds it. `key` is unique in the file."""
        if (picture := (svg, width, height)) not in self._links:
            self._links[picture] = self._start(*picture)
        return _inline(self._links[picture], key, width, height, about)

    def _start(self, svg: str, width: float, height: float) -> str:
        """Gives the link by which the text names it."""
        package = self._main.package
        name = package.next_partname("/word/media/image%d.png")
        typesetter.fonts()  # found once, before two threads both look for them
        self._files[name.membername] = self._pool.submit(rasterised, svg, width, height)
        empty = Part(name, CONTENT_TYPE.PNG, b"", package)
        return self._main.relate_to(empty, RELATIONSHIP_TYPE.IMAGE)

    def files(self) -> dict[str, bytes]:
        """By their names in the package, whose own parts of those names are empty."""
        return {name: png.result() for name, png in self._files.items()}

    def close(self) -> None:
        self._pool.shutdown(cancel_futures=True)


def _inline(link: str, key: int, width: float, height: float, about: str) -> str:
    extent = f'cx="{round(width * _EMU)}" cy="{round(height * _EMU)}"'
    name = f'id="{key}" name="Picture {key}"'
    return (
        '<w:r><w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0">'
        f'<wp:extent {extent}/><wp:docPr {name} descr="{escaped(about)}"/>'
        '<wp:cNvGraphicFramePr><a:graphicFrameLocks noChangeAspect="1"/></wp:cNvGraphicFramePr>'
        '<a:graphic><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/picture">'
        f"<pic:pic><pic:nvPicPr><pic:cNvPr {name}/><pic:cNvPicPr/></pic:nvPicPr>"
        f'<pic:blipFill><a:blip r:embed="{link}"/><a:stretch><a:fillRect/></a:stretch>'
        f'</pic:blipFill><pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {extent}/></a:xfrm>'
        '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr></pic:pic>'
        "</a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
    )
