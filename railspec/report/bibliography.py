"""The list of sources, numbered as the text first cites them."""

import re

from attrs import field

from railspec.core.classes import define
from railspec.core.i18n import N_, _
from railspec.core.provenance import Basis, Provenance
from railspec.report.document import Paragraph

# By the words that the library's sources name them with. A publication keeps its own language.
_PUBLICATIONS = {
    "ПТР": "Правила тяговых расчетов для поездной работы. Москва : Транспорт, 1985.",
    "ДБН В.2.3-19-2008": (
        "ДБН В.2.3-19-2008. Споруди транспорту. Залізниці колії 1520 мм. Норми проектування."
    ),
    "СТН Ц-01-95": "СТН Ц-01-95. Железные дороги колеи 1520 мм.",
    "СП 119.13330": "СП 119.13330. Железные дороги колеи 1520 мм.",
    "Regulation (EU) 1299/2014": (
        "Commission Regulation (EU) No 1299/2014 on the technical specifications for "
        "interoperability relating to the ‘infrastructure’ subsystem."
    ),
}
_LINE_DESIGN = N_("Teaching manuals on the survey and design of railways.")
_MANUALS = {
    "teaching manuals on traction": N_("Teaching manuals on the traction of trains."),
    "teaching manuals on line design": _LINE_DESIGN,
    "the worked example of a teaching manual": _LINE_DESIGN,
    "teaching manuals on operations": N_("Teaching manuals on the operation of railways."),
}
_COURSE_WORK = N_("Published course papers and calculation programs.")
_UNPUBLISHED = "general knowledge of the series"
_BRAKE_RULES = N_("The brake rules of the CIS railways, 2014, as a public program quotes them.")
_DOUBTS = {
    Basis.DERIVED: N_("found by calculation"),
    Basis.ESTIMATED: N_("taken approximately"),
    Basis.BORROWED: N_("taken by analogy"),
}
_LIBRARY = re.compile(r"ПТР \(1985\)$|ДБН В\.2\.3-19-2008|СТН Ц-01-95|Regulation \(EU\) 1299/2014")


@define
class Bibliography:
    manual: str | None = None
    """The author's own, which stands for the teaching manuals."""
    _entries: dict[str, int] = field(factory=dict)

    def __len__(self) -> int:
        return len(self._entries)

    def number(self, entry: str) -> int:
        return self._entries.setdefault(entry.rstrip(". ") + ".", len(self._entries) + 1)

    def numbers(self, source: Provenance) -> str:
        """`1`, or `3, 4`; empty where it names nothing that a reader could look up."""
        return ", ".join(str(self.number(entry)) for entry in self._entries_of(source))

    def citation(self, source: Provenance, empirical: bool = True) -> str:
        """`[1]`, with a word of warning where the figure is not quoted from there.

        A formula of plain arithmetic needs none, wherever it was seen.
        """
        numbers = self.numbers(source)
        if source.basis.binding or (source.basis is Basis.SECONDARY and not empirical):
            doubt = ""
        elif source.basis in (Basis.SECONDARY, Basis.RECALLED):
            doubt = _("not verified")
        else:
            doubt = _(_DOUBTS[source.basis])
        return " ".join(filter(None, (numbers and f"[{numbers}]", doubt and f"({doubt})")))

    def _entries_of(self, source: Provenance) -> list[str]:
        text = source.source
        if _LIBRARY.match(text):
            return [entry for start, entry in _PUBLICATIONS.items() if start in text]
        if text in _MANUALS:
            return [self.manual or _(_MANUALS[text])]
        if text.startswith("public ") and text.endswith("course work"):
            return [_(_COURSE_WORK)]
        if text.startswith("the CIS brake rules of 2014"):
            return [_(_BRAKE_RULES)]
        # A derivation or a rule of thumb is explained in the appendix, but is no publication.
        unpublished = text in ("", _UNPUBLISHED) or source.basis in (Basis.DERIVED, Basis.ESTIMATED)
        return [] if unpublished else [text]

    def paragraphs(self) -> list[Paragraph]:
        return [Paragraph(entry, f"{n}.") for entry, n in self._entries.items()]
