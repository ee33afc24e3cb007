"""Children that `where` leaves out, while it keeps their parent. Such a child can fail unseen."""

import re
from collections import defaultdict
from collections.abc import Callable, Container, Hashable, Iterable, Sequence
from typing import Generic, NamedTuple, TypeVar

from evidence.ledger.entries import Finding
from evidence.ledger.source import Source
from evidence.ledger.words import some, tr
from evidence.reading.text import key

Item = TypeVar("Item", bound=Hashable)  # the id of a row, or a ReqIF object

_NO_REQUIREMENT = re.compile(
    r"deleted|removed|obsolete|withdrawn|cancell?ed|superseded|retired|deprecated|duplicate|void"
    r"|heading|section|chapter|folder|info(rmation|rmative)?|note|comment|rationale|test ?case"
    r"|(삭제|폐기|폐지|취소|철회)됨?|제목"
)


class ChildOf(NamedTuple, Generic[Item]):
    """A link between two rows or objects, each of which may have been left out."""

    child: Item
    parent: Item
    source: Source


def says_no_requirement(value: str) -> bool:
    """Whether a value under `where` marks a row as withdrawn, or as a heading or a note."""
    return bool(_NO_REQUIREMENT.fullmatch(key(value)))


def lost_children(
    links: Iterable[ChildOf[Item]], kept: Container[Item], is_settled: Callable[[Item], bool]
) -> dict[Item, list[ChildOf[Item]]]:
    """For each parent that is kept, its links to children that are not.

    A child for which `is_settled` holds is not lost, unless a kept requirement is below it.
    """
    by_parent: dict[Item, list[ChildOf[Item]]] = defaultdict(list)
    parents: dict[Item, list[Item]] = defaultdict(list)
    for link in links:
        parents[link.child].append(link.parent)
        if link.parent in kept and link.child not in kept:
            by_parent[link.parent].append(link)
    above_kept = _all_above([child for child in parents if child in kept], parents)
    lost = {}
    for parent, children in by_parent.items():
        unsettled = [
            link for link in children if link.child in above_kept or not is_settled(link.child)
        ]
        if unsettled:
            lost[parent] = unsettled
    return lost


def _all_above(items: list[Item], parents: dict[Item, list[Item]]) -> set[Item]:
    above: set[Item] = set()
    waiting = list(items)
    while waiting:
        new = set(parents.get(waiting.pop(), ())) - above
        above |= new
        waiting += new
    return above


def lost_children_finding(parent: str, children: Sequence[str], source: Source) -> Finding:
    """The finding that keeps the parent open."""
    message = tr(
        "These children of {id} were left out, so they do not count in its verdict: {names}. "
        "Take them in with ‘where’, or list them under ‘outside’.",
        id=parent,
        names=some(dict.fromkeys(children)),
    )
    return Finding("relation-not-read", "", message, source, parent)
