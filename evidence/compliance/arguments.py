"""Values that hold only if another requirement is compliant.

An analysis tags such a value with `AWAITS`, and its text is the id of that requirement. Each
requirement whose criterion rests on the value then has the named one among its children.
"""

import re
from collections.abc import Container, Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from evidence.compliance.criteria import Criterion
from evidence.ledger.entries import AWAITS, Finding, Value
from evidence.ledger.ledger import Ledger
from evidence.ledger.source import Problems, Source, suggestion
from evidence.ledger.words import tr
from evidence.reading.package.requirements import Requirements

Arguments = dict[str, dict[str, Source]]  # by requirement: those that it waits for, and where


def arguments_of(
    listed: Requirements, criteria: dict[str, Criterion], ledger: Ledger, problems: Problems
) -> Arguments:
    """An id that is no requirement is a problem, and so is a requirement that waits for itself."""
    links = list(_links(listed, ledger))
    if not links:
        return {}
    for _, id, at in links:
        if listed.is_unknown(id):
            problems.add(at, f"there is no requirement '{id}'; {suggestion(id, listed.by_id)}")
    arguments = {}
    for id, criterion in criteria.items():
        beneath = ledger.beneath(criterion.inputs)
        arguments[id] = {other: at for value, other, at in links if value.id in beneath}
    _check_loops(listed, arguments, problems)
    return arguments


def set_aside_findings(listed: Requirements, ledger: Ledger) -> Iterator[Finding]:
    """A child that does not apply is passed over. One that is waited for must be compliant."""
    for value, id, at in _links(listed, ledger):
        if listed.by_id[id].not_applicable:
            message = tr(
                "‘{label}’ names {id}, which is declared not applicable and so shows nothing.",
                label=value.label,
                id=id,
            )
            yield Finding("argument-set-aside", value.id, message, at)


def named_ids(text: str, known: Container[str]) -> list[str]:
    """One id, or several with commas, semicolons or line breaks between them."""
    if text in known:
        return [text]
    return [part.strip() for part in re.split(r"[,;\n]", text) if part.strip()] or [text]


def _links(listed: Requirements, ledger: Ledger) -> Iterator[tuple[Value, str, Source]]:
    for value in ledger.values.values():
        if AWAITS in value.tags and isinstance(value.source, Source):
            for id in named_ids(str(value.value), listed.by_id):
                yield value, id, value.source


def _check_loops(listed: Requirements, arguments: Arguments, problems: Problems) -> None:
    order: TopologicalSorter[str] = TopologicalSorter(arguments)
    for id, requirement in listed.by_id.items():
        for parent in requirement.parents:
            order.add(parent, id)
    try:
        order.prepare()
    except CycleError as error:
        loop = list(reversed(error.args[1]))
        for id, other in pairwise(loop):
            if other in arguments.get(id, {}):  # a loop of parents alone is told elsewhere
                message = f"the requirements wait for each other, {' -> '.join(loop)}"
                problems.add(
                    arguments[id][other], f"{message}; name one that does not rest on this"
                )
