"""The whole flights of a fleet, kept for fatigue, and the doubts that only the fleet shows."""

from dataclasses import dataclass, field

import numpy as np

from evidence.analyses.load_spectrum.flight import Outcome
from evidence.analyses.load_spectrum.spans import WHOLE
from evidence.analyses.load_spectrum.store import CycleStore
from evidence.ledger.digits import with_unit
from evidence.ledger.entries import Finding
from evidence.ledger.source import Source
from evidence.ledger.words import tr
from evidence.methods.spectra import GROUND_AIR_GROUND, Record

_MOST_IDLE = 0.1  # of the time that counts
_LEAST_RANGE = 0.1  # of that of the other logs
_MOST_SPREAD = 1.5  # the span of all the loads, over the largest range within one log


@dataclass
class WholeFlights:
    """A record for each log. The cycles wait in a file, so that memory does not grow."""

    store: CycleStore = field(default_factory=CycleStore)
    records: list[Record] = field(default_factory=list)
    doubts: list[Finding] = field(default_factory=list)
    idle_hours: float = 0.0
    ranges: list[float] = field(default_factory=list)  # the largest of each log

    def add(self, outcome: Outcome, airframe: str) -> None:
        """Keeps one flight."""
        phases = [*outcome.phases, tr("outside the phases"), GROUND_AIR_GROUND]
        if outcome.phases == [WHOLE]:
            phases = [tr("other cycles"), tr("other cycles"), GROUND_AIR_GROUND]
        elif outcome.counted.rule == "auto":
            phases[-2] = tr("on the ground")
        cycles = self.store.add_counted(outcome.whole.cycles)
        hours = outcome.counted.seconds / 3600
        self.records.append(Record(outcome.counted.file, cycles, phases, hours, True, airframe))
        self.ranges.append(float(np.ptp(outcome.histories["load"].values)))
        self.doubts += outcome.whole.doubts
        self.idle_hours += outcome.whole.idle_seconds / 3600

    def all_doubts(self, unit: str) -> list[Finding]:
        """Those of each flight, and those of all together."""
        doubts = list(dict.fromkeys(self.doubts))
        hours = sum(record.hours for record in self.records)
        if self.idle_hours > _MOST_IDLE * hours:
            message = tr(
                "About {idle} of the {hours} that count seem to be on the ground. That makes the "
                "life in hours too long.",
                idle=with_unit(self.idle_hours, "h", 3),
                hours=with_unit(hours, "h", 3),
            )
            doubts.append(Finding("ground-time", "", message))
        usual = float(np.quantile(self.ranges, 0.75, method="higher"))
        for record, largest in zip(self.records, self.ranges, strict=True):
            if 0 < largest < _LEAST_RANGE * usual:
                message = tr(
                    "The load in {file} has a range of only {range}, where other logs have "
                    "{usual}. If it is no flight, or its sensor was off, take it off the list.",
                    file=record.name,
                    range=with_unit(largest, unit),
                    usual=with_unit(usual, unit),
                )
                doubts.append(Finding("suspect-samples", "", message, Source(record.name)))
        store = self.store
        if store.highest - store.lowest > _MOST_SPREAD * store.max_range:
            message = tr(
                "The loads run from {lowest} to {highest}, and no log has a range above {range}. "
                "The logs may be parts of flights, or the zero of the sensor may drift.",
                lowest=with_unit(store.lowest, unit),
                highest=with_unit(store.highest, unit),
                range=with_unit(store.max_range, unit),
            )
            doubts.append(Finding("ground-missing", "", message))
        return doubts
