"""From an assessment to the bytes of its reports, with figures and fonts from the cache."""

import json
from collections.abc import Collection
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from evidence.compliance.assessment import Assessment
from evidence.reading.folder import file_name
from evidence.report.excerpts import excerpts
from evidence.report.html import for_screen, render_html
from evidence.report.language import speaking, translated
from evidence.report.page import Page
from evidence.report.pdf import on_paper, render_pdf
from evidence.report.pictures import Pictures, drawn_when_seen
from evidence.report.second_core import SecondCore
from evidence.report.theme import Theme
from evidence.report.trace_data import trace_data
from evidence.report.workbook import compliance_workbook
from evidence.storage.cache import Cache


@dataclass
class Rendered:
    reports: dict[str, bytes] = field(default_factory=dict)  # by format
    overridden: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    drawn: list[str] = field(default_factory=list)  # the figures that were not in the cache


def render(
    assessment: Assessment,
    changes: dict[str, Any] | None,
    formats: Collection[str],
    stock_templates: bool,
    cache: Cache,
    second_core: SecondCore,
) -> Rendered:
    """The reports in `formats`. `changes` is the comparison with an earlier issue, if any."""
    theme = Theme(assessment.folder, stock_templates, cache)
    made = Rendered(overridden=theme.overridden, warnings=list(theme.strays()))
    with speaking(assessment.document.language):
        page = Page(translated(assessment), changes)
        has_pages = any(name in formats for name in ("pdf", "html", "docx"))
        pictures = Pictures(page.ledger.figures.values() if has_pages else (), cache)
        pictures.begin(second_core)
        if "xlsx" in formats:  # first, since a package's template could change what it is shown
            made.reports["xlsx"] = compliance_workbook(page.assessment)
        if not has_pages:
            return made
        data = ""
        if "html" in formats:
            data = trace_data(page, excerpts(assessment, cache))
        if theme.own:  # which may use a figure's address in any way
            pictures.finish()
        html = pictures.filled_in(render_html(page, theme, pictures.uri))
        made.drawn = [figure.id for figure in pictures.missing]
        if "docx" in formats:
            made.reports["docx"] = _word(html, assessment, theme, made.warnings)
        if "pdf" not in formats and "html" not in formats:
            return made
        letters = _letters_in(html)
        fonts, warnings = json.loads(cache.fetch(["fonts", letters], partial(_fonts, letters)))
        html = html.replace("/*fonts*/", fonts, 1)
        made.warnings += warnings
        if "pdf" in formats:
            with theme.blamed():
                made.reports["pdf"] = render_pdf(
                    html,
                    assessment.document.date,
                    page.attached,
                    figures=frozenset(pictures.uris.values()),
                    # A package's own style may print page numbers anywhere, so it is not cut.
                    second_core=None if theme.own else second_core,
                )
        if "html" in formats:
            made.reports["html"] = for_screen(drawn_when_seen(html), data).encode()
    return made


def _word(html: str, assessment: Assessment, theme: Theme, warnings: list[str]) -> bytes:
    from evidence.report.word.template import read_template
    from evidence.report.word.write import render_word

    document = assessment.document
    template = None
    if name := document.word_template:
        content = assessment.folder.read(name, document.at("word_template"))
        template = read_template(content, file_name(name), document)
        warnings += template.warnings
    with theme.blamed():
        return render_word(on_paper(html), document, template, theme.cache)


def _letters_in(html: str) -> str:
    """Each character once, in order. `set(html)` takes five times as long on a whole report."""
    ascii_codes = bytes(range(128))
    others = html.encode().translate(None, delete=ascii_codes).decode()
    plain = [letter for letter in ascii_codes.decode() if letter in html]
    return "".join([*plain, *sorted(set(others))])


def _fonts(letters: str) -> bytes:
    from evidence.report.fonts import font_faces

    return json.dumps(font_faces(letters)).encode()
