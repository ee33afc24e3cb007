"""The test results, read and sorted into conditions and batches."""

import math
import statistics
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from evidence.analyses.allowables import blank_cells, cross_checks, doubts, single_results
from evidence.engine.sheet import Sheet, part_names
from evidence.ledger import units
from evidence.ledger.entries import Column, Table
from evidence.ledger.source import Problems, Source, refusal
from evidence.ledger.words import tr
from evidence.reading.tables.headers import Role
from evidence.reading.tables.records import Records
from evidence.reading.tables.source import TableSource
from evidence.reading.text import key

MOST_CONDITIONS = 30
MOST_COUNTED = 100_000

_ROLES = (
    Role(
        "value",
        tr("Strength"),
        ("result", "stress", "failure stress", "ultimate stress", "uts", "값", "측정값", "응력"),
        required=True,
        numeric=True,
        within=("strength", "강도"),
    ),
    Role(
        "specimen",
        tr("Specimen"),
        ("specimen id", "specimen no", "coupon", "coupon id", "coupon no", "sample", "sample id",
         "id", "no", "시편", "시편 번호", "시편 no", "시편 id", "번호"),
        any_will_do=True,
        is_own=True,
    ),
    Role("batch", tr("Batch"), ("lot", "lot no", "lot number"), within=("batch", "배치", "로트")),
    Role("condition", tr("Condition"), ("env", "test condition", "조건", "시험 조건"),
         within=("environment", "환경")),
    Role("count", tr("Specimens"), ("quantity", "qty", "number of specimens", "수량", "개수"),
         numeric=True, is_own=True),
)  # fmt: skip


@dataclass(frozen=True)
class Sample:
    """Some rows of the table of specimens. A row with a count stands here that many times."""

    table: Table
    rows: list[int]
    name: str = ""

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def values(self) -> NDArray[np.float64]:
        """The strengths, in the order of the table."""
        cells = self.table["value"].cells
        return np.array([cells[row] for row in self.rows], float)

    @property
    def unit(self) -> str:
        """The unit of the strengths."""
        return self.table["value"].unit

    def source(self, index: int) -> Source:
        """The line or cell of one of `values`."""
        return self.table["value"].sources[self.rows[index]]

    def by(self, role: str) -> list["Sample"]:
        """One for each batch or condition, in the order met; none if the table names none."""
        groups: dict[str, Sample] = {}
        if role not in [column.name for column in self.table.columns]:
            return []
        cells = self.table[role].cells
        for row in self.rows:
            if cells[row]:
                name = str(cells[row])
                groups.setdefault(key(name), Sample(self.table, [], name)).rows.append(row)
        return list(groups.values())


def by_name(conditions: list[Sample]) -> dict[str, Sample]:
    """The conditions, by the names that they have in ids, such as `minus_55_C`."""
    return dict(zip(part_names(c.name for c in conditions), conditions, strict=True))


def read_specimens(source: TableSource, sheet: Sheet) -> Sample:
    """Reads the table, raises the doubts about it, and enters it as `data`."""
    records = sheet.read(source, _ROLES)
    blank_cells.fill_down_labels(records)
    blank_cells.leave_out_blanks(records)
    doubts.check_count(records)
    records.doubt("value", "specimen")

    problems = Problems()
    strengths = records.numbers("value")
    _check_strengths(strengths, records, problems)
    counts = _counts(records)
    rows = [row for row, count in enumerate(counts) for _ in range(count)]
    if len(rows) < 2:
        problems.add(source.at(), f"{len(rows)} result has no scatter; give at least 2")
    problems.refuse_if_any()

    values = np.array(strengths.cells, float)
    columns = [*_labels(records, problems), strengths]
    doubts.doubt_columns(records, values, counts)
    doubts.doubt_labels(records, values)
    doubts.doubt_other_results(records, values, strengths.unit)
    cross_checks.doubt_formula(records, values)
    cross_checks.doubt_remarks(records, values, strengths.unit)
    single_results.doubt_means(records, values, strengths.unit)
    single_results.doubt_repeated_ids(records)
    if set(counts) != {1}:
        columns.append(records.numbers("count", ""))
    sample = Sample(sheet.keep("data", tr("Specimens"), records, columns), rows)
    _check_conditions(sample.by("condition"), source, problems)
    problems.refuse_if_any()
    return sample


def _check_strengths(strengths: Column, records: Records, problems: Problems) -> None:
    for strength, place in zip(strengths.cells, strengths.sources, strict=True):
        if isinstance(strength, float) and not 1e-100 < strength < 1e100:
            message = f"the result {strength:g} is not a strength; give its size, above zero"
            problems.add(place, message)
    if units.has_offset(strengths.unit):
        problems.add(records.layout.source, "a scatter in °C or °F has no CV; give the data in K")


def _labels(records: Records, problems: Problems) -> list[Column]:
    """The specimen, batch and condition of each row, as far as the table has them."""
    roles = [role.name for role in _ROLES if not role.numeric and role.name in records]
    columns = [records.texts(role) for role in roles]
    for column in columns:
        if column.name == "specimen" or not any(column.cells):
            continue
        for text, place in zip(column.cells, column.sources, strict=True):
            if not text:
                problems.add(place, f"the {column.name} is blank; give one in every row")
    return columns


def _check_conditions(conditions: list[Sample], source: TableSource, problems: Problems) -> None:
    if len(conditions) > MOST_CONDITIONS:
        message = f"there are {len(conditions)} conditions; choose some with 'where'"
        problems.add(source.at(), message)
    for condition in conditions:
        if len(condition) < 2:
            message = (
                f"this is the only result for '{condition.name}'; mend that name, or use 'where'"
            )
            problems.add(condition.source(0), message)


def _counts(records: Records) -> list[int]:
    """How many specimens each row stands for."""
    if "count" not in records:
        return [1] * len(records)
    column = records.numbers("count", "", at_least=0, whole=True)
    counts = [int(count or 0) for count in column.cells]
    if sum(counts) > MOST_COUNTED:
        message = f"the counts add up to more than {MOST_COUNTED:,} specimens; check the column"
        raise refusal(records.layout.source, message)
    return counts


def describe(sample: Sample, sheet: Sheet) -> None:
    """Enters n, the mean and the sample standard deviation, with the sums that give them."""
    strengths = sample.values.tolist()
    unit = sample.unit
    data = ["data"]
    sheet.record(
        "n", len(sample), tr("Number of specimens"), "n", method=tr("Counted."), inputs=data
    )
    total = math.fsum(strengths)
    sheet.record(
        "sum", total, tr("Sum of results"), "S_x", unit, method=tr("Added up."), inputs=data
    )
    sheet.derive("mean", "sum / n", tr("Mean"), "x̄", unit)
    squared_unit = ""
    if unit:
        squared_unit = units.spell(f"({unit})^2")
    sheet.record(
        "sum_of_squares",
        statistics.pvariance(strengths) * len(sample) or None,
        tr("Sum of squares"),
        "S_xx",
        squared_unit,
        method=tr("The squared deviations from the mean, summed."),
        inputs=data,
        unless=("no-scatter", tr("All results are equal, so they say nothing about the scatter.")),
    )
    sheet.derive("std", "sqrt(sum_of_squares / (n - 1))", tr("Standard deviation"), "s", unit)
