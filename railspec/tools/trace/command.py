"""`railspec trace`: a source in; the same source out, with variants of a line's route."""

from railspec.core.codes import Code
from railspec.core.diagnostics import error
from railspec.core.i18n import _, alternatives
from railspec.core.source import SourceFile, Span
from railspec.tools.fit import profile_text
from railspec.tools.fit.profile_text import Progress, Written
from railspec.tools.source_edit import Refusal

_BY_CHAINAGE = (
    "ground",
    "culverts",
    "bridges",
    "tunnels",
    "rock",
    "limits",
    "fixed_elevations",
    "groups",
    "chainage_breaks",
)


def trace(
    source: SourceFile, name: str | None, count: int, jobs: int | None, progress: Progress
) -> SourceFile:
    written = _chosen(source, name)
    _refuse_chainages(written)
    # The search needs the extra `terrain`, which is known to be there only once a terrain is read.
    from railspec.tools.trace.tracer import Tracer

    return Tracer.of(source, written, progress).traced(count, jobs)


def _chosen(source: SourceFile, name: str | None) -> Written:
    lines = profile_text.lines_of(source)
    offered = [profile_text.named(lines, name, source)] if name else list(lines.values())
    routed = [it for it in offered if it.line.route and it.line.terrain]
    routed = [it for it in routed if not it.line.plan] or routed
    if not routed:
        place = offered[0].line.origin.span if offered else Span(source, 0, 0)
        hint = _("give a line its `terrain` and a `route`")
        raise Refusal(error(Code.MISSING, place, _("there is no route to trace"), hint))
    if len(routed) > 1:
        hint = _("choose {names} with `--line`", names=alternatives(it.line.name for it in routed))
        message = _("several lines have a route")
        raise Refusal(error(Code.AMBIGUOUS_NAME, routed[1].line.origin.span, message, hint))
    return routed[0]


def _refuse_chainages(written: Written) -> None:
    places = written.line.origin.places
    if designed := [places[name] for name in ("plan", "profile") if name in places]:
        message = _("tracing would replace this")
        hint = _("remove the line's `plan` and `profile`, or trace the file that it came from")
        raise Refusal(error(Code.CONTRADICTION, designed[0], message, hint))
    message = _("this is placed by chainage, which tracing changes")
    hint = _("remove it, and add it to a variant afterwards")
    if faults := [
        error(Code.CONTRADICTION, places[n], message, hint) for n in _BY_CHAINAGE if n in places
    ]:
        raise Refusal(*faults)
