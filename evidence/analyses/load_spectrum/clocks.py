"""The time of each sample of a channel: from a named channel, from the log, or from a rate."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from evidence.analyses.load_spectrum.inputs import Channel
from evidence.ledger import units
from evidence.ledger.digits import with_unit
from evidence.ledger.source import InputError, Source, refusal
from evidence.ledger.words import tr
from evidence.reading.logs.log import Floats, Log, NoChannelError, Signal

_RATE_TOLERANCE = 0.02  # of the duration of a log
_LATEST = 1e11  # seconds; over 3,000 years from the start of any calendar


@dataclass(frozen=True)
class Clocks:
    """The clocks of one log. All times that it gives are in seconds."""

    log: Log
    named: Signal | None  # the package's channel `time`
    remark: Callable[[str, Source, str], None]  # adds a finding: code, place and message

    def counted(self, channel: Channel, signal: Signal, rate: float) -> Signal:
        """Evenly spaced times, from the start of the named clock or else from 0."""
        times: Floats = np.arange(len(signal.values), dtype=np.float64) / rate
        if self.named:
            times += np.nanmin(self.named.values)
        self._check_rate(channel, times)
        return replace(signal, values=times, is_counted=True)

    def logged(self, channel: Channel, signal: Signal) -> Signal:
        """The named clock if it has a time for each sample, or else the one in the log."""
        if self.named and len(self.named.values) == len(signal.values):
            return self.named
        carried = self.log.clock(channel.name)
        if carried is None or np.isfinite(carried.values).sum() < 2:
            why = "has no time"
            if self.named:
                why = f"has {len(signal.values)} samples and the time {len(self.named.values)}"
            message = f"'{channel.name}' in {self.log.file} {why}"
            raise refusal(channel.at(), f"{message}; name a 'time' channel, or give it a 'rate'")
        unit = carried.unit or self._unit_of(carried, channel)
        try:
            return replace(carried, values=np.asarray(units.conversion(unit, "s")(carried.values)))
        except units.UnitError as error:
            raise refusal(
                channel.at(), f"'{carried.name}': {error}; name a 'time' channel"
            ) from error

    def check_size(self, clock: Signal) -> None:
        """Milliseconds since 1970 that are read as seconds make a log a thousand times too long."""
        if np.all(clock.values[np.isfinite(clock.values)] > _LATEST):
            message = tr(
                "{file}: the times are too large for their unit, and may be in a smaller one. "
                "Correct the unit, or give the channel ‘time’ its ‘scale’.",
                file=self.log.file,
            )
            self.remark("doubtful-units", Source(self.log.file), message)

    def _check_rate(self, channel: Channel, counted: Floats) -> None:
        """The times that follow from a rate must span as long as the log's own times."""
        logged = self._logged_seconds(channel, len(counted))
        steps = np.diff(logged)
        if not np.any(steps > 0):
            return
        duration = steps[steps > 0].sum()
        resolution = steps[steps > 0].min()  # stamps in whole seconds are that far out
        if abs(np.ptp(counted) - duration) > _RATE_TOLERANCE * duration + resolution:
            message = tr(
                "{file}: at its ‘rate’, ‘{name}’ lasts {counted}. By the time in the log it lasts "
                "{logged}.",
                file=self.log.file,
                name=channel.name,
                counted=with_unit(float(np.ptp(counted)), "s"),
                logged=with_unit(float(duration), "s"),
            )
            self.remark("rate-differs", channel.at("rate"), message)

    def _logged_seconds(self, channel: Channel, samples: int) -> Floats:
        """The log's own times of a channel. There are none if they cannot be read."""
        with suppress(InputError, NoChannelError, units.UnitError):
            clock = self.named
            if clock is None or len(clock.values) != samples:
                clock = self.log.clock(channel.name)
            if clock and clock.unit:
                times = clock.values[np.isfinite(clock.values)]
                return np.asarray(units.conversion(clock.unit, "s")(times))
        return np.empty(0)

    def _unit_of(self, clock: Signal, channel: Channel) -> str:
        """Of a time that was found by its name alone. PX4 counts microseconds."""
        step = float(np.nanmedian(np.diff(clock.values)))
        is_whole = bool(np.all(np.nan_to_num(clock.values) % 1 == 0))
        if clock.name == "timestamp" and is_whole and step > 1000:
            unit = "us"
        elif step <= 1:
            unit = "s"
        else:
            message = f"'{clock.name}' in {self.log.file} has no unit"
            raise refusal(channel.at(), f"{message}; add time: {{name: {clock.name}, unit: s}}")
        message = tr(
            "{file}: ‘{name}’ has no unit, and was taken to be in {unit}.",
            file=self.log.file,
            name=clock.name,
            unit=unit,
        )
        self.remark("unit-assumed", Source(self.log.file), message)
        return unit
