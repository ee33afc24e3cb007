"""The records of a DataFlash log, sorted by message. Reading goes on after a damaged one."""

import re
import struct
from abc import ABC, abstractmethod
from array import array
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evidence.reading.logs.log import Log

MARK = b"\xa3\x95"  # starts each binary record, and is followed by the number of its message
DIVISORS = {"c": 100.0, "C": 100.0, "e": 100.0, "E": 100.0, "L": 1e7}
_TYPES = {
    "b": "i1", "B": "u1", "M": "i1", "h": "<i2", "H": "<u2", "i": "<i4", "I": "<u4", "q": "<i8",
    "Q": "<u8", "g": "<f2", "f": "<f4", "d": "<f8", "c": "<i2", "C": "<u2", "e": "<i4",
    "E": "<u4", "L": "<i4", "n": "S4", "N": "S16", "Z": "S64", "a": "S64",
}  # fmt: skip
_HEAD = 3
_FMT = 0x80
_FMT_LENGTH = 89
_MOST_MESSAGES = 10_000


class Message(ABC):
    """One kind of record, with all that the log holds of it."""

    def __init__(self, number: int, name: str, types: str, fields: list[str]) -> None:
        self.number = number
        self.name = name
        self.types = types
        self.fields = fields[: len(types)]
        self.is_torn = False  # damage follows one of its records, and may have begun within it

    def type_of(self, field: str) -> str:
        """The letter of the field's type."""
        return self.types[self.fields.index(field)]

    @property
    @abstractmethod
    def count(self) -> int:
        """The number of records."""

    @property
    @abstractmethod
    def places(self) -> NDArray[Any]:
        """The byte or the line at which each record starts."""

    @abstractmethod
    def column(self, field: str) -> NDArray[Any]:
        """That field of each record, as numbers or as text."""


def read_messages(content: bytes, log: Log) -> list[Message]:
    """The messages that the log defines. What cannot be read is recorded in its losses."""
    if content.startswith(MARK):
        return _Binary(content, log).read()
    return _read_text(content, log)


def _text(stored: bytes) -> str:
    return stored.partition(b"\0")[0].decode("latin-1")


def _size(types: str) -> int:
    return sum(np.dtype(_TYPES[letter]).itemsize for letter in types)


class _BinaryMessage(Message):
    def __init__(self, definition: tuple[int, str, str, str], content: bytes) -> None:
        number, name, types, fields = definition
        super().__init__(number, name, types, fields.split(","))
        self.content = content
        self.starts = array("q")

    @property
    def count(self) -> int:
        return len(self.starts)

    @property
    def places(self) -> NDArray[Any]:
        """In bytes from the start of the file."""
        return np.array(self.starts, np.int64)

    def column(self, field: str) -> NDArray[Any]:
        """Types that are stored in hundredths are divided."""
        letter = self.type_of(field)
        kind = np.dtype(_TYPES[letter])
        offset = _HEAD + _size(self.types[: self.fields.index(field)])
        # A view in which a value starts at every byte.
        places = max(len(self.content) - kind.itemsize + 1, 0)
        anywhere: NDArray[Any] = np.ndarray((places,), kind, self.content, strides=(1,))
        values: NDArray[Any] = anywhere[self.places + offset]
        if kind.kind == "S":
            return np.array([_text(value) for value in values], str)
        if letter in DIVISORS:
            values = values / DIVISORS[letter]
        return values


class _Binary:
    def __init__(self, content: bytes, log: Log) -> None:
        self.content = content
        self.log = log
        self.lengths = {_FMT: _FMT_LENGTH}
        self.current: dict[int, _BinaryMessage] = {}
        self.defined: dict[tuple[int, str, str, str], _BinaryMessage] = {}
        # Flash memory is written in pages, whose rest is blank.
        self.written = len(content.rstrip(b"\0\xff"))

    def read(self) -> list[Message]:
        """Steps from record to record, and searches for the next mark after damage."""
        content = self.content
        position = 0
        while position < self.written:
            end = self._end(position)
            if end is None or end > len(content):
                position = self._skip(position)
                continue
            # A record that has lost bytes runs into the next, and so is followed by no mark.
            number = content[position + 2]
            if end < self.written and not MARK.startswith(content[end : end + 2]):
                following = self._next_record(position + 1, end)
                if following is not None:
                    self.log.damaged(place=position)
                    position = following
                    continue
                if number in self.current:
                    self.current[number].is_torn = True
            if number == _FMT:
                self._define(position)
            elif number in self.current:
                self.current[number].starts.append(position)
            position = end
        return list(self.defined.values())

    def _end(self, position: int) -> int | None:
        """Of the record that starts here, if one does."""
        if not self.content.startswith(MARK, position) or position + _HEAD > len(self.content):
            return None
        length = self.lengths.get(self.content[position + 2])
        if length is None:
            return None
        return position + length

    def _next_record(self, start: int, stop: int) -> int | None:
        """The first record in a stretch that is itself followed by a mark, or by the end."""
        position = self.content.find(MARK, start, stop + 1)
        while position >= 0:
            end = self._end(position)
            if end is not None and end <= len(self.content):
                is_last = end >= self.written
                if is_last or self.content.startswith(MARK, end):
                    return position
            position = self.content.find(MARK, position + 1, stop + 1)
        return None

    def _skip(self, position: int) -> int:
        following = self._next_record(position + 1, len(self.content))
        if following is not None:
            self.log.damaged(place=position, size=following - position)
            return following
        if self._end(position) is not None or self.written - position < _HEAD:
            self.log.cut_off()
        else:
            self.log.damaged(place=position, size=self.written - position)
        return len(self.content)

    def _define(self, position: int) -> None:
        number, length, *stored = struct.unpack_from("<BB4s16s64s", self.content, position + _HEAD)
        name, types, fields = map(_text, stored)
        if number == _FMT or length < _HEAD:
            return
        if not set(types) <= set(_TYPES) or _HEAD + _size(types) != length:
            # Its records can be stepped over, but not read.
            if number in self.current:
                self.log.damaged()
            else:
                self.lengths[number] = length
            return
        definition = (number, name, types, fields)
        if definition not in self.defined:
            self.defined[definition] = _BinaryMessage(definition, self.content)
            self.log.limit(len(self.defined), _MOST_MESSAGES, "kinds of message")
        self.lengths[number] = length
        self.current[number] = self.defined[definition]


class _TextMessage(Message):
    """Its numbers are written with the divisors applied."""

    def __init__(self, number: int, name: str, types: str, fields: list[str], log: Log) -> None:
        super().__init__(number, name, types, fields)
        self.log = log
        self.lines: list[tuple[int, str]] = []

    @property
    def count(self) -> int:
        return len(self.lines)

    @property
    def places(self) -> NDArray[Any]:
        """Lines count from 1."""
        return np.array([number for number, _ in self.lines], np.int64)

    def column(self, field: str) -> NDArray[Any]:
        """A cell that is no number is a missing sample, and counts as damage."""
        index = self.fields.index(field) + 1
        texts = [line.split(",")[index].strip() for _, line in self.lines]
        if self.type_of(field) in "nNZa":
            return np.array(texts, str)
        values = np.full(len(texts), np.nan)
        for place, text in enumerate(texts):
            try:
                values[place] = float(text)
            except ValueError:
                if self.type_of(field) == "M":  # a flight mode, by its name
                    return np.array(texts, str)
                number = self.lines[place][0]
                self.log.damaged(number, place=number)
        return values

    def fits(self, line: str) -> bool:
        """Whether the line has a cell for each field. Text and arrays may hold commas."""
        if set(self.types) & set("nNZa"):
            return line.count(",") >= len(self.types)
        return line.rstrip(", ").count(",") == len(self.types)


def _read_text(content: bytes, log: Log) -> list[Message]:
    lines = content.rstrip(b"\0").decode("utf-8-sig", "replace").split("\n")
    if lines.pop().strip():  # every record ends with a line break
        log.cut_off(len(lines) + 1)
    defined: dict[tuple[str, ...], _TextMessage] = {}
    current: dict[str, _TextMessage] = {}
    for number, line in enumerate(map(str.strip, lines), 1):
        name = line.partition(",")[0]
        if form := re.fullmatch(r"FMT, *(\d{1,3}), *\d+, *(\w+), *(\w*),? *(.*)", line):
            if form.groups() not in defined:
                fields = [field.strip() for field in form[4].split(",")]
                defined[form.groups()] = _TextMessage(int(form[1]), form[2], form[3], fields, log)
                log.limit(len(defined), _MOST_MESSAGES, "kinds of message")
            current[form[2]] = defined[form.groups()]
        elif name in current and current[name].fits(line):
            current[name].lines.append((number, line))
        elif line and defined:
            log.damaged(number, place=number, size=len(line))
    return list(defined.values())
