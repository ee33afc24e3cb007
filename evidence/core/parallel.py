"""Runs independent pieces of work side by side. Results keep their order, so they repeat."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from importlib import import_module
from typing import Any

Spread = Callable[[Callable[[Any], Any], Iterable[Any]], Iterator[Any]]


def cores() -> int:
    """Those that this process may use, where the system tells; or else all."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def one_blas_thread() -> Any:
    """Makes sums repeat, from now on or as a context. Only a loaded library can be limited."""
    from threadpoolctl import threadpool_limits

    import_module("scipy.linalg")  # SciPy has a BLAS of its own, and is imported late
    return threadpool_limits(1)


def in_threads(function: Callable[[Any], Any], items: Iterable[Any]) -> Iterator[Any]:
    """Only a few pieces are under way at once, so memory does not grow with their number."""
    with ThreadPoolExecutor(cores()) as pool:
        pending: deque[Future[Any]] = deque()
        for item in items:
            pending.append(pool.submit(function, item))
            if len(pending) > 2 * cores():
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
