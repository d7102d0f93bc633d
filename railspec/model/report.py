"""What a file says of its own report."""

from collections.abc import Iterator

from railspec.core.classes import frozen
from railspec.core.i18n import N_, Language
from railspec.core.source import Span
from railspec.model.schema import Choice, Declared, Prose, Record, Rows, Several, Words, slot

Passage = tuple[Span, ...]

INTRODUCTION, INPUTS, CONCLUSIONS = OWN_CHAPTERS = ("introduction", "inputs", "conclusions")
"""The note's own. Each other chapter has the name of its block."""
PARTS = {
    "line": (
        *("traffic", "direction", "plan", "profile", "analysis", "straightening", "earthworks"),
        *("structures", "indicators", "capacity", "building_cost", "operating_cost"),
    ),
    "train": ("wagons", "resistance", "mass", "length", "forces", "brakes"),
    "run": ("speed", "driving", "energy", "heating"),
    "section": (
        *("description", "intervals", "capacity", "flows", "block_trains", "pickup_trains"),
        *("timetable", "indicators", "locomotives", "idle_time", "stations"),
    ),
    "suburban": ("zones", "patterns", "peak"),
    "comparison": (),
}
"""The kinds of block that have a chapter, and the names of its parts."""


@frozen(kw_only=True, eq=False)
class ChapterText(Record):
    name: str = slot(Words(), N_("Name of a block, of a part of its chapter, or of a new chapter"))
    title: str | None = slot(Words(), N_("Heading"), None)
    before: Passage = slot(Prose(), N_("Text at its start"), ())
    text: Passage = slot(Prose(), N_("Whole text of a new chapter"), ())
    after: Passage = slot(Prose(), N_("Text at its end"), ())


@frozen(kw_only=True, eq=False)
class Report(Declared):
    kind = "report"
    organisation: str | None = slot(Words(), N_("Organisation; the top line"), None)
    institution: str | None = slot(Words(), N_("University or college"), None)
    department: str | None = slot(Words(), N_("Department"), None)
    work: str | None = slot(Words(), N_("Kind of work; such as a course project"), None)
    subject: str | None = slot(Words(), N_("Subject that the work is done for"), None)
    title_: str | None = slot(Words(), N_("Title of the work"), None)
    variant: str | None = slot(Words(), N_("Variant of the assignment"), None)
    author: str | None = slot(Words(), N_("Author"), None)
    supervisor: str | None = slot(Words(), N_("Supervisor"), None)
    city: str | None = slot(Words(), N_("City"), None)
    year: str | None = slot(Words(), N_("Year"), None)
    language: Language = slot(
        Choice(Language), N_("Language of the report and the messages"), Language.EN
    )
    template: str | None = slot(Words(), N_("Word file whose styles and margins to use"), None)

    abstract: Passage = slot(Prose(), N_("Abstract"), ())
    keywords: tuple[str, ...] = slot(Several(Words()), N_("Keywords of the abstract"), ())
    introduction: Passage = slot(Prose(), N_("Introduction; in place of the usual one"), ())
    conclusions: Passage = slot(Prose(), N_("Conclusions; in place of the usual ones"), ())
    sources: Passage = slot(Prose(), N_("Further sources; one to a line"), ())
    manual: str | None = slot(
        Words(), N_("Teaching manual; cited wherever the library names teaching manuals"), None
    )
    chapters: tuple[str, ...] = slot(
        Several(Words(dotted=True)), N_("Chapters in their order; by default all"), ()
    )
    texts: tuple[ChapterText, ...] = slot(
        Rows(ChapterText, "chapter"), N_("Headings and text of chapters"), ()
    )

    def passages(self) -> Iterator[Passage]:
        yield from (self.abstract, self.introduction, self.conclusions)
        for it in self.texts:
            yield from (it.before, it.text, it.after)
