"""A language and compiler for railway design. The names here are public; all else is private."""

import typing as _typing

if _typing.TYPE_CHECKING:
    from railspec.api import (
        Outcome,
        build,
        build_text,
        check,
        check_text,
        fit,
        import_files,
        sweep,
        trace,
    )
    from railspec.core.diagnostics import Diagnostic, Severity
    from railspec.engine.comparison.results import ComparisonResult
    from railspec.engine.line.results import LineResult
    from railspec.engine.operations.results import SectionResult
    from railspec.engine.suburban.results import SuburbanResult
    from railspec.engine.traction.results import RunResult, TrainResult

__all__ = [
    "ComparisonResult",
    "Diagnostic",
    "LineResult",
    "Outcome",
    "RunResult",
    "SectionResult",
    "Severity",
    "SuburbanResult",
    "TrainResult",
    "build",
    "build_text",
    "check",
    "check_text",
    "fit",
    "import_files",
    "sweep",
    "trace",
]


if not _typing.TYPE_CHECKING:
    # On first use, so that the command line can set the process up before NumPy is imported.
    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from railspec import api

        return getattr(api, name)

    def __dir__():
        return [*__all__, *(name for name in globals() if name.startswith("__"))]
