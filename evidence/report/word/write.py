"""Writes report.docx from the same HTML as the PDF."""

import copy
import datetime
import io
from typing import Any

import docx

from evidence.reading.package.document import Document
from evidence.report.word import pages
from evidence.report.word.blank import ask_to_update_fields, blank_document, numbering_of
from evidence.report.word.cover import ends_page
from evidence.report.word.markup import (
    Element,
    format_paragraph,
    is_paragraph,
    legal,
    named,
    remove,
    xml,
)
from evidence.report.word.numbering import HeadingNumbers, Numbering
from evidence.report.word.packing import repacked
from evidence.report.word.pictures import Pictures
from evidence.report.word.placeholders import text_of
from evidence.report.word.references import References
from evidence.report.word.roles import HEADER
from evidence.report.word.runs import Runs, Tools
from evidence.report.word.styles import Styles
from evidence.report.word.template import Template
from evidence.report.word.tree import Printed
from evidence.storage.cache import Cache

_LONGEST_PROPERTY = 255  # letters


def render_word(html: str, document: Document, template: Template | None, cache: Cache) -> bytes:
    """`html` is the report without what is only for the screen."""
    printed = Printed(html)
    place = 0
    if template is None:
        word = blank_document(pages.stock_page(printed))
    else:
        word = docx.Document(io.BytesIO(template.content))
        place = template.place
    body = word.element.body
    cover = body[:place]
    back = body[place:]
    page = next(end for block in back for end in block.iter(named("w:sectPr")))
    _leave_out_repeats(printed, cover)
    numbering = Numbering(numbering_of(word))
    tools = Tools(
        word.part,
        Styles(word.styles.element, printed.sheets, document.language),
        numbering,
        References(printed, HeadingNumbers(numbering)),
        Pictures(cache),
        page_height=pages.room(page)[1],
    )
    sections = pages.Body(tools, page).sections(printed.root)
    first = sections[0].blocks
    shown = [block for block in cover if block.tag in map(named, ("w:p", "w:tbl", "w:sdt"))]
    if shown and not ends_page(shown[-1]) and first and is_paragraph(first[0]):
        format_paragraph(first[0], xml("w:pageBreakBefore"))
    if sections[-1].is_turned and len(back) > 1:
        sections.append(pages.Section(False, []))  # for the template's own last pages
    for block in _with_pages(sections, page, printed, tools):
        back[0].addprevious(block)
    _add_marking(word, printed, tools)
    ask_to_update_fields(word)
    _describe(word.core_properties, document, printed)
    saved = io.BytesIO()
    word.save(saved)
    return repacked(saved.getvalue())


def _leave_out_repeats(printed: Printed, company_cover: list[Element]) -> None:
    """The report's own cover follows the company's, without the lines that this has given."""
    given = " ".join(" ".join(map(text_of, company_cover)).split())
    if not given:
        return
    for cover in [node for node in printed.root.walk() if node.has_class("cover")]:
        cover.children = [
            line
            for line in cover.children
            if not line.has_class("organisation", "kind", "title", "product")
            or line.text not in given
        ]


def _with_pages(
    sections: list[pages.Section], page: Element, printed: Printed, tools: Tools
) -> list[Element]:
    """The blocks of all sections. The last one ends at `page`, which is changed to suit it."""
    remove(page, "cols", "vAlign")
    kinds = {False: copy.deepcopy(page), True: pages.turned(page)}
    if not _has_own_margins(page, tools):
        for is_turned in sorted({section.is_turned for section in sections}):
            pages.add_margins(kinds[is_turned], printed, tools)
    blocks = []
    for section in sections:
        properties = copy.deepcopy(kinds[section.is_turned])
        if section is not sections[0]:
            properties = pages.as_later_section(properties)
        if section is sections[-1]:
            page[:] = list(properties)
        else:
            pages.close(section.blocks, properties)
        blocks += section.blocks
    return blocks


def _has_own_margins(page: Element, tools: Tools) -> bool:
    """Whether the template has a header or a footer that shows anything on ordinary pages."""
    shown = list(map(named, ("w:t", "w:drawing", "w:pict", "w:fldChar", "w:fldSimple")))
    for reference in page.iterchildren(named("w:headerReference"), named("w:footerReference")):
        if reference.get(named("w:type")) == "default":
            part = tools.part.related_parts[reference.get(named("r:id"))]
            if next(part.element.iter(*shown), None) is not None:
                return True
    return False


def _add_marking(word: Any, printed: Printed, tools: Tools) -> None:
    """A marking belongs on every page, also if the company's header has no place for it."""
    marking = printed.strings.get("marking")
    if not marking:
        return
    look = printed.sheets.sample(f"{HEADER.sample} b")
    for section in word.sections:
        pairs = [(section.header, section.footer)]
        if section.different_first_page_header_footer:
            pairs.append((section.first_page_header, section.first_page_footer))
        if word.settings.odd_and_even_pages_header_footer:
            pairs.append((section.even_page_header, section.even_page_footer))
        for header, footer in pairs:
            shown = text_of(header.part.element)
            if not footer.is_linked_to_previous:
                shown += text_of(footer.part.element)
            if legal(marking) not in shown:
                runs = Runs(tools, tools.styles.of(HEADER), 0)
                runs.text(marking, look)
                format_paragraph(runs.paragraph, xml("w:jc", val="center"))
                header.part.element.insert(0, runs.finished())


def _describe(properties: Any, document: Document, printed: Printed) -> None:
    """Every time stamp is the document's date."""
    texts = {
        "title": document.title,
        "identifier": document.number,
        "version": document.revision,
        "author": document.organisation or "",
        "last_modified_by": printed.meta.get("generator", ""),
        "keywords": printed.meta.get("keywords", ""),
        "language": document.language,
    }
    for name, text in texts.items():
        setattr(properties, name, legal(str(text))[:_LONGEST_PROPERTY])
    moment = datetime.datetime.combine(document.date, datetime.time(), datetime.UTC)
    properties.created = properties.modified = moment
