"""NI TDMS files, read by npTDMS. A channel is `group.channel`."""

import io
import logging
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np

from evidence.ledger.source import Source, refusal
from evidence.reading.logs.flat import clock_for
from evidence.reading.logs.log import (
    MOST_SAMPLES,
    Floats,
    Log,
    NoChannelError,
    Signal,
    as_floats,
    known_unit,
    unknown_unit,
)
from evidence.reading.tables.headers import Header

_LEAD_IN = 28
_BIG_ENDIAN = 1 << 6
_NO_DATE = np.datetime64("1905-01-01")  # LabVIEW counts from 1904, and writes 0 for no date
_WARNING_MODULES = ("reader", "scaling", "tdms_segment", "base_segment", "types")


class TdmsLog(Log):
    """Values have the file's own scaling applied."""

    def __init__(self, file: str, content: bytes) -> None:
        super().__init__(file)
        reader = self.library("nptdms").TdmsFile
        self.size = self._readable(content)
        self.origin: np.datetime64 | None = None
        with self._reading():
            stored = reader.open(io.BytesIO(content[: self.size]))
            self.channels = [channel for group in stored.groups() for channel in group.channels()]
        if not self.channels and self.losses:
            raise refusal(Source(file), "this TDMS file is cut off before any data; copy it again")

    def _readable(self, content: bytes) -> int:
        """The length up to the first damaged segment. Each segment builds on those before it."""
        position = 0
        while position < len(content):
            if position + _LEAD_IN > len(content):
                self.cut_off()
                return position
            if not content.startswith(b"TDSm", position):
                self.damaged()
                return position
            layout = "<Q"
            if content[position + 4] & _BIG_ENDIAN:
                layout = ">Q"
            position += _LEAD_IN + struct.unpack_from(layout, content, position + 12)[0]
        if position > len(content):
            self.cut_off()
        return len(content)

    @contextmanager
    def _reading(self) -> Iterator[None]:
        """npTDMS only logs that it has dropped data, or has left values unscaled."""
        warnings: list[str] = []

        def keep(record: logging.LogRecord) -> bool:
            warnings.append(record.getMessage())
            return False

        loggers = [logging.getLogger(f"nptdms.{module}") for module in _WARNING_MODULES]
        for logger in loggers:
            logger.addFilter(keep)
        try:
            with self.parsing("a TDMS file"):
                yield
        finally:
            for logger in loggers:
                logger.removeFilter(keep)
        for warning in warnings:
            if warning.startswith("Unsupported scale"):
                message = f"its scaling is not read ({warning}); export the scaled values"
                raise refusal(Source(self.file), message)
            if warning.startswith(("Data size", "Cropping")) and not self.losses:
                self.damaged()

    def _find(self, name: str) -> Any:
        matches = [channel for channel in self.channels if _name(channel) == name]
        if not matches:
            matches = [channel for channel in self.channels if channel.name == name]
        if not matches:
            raise self.unknown(name, [_name(channel) for channel in self.channels])
        if len(matches) > 1:
            options = ", ".join(f"'{_name(channel)}'" for channel in matches[:20])
            raise NoChannelError(f"{self.file} has several like '{name}'; name one of {options}")
        return matches[0]

    def _seconds(self, dates: Any) -> Floats:
        """From the first date that was read, so that all channels share one zero."""
        dates = np.atleast_1d(dates)
        if self.origin is None and len(dates):
            self.origin = dates[0]
        return np.asarray((dates - self.origin) / np.timedelta64(1, "s"), np.float64)

    def _signal(self, channel: Any) -> Signal:
        name = _name(channel)
        self.limit(len(channel), MOST_SAMPLES, "samples in a channel")
        if len(channel) > 8 * self.size:
            raise refusal(Source(self.file), f"'{name}' is longer than the file; copy it again")
        if not len(channel):
            raise NoChannelError(f"{self.file} has no samples of '{name}'; name another channel")
        with self._reading():
            values = channel[:]
            if values.dtype.kind == "M":
                return Signal(self._seconds(values), name, "s")
        label = channel.properties.get("unit_string")
        unit = known_unit(label) or Header.parse(0, channel.name).unit
        return Signal(as_floats(values, name), name, unit, unknown_unit=unknown_unit(label))

    def signal(self, name: str) -> Signal:
        """The group may be left out of a name that only one channel has."""
        return replace(self._signal(self._find(name)), name=name)

    def clock(self, name: str) -> Signal | None:
        """A time channel of the same group and length, or else the waveform's own timing."""
        channel = self._find(name)
        group = [other for other in self.channels if other.group_name == channel.group_name]
        beside = [other for other in group if len(other) == len(channel)]
        headers = [Header.parse(index, other.name) for index, other in enumerate(beside)]
        position = [other.name for other in beside].index(channel.name)
        if header := clock_for(headers, headers[position]):
            clock = self._signal(beside[header.index])
            return replace(clock, unit=clock.unit or header.unit)
        with self.parsing("a TDMS file"):
            return self._waveform_clock(channel)

    def _waveform_clock(self, channel: Any) -> Signal | None:
        properties = channel.properties
        step = float(properties.get("wf_increment", 0))
        if not 0 < step < np.inf:
            return None
        times = float(properties.get("wf_start_offset", 0)) + step * np.arange(len(channel))
        start = properties.get("wf_start_time")
        is_dated = isinstance(start, np.datetime64) and start > _NO_DATE
        if label := properties.get("wf_xunit_string"):
            unit = known_unit(label)
            if unit is None:
                return None
        elif step == 1 and not is_dated:
            return None  # what LabVIEW writes for values that have no timing
        else:
            unit = "s"
        if is_dated and unit == "s":
            times += self._seconds(start)[0]
        return Signal(times, "wf_increment", unit)


def _name(channel: Any) -> str:
    return f"{channel.group_name}.{channel.name}"
