"""Which tests show which requirement. Either side may name the other."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from evidence.ledger.entries import PASSED, Finding, TestResult
from evidence.ledger.ledger import Ledger
from evidence.ledger.source import nearest
from evidence.ledger.words import tr
from evidence.reading.package.requirements import Requirements
from evidence.reading.text import key
from evidence.reading.yaml_file import Written

_RUN = re.compile(r" ?[\[(/]")
_MOST_SUGGESTIONS = 50  # looking for a similar id is slow


class Linked(NamedTuple):
    """A test, with the id of the table that holds it."""

    table: str
    test: TestResult


class TestLinks:
    """The links of one package, in both directions."""

    def __init__(self, listed: Requirements, ledger: Ledger) -> None:
        self._listed = listed
        self._tests = [
            Linked(table.id, test) for table in ledger.tables.values() for test in table.tests
        ]
        self._by_requirement: dict[str, dict[Linked, None]] = defaultdict(dict)
        self._by_test: dict[TestResult, dict[str, None]] = defaultdict(dict)
        self._unknown: list[tuple[Linked, str]] = []  # a test, and an id that is no requirement
        self._unmatched: list[tuple[str, Written]] = []  # a requirement, and its pattern
        self._names = [(linked, _names_of(linked.test)) for linked in self._tests]
        spellings = {key(id): id for id in listed.by_id}
        for linked in self._tests:
            for id in self._ids_in(linked.test.requirements):
                if id in listed.by_id:
                    self._link(id, linked)
                elif key(id) in spellings:
                    self._link(spellings[key(id)], linked)
                else:
                    self._unknown.append((linked, id))
        for id, requirement in listed.by_id.items():
            for pattern in requirement.tests:
                self._link_pattern(id, pattern)

    def tests_of(self, id: str) -> tuple[Linked, ...]:
        """The tests of one requirement, without those of its children."""
        return tuple(self._by_requirement.get(id, ()))

    def requirements_of(self, test: TestResult) -> list[str]:
        """The ids of the requirements that a test is for."""
        return list(self._by_test.get(test, ()))

    def with_requirements(self, findings: list[Finding]) -> list[Finding]:
        """A finding about a test, or about a whole table of tests, bears on their requirements."""
        ids: dict[tuple[str, str], dict[str, None]] = defaultdict(dict)  # by table and test
        for table, test in self._tests:
            ids[table, test.id] |= self._by_test.get(test, {})
            ids[table, ""] |= self._by_test.get(test, {})
        completed = []
        for finding in findings:
            if linked := ids.get((finding.about, finding.test)):
                finding = replace(finding, requirements=tuple(linked))
            completed.append(finding)
        return completed

    def findings(self) -> Iterator[Finding]:
        """About links that lead nowhere, and about failures that may have lost their link."""
        for id, pattern in self._unmatched:
            message = tr("No test matches ‘{pattern}’, which {id} names.", pattern=pattern, id=id)
            yield Finding("test-missing", "", message, pattern.source, id)
        for count, (linked, id) in enumerate(self._unknown):
            yield self._unknown_finding(linked, id, suggests=count < _MOST_SUGGESTIONS)
        in_group: dict[tuple[str, str], dict[str, None]] = defaultdict(dict)
        for table, test in self._tests:
            if test.requirements:
                in_group[table, test.group] |= self._by_test.get(test, {})
            in_group[table, ""] |= self._by_test.get(test, {})  # one in no group may be for any
        for table, test in self._tests:
            if test.state != PASSED and not test.requirements and test not in self._by_test:
                message = tr("‘{test}’ has not passed, and is for no requirement.", test=test.id)
                likely = in_group[table, test.group]
                yield _on_requirements("test-unlinked", message, table, test, likely)

    def _ids_in(self, text: str) -> Iterator[str]:
        """Commas, semicolons and line breaks separate ids. Spaces do, unless an id holds them."""
        if text in self._listed.by_id:
            yield text
            return
        for part in filter(None, map(str.strip, re.split(r"[,;\n|]", text))):
            words = part.split()
            if part not in self._listed.by_id and all(w in self._listed.by_id for w in words):
                yield from words
            elif part not in ("-", "–"):
                yield part

    def _link(self, id: str, linked: Linked) -> None:
        self._by_requirement[id][linked] = None
        self._by_test[linked.test][id] = None

    def _link_pattern(self, id: str, pattern: Written) -> None:
        pieces = pattern.split("*")
        matching = [
            linked for linked, names in self._names if any(_matches(pieces, name) for name in names)
        ]
        if not matching:
            self._unmatched.append((id, pattern))
        for linked in matching:
            self._link(id, linked)

    def _unknown_finding(self, linked: Linked, id: str, suggests: bool) -> Finding:
        """A test that has not passed may be meant for any requirement that its table shows."""
        table, test = linked
        message = tr("‘{test}’ names {id}, which is not a requirement.", test=test.id, id=id)
        meant: dict[str, None] = {}
        if test.state != PASSED:
            for other, tests in self._by_requirement.items():
                if any(own.table == table for own in tests):
                    meant[other] = None
            if suggests:
                meant |= dict.fromkeys(nearest(id, self._listed.by_id))
        return _on_requirements("unknown-requirement", message, table, test, meant)


def _on_requirements(
    code: str, message: str, table: str, test: TestResult, ids: dict[str, None]
) -> Finding:
    """It bears on these requirements. The counts of the table are right whatever the links are."""
    return Finding(
        code,
        table,
        message,
        test.source,
        harmless=not ids,
        requirements=tuple(ids),
        test=test.id,
    )


def _names_of(test: TestResult) -> tuple[str, ...]:
    """`a.ok[hot]` and `a.ok/cold` are runs of `a.ok`, so they go by that name too."""
    names = [test.id, test.name]
    return tuple({*names, *(_RUN.split(name, maxsplit=1)[0] for name in names)})


def _matches(pieces: list[str], text: str) -> bool:
    """Whether the text is these pieces with anything between them, as `a*b` is `a`, then `b`."""
    if len(pieces) == 1:
        return text == pieces[0]
    first, *middle, last = pieces
    if not text.startswith(first):
        return False
    rest = text.removeprefix(first)
    for piece in middle:
        if piece not in rest:
            return False
        rest = rest[rest.index(piece) + len(piece) :]
    return rest.endswith(last)
