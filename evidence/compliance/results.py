"""`results.json`: the assessment as plain data. Its fields are public; see docs/results.md."""

from typing import Any

from evidence.compliance.assessment import Assessment
from evidence.compliance.causes import all_causes, reasons
from evidence.compliance.claims import CheckedClaim
from evidence.compliance.criteria import Comparison
from evidence.compliance.justifications import answers_to
from evidence.compliance.linked_tests import Linked
from evidence.compliance.register import Registered, identity
from evidence.compliance.reviews import Standing
from evidence.compliance.verdicts import Verdict
from evidence.ledger.entries import Finding, Table, Value
from evidence.ledger.expression import write
from evidence.reading.folder import file_name
from evidence.reading.package.comments import Comment
from evidence.reading.package.evidence_entries import Evidence
from evidence.version import __version__

FORMAT = 1
Json = dict[str, Any]


def results(assessment: Assessment) -> Json:
    """The content of `results.json`."""
    document = assessment.document
    ledger = assessment.ledger
    listed = assessment.grounds.listed
    fields = {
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
        "requirements": _requirements(assessment),
        "claims": [_claim(claim) for claim in assessment.claims],
        "findings": _findings(assessment),
        "files": {file.name: {"sha256": file.sha256} for file in assessment.files},
        "documents": {
            name: {"digest": digest, "content": listed.full_documents[name]}
            for name, digest in listed.documents.items()
        },
        "links": [{"from": start, "type": type, "to": end} for start, type, end in listed.links],
        "outside": listed.outside,
        "imports": [
            {"source": str(file.source), "requirements": file.count, "left_out": file.left_out}
            for file in listed.imports
        ],
    }
    if assessment.register:
        fields["register"] = [_registered(document) for document in assessment.register.values()]
    if assessment.comments:
        fields["comments"] = [_comment(comment) for comment in assessment.comments]
    if assessment.signers:
        fields["signers"] = assessment.signers
    if assessment.confirmations:
        fields["confirmed"] = {
            id: _present(by=own.by, edition=own.edition, date=own.date, source=own.at())
            for id, own in assessment.confirmations.items()
        }
    if assessment.justifications:
        fields["justifications"] = _justifications(assessment)
    return fields


def _present(**fields: object) -> Json:
    """The optional fields that have something to say. Each is `true` or a text."""
    present: Json = {}
    for name, value in fields.items():
        if value is True:
            present[name] = True
        elif value:
            present[name] = str(value)
    return present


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


def _requirements(assessment: Assessment) -> Json:
    indices = {finding: index for index, finding in enumerate(assessment.ledger.findings)}
    requirements = {}
    for id, verdict in assessment.verdicts.items():
        requirements[id] = _verdict(verdict, indices) | {
            "causes": all_causes(id, assessment.verdicts, assessment.causes),
            "reasons": list(map(str, reasons(id, assessment.verdicts, assessment.causes))),
        }
        if verdict.tests or verdict.requirement.tests:
            requirements[id]["test_patterns"] = list(map(str, verdict.requirement.tests))
            requirements[id]["tests"] = [_test(linked) for linked in verdict.tests]
        requirements[id]["columns"] = assessment.grounds.listed.cells(id)
        requirements[id]["entries"] = [
            _entry(entry, assessment) for entry in verdict.requirement.evidence
        ]
        if headers := assessment.grounds.listed.unreviewed_cells.get(id):
            requirements[id]["unreviewed_cells"] = headers
    return requirements


def _entry(entry: Evidence, assessment: Assessment) -> Json:
    registered = assessment.register[identity(entry)]
    fields = _present(
        file=entry.file and file_name(entry.file),
        document=registered.first("document"),
        revision=registered.first("revision"),
        section=entry.section,
    )
    if entry.means:
        fields["means"] = list(entry.means)
    if entry.package:
        other = assessment.grounds.cited[entry.name]
        fields |= {
            "package": entry.folder,
            "requirement": other.id,
            "status": other.status,
            "digest": other.digest,
        }
    return fields


def _registered(document: Registered) -> Json:
    return _present(
        document=document.first("document"),
        title=document.first("title"),
        revision=document.first("revision"),
        file=document.file,
        package=document.package and document.package.path,
        outputs=document.package and document.package.output,
    ) | {"requirements": document.requirements}


def _comment(comment: Comment) -> Json:
    remark = comment.remark
    answers = [{"by": own.by, "when": own.when, "text": own.text} for own in comment.answers]
    return {
        "id": comment.id,
        "by": remark.by,
        "when": remark.when,
        "on": remark.on,
        "about": remark.about,
        "text": remark.text,
        "answers": answers,
        "source": str(remark.at()),
    } | _present(revision=remark.revision, seen=remark.seen)


def _verdict(verdict: Verdict, indices: dict[Finding, int]) -> Json:
    requirement = verdict.requirement
    criterion = verdict.criterion
    inputs = []
    comparisons = []
    if criterion:
        inputs = list(criterion.inputs)
        comparisons = [_comparison(comparison) for comparison in criterion.comparisons]
    return {
        "status": verdict.status.value,
        "review": verdict.review.value,
        "reviews": [_review(standing) for standing in verdict.reviews],
        "from": inputs,
        "text": requirement.text,
        "source": str(requirement.id.source),
        "means": list(requirement.means),
        "parents": requirement.parents,
        "children": list(verdict.children),
        "evidence": list(map(file_name, requirement.files)),
        "comparisons": comparisons,
        "findings": [indices[finding] for finding in verdict.findings],
    } | _present(
        with_reservations=verdict.has_reservations,
        citation=requirement.source,
        parent=next(iter(requirement.parents), None),
        criterion=criterion and criterion.text,
        not_applicable=requirement.not_applicable,
        statement=requirement.statement,
    )


def _test(linked: Linked) -> Json:
    table, test = linked
    return {"table": table, "id": test.id, "result": test.state, "source": str(test.source)}


def _comparison(comparison: Comparison) -> Json:
    return {
        "actual": comparison.actual,
        "relation": comparison.relation,
        "limit": comparison.limit,
        "margin": comparison.margin,
        "unit": comparison.unit,
        "holds": comparison.holds,
    }


def _review(standing: Standing) -> Json:
    review = standing.review
    fields: Json = {
        "by": review.by,
        "when": review.when,
        "decision": review.decision,
        "state": standing.state.value,
        "changed": [{"part": change.part, "name": change.name} for change in standing.changes],
        "source": str(review.at()),
        "signature": standing.signature.trust.value,
    }
    fields |= _present(note=review.note, key=standing.signature.key)
    if review.overrules:
        fields["overrules"] = list(review.overrules)
    overruling = standing.overruled_by
    if overruling:
        fields["overruled"] = {
            "by": overruling.by,
            "when": overruling.when,
            "note": overruling.note,
        }
    return fields


def _claim(checked: CheckedClaim) -> Json:
    claim = checked.claim
    return {
        "value": checked.value.id,
        "stated": str(claim.stated),
        "agrees": checked.agrees,
        "source": str(claim.at()),
    } | _present(citation=claim.source, tolerance=claim.tolerance)


def _findings(assessment: Assessment) -> list[Json]:
    numbers = assessment.ledger.finding_numbers()
    findings = []
    for finding in assessment.ledger.findings:
        fields = _finding(finding, numbers.get(finding))
        if finding.blocks or finding.justification:
            names = assessment.finding_names.of(finding)
            if names:
                fields["names"] = list(names)
        findings.append(fields)
    return findings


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


def _justifications(assessment: Assessment) -> list[Json]:
    """Each with the indices of the findings that it answers."""
    justifications = assessment.justifications
    answers = {
        index: answers_to(finding, justifications, assessment.finding_names)
        for index, finding in enumerate(assessment.ledger.findings)
        if finding.justification
    }
    return [
        {
            "finding": justification.finding,
            "about": justification.about,
            "only": list(justification.only),
            "reason": justification.reason,
            "source": str(justification.at()),
            "answers": [index for index in answers if justification in answers[index]],
        }
        for justification in justifications
    ]
