"""A rule that asks for more than its lettered paragraphs is not shown by them alone."""

from collections.abc import Iterator

from evidence.compliance.fingerprints import Grounds
from evidence.ledger.entries import Finding
from evidence.ledger.words import tr


def own_duty_findings(grounds: Grounds) -> Iterator[Finding]:
    """A finding for each such rule that has nothing of its own to show it.

    It is raised once every child has something. Until then the rule is open anyway.
    """
    addressed = set()
    for id in grounds.order:
        requirement = grounds.listed.by_id[id]
        children = grounds.children[id]
        has_own = requirement.criterion or requirement.evidence or grounds.tests.tests_of(id)
        if has_own or requirement.not_applicable:
            addressed.add(id)
        elif children and addressed.issuperset(children):
            addressed.add(id)
            if id in grounds.listed.own_duties:
                message = tr(
                    "{id} has words of its own that may ask for more than its paragraphs do, "
                    "and nothing shows them.",
                    id=id,
                )
                yield Finding("own-text-not-shown", "", message, requirement.at(), id)
