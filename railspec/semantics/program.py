"""A file with all that it uses, lowered to the model."""

from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from attrs import evolve, field

from railspec.core.classes import frozen
from railspec.core.codes import Code
from railspec.core.diagnostics import Abandoned, Diagnostic, Log, warning
from railspec.core.file_reading import read_source
from railspec.core.i18n import _
from railspec.core.memo import Memo
from railspec.core.provenance import Provenance
from railspec.core.source import SourceFile, Span
from railspec.model.schema import Declared, Record
from railspec.semantics.blocks import BlockReader
from railspec.semantics.dependencies import input_files
from railspec.semantics.errors import Mistake
from railspec.semantics.evaluation import Evaluator
from railspec.semantics.history import History
from railspec.semantics.lowering import Lowering
from railspec.semantics.modules import Loader, Module
from railspec.semantics.values import ValueReader
from railspec.syntax import ast


@frozen
class Program:
    module: Module
    lowering: Lowering
    blocks: tuple[Declared, ...]
    """The file's own blocks that are fit to calculate, in order."""
    modules: tuple[Module, ...]
    """The user's files, the main one first."""
    memo: Memo = field(factory=Memo)
    """What has been calculated for its blocks, or for those of an earlier state or variant."""

    def amended(
        self, lowering: Lowering, values: SourceFile, without: Collection[Span]
    ) -> "Program":
        """A variant of it, without the requirements that hold these places."""
        tree = self.module.tree
        rest = tuple(
            it
            for it in tree.declarations
            if not (isinstance(it, ast.Require) and any(map(it.span.holds, without)))
        )
        main = evolve(self.module, tree=evolve(tree, declarations=rest))
        modules = (main, Module(ast.File(values, ())), *self.modules[1:])
        return Program(main, lowering, _blocks(main, lowering), modules, self.memo)

    def input_files(self) -> set[Path]:
        return input_files(self.modules)

    def current(self, span: Span) -> Span:
        """The same place in today's text, where it is of a declaration that `History` has kept."""
        for module in self.modules:
            if span.file.is_same_file(module.tree.source):
                return span.moved_to(module.tree.source)
        return span

    def at_current_places(self, found: Diagnostic) -> Diagnostic:
        related = tuple(evolve(it, span=self.current(it.span)) for it in found.related)
        return evolve(found, span=self.current(found.span), related=related)


def lower_rows(record: type[Record], rows: Iterable[ast.Row], log: Log) -> list[Record]:
    """Rows that stand in no file of the language, and so refer to nothing."""
    nowhere = Module(ast.File(SourceFile("", ""), ()))
    reader = BlockReader(ValueReader(Evaluator(nowhere, Lowering(log))), log)
    return [reader.row(record, row, Provenance()) for row in rows]


def _blocks(module: Module, lowering: Lowering) -> tuple[Declared, ...]:
    """Lower all its declarations, and give the blocks that are fit to calculate."""
    blocks = []
    for definition in (*module.definitions.values(), *module.rejected):
        with suppress(Mistake):
            meaning = lowering.meaning(definition, definition.span)
            if (
                isinstance(meaning, Declared)
                and not meaning.origin.broken
                and definition not in module.rejected
            ):
                blocks.append(meaning)
    return tuple(blocks)


def analyse(
    source: SourceFile,
    log: Log,
    unsaved: Mapping[str, str] | None = None,
    history: History | None = None,
) -> Program:
    loader = Loader(log, unsaved or {})
    main = loader.load(source)
    lowering = Lowering(log, history.unchanged(loader.modules) if history else {})
    *_used, blocks = [_blocks(module, lowering) for module in loader.modules]
    if history:
        history.record(loader.modules, lowering)
    if not main.tree.declarations:
        message = _("this file declares nothing")
        hint = _("describe a `line`, a `train` or a `section` in it")
        log.add(warning(Code.EMPTY_FILE, Span(source, 0, 0), message, hint))
    modules = tuple(reversed(loader.modules))
    return Program(main, lowering, blocks, modules, history.memo if history else Memo())


def inputs_of(path: Path) -> set[Path]:
    """A source file, and all that it reads."""
    with suppress(Abandoned):
        if source := read_source(path, Log()):
            (loader := Loader(Log())).load(source)
            return input_files(loader.modules)
    return {path}
