"""What the analyses of one package share while they are worked out."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from evidence.core.parallel import Spread, in_threads
from evidence.ledger.expression import ExpressionError, Node, Program, names
from evidence.ledger.expression.tree import calls
from evidence.ledger.ledger import Ledger
from evidence.ledger.source import InputError, Source, suggestion
from evidence.reading.folder import Folder
from evidence.storage.cache import Cache


class NotYet(Exception):  # noqa: N818  (a signal to the scheduler, not an error)
    """Other parameters or analyses must be worked out first."""

    def __init__(self, owners: list[str], at: Source) -> None:
        self.owners = owners
        self.at = at


class Offer(NamedTuple):
    """A named tuple that one analysis leaves for others, in the form that the cache can hold."""

    kind: str
    fields: tuple[Any, ...]


@dataclass
class Workspace:
    folder: Folder
    parameters: frozenset[str]
    waiting: set[str]  # parameters and analyses that have not been worked out
    refused: set[str] = field(default_factory=set)
    kinds: dict[str, str] = field(default_factory=dict)  # of each analysis
    offers: dict[str, Offer] = field(default_factory=dict)  # by the analysis that makes each
    bulk: dict[str, object] = field(default_factory=dict)  # results too large for the cache
    runs: dict[str, Callable[["Workspace"], None]] = field(default_factory=dict)  # of each analysis
    spread: Spread = in_threads  # where long work is run
    ledger: Ledger = field(default_factory=Ledger)
    cache: Cache = field(default_factory=Cache)
    asked: list[list[str]] = field(default_factory=list)  # by the analysis that is running
    is_recording: bool = False  # whether that analysis will go into the cache
    versions: dict[str, str] = field(default_factory=dict)  # a hash of each analysis
    reran: list[str] = field(default_factory=list)

    def wait_for(self, ids: list[str], at: Source) -> None:
        """Returns once the owners of these ids have been worked out."""
        self.asked.append(ids)
        owners = list(dict.fromkeys(id.partition(".")[0] for id in ids if id not in self.ledger))
        if waiting := [owner for owner in owners if owner in self.waiting]:
            raise NotYet(waiting, at)
        if self.refused.intersection(owners):
            raise InputError([])  # its own problem is told once, where it lies

    def bulk_of(self, name: str) -> object:
        """The large result of an analysis. One that came from the cache is run again for it.

        That run writes in a ledger of its own, which is then thrown away.
        """
        if name not in self.bulk:
            ledger = self.ledger.without(name)
            self.runs[name](replace(self, ledger=ledger, offers=dict(self.offers), asked=[]))
        return self.bulk[name]

    def note_reading_of(self, tree: Node) -> None:
        """A doubt may look into the expressions behind these names, so the cache must too."""
        if not self.is_recording:
            return
        found = list(names(tree))
        seen = set(found)
        for id in found:  # the list grows while it is walked
            value = self.ledger.values[id]
            if value.equation and value.source:
                found += [name for name in names(value.equation) if name not in seen]
                seen.update(names(value.equation))
        self.asked.append(found)

    def compile(self, tree: Node, at: Source, lookups: Collection[str] = ()) -> Program:
        """The program for an expression that the package wrote. It may call these `lookups`."""
        for id in calls(tree):
            if id not in lookups:
                raise ExpressionError(f"'{id}' is not a function; call a lookup in its own steps")
        for id in names(tree):
            owner, _, rest = id.partition(".")
            if owner not in self.parameters and owner not in self.kinds:
                analyses = [f"{name}.{rest}" for name in self.kinds if rest]
                options = [*sorted(self.parameters), *analyses, *self.ledger.values]
                raise ExpressionError(f"there is no value '{id}'; {suggestion(id, options)}")
        self.wait_for(list(names(tree)), at)
        return self.ledger.compile(tree)
