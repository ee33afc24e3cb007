"""A spectrum that is given as a table of loads and their cycles."""

import re

import numpy as np

from evidence.analyses.load_spectrum.store import CycleStore
from evidence.engine.sheet import Sheet
from evidence.ledger.entries import Column, Finding
from evidence.ledger.source import Problems, refusal
from evidence.ledger.words import tr
from evidence.reading.tables.headers import Role
from evidence.reading.tables.records import Records, quoted
from evidence.reading.tables.source import TableSource

_ROLES = (
    Role("cycles", tr("Cycles"), ("count", "counts", "total", "number of cycles", "횟수", "사이클",
                                  "빈도"), weak=("n",), required=True, numeric=True, is_own=True),
    Role("torque", tr("Peak load"), ("load", "peak", "peak torque", "moment", "토크", "하중",
                                     "부하"), numeric=True),
    Role("range", tr("Range"), ("torque range", "범위"), numeric=True),
    Role("mean", tr("Mean"), ("mean torque", "평균"), numeric=True),
)  # fmt: skip


def read_ready(table: TableSource, sheet: Sheet) -> CycleStore:
    """Enters the table, and gives its cycles."""
    records = sheet.read(table, _ROLES)
    _check_roles(records)
    columns = _columns(records)
    cells = {role: np.asarray(column.cells, float) for role, column in columns.items()}
    _doubt_cycles(records, cells["cycles"])
    _doubt_columns(records)
    _doubt_loads_without_cycles(records, cells)
    sheet.keep("table", tr("Spectrum as given"), records, columns.values())
    store = CycleStore()
    zeros = np.zeros(len(records))
    if "torque" in cells:  # a peak is kept as the mean of a cycle with no range
        store.add(zeros, cells["torque"], cells["cycles"])
    else:
        store.add(cells["range"], cells.get("mean", zeros), cells["cycles"])
    return store


def _check_roles(records: Records) -> None:
    if "torque" in records and "mean" in records and "range" not in records:
        header = quoted(records.layout.columns["mean"].text)
        raise refusal(
            records.layout.source,
            "'torque' is the peak of a cycle, so it takes no mean; give the 'range', which is "
            f"twice the amplitude, in its place, or add ignore: [{header}]",
        )
    if ("torque" in records) == ("range" in records):
        message = "the table needs either 'torque', or 'range' with its 'mean'"
        raise refusal(
            records.layout.source, f"{message}; name one with columns: {{torque: HEADER}}"
        )


def _columns(records: Records) -> dict[str, Column]:
    problems = Problems()
    columns = {}
    for role, unit, least in (
        ("torque", "N*m", None),
        ("range", "N*m", 0),
        ("mean", "N*m", None),
        ("cycles", "", 0),
    ):
        if role in records:
            with problems.gather():
                columns[role] = records.numbers(role, unit, at_least=least)
    problems.refuse_if_any()
    return columns


def _doubt_cycles(records: Records, cycles: np.ndarray) -> None:
    """The cycles may be shares of a total, or those of one block that is repeated."""
    header = records.layout.columns["cycles"]
    source = records.layout.source
    if records.is_weak("cycles") and records.content(header).is_running:
        records.doubt_role("cycles", tr("it may only number the rows"))
    if records.content(header).unit == "%":
        message = tr(
            "‘{header}’ of {file} gives shares. Give the number of cycles in the duration.",
            header=header.text,
            file=records.source,
        )
        records.remarks.append(Finding("doubtful-units", "", message, source))
    from_the_top = np.cumsum(cycles)
    from_the_bottom = np.flip(np.cumsum(np.flip(cycles)))
    for content in records.spare_columns():
        is_cumulative = any(
            np.allclose(content.numbers, sums) for sums in (from_the_top, from_the_bottom)
        )
        if content.could_be_counts and not is_cumulative:
            message = tr(
                "‘{header}’ of {file} was not read, and could say how often each row is repeated. "
                "If so, multiply the cycles by it and delete it. If not, add {ignoring}.",
                header=content.header.text,
                file=records.source,
                ignoring=f"ignore: [{quoted(content.header.text)}]",
            )
            records.remarks.append(Finding("column-not-read", "", message, source))


def _doubt_columns(records: Records) -> None:
    """A mean that was not read adds to every peak."""
    if "mean" in records:
        return
    for content in records.spare_columns():
        loads = content.in_unit("N*m")
        if loads is None or not np.nan_to_num(loads).any():
            continue
        if "range" in records:
            records.doubt_column(content.header, "mean", tr("it could be the mean load"))
        elif content.unit and "torque" not in records.table.columns:
            why = tr("‘{header}’ holds loads too, and may add to it", header=content.header.text)
            records.doubt_role("torque", why)


def _doubt_loads_without_cycles(records: Records, cells: dict[str, np.ndarray]) -> None:
    """A load case with 0 cycles may be held, or be rare. An empty bin of a histogram is no load."""
    if "torque" in cells:
        levels = cells["torque"]
        peaks = np.abs(levels)
    else:
        levels = cells["range"]
        peaks = np.abs(cells.get("mean", 0)) + levels / 2
    is_left_out = peaks > peaks[cells["cycles"] > 0].max(initial=0)
    steps = np.diff(np.unique(levels))
    are_bins = len(steps) > 1 and np.allclose(steps, steps[0], rtol=0.05)
    names = [text for content in records.spare_columns() for text in content.texts]
    has_names = any(re.fullmatch(r"\D*[^\W\d]\D*", name) for name in names)
    if are_bins and not has_names:
        return
    what = tr(
        "it has 0 cycles, so its load does not count, though it would be the peak. Give its "
        "cycles, or delete the row if that load never occurs"
    )
    rows = [records.rows[index] for index in np.flatnonzero(is_left_out)]
    records.remark(rows, "doubtful-rows", what)
