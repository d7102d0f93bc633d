"""Imports stand at the top of a file, but for the seams that `docs/architecture.md` lists."""

import ast
import re

from tests.helpers import ROOT


def imports_late(path):
    functions = (
        node
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.FunctionDef)
    )
    return any(isinstance(it, ast.Import | ast.ImportFrom) for f in functions for it in ast.walk(f))


def test_only_the_stated_seams_import_inside_a_function():
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    stated = set(re.findall(r"`([\w/]+\.py)`", page.split("## Late imports")[1].split("\n## ")[0]))
    package = ROOT / "railspec"
    found = {it.relative_to(package).as_posix() for it in package.rglob("*.py") if imports_late(it)}
    assert found == stated
