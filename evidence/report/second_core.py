"""Shares slow Python work with one helper process, which threads could not speed up.

The helper is a fresh interpreter that talks through its pipes. It neither forks nor imports the
caller's script, so it is safe in a library call and on Windows. It only ever saves time: whatever
it cannot do, for any reason, is done in this process, and any error is raised from here.
"""

import gc
import logging
import os
import pickle
import queue
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any, TypeVar

from evidence.core.parallel import cores

DRAWS = "evidence.report.figures"  # the module that brings matplotlib
_Item = TypeVar("_Item")
_Result = TypeVar("_Result")
# Run with -P, so that nothing is imported from the working folder, which may be a supplier's.
_START = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    "sys.modules['dask'] = None; "  # or pint would import it
    f"from {__name__} import serve; serve(sys.argv[1:])"
)


class SecondCore:
    """Until `start` is called, and after `close`, all work is done in this process."""

    def __init__(self) -> None:
        self.process: subprocess.Popen[bytes] | None = None
        self.is_idle = False  # it has answered, and waits for the next call

    def start(self, *modules: str) -> None:
        """Starts the helper, if there is a core for it. It imports `modules` while it waits.

        If one of them has a function `warm_up`, it calls that too.
        """
        if self.process is not None or cores() < 2 or not _has_interpreter():
            return
        with suppress(OSError):
            self.process = subprocess.Popen(
                [sys.executable, "-P", "-c", _START, *modules],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
            _send(sys.path, self.process.stdin)

    def close(self) -> None:
        """Ends the helper. One that is idle is given time to clear away its files."""
        process = self.process
        self.process = None
        if process is None:
            return
        assert process.stdin is not None
        with suppress(OSError), process:
            if self.is_idle:
                with suppress(OSError, subprocess.TimeoutExpired):
                    process.stdin.close()
                    process.wait(timeout=2)
            process.kill()

    def begin(
        self, function: Callable[[_Item], _Result], items: Sequence[_Item], left_over: int = 0
    ) -> Callable[[], list[_Result]]:
        """Sets the helper to work. What is returned joins in, and gives the results in order.

        `function` stands at the top of a module, and its result depends on its argument alone.
        This process does not join in for as few as `left_over` items.
        """
        results: dict[int, _Result] = {}
        waiting = deque(enumerate(items))

        def feed_helper() -> None:
            try:
                while self.process is not None and (taken := _take_first(waiting)):
                    index, item = taken
                    results[index] = self._ask(function, item)
            except Exception:  # the item is then done in `finish`
                self.close()

        def finish() -> list[_Result]:
            if len(waiting) > left_over:
                while taken := _take_first(waiting):
                    index, item = taken
                    results[index] = function(item)
            feeder.join()
            for index, item in enumerate(items):
                if index not in results:
                    results[index] = function(item)
            return [results[index] for index in range(len(items))]

        feeder = threading.Thread(target=feed_helper, daemon=True)
        feeder.start()
        return finish

    def map(self, function: Callable[[_Item], _Result], items: Sequence[_Item]) -> list[_Result]:
        """The results in order. Whichever process is free takes the next item."""
        return self.begin(function, items)()

    def _ask(self, function: Callable[[_Item], _Result], item: _Item) -> _Result:
        """What the helper logged is logged here, since WeasyPrint tells of lost content so."""
        assert self.process is not None
        assert self.process.stdout is not None
        answers = self.process.stdout
        self.is_idle = False
        _send((function, item), self.process.stdin)
        result: _Result
        result, records = pickle.load(answers)
        self.is_idle = True
        for record in records:
            logging.getLogger(record.name).log(record.levelno, "%s", record.getMessage())
        return result


def _take_first(waiting: deque[_Item]) -> _Item | None:
    """In one step, since another thread takes from it too."""
    try:
        return waiting.popleft()
    except IndexError:
        return None


def _has_interpreter() -> bool:
    """In a program that embeds Python, `sys.executable` is that program."""
    name = Path(sys.executable or "").name.lower()
    return name.startswith("python") and not hasattr(sys, "frozen")


def _send(message: object, pipe: Any) -> None:
    pipe.write(pickle.dumps(message))
    pipe.flush()


def serve(modules: list[str]) -> None:
    """The helper's whole life: it answers calls until its input ends or one of them fails."""
    from logging.handlers import QueueHandler

    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # so that nothing printed spoils an answer
    logged: queue.SimpleQueue[logging.LogRecord] = queue.SimpleQueue()
    logging.getLogger().addHandler(QueueHandler(logged))
    gc.set_threshold(100_000)  # a build makes many objects and little garbage
    for module in modules:
        if warm_up := getattr(import_module(module), "warm_up", None):
            warm_up()
    try:
        while True:
            function, item = pickle.load(sys.stdin.buffer)
            result = function(item)
            _send((result, [logged.get() for _ in range(logged.qsize())]), answers)
    finally:
        gc.freeze()  # the exit need not walk through the objects
