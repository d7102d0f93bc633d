"""Every message. `python -m tests.locales.messages` adds the new ones to the catalogues."""

import ast
import importlib
import re
from enum import StrEnum

import polib

from railspec.cli import main
from railspec.cli.translated_help import paragraphs
from railspec.core.codes import Code
from railspec.core.i18n import LOCALES, SYMBOL
from railspec.core.units import SPELLINGS, unit
from railspec.model.kinds import KINDS
from railspec.tools.explain.lessons import lesson
from tests.helpers import ROOT

PACKAGE = ROOT / "railspec"
# Which argument of each call is shown to users.
TEXTS = {"_": 0, "N_": 0, "Provenance": 0}
UNITS = {
    "Symbol": 1,
    "Column": 1,
    "Measure": 0,
    "amount": 1,
    "shown": 1,
    "millions": 1,
    "measured": 0,
}
CATALOGUES = {
    "language": ("core", "syntax", "semantics", "inputs/break_points.py"),
    "tools": ("inputs/tables", "tools/importing", "tools/explain", "lsp", "cli", "compiler.py"),
    "calculation": ("model", "engine", "norms"),
    "terrain": ("inputs/terrain", "tools/fit", "tools/trace", "tools/source_edit.py"),
    "sweeps": ("tools/sweep",),
    "report": ("report", "drawing", "preview"),
    "help": (),
    "lessons": (),
}
_NOT_SHOWN = r'#.*|from "[^"]+"'
WORDS = "words"
"""The catalogue of what is looked up by value: units, choices and the library's texts."""


def _literal(arguments, at):
    node = arguments[at] if at < len(arguments) else None
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else None


def _in_python(path, catalogue):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        name = getattr(getattr(node, "func", None), "id", "")
        if name in TEXTS and (text := _literal(node.args, TEXTS[name])):
            yield catalogue, "", text, None
        if name == "plural" and (text := _literal(node.args, 0)):
            yield catalogue, "", text, _literal(node.args, 1)
        if name in UNITS and (text := _literal(node.args, UNITS[name])):
            yield WORDS, "", text, None
        if name == "Symbol" and "_" in (text := _literal(node.args, 0) or ""):
            yield "symbols", SYMBOL, text, None


def _by_value():
    yield from (*KINDS, "bridge", "tunnel")
    yield from (unit(spelling).symbol for spelling in SPELLINGS)
    for path in sorted(
        [
            *PACKAGE.glob("model/*.py"),
            *PACKAGE.glob("engine/**/*.py"),
            PACKAGE / "norms" / "verdicts.py",
        ]
    ):
        module = importlib.import_module(".".join(path.relative_to(ROOT).with_suffix("").parts))
        for it in vars(module).values():
            if isinstance(it, type) and issubclass(it, StrEnum) and it is not Code:
                yield from (member.value for member in it)
    for path in sorted((ROOT / "stdlib").glob("*.rail")):
        yield from re.findall(r'"([^"\n]+)"', re.sub(_NOT_SHOWN, "", path.read_text("utf-8")))


def _of_help():
    for command in (main, *main.commands.values()):
        for text in paragraphs(command):
            yield text.split("\n")[1] if text.startswith("\b") else " ".join(text.split())
        yield from (it.help for it in command.params if getattr(it, "help", None))


def _of_lessons():
    return (text for code in Code for text in (lesson(code).title, lesson(code).text))


def messages():
    """By (context, text): the catalogue that it belongs in, and its plural."""
    found = []
    for catalogue, places in CATALOGUES.items():
        for place in (PACKAGE / it for it in places):
            for path in sorted(place.rglob("*.py")) if place.is_dir() else [place]:
                found += _in_python(path, catalogue)
    templates = "".join(it.read_text(encoding="utf-8") for it in sorted(PACKAGE.rglob("*.html")))
    found += (
        ("report", "", it[1], None) for it in re.findall(r"""\b_\((["'])(.+?)\1""", templates)
    )
    found += ((WORDS, "", text, None) for text in _by_value())
    found += (("help", "", text, None) for text in _of_help())
    found += (("lessons", "", text, None) for text in _of_lessons())
    return {(context, text): (home, many) for home, context, text, many in reversed(found)}


def update():
    wanted, known = messages(), set()
    files = {}
    for name in (*CATALOGUES, WORDS, "symbols"):
        path = LOCALES / "uk" / f"{name}.po"
        files[name] = file = (
            polib.pofile(str(path), wrapwidth=0) if path.exists() else polib.POFile(wrapwidth=0)
        )
        file.metadata = {"Language": "uk", "Content-Type": "text/plain; charset=UTF-8"}
        if name in CATALOGUES:
            file[:] = [entry for entry in file if ("", entry.msgid) in wanted]
        known |= {(entry.msgctxt or "", entry.msgid) for entry in file}
    for (context, text), (home, many) in reversed(wanted.items()):
        if (context, text) not in known:
            forms = {"msgid_plural": many, "msgstr_plural": dict.fromkeys(range(3), "")}
            files[home].append(
                polib.POEntry(msgid=text, msgctxt=context or None, **forms if many else {})
            )
    for name, file in files.items():
        file.save(str(LOCALES / "uk" / f"{name}.po"), newline="\n")
        print(f"{name}: {len(file.untranslated_entries())} of {len(file)} to translate")


if __name__ == "__main__":
    update()
