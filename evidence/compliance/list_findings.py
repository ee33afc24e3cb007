"""What there is to say about the list of requirements: where it may hide a child."""

import re
from collections.abc import Iterator

from evidence.compliance.fingerprints import Grounds
from evidence.ledger.entries import Finding
from evidence.ledger.words import tr
from evidence.reading.package.reasons import is_undecided


def list_findings(grounds: Grounds) -> Iterator[Finding]:
    """Each concerns a requirement that would otherwise not count toward its parent."""
    for id, requirement in grounds.listed.by_id.items():
        if requirement.not_applicable and is_undecided(requirement.not_applicable):
            message = tr(
                "{id} is declared not applicable with ‘{reason}’, which does not decide that.",
                id=id,
                reason=requirement.not_applicable,
            )
            yield Finding("undecided", "", message, requirement.at("not_applicable"), id)
        if requirement.parents or requirement.not_applicable:
            continue
        above = _one_level_up(id)
        if any(_one_level_up(child) == above for child in grounds.children.get(above, ())):
            criterion = grounds.criteria.get(id)
            holds = bool(criterion and criterion.holds and not grounds.children[id])
            message = tr(
                "{id} is numbered like the children of {parent}, and names no parent.",
                id=id,
                parent=above,
            )
            yield Finding("parent-missing", "", message, requirement.at(), above, harmless=holds)


def _one_level_up(id: str) -> str:
    """`S-1` for `S-1.2`, and `25.305` for `25.305(a)`."""
    match = re.fullmatch(r"(.+?) ?(?:[-._]\w+|\(\w+\))", id)
    return match[1] if match else ""
