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
from evidence.reading.means import is_shown_by, meaning_of
from evidence.reading.package.requirements import Requirement

_OF_A_CRITERION = ("MC2", "MC3")


class MeansShown:
    """The means of one package. `passed_on` is what each requirement shows for those above it."""

    def __init__(self, grounds: Grounds, chapters: list[Chapter]) -> None:
        self._grounds = grounds
        self._of_tables = _means_of_tables(grounds, chapters)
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
            if requirement.not_applicable or not self._is_checked(id, requirement):
                continue
            for means in requirement.means:
                if not is_shown_by(means, self._shown[id]):
                    yield _not_shown(id, means, requirement)

    def _is_checked(self, id: str, requirement: Requirement) -> bool:
        """With one means, the author's criterion, test or child is taken to be of that means.

        A weighed mass is a parameter, for example, and its criterion is then an inspection.
        """
        grounds = self._grounds
        if any(entry.means or entry.package for entry in requirement.evidence):
            return True
        has_evidence = any([
            requirement.criterion, requirement.evidence, grounds.children[id],
            grounds.tests.tests_of(id),
        ])  # fmt: skip
        return has_evidence and len(requirement.means) > 1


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
