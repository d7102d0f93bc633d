"""The text that a result opens to show."""

from collections.abc import Iterator
from itertools import islice

from railspec.compiler import Compilation
from railspec.core.classes import frozen
from railspec.core.formulas import Step
from railspec.core.i18n import _, typeset
from railspec.core.memo import Memo
from railspec.report.chains.chain import Chain
from railspec.report.chains.step_index import StepIndex, figures_of
from railspec.report.phrases import place

_MOST_LINES = 80
"""Each result has its own chain, so whole ones would grow as the square of a report."""
_MOST_ROWS = 1000
"""Of a table. An entry for each number of a longer one would double a build's memory."""


def _text(lines: Iterator[str]) -> str:
    shown = list(islice(lines, _MOST_LINES))
    more = [_("… `railspec explain` shows the rest")] * (next(lines, None) is not None)
    return typeset("\n".join(shown + more))


@frozen
class Chains:
    _compilation: Compilation
    _index: StepIndex
    _memo: Memo

    @classmethod
    def of(cls, compilation: Compilation) -> "Chains":
        return cls(compilation, StepIndex.of(compilation.results.values(), _MOST_ROWS), Memo())

    def _chain(self) -> Chain:
        assert self._compilation.program is not None
        return Chain(self._index, self._compilation.program, place, self._memo)

    def of_step(self, printed: Step) -> str:
        """Empty for one that only the report works out."""
        step = self._index.step(printed.value, printed.formula.result)
        return _text(self._chain().step(step)) if step else ""

    def of_block(self, name: str) -> list[tuple[str, str]]:
        """Each of its single figures, and what is behind that."""
        result, found = self._compilation.results.get(name), []
        for entry in figures_of(result, result.model) if result else ():
            lines = self._chain().entry(entry)
            title = typeset(next(lines))
            found.append((title, _text(line.removeprefix("    ") for line in lines)))
        return found
