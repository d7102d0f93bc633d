"""The lines of the title page."""

import re

from railspec.core.i18n import _
from railspec.model.report import Report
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


def _with_prefix(prefix: str, text: str | None) -> str:
    """An author may have typed the prefix already, as in `Виконала: …`."""
    if text and not re.match(r"(?i)[^:]{1,30}:|викона|переві|керівник|розроб", text):
        text = prefix.format(text)
    return re.sub(r" (?=\w\.)", "\u00a0", text or "")  # initials stay with their name
