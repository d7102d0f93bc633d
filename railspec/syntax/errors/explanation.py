"""Tries each known kind of syntax error in turn."""

from collections.abc import Callable

from railspec.core.codes import Code
from railspec.core.diagnostics import Diagnostic, error
from railspec.core.i18n import _
from railspec.syntax.errors import characters, entries, expected
from railspec.syntax.errors.stop import Stop
from railspec.syntax.tokens import Line

_KINDS: tuple[Callable[[Stop], Diagnostic | None], ...] = (
    characters.ambiguous_comma,
    characters.double_minus,
    characters.permille_spelt_out,
    characters.broken_number,
    entries.curve_by_symbols,
    entries.brackets_for_braces,
    characters.stray_character,
    characters.lookalike,
    entries.tabs_for_bars,
    characters.foreign_comment,
    entries.stray_brace,
    entries.outside_a_block,
    entries.two_entries,
    entries.misspelt_keyword,
    entries.wrong_equals,
    entries.unquoted_name,
    characters.malformed_number,
    characters.dot_after_unit,
    entries.missing_at,
    entries.missing_equals,
    entries.list_without_brackets,
)


def explain(piece: Line, position: int, acceptable: set[str], inside_block: bool) -> Diagnostic:
    stop = Stop(piece, position, acceptable, inside_block)
    return next(filter(None, (kind(stop) for kind in _KINDS)), None) or expected.unexpected(stop)


def too_complex(piece: Line, most: int) -> Diagnostic:
    return error(
        Code.TOO_COMPLEX,
        piece[0].span.to(piece[-1].span),
        _("this has more than {most} operators and brackets", most=most),
        _("name its parts with `let`"),
    )
