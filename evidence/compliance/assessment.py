"""Read, calculate and judge: all that is known about a package, before anything is drawn."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from evidence.compliance.arguments import arguments_of, set_aside_findings
from evidence.compliance.attached_reports import attached_reports
from evidence.compliance.attached_tests import attached_failures
from evidence.compliance.causes import Cause, CauseFinder
from evidence.compliance.cited import Summarise, cited_findings, read_cited
from evidence.compliance.claims import CheckedClaim, check_claim, claim_finding
from evidence.compliance.confirmations import confirmed_figures
from evidence.compliance.contradictions import contradictions
from evidence.compliance.criteria import Criterion, work_out
from evidence.compliance.criterion_findings import criterion_findings
from evidence.compliance.finding_names import FindingNames
from evidence.compliance.fingerprints import Grounds
from evidence.compliance.justifications import justified
from evidence.compliance.list_findings import missing_parents, undecided_findings
from evidence.compliance.means import MeansShown
from evidence.compliance.own_duties import own_duty_findings
from evidence.compliance.register import Registered, register_findings
from evidence.compliance.reviews import (
    Standing,
    latest_reviews,
    rejected_ids,
    review_findings,
    standings_of,
)
from evidence.compliance.verdicts import Status, Verdict, failures_set_aside, judge
from evidence.core.parallel import Spread
from evidence.engine.kinds import load_kind
from evidence.engine.schedule import Chapter, calculate
from evidence.engine.sheet import Sheet
from evidence.engine.workspace import Workspace
from evidence.ledger.ledger import Ledger
from evidence.ledger.sentences import Explanation
from evidence.ledger.source import Problems, Source, suggestion
from evidence.reading.folder import PACKAGE, Folder, InputFile
from evidence.reading.package.comments import Comment
from evidence.reading.package.document import Document
from evidence.reading.package.prose import Prose
from evidence.reading.package.reviews import Review
from evidence.reading.package.sections import Confirmation, Justification, Package, read_package
from evidence.storage.cache import Cache
from evidence.storage.ssh import Signers


@dataclass(frozen=True)
class Assessment:
    """A package with its values, findings and verdicts. Every output is made from this."""

    document: Document
    ledger: Ledger
    parameters: list[str]
    chapters: list[Chapter]
    verdicts: dict[str, Verdict]
    claims: list[CheckedClaim]
    prose: list[Prose]
    conclusion: Prose | None
    logo: str
    grounds: Grounds
    folder: Folder
    reran: list[str]  # the analyses that did not come from the cache
    standings: dict[str, tuple[Standing, ...]]  # also of ids that are no longer requirements
    justifications: list[Justification]
    finding_names: FindingNames
    causes: dict[str, tuple[Cause, ...]]  # those that lie in each requirement itself
    confirmations: dict[str, Confirmation]  # by the id of a second-hand figure
    means_shown: dict[str, set[str]]  # by each requirement, for those above it
    register: dict[tuple[str, ...], Registered]
    reviews: list[Review]  # all, and not just each person's latest
    comments: list[Comment]
    signers: str  # the hash of the list that reviews were checked against, if any

    @property
    def files(self) -> list[InputFile]:
        """Every file that was read: `package.yaml`, and then the others by name."""
        files = self.folder.files.values()
        return sorted(files, key=lambda file: (file.name != PACKAGE, file.name))

    @property
    def unused(self) -> list[str]:
        """The analyses and parameters that no requirement rests on."""
        tables = {linked.table for verdict in self.verdicts.values() for linked in verdict.tests}
        used = {id.partition(".")[0] for id in _beneath_criteria(self.grounds) | tables}
        names = [chapter.name for chapter in self.chapters] + self.parameters
        return [name for name in names if name not in used]


def assess(
    folder: Folder, cache: Cache, spread: Spread, summarise: Summarise, signers: Signers | None
) -> Assessment:
    """Reads, calculates and judges. Raises `InputError` with every problem that can be found.

    `summarise` judges the packages that this one cites.
    """
    problems = Problems()
    package = read_package(folder, problems)
    cited = read_cited(package.requirements, folder, summarise, problems)
    workspace, chapters = calculate(package, problems, cache, spread)
    criteria = _work_out_criteria(package, workspace, problems)
    arguments = arguments_of(package.requirements, criteria, workspace.ledger, problems)
    claims = []
    for claim in package.claims:
        with problems.gather():
            claims.append(check_claim(claim, workspace))
    _check_prose(package, workspace, problems)
    confirmations = confirmed_figures(package.confirmed, workspace, problems)
    problems.refuse_if_any()
    assert package.document is not None

    ledger = workspace.ledger
    grounds = Grounds(package.requirements, criteria, ledger, cited, arguments)
    _add_findings(grounds, workspace, claims)
    ledger.findings += attached_failures(package.requirements, folder)
    ledger.findings += attached_reports(package.requirements, folder)
    means = MeansShown(grounds, chapters)
    ledger.findings += means.findings()
    ledger.findings += register_findings(list(grounds.register.values()), cited)
    ledger.findings += cited_findings(package.requirements, cited)
    orphans = {}  # by the place of a finding: the requirement that may have lost its parent
    for id, finding in missing_parents(grounds):
        orphans[len(ledger.findings)] = id
        ledger.findings.append(finding)
    latest = latest_reviews(package.reviews, package.document.number, signers)
    ledger.findings += failures_set_aside(grounds, rejected_ids(latest))

    # Reviews cover justifications, so those are applied first.
    finding_names = FindingNames(ledger, folder)
    ledger.findings[:] = justified(ledger.findings, package.justifications, finding_names)
    standings = standings_of(latest, grounds)
    ledger.findings += review_findings(standings, grounds, package.document.preparer)
    verdicts = _judge_with_orphans(grounds, standings, orphans)
    return Assessment(
        document=package.document,
        ledger=ledger,
        parameters=list(package.parameters),
        chapters=chapters,
        verdicts=verdicts,
        claims=claims,
        prose=package.prose,
        conclusion=package.conclusion,
        logo=package.logo,
        grounds=grounds,
        folder=folder,
        reran=workspace.reran,
        standings=standings,
        justifications=package.justifications,
        finding_names=finding_names,
        causes=_causes(verdicts, workspace),
        confirmations=confirmations,
        means_shown=means.passed_on,
        register=grounds.register,
        reviews=package.reviews,
        comments=package.comments,
        signers=signers.sha256 if signers else "",
    )


def _causes(verdicts: dict[str, Verdict], workspace: Workspace) -> dict[str, tuple[Cause, ...]]:
    def explain(id: str) -> Iterable[Explanation]:
        analysis, _, name = id.partition(".")
        if analysis in workspace.kinds:
            return load_kind(workspace.kinds[analysis]).explain(
                name, Sheet(workspace, analysis, Source(PACKAGE))
            )
        return ()

    finder = CauseFinder(workspace.ledger, explain)
    return {
        id: finder.of(verdict, [verdicts[child] for child in verdict.children])
        for id, verdict in verdicts.items()
    }


def _work_out_criteria(
    package: Package, workspace: Workspace, problems: Problems
) -> dict[str, Criterion]:
    criteria = {}
    for id, requirement in package.requirements.by_id.items():
        if requirement.criterion:
            with problems.gather():
                criteria[id] = work_out(requirement.criterion, workspace)
    for text in package.requirements.unattached:  # only to report their problems too
        with problems.gather():
            work_out(text, workspace)
    return criteria


def _beneath_criteria(grounds: Grounds) -> set[str]:
    """The values and tables that some criterion rests on."""
    named = [id for criterion in grounds.criteria.values() for id in criterion.inputs]
    return grounds.ledger.beneath(named)


def _add_findings(grounds: Grounds, workspace: Workspace, claims: list[CheckedClaim]) -> None:
    """Adds the findings about the requirements, criteria and claims to those of the analyses."""
    ledger = grounds.ledger
    used = _beneath_criteria(grounds)
    ledger.findings[:] = [
        finding
        for finding in ledger.findings
        if not finding.if_used or not used.isdisjoint(finding.on_entries)
    ]
    ledger.findings[:] = grounds.tests.with_requirements(ledger.findings)
    ledger.findings += grounds.tests.findings()
    ledger.findings += grounds.listed.findings
    kinds = [load_kind(name) for name in dict.fromkeys(workspace.kinds.values())]
    for id, criterion in grounds.criteria.items():
        ledger.findings += criterion_findings(id, criterion, kinds, ledger)
    ledger.findings += filter(None, map(claim_finding, claims))
    ledger.findings += undecided_findings(grounds.listed)
    ledger.findings += set_aside_findings(grounds.listed, ledger)
    ledger.findings += own_duty_findings(grounds)
    ledger.findings += contradictions(grounds)


def _judge_with_orphans(
    grounds: Grounds, standings: dict[str, tuple[Standing, ...]], orphans: dict[int, str]
) -> dict[str, Verdict]:
    """The verdicts, where a requirement that may have lost its parent blocks only if it matters.

    One that is compliant would not change its parent's verdict, so its finding is harmless. All
    start as harmless. A finding that then blocks may leave another orphan open, so this repeats.
    """
    findings = grounds.ledger.findings
    for place in orphans:
        findings[place] = replace(findings[place], harmless=True)
    while True:
        verdicts = judge(grounds, standings)
        newly_blocking = [
            place
            for place, id in orphans.items()
            if findings[place].harmless and verdicts[id].status is not Status.COMPLIANT
        ]
        if not newly_blocking:
            return verdicts
        for place in newly_blocking:
            findings[place] = replace(findings[place], harmless=False)


def _check_prose(package: Package, workspace: Workspace, problems: Problems) -> None:
    known = workspace.ledger.values | package.requirements.by_id
    for prose in (*package.prose, *filter(None, [package.conclusion])):
        if prose.after and prose.after not in package.analyses:
            hint = suggestion(prose.after, package.analyses)
            problems.add(prose.after.source, f"there is no analysis '{prose.after}'; {hint}")
        for name in prose.citations:
            if package.document and name not in package.document.references:
                hint = suggestion(name, package.document.references)
                problems.add(name.source, f"the document has no reference '{name}'; {hint}")
        for id in prose.ids:
            is_told = id.partition(".")[0] in workspace.refused
            if id not in known and package.requirements.is_unknown(id) and not is_told:
                message = f"there is no value or requirement '{id}'; {suggestion(id, known)}"
                problems.add(id.source, message)
