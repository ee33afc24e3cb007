"""The places in a company's template that show the document's own data, such as `{{title}}`."""

import re
from collections.abc import Mapping

from evidence.ledger.source import Source, refusal, suggestion
from evidence.reading.package.document import Document
from evidence.report.word.markup import Element, legal, named

REPORT = "report"  # where the report itself goes
PLACEHOLDER = re.compile(r"\{\{\s*([^{}]*?)\s*\}\}")


def values_of(document: Document) -> dict[str, str]:
    """What each placeholder stands for. It is empty where the package says nothing."""
    names = ("number", "title", "revision", "date", "type", "organisation", "product", "marking")
    values = {name: getattr(document, name) for name in names}
    for role in ("prepared", "checked", "approved"):
        values[role] = getattr(document.signatories, role, None)
    return {name: " ".join(str(value or "").split()) for name, value in values.items()}


def text_of(element: Element) -> str:
    """All the text in it."""
    return "".join(piece.text or "" for piece in element.iter(named("w:t")))


def is_place_of_report(block: Element) -> bool:
    """Whether it is a paragraph that says only `{{report}}`."""
    found = PLACEHOLDER.fullmatch(text_of(block).strip())
    return block.tag == named("w:p") and found is not None and found[1].casefold() == REPORT


def fill(root: Element, values: Mapping[str, str], file: str) -> None:
    """Puts in the values. Word may have cut a placeholder into several runs as it was typed."""
    by_paragraph: dict[Element, list[Element]] = {}
    for piece in root.iter(named("w:t")):
        by_paragraph.setdefault(next(piece.iterancestors(named("w:p")), root), []).append(piece)
    for pieces in by_paragraph.values():
        text = "".join(piece.text or "" for piece in pieces)
        for found in reversed(list(PLACEHOLDER.finditer(text))):  # so earlier ones stay in place
            name = found[1].casefold()
            if name == REPORT:
                message = "put {{report}} once, on a line of its own outside any table or box"
                raise refusal(Source(file), message)
            if name not in values:
                hint = suggestion(name, list(values))
                raise refusal(Source(file), f"{found.group()[:60]} stands for nothing; {hint}")
            _replace(pieces, found.start(), found.end(), legal(values[name]))


def _replace(pieces: list[Element], start: int, end: int, value: str) -> None:
    """The value takes the formatting of the placeholder's first letter."""
    offset = 0
    for piece in pieces:
        text = piece.text or ""
        if offset < end and offset + len(text) > start:
            piece.text = text[: max(0, start - offset)] + value + text[end - offset :]
            piece.set(named("xml:space"), "preserve")
            value = ""
        offset += len(text)
