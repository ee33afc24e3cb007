"""Which means of compliance each requirement has something to show for.

| What it has       | Shows                                                  |
|-------------------|--------------------------------------------------------|
| A criterion       | MC2, MC3, and the means of the tests beneath it        |
| A test            | The means of its analysis                              |
| A document        | The means that its entry names, or else all of them    |
| A child           | The child's own means                                  |
| A cited verdict   | That requirement's own means, of those the entry names |

Whether these pass, or have been reviewed, is for the verdict to say.
"""

from collections.abc import Iterator

from evidence.compliance.fingerprints import Grounds
from evidence.engine.schedule import Chapter
from evidence.ledger.entries import Finding
from evidence.ledger.words import tr
from evidence.reading.means import CODES, is_shown_by, meaning_of
from evidence.reading.package.requirements import Requirement

_OF_A_CRITERION = ("MC2", "MC3")
_ON_THE_AIRCRAFT = ("MC5", "MC6")


class MeansShown:
    """The means of one package. `passed_on` is what each requirement shows for those above it."""

    def __init__(self, grounds: Grounds, chapters: list[Chapter]) -> None:
        self._grounds = grounds
        self._of_tables = _means_of_tables(grounds, chapters)
        self._with_stated_means = {
            chapter.name for chapter in chapters if "means" in chapter.given.model_fields_set
        }
        self._shown: dict[str, set[str]] = {}
        self.passed_on: dict[str, set[str]] = {}
        for id in grounds.order:
            requirement = grounds.listed.by_id[id]
            self._shown[id] = set(self._shown_for(id, requirement))
            if requirement.not_applicable:
                self.passed_on[id] = set()
            else:
                self.passed_on[id] = set(requirement.means) or self._shown[id]

    def _shown_for(self, id: str, requirement: Requirement) -> Iterator[str]:
        grounds = self._grounds
        tables = {linked.table for linked in grounds.tests.tests_of(id)}
        if id in grounds.criteria:
            yield from _OF_A_CRITERION
            if self._of_tables:
                tables |= grounds.ledger.beneath(grounds.criteria[id].inputs)
        for table in tables & self._of_tables.keys():
            yield from self._of_tables[table]
        for child in grounds.children[id]:
            yield from self.passed_on[child]
        for entry in requirement.evidence:
            if not entry.package:
                yield from entry.means or requirement.means
                continue
            theirs = grounds.cited[entry.name].means
            if entry.means:
                yield from (means for means in entry.means if is_shown_by(means, theirs))
            else:
                yield from theirs

    def findings(self) -> Iterator[Finding]:
        """One for each means that nothing shows, where the requirement has any evidence at all."""
        for id, requirement in self._grounds.listed.by_id.items():
            if requirement.not_applicable or not self._has_evidence(id, requirement):
                continue
            for means in requirement.means:
                if is_shown_by(means, self._shown[id]):
                    continue
                if len(requirement.means) > 1 or self._says_otherwise(id, requirement):
                    yield _not_shown(id, means, requirement)
                elif means in _ON_THE_AIRCRAFT and requirement.criterion:
                    yield _by_criterion_alone(id, means, requirement)

    def _has_evidence(self, id: str, requirement: Requirement) -> bool:
        grounds = self._grounds
        parts = [grounds.children[id], grounds.tests.tests_of(id)]
        return any([requirement.criterion, requirement.evidence, *parts])

    def _says_otherwise(self, id: str, requirement: Requirement) -> bool:
        """With one means, evidence is taken to be of that means, unless it names another.

        A weighed mass is a parameter, for example, and its criterion is then an inspection.
        """
        grounds = self._grounds
        if any(entry.means or entry.package for entry in requirement.evidence):
            return True
        if requirement.criterion or requirement.means[0] not in ("MC4", *_ON_THE_AIRCRAFT):
            return False
        children = [grounds.listed.by_id[child] for child in grounds.children[id]]
        analyses = {linked.table.partition(".")[0] for linked in grounds.tests.tests_of(id)}
        stated = [child.means for child in children if not child.not_applicable]
        are_codes = all(means and set(means) <= CODES.keys() for means in stated)
        return are_codes and analyses <= self._with_stated_means


def _means_of_tables(grounds: Grounds, chapters: list[Chapter]) -> dict[str, list[str]]:
    """The means of each table that holds results of tests."""
    of_analyses = {chapter.name: chapter.given.means_of_tests() for chapter in chapters}
    tables = {}
    for id, table in grounds.ledger.tables.items():
        means = of_analyses.get(id.partition(".")[0])
        if means and (table.source or table.tests):
            tables[id] = means
    return tables


def _not_shown(id: str, means: str, requirement: Requirement) -> Finding:
    if meaning := meaning_of(means):
        message = tr(
            "Nothing shows {id} by ‘{means}’, {meaning}.", id=id, means=means, meaning=meaning
        )
    else:
        message = tr("Nothing shows {id} by ‘{means}’.", id=id, means=means)
    return Finding("means-not-shown", "", message, requirement.at("means"), id)


def _by_criterion_alone(id: str, means: str, requirement: Requirement) -> Finding:
    message = tr(
        "The means of {id} is a {meaning}. Check that the figures of its criterion come from one.",
        id=id,
        meaning=meaning_of(means),
    )
    return Finding("means-not-shown", "", message, requirement.at("means"), id, harmless=True)
