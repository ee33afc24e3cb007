"""Which of a template's own pages are kept, and where among them the report goes."""

from evidence.report.word.markup import Element, local_name, named, xml
from evidence.report.word.placeholders import PLACEHOLDER, is_place_of_report, text_of

_SECTION = named("w:sectPr")
_FULL_PAGE = 3000  # letters


def make_room(body: Element) -> tuple[Element, str]:
    """Puts an empty paragraph in the report's place. Returns it, and the text that was left out.

    With `{{report}}`, all is kept. Without it only the cover is, since the rest is sample text.
    """
    if body.find(_SECTION) is None:
        body.append(xml("w:sectPr"))
    body.append(body.find(_SECTION))  # it belongs at the end
    _inherit_margins(body)
    *blocks, last_section = body
    marker = xml("w:p")
    asked = next(filter(is_place_of_report, blocks), None)
    if asked is not None:
        asked.addprevious(marker)
        if asked.find(f".//{_SECTION}") is None:
            body.remove(asked)
        else:
            asked[:] = asked.findall(named("w:pPr"))
        return marker, ""
    rest = blocks[_length_of_cover(blocks) :]
    last_section.addprevious(marker)
    # The report gets the pages of the section in which the rest began.
    ends = [end for block in rest for end in block.iter(_SECTION)]
    if ends:
        body.replace(last_section, ends[0])
    for block in rest:
        body.remove(block)
    return marker, " ".join(" ".join(map(text_of, rest)).split())


def _inherit_margins(body: Element) -> None:
    """A section that names no header or footer has those of the one before. Now it names them."""
    in_force: dict[tuple[str, str], dict[str, str]] = {}
    for section in body.iter(_SECTION):
        own = {
            (reference.tag, reference.get(named("w:type"))): dict(reference.attrib)
            for reference in section
            if local_name(reference) in ("headerReference", "footerReference")
        }
        for (tag, kind), attributes in in_force.items():
            if (tag, kind) not in own:
                section.insert(0, section.makeelement(tag, attributes))
        in_force |= own


def _length_of_cover(blocks: list[Element]) -> int:
    """Up to the first break, if that is about one page. What has a placeholder is always one."""
    end = _first_break(blocks)
    texts = list(map(text_of, blocks[:end]))
    is_one_page = end is not None and sum(map(len, texts)) <= _FULL_PAGE
    if is_one_page or any(map(PLACEHOLDER.search, texts)):
        return len(texts)
    return 0


def _first_break(blocks: list[Element]) -> int | None:
    for index, block in enumerate(blocks):
        if index and _starts_page(block):
            return index
        if ends_page(block):
            return index + 1
    return None


def _starts_page(block: Element) -> bool:
    """Also if it opens with a break, as a heading does when one was typed just before it."""
    for setting in block.iter(named("w:pageBreakBefore")):
        if setting.get(named("w:val")) not in ("0", "false"):
            return True
    first = next(block.iter(named("w:br"), named("w:t"), named("w:drawing")), None)
    return first is not None and _is_page_break(first) and bool(text_of(block).strip())


def ends_page(block: Element) -> bool:
    """Whether it holds the end of a page or of a section."""
    if any(map(_is_page_break, block.iter(named("w:br")))):
        return True
    return block.find(f".//{_SECTION}") is not None


def _is_page_break(mark: Element) -> bool:
    return bool(mark.get(named("w:type")) == "page")
