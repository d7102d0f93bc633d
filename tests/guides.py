"""The guides to the assignments, taken apart for their tests and their pictures."""

import re
import shlex
from pathlib import Path

import attrs

from tests.helpers import ROOT

FOLDER = ROOT / "docs" / "guides"
_INSTEAD = r"`([^`]+)`\s+(?:in\s+place\s+of|замість)\s+`([^`]+)`"


@attrs.frozen
class Guide:
    path: Path

    def __str__(self):
        return f"{self.path.stem}.{self.language}"

    @property
    def language(self):
        return "uk" if self.path.parent.name == "uk" else "en"

    @property
    def text(self):
        return self.path.read_text(encoding="utf-8")

    @property
    def source(self):
        (source,) = self._blocks("rail")
        return source

    @property
    def commands(self):
        return [shlex.split(line) for block in self._blocks("sh") for line in block.splitlines()]

    @property
    def results(self):
        """The table of results: each number as printed, its section of the note, and its name."""
        return re.findall(r"(?m)^\|[^|]+\| (−?[\d.,]+)[^|]*\| ([\d.]+) \| `(.+)` \|$", self.text)

    @property
    def mistakes(self):
        """Each "`wrong` in place of `right`", with the message that is quoted after it."""
        changes = re.findall(_INSTEAD, self.text)
        return [(*change, said) for change, said in zip(changes, self._blocks("text"), strict=True)]

    @property
    def picture(self):
        (target,) = re.findall(r"!\[.*\]\((.+)\)", self.text)
        return (self.path.parent / target).resolve()

    def _blocks(self, kind):
        return re.findall(rf"```{kind}\n(.*?)```", self.text, re.S)


GUIDES = [Guide(path) for path in sorted(FOLDER.rglob("*.md")) if path.stem != "README"]
