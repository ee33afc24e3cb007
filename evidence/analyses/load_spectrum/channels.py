"""A channel of one flight: calibrated, on its own time base, with its faults reported."""

import math
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from evidence.analyses.load_spectrum.inputs import Channel
from evidence.analyses.load_spectrum.losses import Flown, Track, could_hide_load
from evidence.core import signals
from evidence.ledger import units
from evidence.ledger.digits import with_unit
from evidence.ledger.entries import Finding, Value
from evidence.ledger.quantity import parse_quantity
from evidence.ledger.source import InputError, Problems, Source, refusal
from evidence.ledger.words import joined, tr
from evidence.reading.logs.log import Log, NoChannelError, Signal
from evidence.storage.shipped import sha256

Floats = NDArray[np.float64]

_RATE_TOLERANCE = 0.02  # of the duration of a log

# role: its name in words, its symbol, and the unit that it is worked in
ROLES = {
    "time": (tr("Time"), "t", "s"),
    "load": (tr("Load"), "T", "N*m"),
    "deflection": (tr("Deflection"), "δ", "deg"),
    "alpha": (tr("Angle of attack"), "α", "deg"),
    "airspeed": (tr("Airspeed"), "V", "m/s"),
    "dynamic_pressure": (tr("Dynamic pressure"), "q", "Pa"),
    "altitude": (tr("Altitude"), "h", "m"),
}


@dataclass(frozen=True)
class History:
    times: Floats  # in seconds
    values: Floats
    unit: str
    # Stretches in which the log goes on and this channel has no sample: start and end.
    outages: tuple[tuple[float, float], ...] = ()
    name: str = ""  # in the log
    first_gap: Source | None = None  # the last sample before it

    @property
    def gaps(self) -> list[tuple[float, float]]:
        """The start and end of each stretch with no sample, which is not flight time."""
        return [(self.times[index], self.times[index + 1]) for index in signals.gaps(self.times)]


@dataclass
class Recording:
    """Reads the channels of one log."""

    log: Log
    channels: dict[str, Channel]
    settings: dict[str, Value]
    findings: list[Finding] = field(default_factory=list)
    tracks: list[Track] = field(default_factory=list)
    clock_resets: int = 0  # how often its time runs backward
    digest: str = ""  # of the samples; in single precision, to hide a parser's rounding

    def _setting(self, role: str, name: str, default: float) -> float:
        given = self.settings.get(f"channels.{role}.{name}")
        return float(given.plain) if given else default

    def _hash(self, values: Floats) -> None:
        with np.errstate(over="ignore"):
            self.digest = sha256(self.digest.encode() + values.astype("<f4").tobytes())

    def histories(self) -> dict[str, History]:
        problems, found = Problems(), {}
        named_clock = None
        if "time" in self.channels:
            with problems.gather():
                named_clock = self._calibrated("time")
        for role in (role for role in self.channels if role != "time"):
            with problems.gather():
                signal = self._calibrated(role)
                if not problems:
                    found[role] = self._history(role, signal, named_clock)
        problems.refuse_if_any()
        return found

    def report_losses(self, flown: Flown) -> None:
        """Tells what the log has lost, once the phases show what that could have been."""
        for loss in self.log.losses:
            message = joined([loss.source.file, loss.message], ": ")
            blocks = could_hide_load(loss, self.tracks, flown)
            if not blocks:
                message = joined([message, tr("That has no bearing on the loads in flight.")], " ")
            self.remark(loss.code, loss.source, message, harmless=not blocks)

    def remark(self, code: str, source: Source, message: str, *, harmless: bool = False) -> None:
        if (finding := Finding(code, "", message, source, harmless=harmless)) not in self.findings:
            self.findings.append(finding)

    def _report(
        self, code: str, signal: Signal, which: NDArray[np.bool_], what: str, harmless: bool = True
    ) -> None:
        if count := int(which.sum()):
            first = int(which.argmax())
            source = signal.at(first, self.log.file)
            where = (
                tr("line {number}", number=source.line)
                if source.line
                else tr("sample {number}", number=first + 1)
            )
            message = tr(
                "{count} of {which} samples of ‘{name}’ {what}, from {where}.",
                count=count,
                which=len(which),
                name=signal.name,
                what=what,
                where=where,
            )
            self.remark(code, source, joined([self.log.file, message], ": "), harmless=harmless)

    def _calibrated(self, role: str) -> Signal:
        """In the role's unit, with NaN for each sample that is missing or not valid."""
        channel = self.channels[role]
        try:
            signal = self.log.signal(channel.name)
        except NoChannelError as error:
            raise refusal(channel.name.source, str(error)) from error
        zero, scale = self._setting(role, "zero", 0), self._setting(role, "scale", 1)
        signal = self._with_multiplier(channel, signal, scale)
        unit, wanted = self._unit(role, channel, signal), ROLES[role][2]
        if not np.isfinite([zero, scale]).all() or not scale:
            raise refusal(channel.at("scale"), "the scale gives no signal; give one that is not 0")
        self._check_calibration(channel, signal, scale)
        self._check_stated_units(channel, signal)
        values = (signal.values - zero) * scale
        missing = ~np.isfinite(values)
        self._report("missing-samples", signal, missing, tr("are missing"))
        try:
            low, high = _valid_range(channel, unit)
            if role == "load" and units.dimension(unit) == units.dimension("N"):
                wanted = "N"  # a linear actuator
            convert = units.conversion(unit, wanted)
        except units.UnitError as error:
            raise refusal(channel.at("unit"), f"{role}: {error}") from error
        outside = ~missing & ((values < low) | (values > high))
        what = tr("are not in its valid range, and were dropped")
        is_load = role not in ("time", "altitude")
        cuts_off_flight = is_load and _looks_flown(values[~missing], low, high)
        self._report("suspect-samples", signal, outside, what, harmless=not cuts_off_flight)
        values[missing | outside] = np.nan
        if np.isfinite(values).sum() < 2:
            hint = f"; 'valid' is in {unit}, after zero and scale" if outside.any() else ""
            message = f"'{channel.name}' has fewer than two usable samples in {self.log.file}{hint}"
            raise refusal(channel.name.source, message)
        return replace(signal, values=np.asarray(convert(values)), unit=wanted)

    def _with_multiplier(self, channel: Channel, signal: Signal, scale: float) -> Signal:
        """Applies the log's multiplier, unless the package calibrates the raw value itself."""
        if signal.multiplier is None or signal.unit is None:
            return signal
        is_calibrated = bool(channel.scale or channel.zero)
        if channel.unit is None:
            if is_calibrated and signal.multiplier != 1:
                return replace(signal, unit=None)
            return replace(signal, values=signal.values * signal.multiplier)
        try:
            step = signal.multiplier * float(units.conversion(signal.unit, channel.unit).scale)
        except units.UnitError:
            step = math.nan
        if math.isclose(step, 1):  # the package names the unit of the raw value, such as cm
            return replace(signal, unit=channel.unit)
        if not is_calibrated:
            return replace(signal, values=signal.values * signal.multiplier)
        is_other_quantity = math.isnan(step) and bool(channel.scale)
        if not (is_other_quantity or math.isclose(abs(scale), step, rel_tol=1e-3)):
            message = tr(
                "{file} gives ‘{name}’ in steps of {logged}, and the package in steps of {given}. "
                "With ‘zero’ or ‘scale’, a channel starts from the raw value.",
                file=self.log.file,
                name=signal.name,
                logged=with_unit(signal.multiplier, signal.unit),
                given=with_unit(scale, channel.unit),
            )
            self.remark("doubtful-units", channel.at("unit"), message)
        return replace(signal, unit=None)

    def _unit(self, role: str, channel: Channel, signal: Signal) -> str:
        if channel.unit is None:
            if signal.unit is None:
                message = (
                    f"{role}: '{channel.name}' has no unit; add one, as unit: {ROLES[role][2]}"
                )
                raise refusal(channel.at(), message)
            return signal.unit
        if signal.unit and not channel.scale and not units.is_same(signal.unit, channel.unit):
            message = f"{self.log.file} gives '{channel.name}' in {signal.unit}, not {channel.unit}"
            raise refusal(channel.at("unit"), f"{message}; correct the unit, or give a scale")
        return channel.unit

    def _check_calibration(self, channel: Channel, signal: Signal, scale: float) -> None:
        """From volts to newtons any scale may be right. From kN to N only 1000 is."""
        if not (channel.scale and channel.unit and signal.unit):
            return
        try:
            ratio = float(units.conversion(signal.unit, channel.unit).scale)
        except units.UnitError:
            return
        if ratio != 1 and not math.isclose(abs(scale), ratio, rel_tol=1e-3):
            message = tr(
                "{file} gives ‘{name}’ in {logged}, which is {ratio}, and the scale is {scale}. "
                "Delete ‘unit’ to keep the unit of the log.",
                file=self.log.file,
                name=signal.name,
                logged=signal.unit,
                ratio=with_unit(ratio, channel.unit),
                scale=f"{scale:g}",
            )
            self.remark("doubtful-units", channel.at("unit"), message)

    def _check_stated_units(self, channel: Channel, signal: Signal) -> None:
        """The package names a unit, and the log may say something else of the channel."""
        if signal.unit or channel.scale or not channel.unit:
            return
        stated = signal.unknown_unit
        kind = units.dimension(channel.unit)
        hinted = [unit for unit in signal.hinted_units if units.dimension(unit) == kind]
        if hinted and not any(units.is_same(unit, channel.unit) for unit in hinted):
            stated = hinted[0]
        if stated:
            message = tr(
                "{file} may give ‘{name}’ in ‘{stated}’, and it was read in {unit}. Correct "
                "‘unit’, or give the channel its ‘scale’. If it is in {unit}, add scale: 1.",
                file=self.log.file,
                name=signal.name,
                stated=stated,
                unit=channel.unit,
            )
            self.remark("doubtful-units", channel.at("unit"), message)

    def _history(self, role: str, signal: Signal, named_clock: Signal | None) -> History:
        clock = self._clock(role, signal, named_clock)
        kept = np.isfinite(signal.values) & np.isfinite(clock.values)
        # A sample with no time is still a load: it is put between its neighbours.
        if (untimed := np.isfinite(signal.values) & ~kept).any():
            index, timed = np.arange(len(kept)), np.isfinite(clock.values)
            clock = replace(clock, values=np.interp(index, index[timed], clock.values[timed]))
            kept |= untimed
        times, mended = signals.steady_clock(clock.values[kept])
        if times[-1] <= times[0]:
            message = f"the time of '{signal.name}' in {self.log.file} does not advance"
            raise refusal(self.channels[role].at(), f"{message}; name the time channel, or a rate")

        def among_all(some: NDArray[np.bool_]) -> NDArray[np.bool_]:
            spread = np.zeros(len(kept), bool)
            spread[kept] = some
            return spread

        self._report(
            "suspect-samples", clock, among_all(mended), tr("run backward, and were put in order")
        )
        values = signal.values[kept]
        what = tr("stand far from the rest, and were kept since no ‘valid’ range excludes them")
        self._report("suspect-samples", signal, among_all(signals.suspects(values)), what)
        self.clock_resets = max(self.clock_resets, int(mended.sum()))
        self._keep_track(signal, clock, kept, times)
        self._hash(values)
        self._hash(np.diff(times))
        outages = _outages(clock.values, kept, times)
        first_gap = None
        if len(gaps := signals.gaps(times)):
            first_gap = signal.at(int(np.flatnonzero(kept)[gaps[0]]), self.log.file)
        return History(times, values, signal.unit or "", outages, signal.name, first_gap)

    def _keep_track(
        self, signal: Signal, clock: Signal, kept: NDArray[np.bool_], times: Floats
    ) -> None:
        places = logged = None
        if signal.places is not None:
            places = signal.places[: len(kept)][kept]
        if not clock.is_counted:
            logged = clock.values[kept]
        file = signal.source.file if signal.source else self.log.file
        self.tracks.append(Track(file, places, times, logged))

    def _clock(self, role: str, signal: Signal, named: Signal | None) -> Signal:
        channel = self.channels[role]
        if channel.rate:
            rate = self._setting(role, "rate", 1)
            start = np.nanmin(named.values) if named else 0
            times = start + np.arange(len(signal.values)) / rate
            self._check_rate(channel, times, named)
            return replace(signal, values=times, is_counted=True)
        if named and len(named.values) == len(signal.values):
            return named
        carried = self.log.clock(channel.name)
        if carried is None or np.isfinite(carried.values).sum() < 2:
            why = (
                f"has {len(signal.values)} samples and the time {len(named.values)}"
                if named
                else "has no time"
            )
            message = f"'{channel.name}' in {self.log.file} {why}"
            raise refusal(channel.at(), f"{message}; name a 'time' channel, or give it a 'rate'")
        unit = carried.unit or self._unit_of(carried, channel)
        try:
            return replace(carried, values=np.asarray(units.conversion(unit, "s")(carried.values)))
        except units.UnitError as error:
            raise refusal(
                channel.at(), f"'{carried.name}': {error}; name a 'time' channel"
            ) from error

    def _check_rate(self, channel: Channel, counted: Floats, named: Signal | None) -> None:
        """The times that follow from a rate must span as long as the log's own times."""
        logged = self._logged_seconds(channel, len(counted), named)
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

    def _logged_seconds(self, channel: Channel, samples: int, named: Signal | None) -> Floats:
        """The log's own times of a channel. There are none if they cannot be read."""
        with suppress(InputError, NoChannelError, units.UnitError):
            clock = named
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


def _looks_flown(values: Floats, low: float, high: float) -> bool:
    """Whether a sample just outside the valid range could be a true load.

    It could if it goes with its neighbours, or if it would be the peak: a shock is brief too.
    """
    beyond = np.maximum(low - values, values - high)
    is_near = (beyond > 0) & (beyond < (high - low) / 2)
    if not is_near.any():
        return False
    is_peak = np.abs(values) > np.abs(values[beyond <= 0]).max(initial=0)
    return bool(np.any(is_near & (is_peak | ~signals.suspects(values))))


def _outages(
    clock: Floats, kept: NDArray[np.bool_], times: Floats
) -> tuple[tuple[float, float], ...]:
    """The stretches in which a channel misses three or more of its samples in a row.

    A slow channel in a table of faster ones is blank in most rows, so its own step is the measure.
    """
    rows = np.flatnonzero(kept)
    if len(rows) == len(kept):
        return ()
    usual = np.median(np.diff(rows))
    is_lost = np.diff(rows, prepend=-1, append=len(kept)) > 3 * usual
    before = times[0] - abs(clock[rows[0]] - np.nanmin(clock))
    after = times[-1] + abs(np.nanmax(clock) - clock[rows[-1]])
    edges = np.concatenate([[before], times, [after]])
    return tuple((edges[index], edges[index + 1]) for index in np.flatnonzero(is_lost))


def _valid_range(channel: Channel, unit: str) -> tuple[float, float]:
    if not channel.valid:
        return -np.inf, np.inf
    low, high = (q.to(unit) if q.unit else q.value for q in map(parse_quantity, channel.valid))
    if low >= high:
        raise refusal(channel.at("valid"), "valid: the range is empty; write [low, high]")
    slack = 1e-12 * max(abs(low), abs(high))  # a sample at the limit, after scaling, is inside
    return low - slack, high + slack
