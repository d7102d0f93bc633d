"""The public functions, and what they return. `railspec/__init__.py` lists the public names."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import AbstractContextManager
from os import PathLike
from pathlib import Path
from typing import TypeVar

from attrs import evolve, field

from railspec.compiler import Compilation, compile_file, compile_source, language_of
from railspec.core.classes import frozen
from railspec.core.diagnostics import Diagnostic, Log, Severity
from railspec.core.file_writing import save_new
from railspec.core.i18n import Language, speaking
from railspec.core.source import SourceFile
from railspec.engine.calculator import Result
from railspec.engine.comparison.results import ComparisonResult
from railspec.engine.line.results import LineResult
from railspec.engine.operations.results import SectionResult
from railspec.engine.suburban.results import SuburbanResult
from railspec.engine.traction.results import RunResult, TrainResult
from railspec.semantics.language import declared_language

USUAL_FORMATS = ("html", "json")
FORMATS = (*USUAL_FORMATS, "docx", "pdf", "xlsx", "md", "dxf", "landxml", "geojson")

_Path = str | PathLike[str]
_R = TypeVar("_R")


@frozen
class Outcome:
    """What a check or a build came to. A mistake in a file is a diagnostic, not an exception."""

    diagnostics: tuple[Diagnostic, ...]
    results: Mapping[str, Result] = field(factory=dict)
    """By name, for every block that could be calculated."""
    files: tuple[Path, ...] = ()
    """What a build wrote."""

    @property
    def ok(self) -> bool:
        """There is no error. There may be warnings."""
        return all(diagnostic.severity is not Severity.ERROR for diagnostic in self.diagnostics)

    @property
    def lines(self) -> Mapping[str, LineResult]:
        return self._of(LineResult)

    @property
    def trains(self) -> Mapping[str, TrainResult]:
        return self._of(TrainResult)

    @property
    def runs(self) -> Mapping[str, RunResult]:
        return self._of(RunResult)

    @property
    def sections(self) -> Mapping[str, SectionResult]:
        return self._of(SectionResult)

    @property
    def suburban(self) -> Mapping[str, SuburbanResult]:
        return self._of(SuburbanResult)

    @property
    def comparisons(self) -> Mapping[str, ComparisonResult]:
        return self._of(ComparisonResult)

    def _of(self, kind: type[_R]) -> dict[str, _R]:
        return {name: result for name, result in self.results.items() if isinstance(result, kind)}


def check(path: _Path, *, lang: str | None = None) -> Outcome:
    """Read a `.rail` file, calculate it, and hold it against the norms and its requirements.

    `lang` is `en` or `uk`. By default it is the file's own, or English.
    """
    with _speaking(lang, path):
        return _outcome(compile_file(Path(path)))


def check_text(text: str, *, name: _Path = "untitled.rail", lang: str | None = None) -> Outcome:
    """The same for a string, as if it were the file `name`: a `use` starts from its folder."""
    source = SourceFile(str(name), text, Path(name).parent)
    with speaking(Language(lang or declared_language(source))):
        return _outcome(compile_source(source, Log()))


def build(
    path: _Path,
    out: _Path | None = None,
    *,
    formats: Iterable[str] = USUAL_FORMATS,
    lang: str | None = None,
    template: _Path | None = None,
) -> Outcome:
    """Check a file and write its report into `out`, by default `build/<the file's stem>`.

    A design that fails is written too. A source that cannot be understood writes nothing.
    `template` is a Word file whose styles and margins `report.docx` takes.
    """
    folder = Path("build", Path(path).stem) if out is None else Path(out)
    with _speaking(lang, path):
        return _write(compile_file(Path(path)), folder, formats, template)


def build_text(
    text: str,
    out: _Path,
    *,
    name: _Path = "untitled.rail",
    formats: Iterable[str] = USUAL_FORMATS,
    lang: str | None = None,
    template: _Path | None = None,
) -> Outcome:
    """The same for a string."""
    source = SourceFile(str(name), text, Path(name).parent)
    with speaking(Language(lang or declared_language(source))):
        return _write(compile_source(source, Log()), Path(out), formats, template)


def import_files(
    paths: Iterable[_Path],
    out: _Path,
    *,
    sheet: str | None = None,
    clause: str = "",
    overwrite: bool = False,
    lang: str | None = None,
) -> Outcome:
    """Write tables, or railtoolkit, TTOBench and LandXML files, as one `.rail` file.

    `clause` says how to read the tables, as the braces after `from "file"` do: `ignore = [E]`.
    """
    from railspec.tools.importing.command import to_rail

    sources = [Path(path) for path in ([paths] if isinstance(paths, str | PathLike) else paths)]
    target = Path(out)
    log = Log()
    with speaking(Language(lang or Language.EN)):
        written = save_new(
            target, overwrite, lambda: to_rail(sources, sheet, log, clause), log, sources
        )
    return Outcome(tuple(log), files=(target,) * written)


def fit(
    path: _Path,
    out: _Path,
    *,
    line: str | None = None,
    slack: float = 0,
    least: bool = False,
    overwrite: bool = False,
    lang: str | None = None,
    progress: Callable[[str], object] | None = None,
) -> Outcome:
    """Write a copy of a file in which each line with ground has a fitted profile.

    It has little earthworks and long elements. With `least`, it has the least earthworks instead;
    with `slack`, the fewest elements for so many per cent more than those.
    The outcome is that of checking the copy. `progress` is told of each stage, in words.
    """
    from railspec.tools.fit import command as fitting

    allowed = slack if slack or least else None
    if not 0 <= slack <= 100:
        raise ValueError("the slack must be from 0 to 100 per cent")
    return _write_revised(
        path,
        out,
        overwrite,
        lang,
        lambda it: fitting.fit(it, line, allowed, progress or _ignore_progress),
    )


def trace(
    path: _Path,
    out: _Path,
    *,
    line: str | None = None,
    variants: int = 3,
    jobs: int | None = 1,
    overwrite: bool = False,
    lang: str | None = None,
    progress: Callable[[str], object] | None = None,
) -> Outcome:
    """The same, with up to so many variants of a line's `route`, and their comparison.

    `jobs` is as in `sweep`. The variants do not depend on it.
    """
    from railspec.tools.trace import command as tracing

    if variants < 1:
        raise ValueError("there must be one variant at least")
    return _write_revised(
        path,
        out,
        overwrite,
        lang,
        lambda it: tracing.trace(it, line, variants, jobs, progress or _ignore_progress),
    )


def sweep(
    path: _Path,
    out: _Path,
    *,
    vary: Iterable[str] = (),
    variants: _Path | None = None,
    sheet: str | None = None,
    show: Iterable[str] = (),
    reports: _Path | None = None,
    formats: Iterable[str] = USUAL_FORMATS,
    jobs: int | None = 1,
    lang: str | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> Outcome:
    """Write a CSV or xlsx table with a row for each variant, as the command does.

    `progress` is told how many are finished, and of how many. With `jobs` other than 1 (None is
    all cores), the calling script must keep its work under `if __name__ == "__main__":`.
    """
    from railspec.tools.sweep import command as sweeping
    from railspec.tools.sweep.request import Reports

    if Path(out).suffix.lower() not in (".csv", ".xlsx"):
        raise ValueError("the table's name must end with .csv or .xlsx")
    each = None if reports is None else Reports(Path(reports), _formats(formats))
    request = sweeping.Request(
        Path(path), Path(out), _several(vary), _several(show), _path(variants), sheet, each
    )
    log = Log()
    with _speaking(lang, path):
        written = sweeping.sweep(request, jobs, progress or _ignore_progress, log)
    return Outcome(tuple(log), files=written)


def _write_revised(
    path: _Path,
    out: _Path,
    overwrite: bool,
    lang: str | None,
    revise: Callable[[SourceFile], SourceFile],
) -> Outcome:
    from railspec.tools.source_edit import save_revised

    log, target = Log(), Path(out)
    with _speaking(lang, path):
        if not save_revised(Path(path), target, overwrite, revise, log):
            return Outcome(tuple(log))
        return evolve(_outcome(compile_file(target)), files=(target,))


def _speaking(lang: str | None, path: _Path) -> AbstractContextManager[None]:
    return speaking(Language(lang or language_of(Path(path))))


def _outcome(compilation: Compilation) -> Outcome:
    return Outcome(compilation.diagnostics, compilation.results)


def _formats(formats: Iterable[str]) -> frozenset[str]:
    wanted = frozenset(_several(formats))
    if unknown := wanted.difference(FORMATS):
        raise ValueError(f"unknown format {min(unknown)!r}; the formats are {', '.join(FORMATS)}")
    return wanted


def _several(texts: Iterable[str]) -> list[str]:
    return [texts] if isinstance(texts, str) else list(texts)


def _write(
    compilation: Compilation, folder: Path, formats: Iterable[str], template: _Path | None
) -> Outcome:
    from railspec.report import files

    log = Log()
    written = files.write(compilation, folder, _formats(formats), _path(template), log)
    return Outcome((*compilation.diagnostics, *log), compilation.results, written)


def _path(path: _Path | None) -> Path | None:
    return None if path is None else Path(path)


def _ignore_progress(*progress: object) -> None:
    pass
