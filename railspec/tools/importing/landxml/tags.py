"""An XML file as tags that know their places. Namespaces differ by program, and are dropped."""

import codecs
import math
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from xml.parsers import expat

from attrs import field

from railspec.core import limits
from railspec.core.classes import define
from railspec.core.codes import Code
from railspec.core.diagnostics import error
from railspec.core.file_reading import Unreadable, decode, read_bytes, unreadable
from railspec.core.i18n import _
from railspec.core.source import SourceFile, Span
from railspec.semantics.errors import Mistake

_DECLARED = re.compile(rb"<\?xml[^>]{0,100}encoding\s*=\s*[\"']([\w.-]+)")
_TAG = re.compile(r"<[^\s/>]*")


@define(eq=False)
class Tag:
    source: SourceFile
    offset: int
    """In bytes of UTF-8."""
    name: str
    attributes: dict[str, str]
    children: list["Tag"] = field(factory=list)
    pieces: list[str] = field(factory=list)

    @property
    def span(self) -> Span:
        start = len(self.source.text.encode()[: self.offset].decode(errors="ignore"))
        opening = _TAG.match(self.source.text, start)
        return Span(self.source, start, opening.end() if opening else start)

    def refuse(self, cause: str, hint: str = "") -> Mistake:
        hint = hint or _("export it anew from the program that made it")
        return Mistake(error(Code.FOREIGN_FORMAT, self.span, cause, hint))

    def all(self, *path: str) -> Iterator["Tag"]:
        for child in self.children:
            if child.name == path[0]:
                yield from child.all(*path[1:]) if path[1:] else (child,)

    def first(self, *path: str) -> "Tag | None":
        return next(self.all(*path), None)

    def get(self, name: str) -> float | None:
        text = self.attributes.get(name, "").strip()
        return self._number(text) if text else None

    def number(self, name: str) -> float:
        if (value := self.get(name)) is None:
            raise self.refuse(_("`{tag}` has no `{name}`", tag=self.name, name=name))
        return value

    def numbers(self, least: int) -> list[float]:
        """Those in its text."""
        values = [self._number(word) for word in "".join(self.pieces).split()]
        if len(values) < least:
            raise self.refuse(_("`{tag}` has too few numbers", tag=self.name))
        return values

    def _number(self, text: str) -> float:
        with suppress(ValueError):
            if abs(value := float(text.replace(",", "."))) < 1e9:
                return value
            if self.name == "Spiral" and not math.isnan(value):  # the radius of a straight
                return math.inf
        raise self.refuse(_("`{text}` is not a number", text=text[:40]))


def read_tags(path: Path) -> Tag:
    try:
        source = SourceFile(str(path), _text(read_bytes(path)), path.parent)
    except Unreadable as failure:
        cause, *hint = failure.args
        if path.is_file() and path.stat().st_size > limits.FILE_BYTES:
            hint = [_("export the alignments alone, without the surfaces")]
        raise Mistake(unreadable(path, Unreadable(cause, *hint), None)) from None
    parser, top = expat.ParserCreate(), Tag(source, 0, "", {})
    opened, count = [top], 0

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal count
        tag = Tag(source, parser.CurrentByteIndex, name.rpartition(":")[2], attributes)
        if len(opened) > limits.YAML_DEPTH:
            raise tag.refuse(_("this is nested more than {most} deep", most=limits.YAML_DEPTH))
        if (count := count + 1) > limits.XML_TAGS:
            cause = _("the file has more than {most} values", most=limits.XML_TAGS)
            raise tag.refuse(cause, _("export the alignments alone, without the surfaces"))
        opened[-1].children.append(tag)
        opened.append(tag)

    def refuse_entities(*_parts: object) -> None:
        at = max(source.text.find("<!DOCTYPE"), 0)
        message = _("the file declares a document type or entities, which LandXML never needs")
        hint = _("remove the `<!DOCTYPE …>`")
        raise Mistake(error(Code.FOREIGN_FORMAT, Span(source, at, at + 9), message, hint))

    parser.StartElementHandler, parser.StartDoctypeDeclHandler = start, refuse_entities
    parser.EndElementHandler = lambda _name: opened.pop()
    parser.CharacterDataHandler = lambda text: opened[-1].pieces.append(text)
    parser.buffer_text = True
    try:
        parser.Parse(source.text, True)
    except expat.ExpatError as failure:
        cause = _("this is not well-formed XML: {cause}", cause=expat.ErrorString(failure.code))
        raise Tag(source, max(parser.ErrorByteIndex, 0), "", {}).refuse(cause) from None
    return top.children[0]


def _text(data: bytes) -> str:
    """As the file declares it; but an editor may have saved it otherwise since."""
    text, found = decode(data)
    if (declared := _DECLARED.match(data)) and not found.startswith("utf"):
        with suppress(LookupError, UnicodeError):
            text = data.decode(codecs.lookup(declared[1].decode()).name)
    return text.removeprefix("\ufeff").lstrip()
