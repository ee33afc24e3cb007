"""Runs the templates. Their one HTML document is also the source of the PDF."""

import base64
import hashlib
import re
from collections.abc import Callable
from functools import partial
from typing import Any

from evidence.compliance.attached_reports import keywords_of
from evidence.compliance.wording import is_margin_of_safety
from evidence.ledger import units
from evidence.ledger.digits import DIGITS, digits_apart, rounded_up
from evidence.ledger.entries import Table, Value
from evidence.ledger.expression import names
from evidence.ledger.expression.tree import Name
from evidence.ledger.figures import Figure
from evidence.ledger.source import Source
from evidence.reading.folder import file_name
from evidence.reading.means import CODES, meaning_of
from evidence.reading.package.prose import parse_prose
from evidence.report import equations, numbers
from evidence.report.checklist import Checklist
from evidence.report.comparisons import compared_html, margin_to_limit, sentence_html, side_html
from evidence.report.documents import DocumentLinks
from evidence.report.findings import finding_title
from evidence.report.known_digits import known_digits
from evidence.report.language import say, translated
from evidence.report.layout import screen_only
from evidence.report.margins import margin_rows, margin_tables
from evidence.report.outline import anchor
from evidence.report.overview import nearest_to_limits
from evidence.report.page import Page, anchor_of
from evidence.report.prose import prose_html
from evidence.report.theme import Theme
from evidence.report.vocabulary import word
from evidence.report.widths import lines, side_tables
from evidence.storage.shipped import shipped
from evidence.version import __version__

_WORKING = "sections/working.html"
# All that may come before the security policy. It matches any page, if only with no text.
_OPENING = re.compile(
    r'\A(\s*(?:<!DOCTYPE html>\s*(?:<html lang="\w+">\s*<head>\s*<meta charset="utf-8">)?)?)'
)


def render_html(page: Page, theme: Theme, figure_uri: Callable[[Figure], str]) -> str:
    """The report, still without its fonts and its script."""
    own_frame = theme.own.get("report.html", _WORKING)
    page.outline.sets_working_apart = _WORKING in own_frame or "stock/report.html" in own_frame
    environment = theme.environment()
    environment.globals.update(
        _globals(page), figure_uri=figure_uri, overridden=tuple(theme.overridden)
    )
    environment.globals["digits_for"] = partial(known_digits, ledger=page.ledger, cache=theme.cache)
    environment.filters.update(
        lines=lines,
        lower_first=numbers.lower_first,
        unit=numbers.unit_html,
        translated=translated,
        word=word,
        screen_only=screen_only,
        finding_title=finding_title,
        prefixed=lambda text, prefix: prefix + text,
    )
    environment.tests.update(
        value=lambda item: isinstance(item, Value),
        table=lambda item: isinstance(item, Table),
        figure=lambda item: isinstance(item, Figure),
        place=lambda item: isinstance(item, Source),
        name=lambda item: isinstance(item, Name),
        tagged=lambda value, tag: tag in value.tags,
    )
    with theme.blamed():
        html = page.outline.resolve(environment.get_template("report.html").render())
    theme.check(html)
    keywords = keywords_of(verdict.status for verdict in page.assessment.verdicts.values())
    return html.replace("</head>", f'<meta name="keywords" content="{keywords}">\n</head>', 1)


def for_screen(html: str, data: str) -> str:
    """With the review tool, under a policy that lets no other script run and nothing be fetched."""
    script = "".join(
        (shipped("templates") / "review" / f"{name}.js").read_text("utf-8")
        for name in ("elements", "graph", "panels", "work", "reviewing", "filters", "start")
    )
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = (
        "default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'; "
        f"script-src 'sha256-{digest}'; base-uri 'none'; form-action 'none'"
    )
    meta = f'<meta http-equiv="Content-Security-Policy" content="{policy}">'
    safe = data.replace("<", "\\u003c")
    tool = f'<script type="application/json" id="trace-data">{safe}</script>\n'
    tool += f"<script>{script}</script>\n"
    _, opening, rest = _OPENING.split(html, maxsplit=1)
    return f"{opening.lstrip()}\n{meta}{_at_end_of_body(rest, tool)}"


def _at_end_of_body(html: str, addition: str) -> str:
    before, end_tag, after = html.rpartition("</body>")
    if not end_tag:
        return html + addition
    return before + addition + end_tag + after


def _globals(page: Page) -> dict[str, Any]:
    assessment = page.assessment
    ledger = page.ledger
    means = CODES | {code: meaning_of(code) for code in page.means()}
    return {
        "page": page,
        "outline": page.outline,
        "cite": page.cite,
        "subject": page.subject,
        "document": assessment.document,
        "assessment": assessment,
        "verdicts": assessment.verdicts,
        "ledger": ledger,
        "version": __version__,
        "MEANS": dict(translated(means)),
        "DIGITS": DIGITS,
        "anchor": anchor,
        "anchor_of": anchor_of,
        "names": names,
        "side_tables": side_tables,
        "tr": say,
        "file_name": lambda written: file_name(str(written)),
        "checklist": Checklist(assessment),
        "prose_html": partial(prose_html, cite=page.cite_own),
        "layout": page.layout,
        "sentence": partial(sentence_html, ledger=ledger),
        "compared_html": partial(compared_html, ledger=ledger),
        "is_margin_of_safety": partial(is_margin_of_safety, ledger=ledger),
        "nearest_to_limits": partial(nearest_to_limits, assessment.verdicts, ledger),
        "document_link": DocumentLinks(assessment.folder).link,
        "looked_up": partial(equations.looked_up, ledger=ledger),
        "is_logic": equations.is_logic,
        "has_arithmetic": equations.has_arithmetic,
        "markdown": lambda text, source: parse_prose(text, source, assessment.folder),
        "is_unit": units.is_unit,
        "margin_tables": partial(margin_tables, ledger),
        "margin_rows": partial(margin_rows, ledger),
        "side_html": partial(side_html, ledger=ledger),
        "margin_to_limit": partial(margin_to_limit, ledger=ledger),
        "margin_html": numbers.margin_html,
        "quantity": numbers.quantity_html,
        "as_written": numbers.with_unit_html,
        "value_html": numbers.value_html,
        "rows_html": numbers.rows_html,
        "rounded_up": rounded_up,
        "digits_apart": digits_apart,
        "symbol": equations.symbol_of,
        "symbols": partial(equations.symbols, ledger=ledger),
        "in_symbols": partial(equations.in_symbols, ledger=ledger),
        "in_words": partial(equations.in_words, ledger=ledger),
        "in_numbers": partial(equations.in_numbers, ledger=ledger),
    }
