"""Puts results into the author's text, where it names them in braces: `{freight.mass}`."""

import re
from collections.abc import Callable
from typing import NamedTuple

from attrs import evolve

from railspec.core.codes import Code
from railspec.core.diagnostics import Log
from railspec.core.i18n import _
from railspec.core.source import Span
from railspec.model.report import Passage
from railspec.semantics import names
from railspec.semantics.errors import Mistake
from railspec.semantics.evaluation import wrong_value
from railspec.semantics.quantities import Quantity, number_in, read_unit
from railspec.semantics.results import ResultEvaluator
from railspec.syntax import ast
from railspec.syntax.parser import parse_expression

VERBATIM = r"\\.|```(?s:.*?)```|`[^`\n]*`"
"""What Markdown leaves as it is typed."""
_BRACES = re.compile(VERBATIM + r"|\{(?P<inside>[^{}\n]{1,300})\}")
_PARTS = re.compile(r"\s*(.*?)(?:\s+in\s+(\S+?))?(?:\s*:\s*(\d))?\s*")
_NAMES_A_RESULT = re.compile(r"[\w\]]\.[^\W\d]")


class Quotation(NamedTuple):
    value: object
    """None where the calculation gave none."""
    decimals: int | None = None


def with_results(
    passage: Passage, evaluator: ResultEvaluator, show: Callable[[Quotation], str] = str
) -> str:
    """Its Markdown. Braces that name no result are text like any other."""
    paragraphs = []
    for span in passage:
        text, done, parts = span.text, 0, []
        for match in _BRACES.finditer(text):
            if match["inside"] is None:
                continue
            start, end = (span.start + at for at in match.span("inside"))
            if quotation := _quotation(Span(span.file, start, end), evaluator):
                parts += [text[done : match.start()], show(quotation)]
                done = match.end()
        paragraphs.append("".join(parts) + text[done:])
    return "\n\n".join(paragraphs)


def _quotation(span: Span, evaluator: ResultEvaluator) -> Quotation | None:
    parts = _PARTS.fullmatch(span.text)
    assert parts is not None
    if not (_NAMES_A_RESULT.search(parts[1]) or names.lookup(parts[1], ["let"], evaluator.module)):
        return None
    expression, unit = (Span(span.file, *(span.start + n for n in parts.span(k))) for k in (1, 2))
    log, own = evaluator.meanings.log, Log()
    node = parse_expression(expression, own)
    hint = _("a result is quoted as `{freight.mass}`; a brace of your own is written `\\{`")
    log.extend(evolve(found, hint=hint) for found in own)
    if node is None:
        return Quotation(None)
    try:
        value = evaluator.value(node)
        if parts[2]:
            wanted = read_unit(ast.Name(unit, parts[2]))
            number = number_in(evaluator.quantity(node), wanted, expression, _("this quotation"))
            value = Quantity(number, wanted)
        for item in value if isinstance(value, tuple) else (value,):
            if not isinstance(item, Quantity | str | bool):
                hint = _("name one of its results after a dot")
                raise wrong_value(expression, _("a number or a text"), item, hint)
    except Mistake as mistake:
        found = mistake.diagnostic
        if found and found.code is Code.REQUIREMENT_UNDECIDED:
            message = _("`{name}` has no value here", name=expression.text)
            found = evolve(found, message=message, hint=_("see what the report says of it"))
        log.extend(filter(None, [found]))
        return Quotation(None)
    return Quotation(value, int(parts[3]) if parts[3] else None)
