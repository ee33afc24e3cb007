"""Judges a package together with the packages that it cites. Each is worked out once."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Generic, TypeVar

from evidence.ledger.source import Source, refusal
from evidence.reading.folder import Folder
from evidence.storage.cache import Cache
from evidence.storage.outputs import OutputError
from evidence.storage.ssh import Signers

if TYPE_CHECKING:
    from evidence.compliance.assessment import Assessment
    from evidence.compliance.cited import Summarise, Summary

MOST_LEVELS = 20
_Result = TypeVar("_Result")


class Walk(Generic[_Result]):
    """Does one job for each package that is reached, and refuses a loop."""

    def __init__(self, top: Folder, job: Callable[[Folder], _Result]) -> None:
        self._job = job
        self._trail = [top.root]  # from the top to the package in hand
        self._done: dict[Path, tuple[Folder, _Result]] = {}

    def visit(self, folder: Folder, at: Source) -> _Result:
        """`at` is the line that cites the package. Afterwards `folder` has seen all its files."""
        if folder.root in self._trail:
            loop = [*self._trail[self._trail.index(folder.root) :], folder.root]
            names = " -> ".join(root.name for root in loop)
            message = f"the packages cite each other in a loop, {names}; remove one entry"
            raise refusal(at, message)
        if len(self._trail) > MOST_LEVELS:
            raise refusal(at, f"packages cite each other over {MOST_LEVELS} levels; use fewer")
        if folder.root in self._done:
            first, result = self._done[folder.root]
            folder.adopt(first)
            return result
        self._trail.append(folder.root)
        try:
            result = self._job(folder)
        finally:
            self._trail.pop()
        self._done[folder.root] = folder, result
        return result


def assess_folder(
    folder: Folder,
    cache: Cache | None = None,
    scheduler: str | None = None,
    signers: Signers | None = None,
) -> "Assessment":
    """Reads, calculates and judges, and makes no report."""
    from evidence.compliance.summary import summary_of

    def assessed(package: Folder) -> "Assessment":
        return assess_one(package, cache or Cache(), scheduler, walk.visit, signers)

    walk: Walk[Summary] = Walk(folder, lambda package: summary_of(assessed(package)))
    return assessed(folder)


def assess_one(
    folder: Folder,
    cache: Cache,
    scheduler: str | None,
    summarise: "Summarise",
    signers: Signers | None,
) -> "Assessment":
    """On this machine or on the Dask scheduler."""
    from evidence.cluster import spread_on
    from evidence.compliance.assessment import assess

    try:
        with spread_on(scheduler) as spread:
            return assess(folder, cache, spread, summarise, signers)
    except OSError as error:  # counted cycles wait in a temporary file
        raise OutputError(f"the calculation stopped: {error}; free some disk space") from error
