"""Read, calculate and judge: all that is known about a package, before anything is drawn."""

from dataclasses import dataclass

from evidence.compliance.claims import CheckedClaim, check_claim, claim_finding
from evidence.compliance.criteria import work_out
from evidence.compliance.criterion_findings import criterion_findings
from evidence.compliance.fingerprints import Grounds
from evidence.compliance.justifications import justified
from evidence.compliance.list_findings import list_findings
from evidence.compliance.reviews import (
    Standing,
    latest_reviews,
    rejected_ids,
    review_findings,
    standings_of,
)
from evidence.compliance.verdicts import Verdict, failures_set_aside, judge
from evidence.core.parallel import Spread, in_threads
from evidence.engine.kinds import load_kind
from evidence.engine.schedule import Chapter, calculate
from evidence.engine.workspace import Workspace
from evidence.ledger.ledger import Ledger
from evidence.ledger.source import Problems, suggestion
from evidence.reading.folder import PACKAGE, Folder, InputFile
from evidence.reading.package.document import Document
from evidence.reading.package.prose import Prose
from evidence.reading.package.sections import Package, read_package
from evidence.storage.cache import Cache


@dataclass(frozen=True)
class Assessment:
    document: Document
    ledger: Ledger
    parameters: list[str]
    chapters: list[Chapter]
    verdicts: dict[str, Verdict]
    claims: list[CheckedClaim]
    prose: list[Prose]
    logo: str
    grounds: Grounds
    folder: Folder
    reran: list[str]  # the analyses that did not come from the cache
    standings: dict[str, tuple[Standing, ...]]  # also of ids that are no longer requirements

    @property
    def files(self) -> list[InputFile]:
        return sorted(
            self.folder.files.values(), key=lambda file: (file.name != PACKAGE, file.name)
        )

    @property
    def unused(self) -> list[str]:
        """The analyses and parameters that no criterion rests on."""
        named = (id for criterion in self.grounds.criteria.values() for id in criterion.inputs)
        used = {id.partition(".")[0] for id in self.ledger.beneath(named)}
        return [n for n in (*(c.name for c in self.chapters), *self.parameters) if n not in used]


def assess(folder: Folder, cache: Cache | None = None, spread: Spread = in_threads) -> Assessment:
    """Raises `InputError` with every problem that can be found."""
    problems = Problems()
    package = read_package(folder, problems)
    workspace, chapters = calculate(package, problems, cache or Cache(), spread)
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
    _check_prose(package, workspace, problems)
    problems.refuse_if_any()
    assert package.document is not None

    used = ledger.beneath(id for criterion in criteria.values() for id in criterion.inputs)
    ledger.findings[:] = [
        f for f in ledger.findings if not f.if_used or used.intersection(f.on_entries)
    ]
    ledger.findings += requirements.findings
    kinds = [load_kind(name) for name in dict.fromkeys(workspace.kinds.values())]
    for id, criterion in criteria.items():
        ledger.findings += criterion_findings(id, criterion, kinds, ledger)
    ledger.findings += filter(None, map(claim_finding, claims))
    grounds, document = Grounds(requirements, criteria, ledger), package.document
    latest = latest_reviews(package.reviews)
    ledger.findings += list_findings(grounds)
    ledger.findings += failures_set_aside(grounds, rejected_ids(latest))
    ledger.findings[:] = justified(ledger.findings, package.justifications)
    standings = standings_of(latest, grounds)
    preparer = document.signatories.prepared if document.signatories else None
    ledger.findings += review_findings(standings, grounds, preparer)
    verdicts, parameters = judge(grounds, standings), list(package.parameters)
    return Assessment(
        document,
        ledger,
        parameters,
        chapters,
        verdicts,
        claims,
        package.prose,
        package.logo,
        grounds,
        folder,
        workspace.reran,
        standings,
    )


def _check_prose(package: Package, workspace: Workspace, problems: Problems) -> None:
    known = workspace.ledger.values | package.requirements.by_id
    for prose in package.prose:
        if prose.after and prose.after not in package.analyses:
            hint = suggestion(prose.after, package.analyses)
            problems.add(prose.after.source, f"there is no analysis '{prose.after}'; {hint}")
        for id in prose.ids:
            is_told = id.partition(".")[0] in workspace.refused
            if id not in known and package.requirements.is_unknown(id) and not is_told:
                message = f"there is no value or requirement '{id}'; {suggestion(id, known)}"
                problems.add(id.source, message)
