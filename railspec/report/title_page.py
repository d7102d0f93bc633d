"""The lines of the title page."""

import re
from collections.abc import Sequence

from railspec.core.i18n import _
from railspec.model.line import Line
from railspec.model.report import PARTS, Report
from railspec.model.schema import Declared, underlying
from railspec.model.titles import title_of
from railspec.report.document import TitlePage


def title_page(report: Report | None, topic: str) -> TitlePage:
    """`topic` stands in where the work has no title."""
    title = _("Explanatory note")
    if report is None:
        return TitlePage(title, topic=topic)
    top = report.organisation, report.institution, report.department
    subject = report.subject and _(
        "in the subject “{subject}”", subject=report.subject.strip('«»"')
    )
    people = (
        _with_prefix(_("Author: {}"), report.author),
        _with_prefix(_("Supervisor: {}"), report.supervisor),
    )
    variant = report.variant or ""
    if not re.search(r"[^\W\d]{4}", variant):
        variant = _with_prefix(_("Variant {}"), variant)
    return TitlePage(
        title,
        top=list(filter(None, top)),
        work=list(filter(None, (report.work, subject))),
        topic=report.title_ or report.title or topic,
        variant=variant,
        people=list(filter(None, people)),
        foot=" – ".join(filter(None, (report.city, report.year))),
    )


def default_topic(blocks: Sequence[Declared]) -> str:
    """One block's title names the whole note only if the others belong to the same work."""
    if _are_related(blocks):
        return next((title for title in map(title_of, blocks) if " " in title), "")
    traction = all(
        not it.is_new if isinstance(it, Line) else it.kind in ("train", "run") for it in blocks
    )
    return _("Traction calculations") if traction else ""


def _are_related(blocks: Sequence[Declared]) -> bool:
    """By a line, a train or the like that they share. A method or a wagon joins nothing."""
    groups: list[set[Declared]] = []
    for block in blocks:
        own = {it for it in underlying([block]) if it.kind in PARTS}
        apart = [it for it in groups if it.isdisjoint(own)]
        groups = [*apart, own.union(*(it for it in groups if it not in apart))]
    return len(groups) <= 1


def _with_prefix(prefix: str, text: str | None) -> str:
    """An author may have typed the prefix already, as in `Виконала: …`."""
    if text and not re.match(r"(?i)[^:]{1,30}:|викона|переві|керівник|розроб", text):
        text = prefix.format(text)
    return re.sub(r" (?=\w\.)", "\u00a0", text or "")  # initials stay with their name
