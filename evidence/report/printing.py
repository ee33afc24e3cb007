"""Lays out HTML and writes it as PDF/A with WeasyPrint, a long report in parts side by side.

The parts of `parts.py` are laid out and painted apart, with empty margins. The front pages are
then laid out with one empty page for each of theirs. That gives every page its running head and
its number, and the contents their page numbers. Last, each empty page gets what belongs on it.
"""

import calendar
import datetime
import os
import re
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from types import SimpleNamespace
from typing import Any

import pydyf
import weasyprint

from evidence.report.figure_forms import Forms
from evidence.report.parts import Parts
from evidence.report.second_core import SecondCore

_VARIANT = "pdf/a-3b"
_REFERENCE = re.compile(rb"(\d+) 0 R\b")
_SUBSET_TAG = re.compile(rb"(?<=/)[A-Z]{2}(?=[A-Z]{4}\+)")  # its first letters, as in /ABCDEF+Sans


def fetcher() -> Any:
    """Only what is embedded in the document may be fetched: no file, and no address."""
    return weasyprint.urls.URLFetcher(allowed_protocols={"data"}, fail_on_errors=True)


@contextmanager
def clock_at(date: datetime.date) -> Iterator[None]:
    """fontTools stamps each embedded font with the time, unless it is given one."""
    before = os.environ.get("SOURCE_DATE_EPOCH")
    os.environ["SOURCE_DATE_EPOCH"] = str(max(0, calendar.timegm(date.timetuple())))
    try:
        yield
    finally:
        if before is None:
            del os.environ["SOURCE_DATE_EPOCH"]
        else:
            os.environ["SOURCE_DATE_EPOCH"] = before


def print_whole(html: str, figures: frozenset[str], attachments: Sequence[Any]) -> bytes:
    """The PDF, in one go. `figures` are the addresses of the pictures that matplotlib drew."""
    document, forms = _lay_out(html, figures)
    return _write(document, forms, attachments=attachments)


def print_in_parts(
    parts: Parts,
    figures: frozenset[str],
    attachments: Sequence[Any],
    date: datetime.date,
    second_core: SecondCore,
) -> bytes:
    """As `print_whole`, with one more page break. It matters not who paints which part."""
    painted = second_core.map(partial(_paint, figures, date), parts.documents())
    pages = [page for part in painted for page in part.pages]
    empty_pages = [(page.width, page.height, list(page.anchors)) for page in pages]
    document, forms = _lay_out(parts.frame(empty_pages), figures)
    for empty, page in zip(document.pages[-len(pages) :], pages, strict=True):
        empty.anchors = page.anchors
        empty.bookmarks = page.bookmarks
        # WeasyPrint notes each link's annotation on its box.
        empty.links = [(*link, SimpleNamespace()) for link in page.links]

    def fill_pages(pdf: pydyf.PDF) -> None:
        empties = _pages_of(pdf)[-len(pages) :]
        for number, part in enumerate(painted):
            count = len(part.pages)
            _fill(empties[:count], part, pdf, tag=b"P" + bytes([ord("A") + number]))
            empties = empties[count:]

    return _write(document, forms, fill_pages, attachments=attachments)


def _lay_out(html: str, figures: frozenset[str]) -> tuple[Any, Forms]:
    forms = Forms(figures)
    source = weasyprint.HTML(string=forms.with_blanks(html), url_fetcher=fetcher())
    return source.render(pdf_variant=_VARIANT), forms


def _write(
    document: Any, forms: Forms, then: Callable[[pydyf.PDF], None] | None = None, **options: Any
) -> bytes:
    """`then` may change the PDF's objects, once the figures are in them."""

    def finish(_: Any, pdf: pydyf.PDF) -> None:
        forms.put_in(pdf)
        if then is not None:
            then(pdf)

    return bytes(document.write_pdf(pdf_variant=_VARIANT, finisher=finish, **options))


@dataclass
class _Page:
    """What WeasyPrint knows of a page, in a form that can pass between processes."""

    width: float
    height: float
    anchors: dict[str, Any]
    bookmarks: list[Any]
    links: list[Any]
    content: bytes = b""  # compressed


@dataclass
class _Part:
    """Painted pages, and the PDF objects that they use, such as fonts and figures."""

    pages: list[_Page] = field(default_factory=list)
    resources: bytes = b""  # the reference to the object that names the others
    objects: dict[int, bytes] = field(default_factory=dict)  # by their numbers


def _paint(figures: frozenset[str], date: datetime.date, html: str) -> _Part:
    document, forms = _lay_out(html, figures)
    part = _Part()
    for page in document.pages:
        links = [(kind, target, rectangle) for kind, target, rectangle, _ in page.links]
        part.pages.append(_Page(page.width, page.height, page.anchors, page.bookmarks, links))
        page.links = []  # some lead into another part
    with clock_at(date):
        _write(document, forms, partial(_take_content, part))
    return part


def _take_content(part: _Part, pdf: pydyf.PDF) -> None:
    """Each page ends by drawing a form for its margins, which `_fill` supplies."""
    pdf_pages = _pages_of(pdf)
    part.resources = pdf_pages[0]["Resources"]  # all pages share them
    for number, (page, pdf_page) in enumerate(zip(part.pages, pdf_pages, strict=True)):
        content = _object(pdf, pdf_page["Contents"])
        content.compress = False
        operators = content.data.partition(b"\nstream\n")[2].removesuffix(b"endstream")
        page.content = zlib.compress(b"q\n%bQ /margins%d Do" % (operators, number))
        content.stream = []  # this PDF itself is thrown away
    names = _object(pdf, part.resources)["XObject"]
    names.update({f"margins{number}": f"@{number}@" for number in range(len(part.pages))})
    waiting = [part.resources]
    while waiting:
        item = _object(pdf, waiting.pop())
        if item.number not in part.objects:
            part.objects[item.number] = item.data
            head, _, _ = part.objects[item.number].partition(b"\nstream\n")
            waiting += [reference.group() for reference in _REFERENCE.finditer(head)]


class _Written(pydyf.Object):  # type: ignore[misc]
    """An object that has already been turned into bytes."""

    data = b""
    compressible = False


def _fill(empties: list[Any], part: _Part, pdf: pydyf.PDF, tag: bytes) -> None:
    """Moves a part into the PDF. Its fonts get a `tag`, since each part has other letters."""
    copies = {number: _Written() for number in part.objects}
    for copy in copies.values():
        pdf.add_object(copy)

    def renumbered(text: bytes) -> bytes:
        return _REFERENCE.sub(lambda reference: copies[int(reference[1])].reference, text)

    for number, data in part.objects.items():
        head, keyword, stream = data.partition(b"\nstream\n")
        copies[number].data = _SUBSET_TAG.sub(tag, renumbered(head)) + keyword + stream
    resources = copies[int(part.resources.split()[0])]
    for number, (empty, page) in enumerate(zip(empties, part.pages, strict=True)):
        margins = _object(pdf, empty["Contents"])
        margins.extra |= {"Type": "/XObject", "Subtype": "/Form", "BBox": empty["MediaBox"]}
        margins.extra["Resources"] = empty["Resources"]
        resources.data = resources.data.replace(b"@%d@" % number, margins.reference)
        content = pydyf.Stream([page.content], {"Filter": "/FlateDecode"})
        pdf.add_object(content)
        empty["Contents"] = content.reference
        empty["Resources"] = resources.reference


def _pages_of(pdf: pydyf.PDF) -> list[Any]:
    return [_object(pdf, reference) for reference in pdf.page_references]


def _object(pdf: pydyf.PDF, reference: bytes) -> Any:
    """The object that a reference such as `12 0 R` stands for."""
    return pdf.objects[int(reference.split()[0])]
