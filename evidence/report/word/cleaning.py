"""Takes out of a template's XML whatever could run a program or fetch a file."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from docx.oxml.ns import nsmap

from evidence.report.word.markup import Element, local_name, named

# The fields that draw only on the document itself. Any other is left as its stored text.
_HARMLESS_FIELDS = (
    "=", "AUTHOR", "COMMENTS", "CREATEDATE", "DATE", "DOCPROPERTY", "FILENAME", "FORMCHECKBOX",
    "FORMDROPDOWN", "FORMTEXT", "IF", "KEYWORDS", "LASTSAVEDBY", "NOTEREF", "NUMPAGES", "PAGE",
    "PAGEREF", "PRINTDATE", "REF", "REVNUM", "SAVEDATE", "SECTION", "SECTIONPAGES", "SEQ",
    "STYLEREF", "SUBJECT", "SYMBOL", "TIME", "TITLE", "TOC",
)  # fmt: skip
_NEVER_KEPT = (
    "w:attachedTemplate", "w:linkStyles", "w:mailMerge", "w:docVars", "w:attachedSchema",
    "w:saveThroughXslt", "w:useXSLTWhenSaving", "w:trackRevisions", "w:documentProtection",
    "w:writeProtection", "w:updateFields", "w:entryMacro", "w:exitMacro", "w:placeholder",
    "w:commentRangeStart", "w:commentRangeEnd", "w:commentReference", "w:printerSettings",
)  # fmt: skip
_PLAIN_LINK = re.compile(r'\s*HYPERLINK\s+("?https?://|"?mailto:|\\l\s+"[^"]*"(\s+\\h)?\s*$)')
_RELATION = f"{{{nsmap['r']}}}"
_OLD_RELATION = "{urn:schemas-microsoft-com:office:office}relid"


def clean(root: Element, relations: Collection[str]) -> set[str]:
    """Only the `relations` with these ids are kept. Returns, in words, what was taken out."""
    for element in list(root.iter(*map(named, _NEVER_KEPT))):
        element.getparent().remove(element)
    return {*_unlink_fields(root), *_remove_links(root, relations)}


def used_relations(root: Element) -> set[str]:
    """The ids of the relations that the part refers to."""
    return {
        id for element in root.iter() for name, id in element.items() if _is_relation(name) and id
    }


def _is_relation(attribute: str) -> bool:
    return attribute.startswith(_RELATION) or attribute == _OLD_RELATION


def _remove_links(root: Element, relations: Collection[str]) -> Iterator[str]:
    for element in list(root.iter()):
        ids = {name: id for name, id in element.items() if _is_relation(name) and id}
        lost = [name for name, id in ids.items() if id not in relations]
        if "urn:schemas-microsoft-com:" in element.tag:  # old drawings name files outright
            lost += [name for name in element.attrib if name.endswith(("src", "href"))]
        if not lost:
            continue
        yield "a link to another file or an embedded object"
        for name in set(lost):
            del element.attrib[name]
        if any(id in relations for id in ids.values()) or local_name(element) == "hyperlink":
            continue  # a picture that is also stored in the file, or the words of a link
        whole = next(element.iterancestors(named("w:drawing")), element)
        if whole.getparent() is not None:
            whole.getparent().remove(whole)


@dataclass
class _Field:
    """A field that is written as a row of runs. Its instruction may hold further fields."""

    parts: list[Element] = field(default_factory=list)  # its marks and its instruction
    instruction: str = ""


def _unlink_fields(root: Element) -> Iterator[str]:
    for simple in list(root.iter(named("w:fldSimple"))):
        keyword = _keyword(simple.get(named("w:instr"), ""))
        if not _is_harmless(simple.get(named("w:instr"), "")):
            yield f"the field {keyword}"
            for child in list(simple):
                simple.addprevious(child)
            simple.getparent().remove(simple)
    opened = [_Field()]  # the first takes the parts that belong to no field
    unwanted = []
    for part in root.iter(named("w:fldChar"), named("w:instrText"), named("w:delInstrText")):
        mark = part.get(named("w:fldCharType"))
        if mark == "begin":
            opened[-1].instruction += "{"
            opened.append(_Field())
        opened[-1].parts.append(part)
        if mark is None:
            opened[-1].instruction += part.text or ""
        if mark == "end" and len(opened) > 1:
            closed = opened.pop()
            if not _is_harmless(closed.instruction):
                yield f"the field {_keyword(closed.instruction)}"
                unwanted.append(closed)
    for each in unwanted + opened:
        for part in each.parts:
            part.getparent().remove(part)


def _is_harmless(instruction: str) -> bool:
    return _keyword(instruction) in _HARMLESS_FIELDS or bool(_PLAIN_LINK.match(instruction))


def _keyword(instruction: str) -> str:
    first = re.match(r'\s*(=|[^\s\\"]*)', instruction)
    assert first is not None
    return first[1].upper()[:20]
