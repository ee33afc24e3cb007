"""`results.json`: the assessment as plain data. Its fields are public; see docs/results.md."""

from typing import Any

from evidence.compliance.assessment import Assessment
from evidence.compliance.claims import CheckedClaim
from evidence.compliance.reviews import Standing
from evidence.compliance.verdicts import Verdict
from evidence.ledger.entries import Finding, Table, Value
from evidence.ledger.expression import write
from evidence.reading.folder import file_name
from evidence.version import __version__

FORMAT = 1
Json = dict[str, Any]


def results(assessment: Assessment) -> Json:
    document, ledger = assessment.document, assessment.ledger
    listed = assessment.grounds.listed
    indices = {finding: index for index, finding in enumerate(ledger.findings)}
    numbers = ledger.finding_numbers()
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
        "requirements": {id: _verdict(v, indices) for id, v in assessment.verdicts.items()},
        "claims": [_claim(claim) for claim in assessment.claims],
        "findings": [_finding(finding, numbers.get(finding)) for finding in ledger.findings],
        "files": {file.name: {"sha256": file.sha256} for file in assessment.files},
        "documents": {
            name: {"digest": digest, "content": listed.full_documents[name]}
            for name, digest in listed.documents.items()
        },
        "links": [{"from": start, "type": type, "to": end} for start, type, end in listed.links],
        "imports": [
            {"source": str(own.source), "requirements": own.count, "left_out": own.left_out}
            for own in listed.imports
        ],
    }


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
        **dict.fromkeys(value.tags, True),
        bound=value.bound,
        lower_bound=value.lower_bound,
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
    return _present(
        source=table.source,
        label=table.label,
        method=table.method,
        digest=table.source and table.digest,
        content=table.content_hash,
    ) | {
        "from": list(table.inputs),
        "units": {column.name: column.unit for column in table.columns},
        "rows": rows,
    }


def _verdict(verdict: Verdict, indices: dict[Finding, int]) -> Json:
    requirement, criterion = verdict.requirement, verdict.criterion
    return {
        "status": verdict.status.value,
        "review": verdict.review.value,
        "reviews": [_review(standing) for standing in verdict.reviews],
        "from": list(criterion.inputs if criterion else ()),
        "text": requirement.text,
        "source": str(requirement.id.source),
        "means": list(requirement.means),
        "parents": requirement.parents,
        "children": list(verdict.children),
        "evidence": list(map(file_name, requirement.evidence)),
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
        "findings": [indices[finding] for finding in verdict.findings],
    } | _present(
        citation=requirement.source,
        parent=next(iter(requirement.parents), None),
        criterion=criterion and criterion.text,
        not_applicable=requirement.not_applicable,
    )


def _review(standing: Standing) -> Json:
    review = standing.review
    return (
        {
            "by": review.by,
            "when": review.when,
            "decision": review.decision,
            "state": standing.state.value,
            "changed": [{"part": change.part, "name": change.name} for change in standing.changes],
            "source": str(review.at()),
        }
        | _present(note=review.note)
        | _overruling(standing)
    )


def _overruling(standing: Standing) -> Json:
    fields: Json = {}
    if standing.review.overrules:
        fields["overrules"] = list(standing.review.overrules)
    if other := standing.overruled_by:
        fields["overruled"] = {"by": other.by, "when": other.when, "note": other.note}
    return fields


def _claim(checked: CheckedClaim) -> Json:
    claim = checked.claim
    return {
        "value": checked.value.id,
        "stated": str(claim.stated),
        "agrees": checked.agrees,
        "source": str(claim.at()),
    } | _present(citation=claim.source, tolerance=claim.tolerance)


def _finding(finding: Finding, number: int | None) -> Json:
    return {
        "code": finding.code,
        "about": finding.about or str(finding.requirement),
        "source": str(finding.source or ""),
        "message": finding.message,
        "blocks": finding.blocks,
    } | _present(
        requirement=finding.requirement,
        id=number and f"F{number}",
        settle=finding.blocks and finding.declared.settle,
        justification=finding.justification,
    )
