"""Runs flights and samples on a Dask cluster. The pieces, and so the results, are the same."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

from evidence.core.parallel import Spread, in_threads, one_blas_thread
from evidence.storage.outputs import OutputError
from evidence.storage.shipped import source_hash

_PATIENCE = 30  # seconds without any worker
_PER_THREAD = 3  # pieces under way; more would only hold logs in memory


@contextmanager
def spread_on(address: str | None) -> Iterator[Spread]:
    """What runs the pieces of work: threads, or the Dask cluster at `address`."""
    if address is None:
        yield in_threads
        return
    try:
        distributed = import_module("distributed")
    except ImportError as error:
        message = "--scheduler needs Dask; in the folder of evidence run pip install '.[cluster]'"
        raise OutputError(message) from error
    try:
        client: Any = distributed.Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        message = f"{address}: no Dask scheduler answers; start one, or leave out --scheduler"
        raise OutputError(message) from error
    with client:
        yield _Cluster(client, address)


class _Cluster:
    def __init__(self, client: Any, address: str) -> None:
        self.client = client
        self.address = address

    def __reduce__(self) -> tuple[Callable[[], Spread], tuple[()]]:
        """A piece of work that holds this stays on its worker."""
        return _on_this_machine, ()

    def __call__(self, function: Callable[[Any], Any], items: Iterable[Any]) -> Iterator[Any]:
        room = _PER_THREAD * self._threads()
        pending: deque[Any] = deque()
        for item in items:
            pending.append(self.client.submit(_Piece(function, item, source_hash()), pure=False))
            if len(pending) > room:
                yield self._result(pending.popleft())
        while pending:
            yield self._result(pending.popleft())

    def _threads(self) -> int:
        try:
            self.client.wait_for_workers(1, timeout=_PATIENCE)
            return max(1, int(sum(self.client.nthreads().values())))
        except OSError as error:
            message = f"{self.address} has no worker; start one, or leave out --scheduler"
            raise OutputError(message) from error

    def _result(self, future: Any) -> Any:
        """The scheduler hands the piece of a lost worker to another."""
        while True:
            try:
                outcome, failure = future.result(timeout=2)
            except TimeoutError:
                self._threads()
                continue
            except Exception as error:
                raise OutputError(
                    f"{self.address}: the cluster failed ({error}); check that it is running, and "
                    "that each worker has this version of evidence"
                ) from error
            if failure:
                raise failure
            return outcome


class _Piece:
    """One call. As an object, its item is neither searched by Dask nor copied into its log."""

    def __init__(self, function: Callable[[Any], Any], item: Any, code: str) -> None:
        self.function = function
        self.item = item
        self.code = code

    def __call__(self) -> tuple[Any, Exception | None]:
        if self.code != source_hash():
            return None, OutputError("a worker has another version of evidence; install this one")
        import_module("evidence.engine.kinds")  # it declares the findings that a piece may raise
        one_blas_thread()  # as on one machine, so that sums are taken in the same order
        try:
            return self.function(self.item), None
        except ValueError as error:
            return None, error


def _on_this_machine() -> Spread:
    return in_threads
