"""`results.json`: the assessment as plain data. Its fields are public; see docs/results.md."""

import json
from typing import Any

from evidence.compliance.assessment import Assessment
from evidence.compliance.claims import CheckedClaim
from evidence.compliance.verdicts import Verdict
from evidence.ledger.entries import Finding, Table, Value
from evidence.ledger.expression import write
from evidence.version import __version__

FORMAT = 1
Json = dict[str, Any]


def results(assessment: Assessment) -> Json:
    document, ledger = assessment.document, assessment.ledger
    numbers = {finding: number for number, finding in enumerate(ledger.findings)}
    return {
        "format": FORMAT,
        "version": __version__,
        "document": {
            "number": document.number,
            "title": document.title,
            "revision": document.revision,
            "date": document.date.isoformat(),
        },
        "values": {id: _value(value) for id, value in ledger.values.items()},
        "tables": {id: _table(table) for id, table in ledger.tables.items()},
        "requirements": {id: _verdict(v, numbers) for id, v in assessment.verdicts.items()},
        "claims": [_claim(claim) for claim in assessment.claims],
        "findings": [_finding(finding) for finding in ledger.findings],
        "files": {file.name: {"sha256": file.sha256} for file in assessment.files},
    }


def to_json(data: Json) -> str:
    return json.dumps(data, indent=1, ensure_ascii=False, allow_nan=False) + "\n"


def _present(**fields: object) -> Json:
    """The optional fields that have something to say, as text."""
    return {name: value if value is True else str(value) for name, value in fields.items() if value}


def _value(value: Value) -> Json:
    return {"value": value.value, "unit": value.unit, "from": list(value.inputs)} | _present(
        source=value.source,
        label=value.label,
        equation=value.equation and write(value.equation),
        method=value.method,
        citation=value.citation,
        second_hand=value.second_hand,
        whole_aircraft=value.whole_aircraft,
        bound=value.bound,
    )


def _table(table: Table) -> Json:
    rows: list[Json] = list(table.rows())
    for index, source in enumerate(table.row_sources):
        rows[index]["source"] = str(source)
        if source.sheet:
            cells = {c.name: str(c.sources[index]) for c in table.columns if c.sources}
            rows[index]["cells"] = cells
    for column in table.columns:
        for row, unit in zip(rows, column.units, strict=False):
            row[f"{column.name}_unit"] = unit
    return _present(source=table.source, label=table.label, method=table.method) | {
        "from": list(table.inputs),
        "units": {column.name: column.unit for column in table.columns},
        "rows": rows,
    }


def _verdict(verdict: Verdict, numbers: dict[Finding, int]) -> Json:
    requirement, criterion = verdict.requirement, verdict.criterion
    return {
        "status": verdict.status.value,
        "review": "none",
        "from": list(criterion.inputs if criterion else ()),
        "text": requirement.text,
        "source": str(requirement.id.source),
        "means": list(requirement.means),
        "children": list(verdict.children),
        "evidence": [str(name) for name in requirement.evidence],
        "comparisons": [
            {
                "actual": comparison.actual,
                "relation": comparison.relation,
                "limit": comparison.limit,
                "margin": comparison.margin,
                "unit": comparison.unit,
                "holds": comparison.holds,
            }
            for comparison in (criterion.comparisons if criterion else ())
        ],
        "findings": [numbers[finding] for finding in verdict.findings],
    } | _present(
        citation=requirement.source,
        parent=requirement.parent,
        criterion=criterion and criterion.text,
        not_applicable=requirement.not_applicable,
    )


def _claim(checked: CheckedClaim) -> Json:
    claim = checked.claim
    return {
        "value": checked.value.id,
        "stated": str(claim.stated),
        "agrees": checked.agrees,
        "source": str(claim.at()),
    } | _present(citation=claim.source, tolerance=claim.tolerance)


def _finding(finding: Finding) -> Json:
    return {
        "code": finding.code,
        "about": finding.about or str(finding.requirement),
        "source": str(finding.source or ""),
        "message": finding.message,
    } | _present(requirement=finding.requirement)
