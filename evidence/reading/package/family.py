"""Joins the links of all files into parents. A child that is lost can fail unseen."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property

from evidence.ledger.entries import Finding
from evidence.ledger.source import Source
from evidence.ledger.words import some, tr
from evidence.reading.exchange.outside import LookAlikes, fits_pattern, is_listed
from evidence.reading.exchange.requirement_tables.links import Link
from evidence.reading.exchange.requirement_words import Direction
from evidence.reading.yaml_file import Written


class Family:
    """The parents that files give to the requirements with these ids."""

    def __init__(self, ids: Collection[str]) -> None:
        self.ids = ids
        self.parents: dict[str, list[Written]] = defaultdict(list)
        self.outside: dict[str, list[str]] = defaultdict(list)  # parents that are not in `ids`
        self._unknown: dict[str, dict[str, Source]] = defaultdict(dict)  # by file and name
        self._undecided: list[Link] = []
        self._lost: dict[str, list[Written]] = defaultdict(list)  # children, by their parent

    def add(self, link: Link, outside: Sequence[str], prefix: str = "") -> None:
        """A requirement of the package is never outside it, whatever the patterns say."""
        if link.direction is Direction.SIDEWAYS or (link.start == link.end and not link.is_certain):
            return
        if link.end not in self.ids:
            self._add_unknown(link, link.end.removeprefix(prefix), outside)
        elif link.direction is Direction.UP:
            self.parents[link.start].append(link.end)
        elif link.direction is Direction.DOWN:
            self.parents[str(link.end)].append(Written(link.start, link.end.source))
        else:
            self._undecided.append(link)

    def _add_unknown(self, link: Link, name: str, outside: Sequence[str]) -> None:
        """A link to a name that is no requirement. A pattern does not settle a mistyped id."""
        is_named = is_listed(name, outside)
        fits = fits_pattern(name, outside)
        is_settled = is_named or (fits and not self._look_alikes.of(link.end))
        if link.direction is Direction.UP and link.is_certain and not (is_named or fits):
            self.parents[link.start].append(link.end)  # to be refused
        elif link.direction is Direction.UP:
            self.outside[link.start].append(name)
            if not is_settled:
                self._unknown[link.end.source.file].setdefault(str(link.end), link.end.source)
        elif link.direction is Direction.DOWN and not is_settled:
            self._lost[link.start].append(link.end)
        elif link.direction is Direction.UNKNOWN and not is_named:
            for id in self._look_alikes.close_to(link.end):
                self._undecided.append(link._replace(end=Written(id, link.end.source)))

    @cached_property
    def _look_alikes(self) -> LookAlikes:
        return LookAlikes(self.ids)

    def findings(self) -> Iterator[Finding]:
        """The links that gave no parent, each with the requirements that may lack a child."""
        yield from self._unknown_parents()
        yield from self._unknown_children()
        yield from self._undecided_links()

    def _unknown_children(self) -> Iterator[Finding]:
        for id, children in self._lost.items():
            message = tr(
                "{id} has children that are not in the package: {names}. Add them, or list them "
                "under ‘outside’.",
                id=id,
                names=some(map(str, children)),
            )
            yield Finding("relation-not-read", "", message, children[0].source, id)

    def _undecided_links(self) -> Iterator[Finding]:
        for link in self._undecided:
            one = link.start
            other = str(link.end)
            if other in self.parents.get(one, ()) or one in self.parents.get(other, ()):
                continue  # another link has decided it
            message = tr(
                "The link between {one} and {other} does not say whether either is the "
                "other’s parent.",
                one=one,
                other=other,
            )
            source = link.end.source
            yield Finding("relation-not-read", "", message, source, requirements=(one, other))

    def _unknown_parents(self) -> Iterator[Finding]:
        """One finding for those of a file that may be mistyped ids, and one for the others."""
        groups: dict[tuple[str, bool], dict[str, Source]] = defaultdict(dict)
        for file, places in self._unknown.items():
            for name, source in places.items():
                is_doubtful = bool(self._look_alikes.of(name))
                groups[file, is_doubtful][name] = source
        for (_, is_doubtful), places in groups.items():
            message = tr(
                "These parents are not in the package: {names}. Correct them, or list each under "
                "‘outside’.",
                names=some(places),
            )
            doubted = self._look_alikes.of_any(places)
            source = next(iter(places.values()))
            yield Finding(
                "relation-not-read",
                "",
                message,
                source,
                harmless=not is_doubtful,
                requirements=doubted,
            )
