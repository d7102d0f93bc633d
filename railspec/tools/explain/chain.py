"""`railspec explain FILE NAME`: finds the figure that is named, and tells its chain."""

from railspec.compiler import Compilation
from railspec.core.codes import Code
from railspec.core.diagnostics import Log, error
from railspec.core.i18n import _
from railspec.core.source import typed
from railspec.report.chains.chain import Chain
from railspec.report.chains.plain_text import place, value_text
from railspec.report.chains.step_index import StepIndex
from railspec.semantics.errors import Mistake
from railspec.semantics.results import Calculated
from railspec.syntax import ast
from railspec.syntax.parser import parse_expression
from railspec.tools.explain import summaries


def explain(compilation: Compilation, name: str, log: Log) -> str | None:
    """`name` is written as in a `require`. None where the log says why there is no answer."""
    if (node := parse_expression(typed(name), log)) is None:
        return None
    evaluator = compilation.evaluator(log)
    try:
        value = evaluator.value(node)
        owner = evaluator.value(node.owner) if isinstance(node, ast.Member) else None
        root = evaluator.value(_root(node))
    except Mistake as mistake:
        mistake.report(log)
        if not log.has_errors:
            message = _("`{name}` was not calculated", name=name)
            log.add(error(Code.UNKNOWN_RESULT, node.span, message, _("`railspec check` says why")))
        return None
    if isinstance(value, Calculated):
        return "\n".join(summaries.block(value.model, value.result))
    assert compilation.program is not None
    index = StepIndex.of(compilation.results.values())
    chain, named = (
        Chain(index, compilation.program, place),
        evaluator.module.references.get(node.span),
    )
    if named and isinstance(named.node, ast.Let):
        return "\n".join(chain.let(named, named.node))
    if isinstance(node, ast.Member) and isinstance(root, Calculated):
        holder = owner.model if isinstance(owner, Calculated) else owner
        for entry in index.entries(holder, node.name.text, root.model):
            return "\n".join(chain.entry(entry, node.span.text))
    return f"{node.span.text} = {value_text(value)}"


def _root(node: ast.Expression) -> ast.Expression:
    return _root(node.owner) if isinstance(node, ast.Member | ast.Index) else node
