"""From an assessment to the bytes of its reports, with figures and fonts from the cache."""

import base64
import json
from collections.abc import Collection
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from evidence.compliance.assessment import Assessment
from evidence.ledger.codec import encode
from evidence.ledger.figures import Figure
from evidence.report.excerpts import excerpts
from evidence.report.html import for_screen, render_html
from evidence.report.language import speaking, translated
from evidence.report.page import Page
from evidence.report.pdf import render_pdf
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
) -> Rendered:
    """The reports in `formats`. `changes` is the comparison with an earlier issue, if any."""
    theme = Theme(assessment.folder, stock_templates)
    made = Rendered(overridden=theme.overridden, warnings=list(theme.strays()))
    with speaking(assessment.document.language):
        page = Page(translated(assessment), changes)
        if "xlsx" in formats:  # first, since a package's template could change what it is shown
            made.reports["xlsx"] = compliance_workbook(page.assessment)
        if not {"pdf", "html"} & set(formats):
            return made
        data = ""
        if "html" in formats:
            data = trace_data(page, excerpts(assessment, cache))
        html = render_html(page, theme, partial(_figure_uri, cache, made.drawn))
        letters = "".join(sorted(set(html)))
        fonts, warnings = json.loads(cache.fetch(["fonts", letters], partial(_fonts, letters)))
        html = html.replace("/*fonts*/", fonts, 1)
        made.warnings += warnings
        if "pdf" in formats:
            with theme.blamed():
                made.reports["pdf"] = render_pdf(html, assessment.document.date, page.attached)
        if "html" in formats:
            made.reports["html"] = for_screen(html, data).encode()
    return made


def _figure_uri(cache: Cache, drawn: list[str], figure: Figure) -> str:
    def draw() -> bytes:
        from evidence.report.figures import figure_svg  # matplotlib is slow to import

        drawn.append(figure.id)
        return figure_svg(figure)

    svg = cache.fetch(["figure", encode([figure.x, figure.y, figure.layers])], draw)
    return "data:image/svg+xml;base64," + base64.b64encode(svg).decode()


def _fonts(letters: str) -> bytes:
    from evidence.report.fonts import font_faces

    return json.dumps(font_faces(letters)).encode()
