"""The extension's manifest, snippets and client."""

import json
import re

import pytest

import railspec
from railspec.core.diagnostics import Log
from railspec.core.source import SourceFile
from railspec.syntax.parser import parse
from railspec.tools.new import STARTERS
from tests.editors.tools import HERE, VSCODE, run
from tests.helpers import shown, understood

MANIFEST = json.loads((VSCODE / "package.json").read_text(encoding="utf-8"))
SNIPPETS = json.loads((VSCODE / "snippets.json").read_text(encoding="utf-8"))
# For a snippet that is no declaration: the one that it goes into, and what it replaces there.
PLACES = {
    "element": ("line", "4500 m at 7.5 ‰", "{}"),
    "curve": ("line", "7.5 ‰", "7.5 ‰ {}"),
    "permille": ("line", "‰", "{}"),
    "limit": ("line", "speed_limit = 80 km/h", "{}"),
    "culvert": ("line", "speed_limit = 80 km/h", "{}"),
    "wagons": ("train", "wagons 100 % of freight4", "{}"),
    "station": ("section", "station В at 45 km", "{}"),
    "flow": ("section", "8 from А to Б", "{}"),
    "fixed": ("section", "tracks = 2", "tracks = 2; {}"),
    "window": ("section", "tracks = 2", "tracks = 2; {}"),
}
_PLACEHOLDER = re.compile(r"\$\{(\d+)(?::([^}]*)|\|([^,]*),[^|]*\|)\}")


def expanded(name):
    """The snippet with every placeholder at its default."""
    body = "\n".join(SNIPPETS[name]["body"]).replace("\t", "  ")
    defaults = {"0": ""} | {stop: text or first for stop, text, first in _PLACEHOLDER.findall(body)}
    mirrors = _PLACEHOLDER.sub(lambda found: defaults[found[1]], body)
    return re.sub(r"\$(\d+)", lambda found: defaults[found[1]], mirrors)


def declarations():
    return {name: expanded(name) for name in SNIPPETS if name not in PLACES}


def in_its_place(name):
    if name not in PLACES:
        return {name: expanded(name)}
    host, old, new = PLACES[name]
    assert old in expanded(host)
    return {host: expanded(host).replace(old, new.format(expanded(name)))}


@pytest.mark.parametrize("name", SNIPPETS)
def test_a_snippet_parses(name):
    log = Log()
    (text,) = in_its_place(name).values()
    assert parse(SourceFile(name, text), log).declarations
    assert not list(log)


@pytest.mark.parametrize("name", PLACES)
def test_a_row_makes_sense_in_its_block(name):
    understood("\n".join((declarations() | in_its_place(name) | {"use": ""}).values()))


def test_the_declarations_together_are_a_design_that_passes():
    outcome = railspec.check_text("\n".join(declarations().values()))
    assert not [d for d in outcome.diagnostics if d.severity != "note"], shown(outcome)


def test_the_manifest_names_files_that_exist():
    named = re.findall(r'"\./([^"]+)"', json.dumps(MANIFEST))
    assert named
    assert [name for name in named if not (VSCODE / name).is_file()] == []


def test_every_text_has_its_ukrainian():
    def keys(name):
        return set(json.loads((VSCODE / name).read_text(encoding="utf-8")))

    sources = "".join(it.read_text(encoding="utf-8") for it in (VSCODE / "src").iterdir())
    assert {it[1] for it in re.findall(r"""\b_\((["'])(.+?)\1[,)]""", sources)} == keys(
        "l10n/uk.json"
    )
    named = set(re.findall(r'"%(\w+)%"', json.dumps(MANIFEST)))
    assert named == keys("package.nls.json") == keys("package.nls.uk.json")


def test_the_starters_on_offer_are_the_programs():
    source = (VSCODE / "src" / "commands.js").read_text(encoding="utf-8")
    assert tuple(re.findall(r'name: "([\w-]+)"', source)) == STARTERS


def test_versions_are_pinned_as_there_is_no_lock_file():
    tests = json.loads((HERE / "package.json").read_text(encoding="utf-8"))
    pins = MANIFEST["dependencies"] | MANIFEST["devDependencies"] | tests["dependencies"]
    assert all(re.fullmatch(r"\d+\.\d+\.\d+", version) for version in pins.values())


@pytest.mark.parametrize("script", ["locate.test.js", "extension.test.js"])
def test_the_client(script):
    run("node", "--test", HERE / script)
