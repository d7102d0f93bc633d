"""At any place of any half-typed file, every question has an answer or none."""

from contextlib import suppress

from hypothesis import given
from hypothesis import strategies as st

from railspec.core.source import SourceFile
from railspec.lsp import completion, fixes, hover, navigation
from railspec.lsp.analysis import Analysis
from tests.helpers import SPECS
from tests.syntax.test_reading import SCRAPS

SOURCES = [
    (SPECS / f"{name}.rail").read_text(encoding="utf-8")
    for name in ("own_stock", "new_line", "comparison", "design_train", "classroom")
]


@given(st.sampled_from(SOURCES), st.integers(0, 9999), st.integers(0, 40), SCRAPS)
def test_no_question_fails(text, at, cut, scrap):
    at %= len(text)
    analysis = Analysis(SourceFile("x.rail", text[:at] + scrap + text[at + cut :]), {})
    size = len(analysis.source.text)
    for offset in (at, min(at + len(scrap), size), max(at - 7, 0)):
        word, _offers = completion.offers(analysis, offset)
        assert word.start <= word.end == offset
        tip = hover.tip(analysis, offset)
        assert tip is None or tip.span.start <= offset <= tip.span.end
        navigation.definition(analysis, offset)
        with suppress(navigation.Refusal):
            assert navigation.rename(analysis, offset, "zz", [])
    for heading in navigation.outline(analysis.program.module):
        for it in (heading, *heading.parts):
            assert it.whole.start <= it.name.start < it.name.end <= it.whole.end
    assert all(0 <= end <= size for end, _text in hover.row_ends(analysis))
    for found in analysis.compilation.diagnostics[:2]:
        assert all(edit.span.end <= size for _title, edit in fixes.fixes(analysis, found))
