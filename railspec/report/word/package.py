"""The file around the text: a blank one or the user's template, its settings, and its bytes."""

import io
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from copy import deepcopy

from docx.document import Document
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.oxml import serialize_part_xml
from docx.opc.packuri import PackURI
from docx.oxml import parse_xml
from docx.oxml.ns import qn
from docx.package import Package
from docx.parts.document import DocumentPart
from docx.parts.settings import SettingsPart
from docx.parts.styles import StylesPart

from railspec.core import limits
from railspec.core.file_reading import Unreadable
from railspec.core.i18n import Language, _, language
from railspec.drawing.text_metrics import printable
from railspec.report.word.markup import NAMESPACES, Element, font, parsed, size, twips

_Part = bytes | Iterator[bytes]

_BODY_PLACE = '<body xmlns="urn:railspec"/>'
_LANGUAGES = {Language.EN: "en-GB", Language.UK: "uk-UA"}
_TEMPLATE = b"application/vnd.openxmlformats-officedocument.wordprocessingml.template.main+xml"
_PAPER = f'<w:pgSz w:w="{twips(210)}" w:h="{twips(297)}"/>'
_MARGINS = (
    f'<w:pgMar w:top="{twips(20)}" w:right="{twips(15)}" w:bottom="{twips(20)}" '
    f'w:left="{twips(30)}" w:header="{twips(10)}" w:footer="{twips(10)}" w:gutter="0"/>'
)
_STYLES = (
    f"<w:styles {NAMESPACES}><w:docDefaults><w:rPrDefault>"
    f"<w:rPr>{font('Times New Roman')}{size(14)}</w:rPr></w:rPrDefault></w:docDefaults>"
    '<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/>'
    '<w:qFormat/><w:pPr><w:widowControl/><w:spacing w:line="360" w:lineRule="auto"/>'
    f'<w:ind w:firstLine="{twips(12.5)}"/><w:jc w:val="both"/></w:pPr>'
    f"<w:rPr>{font('Times New Roman')}{size(14)}</w:rPr></w:style></w:styles>"
)
_SETTINGS = (
    f'<w:settings {NAMESPACES}><w:compat><w:compatSetting w:name="compatibilityMode" '
    'w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat>'
    '<m:mathPr><m:mathFont m:val="Cambria Math"/><m:dispDef/></m:mathPr></w:settings>'
)
# The parts that hold a template's looks. The rest belong to its text.
_LOOKS = {"styles", "settings", "numbering", "theme", "fontTable", "customXml"}
_NOTES = {"footnotes", "endnotes"}
_AFTER_UPDATE_FIELDS = {
    *("hdrShapeDefaults", "footnotePr", "endnotePr", "compat", "docVars", "rsids", "mathPr"),
    *("attachedSchema", "themeFontLang", "clrSchemeMapping", "doNotIncludeSubdocsInStats"),
    *("doNotAutoCompressPictures", "forceUpgrade", "captions", "readModeInkLockDown"),
    *("smartTagType", "schemaLibrary", "shapeDefaults", "doNotEmbedSmartTags", "decimalSymbol"),
    *("listSeparator", "docId", "chartTrackingRefBased", "defaultImageDpi"),
}


def blank() -> Document:
    package = Package()
    body = f"<w:body><w:sectPr>{_PAPER}{_MARGINS}</w:sectPr></w:body>"
    root = parse_xml(f"<w:document {NAMESPACES}>{body}</w:document>")
    main = DocumentPart(
        PackURI("/word/document.xml"), CONTENT_TYPE.WML_DOCUMENT_MAIN, root, package
    )
    package.relate_to(main, RELATIONSHIP_TYPE.OFFICE_DOCUMENT)
    for kind, name, content, markup, relation in (
        (StylesPart, "styles", CONTENT_TYPE.WML_STYLES, _STYLES, RELATIONSHIP_TYPE.STYLES),
        (
            SettingsPart,
            "settings",
            CONTENT_TYPE.WML_SETTINGS,
            _SETTINGS,
            RELATIONSHIP_TYPE.SETTINGS,
        ),
    ):
        element: Element = parse_xml(markup)
        main.relate_to(kind(PackURI(f"/word/{name}.xml"), content, element, package), relation)
    word: Document = main.document
    return word


def emptied(template: bytes) -> Document:
    """A `.docx` or `.dotx` with nothing left of its text but the set-up of its last section."""
    with zipfile.ZipFile(io.BytesIO(template)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > limits.UNPACKED_BYTES:
            cause = _("it is larger than {size} MB", size=limits.UNPACKED_BYTES >> 20)
            raise Unreadable(cause, _("delete its text and pictures: only its styles are used"))
        parts = {name: archive.read(name) for name in archive.namelist()}
    main = CONTENT_TYPE.WML_DOCUMENT_MAIN.encode()
    parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace(_TEMPLATE, main)
    package = Package.open(io.BytesIO(_zipped(parts)))
    word: Document = package.main_document_part.document
    body = word.element.body
    section = _last_section(body)
    body[:] = [section]
    used = set(word.element.xpath("//@r:id"))
    for key, link in list(word.part.rels.items()):
        kind = link.reltype.rpartition("/")[2]
        if kind in _NOTES:
            _drop_notes(link.target_part)
        elif key not in used and kind not in _LOOKS:
            del word.part.rels[key]
    for key, link in list(package.rels.items()):
        if link.reltype == RELATIONSHIP_TYPE.THUMBNAIL:
            del package.rels[key]
    return word


def _last_section(body: Element) -> Element:
    last = body.get_or_add_sectPr()
    # A section that names no header has that of the one before it.
    for earlier in reversed(body.xpath(".//w:pPr/w:sectPr")):
        for link in earlier.xpath("w:headerReference | w:footerReference"):
            if all(it.get(qn("w:type")) != link.get(qn("w:type")) for it in last.findall(link.tag)):
                last.insert(0, deepcopy(link))
    for unwanted in last.xpath("w:cols | w:type | w:vAlign | w:sectPrChange"):
        last.remove(unwanted)
    paper, margins = parsed(_PAPER + _MARGINS)
    for own, usual in ((last.get_or_add_pgSz(), paper), (last.get_or_add_pgMar(), margins)):
        own.attrib.update({**usual.attrib, **own.attrib})
    return last


def _drop_notes(part: Element) -> None:
    """The separators stay, for the settings refer to them."""
    notes: Element = parse_xml(part.blob)
    notes[:] = [note for note in notes if note.get(qn("w:type"), "normal") != "normal"]
    part._blob = serialize_part_xml(notes)
    part.rels.clear()


def prepare(word: Document) -> None:
    """Set the language for spelling, and ask for the page numbers that only layout can give."""
    tag, styles = _LANGUAGES[language()], word.styles.element
    if not styles.xpath("w:docDefaults"):
        styles.insert(0, *parsed("<w:docDefaults/>"))
    if not styles.xpath("w:docDefaults/w:rPrDefault/w:rPr"):
        defaults = styles.xpath("w:docDefaults")[0]
        kept = defaults.findall(qn("w:pPrDefault"))
        defaults[:] = [*parsed("<w:rPrDefault><w:rPr/></w:rPrDefault>"), *kept]
    (looks,) = styles.xpath("w:docDefaults/w:rPrDefault/w:rPr")
    if not looks.xpath("w:lang"):
        later = ("w:eastAsianLayout", "w:specVanish", "w:oMath")
        looks.insert_element_before(*parsed("<w:lang/>"), *later)
    for found in styles.xpath("//w:lang"):
        found.set(qn("w:val"), tag)
    settings = word.settings.element
    for old in settings.xpath("w:updateFields"):
        settings.remove(old)
    names = [str(it.tag).rpartition("}")[2] for it in settings]
    place = next((n for n, name in enumerate(names) if name in _AFTER_UPDATE_FIELDS), len(names))
    settings.insert(place, *parsed('<w:updateFields w:val="true"/>'))


def saved(
    word: Document, body: Iterable[str], media: Mapping[str, bytes], title: str, author: str
) -> bytes:
    """With `body` for its text, and with no date, so that the same input gives the same bytes."""
    properties = word.core_properties
    properties._element[:] = []
    properties.title, properties.author = printable(title)[:255], printable(author)[:255]
    properties.language = _LANGUAGES[language()]
    word.element.replace(word.element.body, parse_xml(_BODY_PLACE))
    stream = io.BytesIO()
    word.save(stream)
    with zipfile.ZipFile(stream) as archive:
        parts: dict[str, _Part] = {name: archive.read(name) for name in archive.namelist()}
        main = word.part.partname.membername
        parts[main] = _with_body(archive.read(main), body)
    return _zipped({**parts, **media})


def _with_body(document: bytes, body: Iterable[str]) -> Iterator[bytes]:
    before, after = document.split(_BODY_PLACE.encode())
    yield before + f"<w:body {NAMESPACES}>".encode()
    yield from (piece.encode() for piece in body)
    yield b"</w:body>" + after


def _zipped(parts: Mapping[str, _Part]) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, data in parts.items():
            entry = zipfile.ZipInfo(name)
            if not name.endswith(".png"):
                entry.compress_type = zipfile.ZIP_DEFLATED
            with archive.open(entry, "w") as file:
                file.writelines([data] if isinstance(data, bytes) else data)
    return stream.getvalue()
