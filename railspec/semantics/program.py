"""A file with all that it uses, lowered to the model."""

from bisect import bisect_right
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from attrs import evolve

from railspec.core.classes import frozen
from railspec.core.codes import Code
from railspec.core.diagnostics import Abandoned, Log, warning
from railspec.core.file_reading import read_source, relative_to, sidecars_of, tiles_of
from railspec.core.i18n import _
from railspec.core.provenance import Provenance
from railspec.core.source import SourceFile, Span
from railspec.model.schema import Declared, Record
from railspec.semantics.blocks import BlockReader
from railspec.semantics.errors import Mistake
from railspec.semantics.evaluation import Evaluator
from railspec.semantics.lowering import Lowering
from railspec.semantics.modules import Definition, Loader, Module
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

    def uses(self) -> dict[Definition, set[Definition]]:
        """What each of the user's declarations names."""
        uses: dict[Definition, set[Definition]] = {}
        for module in self.modules:
            own = list(module.definitions.values())
            uses.update((definition, set()) for definition in own)
            for span, used in module.references.items():
                at = bisect_right(own, span.start, key=lambda it: it.span.start) - 1
                if (
                    span.file is module.tree.source
                    and at >= 0
                    and span.end <= own[at].node.span.end
                ):
                    uses[own[at]].add(used)
        return uses

    def amended(self, lowering: Lowering, values: SourceFile) -> "Program":
        """A variant of it. The requirements are the file's own answers, and so are left out."""
        tree = self.module.tree
        rest = tuple(node for node in tree.declarations if not isinstance(node, ast.Require))
        main = evolve(self.module, tree=evolve(tree, declarations=rest))
        modules = (main, Module(ast.File(values, ())), *self.modules[1:])
        return Program(main, lowering, _blocks(main, lowering), modules)

    def input_files(self) -> set[Path]:
        """Its sources and all that they name, whether they exist or not."""
        sources = [module.tree.source for module in self.modules]
        files = {Path(source.name) for source in sources if source.folder}
        for node in ast.walk(*(it for module in self.modules for it in module.tree.declarations)):
            match node:
                case (
                    ast.Use(standard=False, target=written)
                    | ast.Attribute(name=ast.Name(text="template"), value=ast.Text(text=written))
                ):
                    files.add(relative_to(node.span.file, written))
                case ast.FromFile(table=table, path=written):
                    files.add(path := relative_to(node.span.file, written))
                    for tile in tiles_of(path) if table.text == "terrain" else ():
                        files.update([tile], *sidecars_of(tile))
        return files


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


def analyse(source: SourceFile, log: Log, unsaved: Mapping[str, str] | None = None) -> Program:
    loader = Loader(log, unsaved or {})
    main = loader.load(source)
    lowering = Lowering(log)
    *_used, blocks = [_blocks(module, lowering) for module in loader.modules]
    if not main.tree.declarations:
        message = _("this file declares nothing")
        hint = _("describe a `line`, a `train` or a `section` in it")
        log.add(warning(Code.EMPTY_FILE, Span(source, 0, 0), message, hint))
    return Program(main, lowering, blocks, tuple(reversed(loader.modules)))


def inputs_of(path: Path) -> set[Path]:
    """A source file, and all that it reads."""
    with suppress(Abandoned):
        if source := read_source(path, Log()):
            return analyse(source, Log()).input_files()
    return {path}
