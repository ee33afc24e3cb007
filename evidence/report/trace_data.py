"""What the review tool in the HTML report knows besides the page itself, as JSON."""

import json
from typing import Any

from evidence.compliance.verdicts import Verdict
from evidence.ledger.entries import Table, Value
from evidence.ledger.source import Source
from evidence.report.language import say
from evidence.report.numbers import as_text, value_html
from evidence.report.page import Page
from evidence.report.review_data import of_report, of_requirement, review_words


def trace_data(page: Page, excerpts: dict[str, Any]) -> str:
    """Every entry and requirement with what it rests on, and the tool's own words."""
    ledger = page.ledger
    verdicts = page.assessment.verdicts
    data = {
        "entries": [_entry(ledger[id]) for id in (*ledger.values, *ledger.tables)],
        "requirements": [_requirement(verdict, page) for verdict in verdicts.values()],
        "review": of_report(page.assessment),
        "chapters": list(page.titles.items()),
        "findings": [[number, f.requirement or f.about] for f, number in page.findings.items()],
        "excerpts": list(excerpts.items()),
        "words": _words() | review_words(),
    }
    return json.dumps(data, ensure_ascii=False, separators=(",", ":"))


def _place(source: object) -> list[object] | None:
    if not isinstance(source, Source):
        return None
    return [source.file, source.line, source.sheet, source.column]


def _entry(entry: Value | Table) -> dict[str, Any]:
    fields: dict[str, Any] = {"method": entry.method, "source": _place(entry.source)}
    if isinstance(entry, Value):
        fields["value"] = as_text(value_html(entry))
        if isinstance(entry.value, float):
            fields["exact"] = f"{entry.value!r} {entry.unit}"
        fields["citation"] = entry.citation
        if entry.source == "default":
            fields["citation"] = say("Default; not given in the package.")
    else:
        fields |= {"rows": list(map(_place, entry.row_sources)), "header": _place(entry.header)}
    present = {name: value for name, value in fields.items() if value}
    return {"id": entry.id, "label": entry.label, "from": entry.inputs, **present}


def _requirement(verdict: Verdict, page: Page) -> dict[str, Any]:
    fields: dict[str, Any] = {
        "id": verdict.id,
        "status": verdict.status,
        "from": (),
        "children": verdict.children,
        "documents": [str(entry) for entry in verdict.requirement.evidence],
        "columns": list(page.assessment.grounds.listed.cells(verdict.id).items()),
        "source": _place(verdict.requirement.id.source),
    }
    if verdict.criterion:
        fields["from"] = verdict.criterion.inputs
        fields["source"] = _place(verdict.criterion.source)
    if verdict.tests:
        tables = dict.fromkeys(linked.table for linked in verdict.tests)
        fields["from"] = (*fields["from"], *tables)
    return fields | of_requirement(verdict, page.assessment)


def _words() -> dict[str, str]:
    return {
        "search": say("Search"),
        "close": say("Close"),
        "home": say("Show it in the report"),
        "equation": say("Equation or method"),
        "inputs": say("Inputs"),
        "source": say("Source"),
        "users": say("Used by"),
        "resting": say("Requirements that rest on it"),
        "none": say("There are none."),
        "more": say("and {count} more"),
        "exact": say("Unrounded"),
        "findings": say("Findings"),
        "requirements": say("Requirements"),
        "values": say("Values"),
        "graph": say("Trace graph"),
        "parameters": say("Parameters"),
        "shown": say("{count} of {total} shown"),
        "unknown": say("This report holds nothing at that address."),
    }
