"""From what is asked to the file of answers, which is saved again and again as it grows."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple

from attrs import field

from railspec.core.classes import define
from railspec.core.codes import Code
from railspec.core.diagnostics import Abandoned, Diagnostic, Log, error, warning
from railspec.core.file_reading import read_source, whole_file
from railspec.core.file_writing import overwritten_inputs, unwritable
from railspec.core.i18n import _, plural
from railspec.core.output_folder import publish
from railspec.semantics.errors import Mistake
from railspec.semantics.program import analyse
from railspec.tools.sweep import parallel
from railspec.tools.sweep.answers import Answer, Answerer, Shown
from railspec.tools.sweep.reports import folder_of
from railspec.tools.sweep.request import Plan, Reports, axes_of, shown_of
from railspec.tools.sweep.result_table import tabulate, to_csv

_SAVES = 5.0
"""s between two, so that a power cut loses little."""


class Request(NamedTuple):
    path: Path
    out: Path
    vary: Sequence[str]
    show: Sequence[str]
    variants: Path | None
    sheet: str | None
    reports: Reports | None


def sweep(
    request: Request, jobs: int | None, progress: Callable[[int, int], object], log: Log
) -> tuple[Path, ...]:
    """The table that was written, and the folder of reports if it got any.

    After Ctrl+C the table holds the finished rows, and the log says so.
    """
    try:
        answerer, own = _prepared(request, log)
    except Mistake as mistake:
        mistake.report(log)
        return ()
    except Abandoned:
        return ()
    saver = _Saver(request.out, answerer.amender.plan, own, log)
    total, saved = saver.plan.count, time.monotonic()
    with suppress(KeyboardInterrupt), closing(parallel.answers(answerer, jobs)) as answers:
        for number, answer in answers:
            saver.answers[number] = answer
            log.extend(answer.kept)
            progress(len(saver.answers), total)
            if (now := time.monotonic()) > saved + _SAVES:
                with suppress(OSError):
                    saver.save(request.out)
                saved = now + 10 * (time.monotonic() - now)
    written = saver.finish()
    _sum_up(saver.plan, saver.answers, written or request.out, log)
    files = [written] if written else []
    if request.reports:
        log.extend(_stale_reports(saver.plan, saver.answers))
        files += [request.reports.folder] * any(it.reported for it in saver.answers.values())
    return tuple(files)


def _prepared(request: Request, log: Log) -> tuple[Answerer, list[Shown]]:
    if (source := read_source(request.path, log)) is None:
        raise Mistake
    program = analyse(source, log)
    if log.has_errors:
        raise Mistake
    shown = [node.span.text for node in shown_of(request.show, log)]
    axes = axes_of(program, request.vary, request.variants, request.sheet, log)
    answerer = Answerer.of(Plan(source, axes, shown, request.reports, request.variants), program)
    log.extend(overwritten_inputs([request.out], answerer.amender.input_files))
    # On the file as it stands, a name that is mistyped shows at once, and not in every row.
    trial = Log()
    own = answerer.values(program.lowering, trial)
    log.extend(
        it
        for it in trial
        if it.span.file.name == _("the command") and it.code is not Code.ARITHMETIC
    )
    if log.has_errors:
        raise Mistake
    return answerer, own


@define
class _Saver:
    out: Path
    plan: Plan
    own: Sequence[Shown]
    log: Log
    answers: dict[int, Answer] = field(factory=dict)

    def save(self, path: Path) -> None:
        table = tabulate(self.plan, self.answers, self.own)
        if path.suffix.lower() == ".xlsx":
            from railspec.tools.sweep.workbook import to_xlsx  # it is slow to import

            publish(path.parent, {path.name: to_xlsx(table)}, self.log)
        else:
            publish(path.parent, {path.name: to_csv(table)}, self.log)

    def finish(self) -> Path | None:
        """Beside the file, if Excel has that open: the work is not to be lost."""
        if not self.answers:
            return None
        try:
            self.save(self.out)
        except OSError as failure:
            self.log.add(unwritable(self.out, failure))
            others = (self.out.with_stem(f"{self.out.stem}-{n}") for n in count(2))
            with suppress(OSError):
                self.save(spare := next(path for path in others if not path.exists()))
                return spare
            return None
        return self.out


def _stale_reports(plan: Plan, answers: dict[int, Answer]) -> Iterator[Diagnostic]:
    for number, answer in answers.items():
        if not answer.reported and (folder := folder_of(plan, number)).exists():
            message = _("variant {number} got no report; this is an earlier one", number=number + 1)
            hint = _("mend the variant, or delete the folder")
            yield warning(Code.UNANSWERED, whole_file(folder), message, hint)


def _sum_up(plan: Plan, answers: dict[int, Answer], out: Path, log: Log) -> None:
    place, total = whole_file(out), plan.count
    for n, name in enumerate(plan.shown):
        if all(answer.shown[n] is None for answer in answers.values()) and any(
            not answer.errors for answer in answers.values()
        ):
            message = _("`{name}` has no value in any variant", name=name)
            log.add(warning(Code.UNANSWERED, place, message, _("see what the report says of it")))
    if len(answers) < total:
        message = _(
            "interrupted: {done} of {total} variants are finished", done=len(answers), total=total
        )
        log.add(
            error(
                Code.UNANSWERED,
                place,
                message,
                _("a new run starts from the first variant, and replaces this table"),
            )
        )
    if failed := sorted(number for number, answer in answers.items() if answer.failures):
        message = plural(
            "{n} variant of {total} fails", "{n} variants of {total} fail", len(failed), total=total
        )
        first = _(
            "variant {number}: {reason}",
            number=failed[0] + 1,
            reason=answers[failed[0]].failures[0],
        )
        hint = _("each has its reason in the column `error`")
        # A file's requirements may state its own answers, which no other variant has.
        hopeless = sum(bool(answer.errors) for answer in answers.values()) == total
        log.add(
            (error if hopeless else warning)(Code.UNANSWERED, place, message, hint, notes=[first])
        )
