"""Makes the XML elements of a Word document (ECMA-376, part 1), in the order that Word demands."""

import re
from collections.abc import Iterable
from functools import cache
from typing import Any

from docx.oxml.ns import nsmap
from lxml import etree

Element = Any  # of lxml, or one of python-docx's subclasses of that
TWIPS = 20  # to a point

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ORDER = {
    "pPr": """pStyle keepNext keepLines pageBreakBefore framePr widowControl numPr
        suppressLineNumbers pBdr shd tabs suppressAutoHyphens kinsoku wordWrap overflowPunct
        topLinePunct autoSpaceDE autoSpaceDN bidi adjustRightInd snapToGrid spacing ind
        contextualSpacing mirrorIndents suppressOverlap jc textDirection textAlignment
        textboxTightWrap outlineLvl divId cnfStyle rPr sectPr pPrChange""",
    "rPr": """rStyle rFonts b bCs i iCs caps smallCaps strike dstrike outline shadow emboss imprint
        noProof snapToGrid vanish webHidden color spacing w kern position sz szCs highlight u effect
        bdr shd fitText vertAlign rtl cs em lang eastAsianLayout specVanish oMath""",
    "tcPr": "tcW gridSpan vMerge tcBorders shd tcMar vAlign",
    "sectPr": """headerReference footerReference footnotePr endnotePr type pgSz pgMar paperSrc
        pgBorders lnNumType pgNumType cols formProt vAlign noEndnote titlePg textDirection bidi
        rtlGutter docGrid printerSettings sectPrChange""",
}


@cache
def named(name: str) -> str:
    """`w:p` as lxml writes it, with the whole namespace."""
    prefix, _, local = name.partition(":")
    return f"{{{nsmap[prefix]}}}{local}"


def local_name(element: Element) -> str:
    """Its name without the namespace."""
    return str(element.tag).rpartition("}")[2]


def xml(name: str, /, *children: Element, **attributes: object) -> Element:
    """An element such as `w:jc`. Its attributes are in its own namespace."""
    prefix, _, _ = name.partition(":")
    element = etree.Element(named(name), nsmap={prefix: nsmap[prefix]})
    for key, value in attributes.items():
        element.set(named(f"{prefix}:{key}"), str(value))
    element.extend(children)
    return element


def legal(text: str) -> str:
    """With a visible mark in place of each character that XML cannot hold."""
    return _NOT_IN_XML.sub("\ufffd", text)


def with_text(name: str, text: str) -> Element:
    """An element such as `w:t`, which keeps the spaces at the ends of its text."""
    element = xml(name)
    element.text = legal(text)
    if text != text.strip():
        element.set(named("xml:space"), "preserve")
    return element


def put(properties: Element, *settings: Element) -> Element:
    """Sets each among the properties, in its proper place and instead of one of the same name."""
    order = _order(local_name(properties))
    for setting in settings:
        remove(properties, local_name(setting))
        rank = order[local_name(setting)]
        earlier = [child for child in properties if order.get(local_name(child), len(order)) < rank]
        properties.insert(len(earlier), setting)
    return properties


@cache
def _order(properties: str) -> dict[str, int]:
    return {name: rank for rank, name in enumerate(_ORDER[properties].split())}


def remove(parent: Element, *names: str) -> None:
    """Takes out the children with these names."""
    for child in list(parent):
        if local_name(child) in names:
            parent.remove(child)


def format_paragraph(paragraph: Element, *settings: Element) -> None:
    """Sets properties of a paragraph."""
    properties = paragraph.find(named("w:pPr"))
    if properties is None:
        properties = xml("w:pPr")
        paragraph.insert(0, properties)
    put(properties, *settings)


def is_paragraph(element: Element) -> bool:
    """As against a table, for example."""
    return bool(element.tag == named("w:p"))


def spacer(points: float) -> Element:
    """An empty paragraph of that height."""
    height = xml("w:spacing", before=0, after=0, line=twips(points), lineRule="exact")
    return xml("w:p", xml("w:pPr", height))


def shading(colour: str) -> Element:
    """A background, or none if there is no colour."""
    return xml("w:shd", val="clear", color="auto", fill=colour or "auto")


def twips(points: float) -> int:
    """In Word's unit of length."""
    return round(points * TWIPS)


def number_in(element: Element | None, attribute: str, otherwise: int) -> int:
    """A whole number from a template, which may lack the element or hold anything in it."""
    if element is None:
        return otherwise
    written = re.fullmatch(r"(-?[0-9]{1,9})(\.[0-9]*)?", element.get(named(attribute), ""))
    if written is None:
        return otherwise
    return int(written[1])


def keep_with_next(blocks: Iterable[Element]) -> None:
    """No page ends after any of these paragraphs."""
    for block in filter(is_paragraph, blocks):
        format_paragraph(block, xml("w:keepNext"))
