"""ASAM MDF files of versions 2 to 4, read by asammdf. A channel is `channel` or `group.channel`."""

import io
import re
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np

from evidence.ledger.source import Source, refusal
from evidence.ledger.words import tr
from evidence.reading.logs.log import (
    MOST_SAMPLES,
    Log,
    Loss,
    NoChannelError,
    Signal,
    as_floats,
    known_unit,
    quietly,
    unknown_unit,
)
from evidence.reading.logs.mdf_blocks import survey_blocks

MOST_UNPACKED = 4_000_000_000
_TIME = 1  # the kind of a master channel; others count angle, distance or samples
_ALL_INVALID = 1  # a flag of a channel
# The library evaluates a channel's formula, so it may hold nothing but arithmetic.
_ARITHMETIC = re.compile(r"(?:[-+*/^(). 0-9eE]|[Xx]|sqrt|abs|exp|log|sin|cos|tan){1,200}")


def _close_half_opened(error: Exception) -> None:
    """Left to itself, the library's reader fails again when it is collected, and prints that."""
    for frame, _ in traceback.walk_tb(error.__traceback__):
        reader: Any = frame.f_locals.get("self")
        if type(reader).__name__ in ("MDF2", "MDF3", "MDF4"):
            with suppress(Exception):
                reader.close()


class MdfLog(Log):
    """Values have the file's own conversion applied, and invalid ones are missing."""

    def __init__(self, file: str, content: bytes) -> None:
        super().__init__(file)
        self.content = content
        self.is_version_4 = content[8:9] == b"4"
        self.found: dict[str, tuple[Signal, Signal | None]] = {}
        if content.startswith(b"UnFinMF"):
            message = tr("The logger did not close the file, so its end may be missing.")
            self.lose(Loss(Source(file), message, is_end=True))
        with self.parsing("an MDF file"):
            survey = survey_blocks(content)
        self.limit(survey.unpacked, MOST_UNPACKED, "bytes when unpacked")
        self.is_whole = survey.is_whole
        if not self.is_whole:  # a block that is lost may be a channel's conversion
            message = tr("The log is cut off, and some of its blocks are missing.")
            self.lose(Loss(Source(file), message))

    @contextmanager
    def _opened(self) -> Iterator[Any]:
        reader = self.library("asammdf").MDF
        kind = "an MDF file"
        if not self.is_whole:
            kind = "an MDF file, since it is cut off"
        with self.parsing(kind), quietly():
            try:
                # Decoding bus traffic would open the databases that the file names.
                stored = reader(io.BytesIO(self.content), process_bus_logging=False)
            except Exception as error:
                _close_half_opened(error)
                raise
            with stored:
                yield stored

    def _find(self, stored: Any, name: str) -> tuple[int, int]:
        """The numbers of the group and of the channel. A group goes by its name or its number."""
        matches = {}
        known = []
        for number, group in enumerate(stored.groups):
            title = getattr(group.channel_group, "acq_name", "")
            for index, channel in enumerate(group.channels):
                known.append(channel.name)
                if name in (channel.name, f"{title}.{channel.name}", f"{number}.{channel.name}"):
                    matches[number, index] = f"'{number}.{channel.name}'"
        if not matches and not self.is_whole:
            raise NoChannelError(f"{self.file} is cut off, and has no channel '{name}'")
        if not matches:
            raise self.unknown(name, known)
        if len(matches) > 1:
            options = ", ".join(list(matches.values())[:20])
            raise NoChannelError(f"{self.file} has several like '{name}'; name one of {options}")
        return next(iter(matches))

    def _check_formulas(self, conversion: Any) -> None:
        formula = getattr(conversion, "formula", "")
        if formula and not _ARITHMETIC.fullmatch(formula):
            message = f"the formula '{formula[:60]}' is not read; export the converted values"
            raise refusal(Source(self.file), message)
        for inner in getattr(conversion, "referenced_blocks", {}).values():
            self._check_formulas(inner)

    def _read(self, name: str) -> tuple[Signal, Signal | None]:
        if name in self.found:
            return self.found[name]
        with self._opened() as stored:
            number, index = self._find(stored, name)
            group = stored.groups[number]
            channel = group.channels[index]
            master = None
            if number in stored.masters_db:
                master = group.channels[stored.masters_db[number]]
                self._check_formulas(master.conversion)
            self._check_formulas(channel.conversion)
            promised = group.channel_group.cycles_nr
            self.limit(promised, MOST_SAMPLES, "samples in a channel")
            read = stored.get(group=number, index=index, ignore_invalidation_bits=True)
            values = as_floats(read.samples, name)
            if read.invalidation_bits is not None:
                values[np.asarray(read.invalidation_bits, bool)] = np.nan
            if self.is_version_4 and channel.flags & _ALL_INVALID:
                values[:] = np.nan
            if len(values) < promised:
                self.cut_off()
            clock = None
            if master is not None and getattr(master, "sync_type", _TIME) == _TIME:
                # The standard has a master channel of time in seconds.
                unit = known_unit(stored.get_channel_unit(None, number, stored.masters_db[number]))
                clock = Signal(as_floats(read.timestamps, master.name), master.name, unit or "s")
            # A channel's own unit overrides that of its conversion, which others may share.
            label = getattr(channel, "unit", "") or read.unit
            signal = Signal(values, name, known_unit(label), unknown_unit=unknown_unit(label))
            self.found[name] = signal, clock
        return self.found[name]

    def signal(self, name: str) -> Signal:
        """The file is opened once for each channel, which is then kept."""
        return self._read(name)[0]

    def clock(self, name: str) -> Signal | None:
        """The master channel of the channel's group, if that counts time."""
        return self._read(name)[1]
