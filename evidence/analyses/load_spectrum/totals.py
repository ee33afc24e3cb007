"""The totals and the bins of a spectrum, wherever its cycles come from."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from evidence.analyses.load_spectrum.loads import symbol
from evidence.analyses.load_spectrum.spans import WHOLE
from evidence.analyses.load_spectrum.store import CycleStore
from evidence.engine.sheet import Sheet
from evidence.ledger.entries import Column
from evidence.ledger.words import tr


@dataclass(frozen=True)
class Totals:
    """`origin` names the table that the cycles come from."""

    store: CycleStore
    unit: str
    origin: str
    sheet: Sheet
    phases: Sequence[str] = ()
    parts: Sequence[str] = ()  # the spectra of a mix

    def enter(self, method: str, has_ranges: bool) -> None:
        """`method` says how the cycles were found."""
        letter = symbol(self.unit)
        inputs = self._inputs("cycles")
        total = self.store.total
        is_exact = _are_counted(np.array(total))
        self.sheet.record(
            "cycles", total, tr("Cycles"), "N_s", method=method, inputs=inputs, exact=is_exact
        )
        method = tr("The largest |mean| + range / 2 of any cycle, or any higher steady load.")
        self._load(
            "max_load", self.store.max_peak, tr("Largest peak load"), f"{letter}_max", method
        )
        if has_ranges:
            self._enter_ends(letter)
            self._enter_ranges(letter)
        self._enter_bins()

    def _inputs(self, name: str) -> list[str]:
        """A result of a mix rests on the same result of each of its spectra."""
        same = (f"{part}.{name}" for part in self.parts)
        return [self.origin, *(id for id in same if id in self.sheet.ledger)]

    def _load(self, name: str, load: float, label: str, symbol: str, method: str) -> None:
        inputs = self._inputs(name)
        self.sheet.record(name, load, label, symbol, self.unit, method=method, inputs=inputs)

    def _enter_ends(self, letter: str) -> None:
        store = self.store
        if store.highest < store.lowest:
            return
        method = tr("With its sign.")
        self._load("highest_load", store.highest, tr("Highest load"), f"{letter}_high", method)
        self._load("lowest_load", store.lowest, tr("Lowest load"), f"{letter}_low", method)

    def _enter_ranges(self, letter: str) -> None:
        method = tr("The largest range of any cycle.")
        self._load("max_range", self.store.max_range, tr("Largest range"), f"Δ{letter}_max", method)
        ranges, counts, exact = self.store.distinct_ranges()
        method = tr("Each range that occurs.")
        if not exact:
            method = tr(
                "There are too many ranges to list, so here they are rounded up to three digits."
            )
        columns = [
            Column("range", tr("Range"), ranges, self.unit),
            Column("cycles", tr("Cycles"), counts, is_as_written=_are_counted(counts)),
        ]
        inputs = self._inputs("ranges")
        self.sheet.table("ranges", tr("Cycles by range"), columns, method=method, inputs=inputs)

    def _enter_bins(self) -> None:
        """The rate of cycles, and table 1 of the paper: cycles by phase, in equal bins of load."""
        sheet = self.sheet
        sheet.derive("cycle_rate", "cycles / duration", tr("Cycles per hour"), "ṅ", "1/h")
        bins = int(sheet["bins"])
        counts = self.store.by_peak(bins, max(len(self.phases), 1))
        is_exact = _are_counted(counts)
        numbers = np.arange(1, bins + 1)
        of_peaks = "torque" if self.unit in ("N*m", "N") else "load"
        columns = [
            Column("bin", tr("Bin"), numbers),
            Column(
                of_peaks, tr("Peak load up to"), self.store.max_peak * numbers / bins, self.unit
            ),
        ]
        if list(self.phases) != [WHOLE]:
            for index, phase in enumerate(self.phases):
                name = re.sub(r"\W+", "_", phase.lower())
                if name == "cycles" or any(column.name == name for column in columns):
                    name = f"{name}_{index}"
                columns.append(Column(name, phase, counts[index], is_as_written=is_exact))
        columns.append(Column("cycles", tr("All cycles"), counts.sum(0), is_as_written=is_exact))
        method = tr(
            "A cycle is in the bin of its peak, and in the phase in which that peak occurs."
        )
        inputs = [*self._inputs("spectrum"), "bins"]
        sheet.table("spectrum", tr("Load spectrum"), columns, method=method, inputs=inputs)


def _are_counted(counts: np.ndarray) -> bool:
    """Whole and half cycles print in full. Those of a curve or a mix are rounded."""
    return not np.any(counts % 0.5)
