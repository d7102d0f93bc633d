"""The language that a file asks for. It must be known before the first message is made."""

import re

from railspec.core.diagnostics import Abandoned, Log
from railspec.core.i18n import Language
from railspec.core.source import SourceFile
from railspec.syntax import ast
from railspec.syntax.parser import parse

_HEADING = re.compile(r"(?:^|;)[ \t]*report\b", re.MULTILINE)
_LANGUAGE = re.compile(r"\blanguage[ \t]*=.*")


def declared_language(source: SourceFile) -> Language:
    """Only the `report` block is parsed twice, as far as its last word of language."""
    heading = _HEADING.search(source.text)
    if heading and (found := list(_LANGUAGE.finditer(source.text, heading.start()))):
        try:
            tree = parse(SourceFile("", source.text[heading.start() : found[-1].end()]), Log())
        except Abandoned:
            return Language.EN
        for node in ast.walk(*tree.declarations[:1]):
            if isinstance(node, ast.Attribute) and node.name.text == "language":
                word = getattr(node.value, "text", "").casefold()
                return next((it for it in Language if it == word), Language.EN)
    return Language.EN
