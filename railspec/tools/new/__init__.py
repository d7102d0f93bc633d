"""`railspec new`: a commented file for each assignment, in each language."""

from pathlib import Path

from railspec.core.i18n import Language

STARTERS = ("traction", "classroom", "profile", "new-line", "local-work", "day-graph", "suburban")


def starter(kind: str, language: Language) -> str:
    return (Path(__file__).parent / language / f"{kind}.rail").read_text(encoding="utf-8")
