"""The requirements that lose a child because an object of the file is left out."""

from collections import defaultdict
from collections.abc import Iterator

from evidence.ledger.entries import Finding
from evidence.reading.exchange.lost_children import ChildOf, lost_children, lost_children_finding
from evidence.reading.exchange.reqif.content import Object
from evidence.reading.exchange.reqif.ids import own_id
from evidence.reading.exchange.reqif.links import Links, several_ids
from evidence.reading.exchange.reqif.selection import Selection
from evidence.reading.exchange.requirement_words import obliges


def unselected_children(links: Links) -> Iterator[Finding]:
    """A finding for each requirement with a child that `where` leaves out.

    A child that is deleted or ignored is lost too, if a requirement that is kept is below it.
    """
    selection = links.selection

    def is_settled(child: Object) -> bool:
        return not selection.is_unselected_requirement(child)

    every_link = [*links.related, *_by_attribute(selection), *_by_tree(links)]
    for parent, lost in lost_children(every_link, links.ids, is_settled).items():
        children = [own_id(link.child, selection.roles) for link in lost]
        yield lost_children_finding(links.ids[parent], children, lost[0].source)


def _by_attribute(selection: Selection) -> Iterator[ChildOf[Object]]:
    roles = selection.roles
    by_id = defaultdict(list)
    for item in selection.content.objects:
        by_id[own_id(item, roles)].append(item)
    for child in selection.content.objects:
        for name in several_ids(roles.value(child, "parent")):
            for parent in by_id.get(name, ()):
                yield ChildOf(child, parent, child.source)


def _by_tree(links: Links) -> Iterator[ChildOf[Object]]:
    """The objects that are left out, each with the nearest requirement that it stands under.

    Explanations stand under requirements too. So where most requirements say "shall", an object
    that does not, and that has no criterion, is not a child.
    """
    selection = links.selection
    roles = selection.roles
    if not (selection.given.hierarchy and selection.given.where):
        return
    worded = [item for item in selection.kept if obliges(roles.value(item, "text"))]
    most_are_worded = 2 * len(worded) > len(selection.kept)
    for node in selection.content.nodes:
        child = node.object
        if child is None or not selection.is_unselected_requirement(child):
            continue
        is_plain = not obliges(roles.value(child, "text")) and not roles.value(child, "criterion")
        parent = links.requirement_above(node)
        if parent and not (most_are_worded and is_plain):
            yield ChildOf(child, parent, child.source)
