"""A channel of one flight: calibrated, on its own time base, with its faults reported."""

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from evidence.analyses.load_spectrum.calibration import Calibration, looks_flown, valid_range
from evidence.analyses.load_spectrum.clocks import Clocks
from evidence.analyses.load_spectrum.inputs import ROLES, Channel
from evidence.analyses.load_spectrum.loads import as_load, working_unit
from evidence.analyses.load_spectrum.losses import Flown, Track, could_hide_load
from evidence.core import signals
from evidence.ledger import units
from evidence.ledger.entries import Finding, Value
from evidence.ledger.source import Problems, Source, refusal
from evidence.ledger.words import joined, tr
from evidence.reading.logs.log import Log, NoChannelError, Signal
from evidence.reading.tables.numbers import is_instrument_code
from evidence.storage.shipped import sha256

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class History:
    """The usable samples of one channel, in the unit of its role."""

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
        if given:
            return float(given.plain)
        return default

    def _hash(self, values: Floats) -> None:
        with np.errstate(over="ignore"):
            self.digest = sha256(self.digest.encode() + values.astype("<f4").tobytes())

    def histories(self) -> dict[str, History]:
        """Each channel but the time, by its role. The problems of all are refused together."""
        problems = Problems()
        histories = {}
        named_clock = None
        if "time" in self.channels:
            with problems.gather():
                named_clock = self._calibrated("time")
        for role in self.channels:
            if role == "time":
                continue
            with problems.gather():
                signal = self._calibrated(role)
                if not problems:
                    histories[role] = self._history(role, signal, named_clock)
        problems.refuse_if_any()
        return histories

    def report_losses(self, flown: Flown) -> None:
        """Tells what the log has lost, once the phases show what that could have been."""
        for loss in self.log.losses:
            message = joined([loss.source.file, loss.message], ": ")
            blocks = could_hide_load(loss, self.tracks, flown)
            if not blocks:
                message = joined([message, tr("That has no bearing on the loads in flight.")], " ")
            self.remark(loss.code, loss.source, message, harmless=not blocks)

    def remark(self, code: str, source: Source, message: str, *, harmless: bool = False) -> None:
        """Adds a finding, unless another channel has added the same."""
        finding = Finding(code, "", message, source, harmless=harmless)
        if finding not in self.findings:
            self.findings.append(finding)

    def _report(
        self, code: str, signal: Signal, which: NDArray[np.bool_], what: str, harmless: bool = True
    ) -> None:
        """Says `what` of the samples that `which` marks, if it marks any."""
        if not which.any():
            return
        first = int(which.argmax())
        source = signal.at(first, self.log.file)
        where = tr("sample {number}", number=first + 1)
        if source.line:
            where = tr("line {number}", number=source.line)
        message = tr(
            "{count} of {which} samples of ‘{name}’ {what}, from {where}.",
            count=int(which.sum()),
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
        if role == "load":
            channel = channel.model_copy(update={"unit": channel.unit and as_load(channel.unit)})
        zero = self._setting(role, "zero", 0)
        scale = self._setting(role, "scale", 1)
        calibration = Calibration(self.log.file, channel, scale, self.remark)
        if role == "load":
            signal = calibration.as_a_load(signal)
        signal = calibration.with_multiplier(signal)
        unit = calibration.unit(role, signal)
        wanted = ROLES[role].unit
        if not np.isfinite([zero, scale]).all() or not scale:
            raise refusal(channel.at("scale"), "the scale gives no signal; give one that is not 0")
        calibration.check_scale(signal)
        calibration.check_stated_units(signal)
        calibration.check_stated_scale(signal)
        if role not in ("time", "altitude"):
            self._report_overloads(signal, channel)
        values = (signal.values - zero) * scale
        missing = ~np.isfinite(values)
        self._report("missing-samples", signal, missing, tr("are missing"))
        try:
            low, high = valid_range(channel, unit)
            if role == "load":
                wanted = working_unit(unit)
            convert = units.conversion(unit, wanted)
        except units.UnitError as error:
            raise refusal(channel.at("unit"), f"{role}: {error}") from error
        outside = ~missing & ((values < low) | (values > high))
        what = tr("are not in its valid range, and were dropped")
        is_load = role not in ("time", "altitude")
        cuts_off_flight = is_load and looks_flown(values[~missing], low, high)
        self._report("suspect-samples", signal, outside, what, harmless=not cuts_off_flight)
        values[missing | outside] = np.nan
        if np.isfinite(values).sum() < 2:
            message = f"'{channel.name}' has fewer than two usable samples in {self.log.file}"
            if outside.any():
                message += f"; 'valid' is in {unit}, after zero and scale"
            raise refusal(channel.name.source, message)
        return replace(signal, values=np.asarray(convert(values)), unit=wanted)

    def _report_overloads(self, signal: Signal, channel: Channel) -> None:
        """A sample beyond the range of its sensor is the peak, and its size is not known."""
        beyond = np.zeros(len(signal.values), bool)
        if not channel.valid:  # which says that such samples are faults of the recorder
            beyond |= np.isinf(signal.values) | is_instrument_code(signal.values)
        if signal.overloaded is not None:
            beyond |= signal.overloaded
        what = tr("are infinite or marked as an overload, so the peak is not known")
        self._report("suspect-samples", signal, beyond, what, harmless=False)
        if signal.invalid is not None:
            what = tr("are marked as not valid, so the load there is not known")
            self._report("suspect-samples", signal, signal.invalid & ~beyond, what, harmless=False)

    def _history(self, role: str, signal: Signal, named_clock: Signal | None) -> History:
        clocks = Clocks(self.log, named_clock, self.remark)
        if self.channels[role].rate:
            clock = clocks.counted(self.channels[role], signal, self._setting(role, "rate", 1))
        else:
            clock = clocks.logged(self.channels[role], signal)
        clocks.check_size(clock)
        if role != "altitude":
            self.log.check_rate(clock.values)
        kept = np.isfinite(signal.values) & np.isfinite(clock.values)
        # A sample with no time is still a load: it is put between its neighbours.
        untimed = np.isfinite(signal.values) & ~kept
        if untimed.any():
            self._report_untimed_ends(role, signal, kept)
            index = np.arange(len(kept))
            timed = np.isfinite(clock.values)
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

        what = tr("run backward, and the clock was taken to run on")
        self._report("suspect-samples", clock, among_all(mended), what)
        values = signal.values[kept]
        what = tr("stand far from the rest, and were kept since no ‘valid’ range excludes them")
        self._report("suspect-samples", signal, among_all(signals.suspects(values)), what)
        self.clock_resets = max(self.clock_resets, int(mended.sum()))
        self._keep_track(signal, clock, kept, times)
        self._hash(values)
        self._hash(np.diff(times))
        outages = _outages(clock.values, kept, times)
        first_gap = None
        gaps = signals.gaps(times)
        if len(gaps):
            first_gap = signal.at(int(np.flatnonzero(kept)[gaps[0]]), self.log.file)
        return History(times, values, signal.unit or "", outages, signal.name, first_gap)

    def _report_untimed_ends(self, role: str, signal: Signal, timed: NDArray[np.bool_]) -> None:
        """A row before the first time or after the last may be a note, and must not set a peak."""
        if role == "altitude" or not timed.any():
            return
        rows = np.flatnonzero(timed)
        within = signal.values[rows[0] : rows[-1] + 1]
        beyond = (signal.values < np.nanmin(within)) | (signal.values > np.nanmax(within))
        what = tr("have no time and lie beyond all the others, so they may be notes")
        self._report("suspect-samples", signal, beyond, what, harmless=False)

    def _keep_track(
        self, signal: Signal, clock: Signal, kept: NDArray[np.bool_], times: Floats
    ) -> None:
        places = None
        logged = None
        if signal.places is not None:
            places = signal.places[: len(kept)][kept]
        if not clock.is_counted:
            logged = clock.values[kept]
        file = signal.source.file if signal.source else self.log.file
        self.tracks.append(Track(file, places, times, logged))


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
