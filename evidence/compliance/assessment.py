"""Read, calculate and judge: all that is known about a package, before anything is drawn."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from evidence.analyses.schedule import Chapter, calculate
from evidence.compliance.claims import CheckedClaim, check_claim, claim_finding
from evidence.compliance.criteria import criterion_findings, work_out
from evidence.compliance.verdicts import Verdict, judge
from evidence.ledger.ledger import Ledger
from evidence.ledger.source import Problems
from evidence.reading.document import Document
from evidence.reading.folder import InputFile
from evidence.reading.package import read_package


@dataclass(frozen=True)
class Assessment:
    document: Document
    ledger: Ledger
    parameters: list[str]
    chapters: list[Chapter]
    verdicts: dict[str, Verdict]
    claims: list[CheckedClaim]
    files: list[InputFile]


def assess(path: Path, allowed: Sequence[Path] = ()) -> Assessment:
    """Raises `InputError` with every problem that can be found."""
    problems = Problems()
    package = read_package(path, allowed, problems)
    workspace, chapters = calculate(package, problems)
    requirements, ledger = package.requirements, workspace.ledger
    criteria, claims = {}, []
    for id, requirement in requirements.by_id.items():
        if requirement.criterion:
            with problems.gather():
                criteria[id] = work_out(requirement.criterion, workspace)
    for text in requirements.unattached:
        with problems.gather():
            work_out(text, workspace)
    for claim in package.claims:
        with problems.gather():
            claims.append(check_claim(claim, workspace))
    problems.refuse_if_any()
    assert package.document is not None

    used = ledger.beneath(id for criterion in criteria.values() for id in criterion.inputs)
    ledger.findings[:] = [f for f in ledger.findings if not f.if_used or f.about in used]
    ledger.findings += requirements.findings
    for id, criterion in criteria.items():
        ledger.findings += criterion_findings(id, criterion, ledger)
    ledger.findings += filter(None, map(claim_finding, claims))
    verdicts = judge(requirements.by_id, criteria, ledger)
    files = list(package.folder.files.values())
    parameters = list(package.parameters)
    return Assessment(package.document, ledger, parameters, chapters, verdicts, claims, files)
