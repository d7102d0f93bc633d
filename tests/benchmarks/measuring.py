"""Timers, and the lines that a benchmark prints. A timer does its work once and gives seconds."""

import os
import statistics
import subprocess
import sys
import sysconfig
import time
from pathlib import Path
from typing import NamedTuple

RAILSPEC = Path(sysconfig.get_path("scripts"), "railspec")
NO_MEMORY = "" if hasattr(os, "wait4") else "this system does not tell a process's memory"
_QUIET = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}


class Figure(NamedTuple):
    title: str
    value: float
    unit: str
    at_most: float | None = None
    at_least: float | None = None

    def __str__(self):
        verdict = ""
        if self.at_most is not None:
            verdict = f"  (at most {self.at_most:g}: {_met(self.value <= self.at_most)})"
        if self.at_least is not None:
            verdict = f"  (at least {self.at_least:g}: {_met(self.value >= self.at_least)})"
        return f"{self.value:9.2f} {self.unit:2}  {self.title}{verdict}"


def _met(met):
    return "met" if met else "MISSED"


def skipped(title, reason):
    return f"{'skipped':>12}  {title}: {reason}"


def timer(work):
    def seconds():
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return seconds


def process_timer(*command):
    return timer(lambda: subprocess.run(command, check=True, **_QUIET))


def railspec_timer(*arguments):
    return process_timer(RAILSPEC, *arguments)


def medians(*timers, rounds):
    """The timers take turns, so that a busy host slows all alike. A first round warms them up."""
    seconds = [[each() for each in timers] for _ in range(rounds + 1)]
    return [statistics.median(column) for column in zip(*seconds[1:], strict=True)]


class Cost(NamedTuple):
    seconds: float
    """Of the processor."""
    megabytes: float
    """The most that was resident."""
    elapsed: float
    """By the clock. It is less than `seconds` where threads share the work."""


def railspec_cost(*arguments, status=0):
    start = time.perf_counter()
    with subprocess.Popen([RAILSPEC, *arguments], **_QUIET) as process:
        _pid, ending, usage = os.wait4(process.pid, 0)
    assert os.waitstatus_to_exitcode(ending) == status
    scale = 1e6 if sys.platform == "darwin" else 1e6 / 1024
    return Cost(
        usage.ru_utime + usage.ru_stime, usage.ru_maxrss / scale, time.perf_counter() - start
    )
