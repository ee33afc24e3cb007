"""What every format of flight log gives: names, signals, and the time that it carries."""

import importlib
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evidence.ledger.source import InputError, Source, refusal, suggestion
from evidence.reading.headers import Header, named, squeeze

# The usual names of a time channel, and the unit that the name itself gives.
_CLOCKS: dict[str, str | None] = {
    "timeus": "us", "timems": "ms", "timebootms": "ms", "timeusec": "us", "time": None, "t": None,
    "timestamp": None, "elapsedtime": None, "datetime": None, "lcltime": None, "utctime": None,
    "시간": None, "시각": None,
}  # fmt: skip


class NoChannelError(LookupError):
    """The log has no such channel. Its text names the nearest ones."""


@dataclass(frozen=True)
class Signal:
    values: NDArray[np.float64]  # NaN where a sample is missing
    name: str
    unit: str | None = None  # as the file gives it
    lines: NDArray[Any] | None = None  # of each sample, where the format has lines
    source: Source | None = None

    def at(self, index: int, file: str) -> Source:
        source = self.source or Source(file)
        return source if self.lines is None else replace(source, line=int(self.lines[index]))


class Log(ABC):
    def __init__(self, file: str) -> None:
        self.file = file
        self.losses: list[tuple[Source, str]] = []  # data that the log itself lacks

    @abstractmethod
    def signal(self, name: str) -> Signal:
        """Raises `NoChannelError` for an unknown name."""

    @abstractmethod
    def clock(self, name: str) -> Signal | None:
        """The times of that channel's samples, if the log carries them."""

    def unknown(self, name: str, known: list[str]) -> NoChannelError:
        return NoChannelError(f"{self.file} has no channel '{name}'; {suggestion(name, known)}")

    @contextmanager
    def parsing(self, kind: str) -> Iterator[None]:
        """Other libraries raise whatever they meet in a damaged file."""
        try:
            yield
        except (InputError, NoChannelError):
            raise
        except Exception as error:
            message = f"this cannot be read as {kind} ({error}); export it again"
            raise refusal(Source(self.file), message) from error

    def library(self, module: str) -> Any:
        try:
            return importlib.import_module(module)
        except ImportError as error:
            raise refusal(
                Source(self.file),
                f"reading this needs {module.partition('.')[0]}; in the folder of evidence run "
                f"pip install '.[logs]', or anywhere pip install {module.partition('.')[0]}",
            ) from error


class FlatLog(Log):
    """A log that is one table, with a column for each channel."""

    headers: list[Header]

    @abstractmethod
    def column(self, header: Header) -> Signal: ...

    def signal(self, name: str) -> Signal:
        found = named(self.headers, name)
        if len(found) > 1:
            raise NoChannelError(f"{self.file} has {len(found)} columns like '{name}'; rename one")
        if not found:
            raise self.unknown(name, [header.text for header in self.headers])
        return self.column(found[0])

    def clock(self, name: str) -> Signal | None:
        for header in self.headers:
            if is_clock(header.text) or is_clock(header.name):
                signal = self.column(header)
                return replace(signal, unit=signal.unit or _CLOCKS.get(squeeze(header.text)))
        return None


def is_clock(name: str) -> bool:
    return squeeze(name) in _CLOCKS


def as_floats(values: Any, name: str) -> NDArray[np.float64]:
    """One row or column of numbers. Logs store integers, whose differences would wrap round."""
    array = np.atleast_1d(np.squeeze(values))
    if array.dtype.kind not in "biuf":
        raise NoChannelError(f"the channel '{name}' does not hold numbers; name one that does")
    if array.ndim != 1:
        raise NoChannelError(f"'{name}' has several columns; name one, as in {name}[0]")
    return array.astype(np.float64)
