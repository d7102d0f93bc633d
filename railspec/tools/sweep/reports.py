"""A report for one variant, in a folder of its own."""

from collections.abc import Iterable
from pathlib import Path

from attrs import evolve

from railspec.compiler import compile_program
from railspec.core.diagnostics import Log
from railspec.core.file_writing import file_stem
from railspec.core.i18n import _
from railspec.report import files
from railspec.semantics.program import Program
from railspec.tools.sweep.request import Plan

_LONGEST_NAME = 40


def write_report(
    plan: Plan, number: int, program: Program, inputs: Iterable[Path], log: Log
) -> bool:
    """Its title bears the row's number, and what its labels say."""
    assert plan.reports is not None
    words = plan.label(number)
    title = _("Variant {number}", number=number + 1) + f": {words}" * bool(words)
    compilation = evolve(compile_program(program, log), variant=title)
    return bool(
        files.write(compilation, folder_of(plan, number), plan.reports.formats, None, log, inputs)
    )


def folder_of(plan: Plan, number: int) -> Path:
    assert plan.reports is not None
    name = f"{number + 1:0{max(len(str(plan.count)), 2)}}"
    if words := plan.label(number):
        name += f"-{file_stem(words)[:_LONGEST_NAME]}"
    return plan.reports.folder / name.rstrip(". ")
