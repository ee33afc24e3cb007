"""Runs the templates. Their one HTML document is also the source of the PDF."""

from functools import partial
from pathlib import Path
from typing import Any

from jinja2 import FileSystemLoader, StrictUndefined
from jinja2.sandbox import SandboxedEnvironment

from evidence.ledger.digits import DIGITS, rounded_up
from evidence.ledger.entries import Table, Value
from evidence.ledger.expression import names
from evidence.ledger.expression.tree import Name
from evidence.ledger.figures import Figure
from evidence.ledger.source import Source
from evidence.ledger.words import tr
from evidence.reading.folder import file_name
from evidence.reading.requirements import MEANS
from evidence.report import equations, numbers
from evidence.report.figures import figure_uri
from evidence.report.fonts import font_faces
from evidence.report.outline import anchor
from evidence.report.page import Page, anchor_of, lines, side_tables
from evidence.version import __version__


def templates_folder() -> Path:
    """Inside the installed package, or else beside it in a checkout."""
    package = Path(__file__).parents[1]
    shipped = package / "shipped" / "templates"
    return shipped if shipped.is_dir() else package.parent / "templates"


def render_html(page: Page) -> str:
    environment = SandboxedEnvironment(
        loader=FileSystemLoader(templates_folder()),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(_globals(page))
    environment.filters.update(lines=lines, lower_first=numbers.lower_first, unit=numbers.unit_html)
    environment.filters["prefixed"] = lambda text, prefix: prefix + text
    environment.tests.update(
        value=lambda item: isinstance(item, Value),
        table=lambda item: isinstance(item, Table),
        figure=lambda item: isinstance(item, Figure),
        place=lambda item: isinstance(item, Source),
        name=lambda item: isinstance(item, Name),
    )
    html = page.outline.resolve(environment.get_template("report.html").render())
    return html.replace("/*fonts*/", font_faces(html), 1)


def _globals(page: Page) -> dict[str, Any]:
    assessment, ledger = page.assessment, page.ledger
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
        "MEANS": MEANS,
        "DIGITS": DIGITS,
        "anchor": anchor,
        "anchor_of": anchor_of,
        "names": names,
        "side_tables": side_tables,
        "tr": tr,
        "file_name": file_name,
        "figure_uri": figure_uri,
        "quantity": numbers.quantity_html,
        "as_written": numbers.with_unit_html,
        "value_html": numbers.value_html,
        "rows_html": numbers.rows_html,
        "rounded_up": rounded_up,
        "symbol": equations.symbol_of,
        "symbols": partial(equations.symbols, ledger=ledger),
        "in_symbols": partial(equations.in_symbols, ledger=ledger),
        "in_words": partial(equations.in_words, ledger=ledger),
        "in_numbers": partial(equations.in_numbers, ledger=ledger),
        "digits_for": partial(equations.digits_for, ledger=ledger),
    }
