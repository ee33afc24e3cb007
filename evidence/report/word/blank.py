"""The document that the report is put into when there is no template, and Word's settings."""

from typing import Any

import docx
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.parts.numbering import NumberingPart

from evidence.report.word.markup import Element, local_name, xml

_FONT = "Calibri"
# The settings that must come after `updateFields`.
_LATER_SETTINGS = (
    "hdrShapeDefaults", "footnotePr", "endnotePr", "compat", "docVars", "rsids", "mathPr",
    "attachedSchema", "themeFontLang", "clrSchemeMapping", "doNotIncludeSubdocsInStats",
    "doNotAutoCompressPictures", "forceUpgrade", "captions", "readModeInkLockDown",
    "smartTagType", "schemaLibrary", "shapeDefaults", "doNotEmbedSmartTags", "decimalSymbol",
    "listSeparator", "docId", "chartTrackingRefBased", "defaultImageDpi",
    "discardImageEditingData",
)  # fmt: skip


def blank_document(page: Element) -> Any:
    """python-docx's own, without its styles and its leftovers. `page` is its one section."""
    word = docx.Document()
    wanted = (
        RELATIONSHIP_TYPE.OFFICE_DOCUMENT,
        RELATIONSHIP_TYPE.STYLES,
        RELATIONSHIP_TYPE.SETTINGS,
        RELATIONSHIP_TYPE.THEME,
    )
    for relations in (word.part.rels, word.part.package.rels):
        for id, relation in list(relations.items()):
            if relation.reltype not in wanted:
                del relations[id]
    word.element.body[:] = [page]
    fonts = xml("w:rFonts", ascii=_FONT, hAnsi=_FONT, cs=_FONT)
    text = xml("w:rPrDefault", xml("w:rPr", fonts, xml("w:lang", val="en-GB")))
    paragraph = xml("w:pPrDefault", xml("w:pPr", xml("w:widowControl")))
    word.styles.element[:] = [xml("w:docDefaults", text, paragraph)]
    address = "http://schemas.microsoft.com/office/word"
    current = xml("w:compatSetting", name="compatibilityMode", uri=address, val=15)
    word.settings.element[:] = [xml("w:compat", current)]
    return word


def numbering_of(word: Any) -> Element:
    """The root of the part that defines lists, which is added if it is missing."""
    if all(relation.reltype != RELATIONSHIP_TYPE.NUMBERING for relation in word.part.rels.values()):
        name = PackURI("/word/numbering.xml")
        root = xml("w:numbering")
        part = NumberingPart(name, CONTENT_TYPE.WML_NUMBERING, root, word.part.package)
        word.part.relate_to(part, RELATIONSHIP_TYPE.NUMBERING)
    return word.part.numbering_part.element


def ask_to_update_fields(word: Any) -> None:
    """Word then offers, on opening, to fill in the page numbers of the contents."""
    settings = word.settings.element
    later = (index for index, child in enumerate(settings) if local_name(child) in _LATER_SETTINGS)
    settings.insert(next(later, len(settings)), xml("w:updateFields", val="true"))
