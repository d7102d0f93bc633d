"""Puts a line's places into the model's terms: running chainages, and metres on its plane."""

from attrs import evolve

from railspec.core.diagnostics import Diagnostic
from railspec.model.line import Line
from railspec.semantics.chainage_breaks import in_running_chainage
from railspec.semantics.degrees import on_the_plane, positions
from railspec.semantics.partial_records import spoil

_PLACED = ("plan", "zero_work_line", "route", "terrain", "coordinate_system")


def in_own_terms(written: Line) -> tuple[Line, list[Diagnostic]]:
    line, findings = written, list[Diagnostic]()
    if line.chainage_breaks and line.origin.sound("chainage_breaks", "profile", "start_chainage"):
        line, findings = in_running_chainage(line)
    in_degrees = any(it.latitude is not None for it in positions(line))
    if in_degrees and line.origin.sound(*_PLACED):
        line, more = on_the_plane(line)
        findings += more
    elif in_degrees:  # its mistake is reported, and the plan's checks have no metres to go by
        line = spoil(line, "plan")
    return line if line is written else evolve(line, written=written), findings
