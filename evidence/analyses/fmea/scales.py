"""The levels of each rating, and the number that each counts as. A higher number is worse."""

import math
import re
import string
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Annotated

from pydantic import PlainValidator

from evidence.analyses.fmea import standard_scales
from evidence.analyses.fmea.ratings import CLASSES, number_in, plain
from evidence.engine.sheet import Sheet
from evidence.ledger.entries import Column
from evidence.ledger.source import Source, refusal
from evidence.ledger.words import tr
from evidence.reading.model import Located, LooksLike, Model
from evidence.reading.tables.headers import Role
from evidence.reading.tables.numbers import looks_numeric
from evidence.reading.tables.records import Records
from evidence.reading.tables.source import TableSource
from evidence.reading.text import key
from evidence.reading.yaml_file import Keyed

_ROLES = (
    Role("level", tr("Level"), ("rating", "rank", "ranking", "등급"), required=True),
    Role("meaning", tr("Meaning"), ("description", "criterion", "기준", "설명"), required=True),
    Role("rate", tr("Highest rate"), ("failure rate", "max rate", "고장률"), numeric=True),
    Role("counts_as", tr("Counts as"), numeric=True),
)
_TITLES = {
    "severity": tr("Scale of severity"),
    "occurrence": tr("Scale of occurrence"),
    "detection": tr("Scale of detection"),
}
_NUMERALS = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X")
_MOST_LEVELS = 1001


class Span(Model):
    """A scale by its two ends, as the worksheet writes them."""

    best: Located
    worst: Located
    step: Located | None = None


def _table_or_span(data: object) -> TableSource | Span:
    if isinstance(data, Keyed) and not data.keys().isdisjoint(Span.keys()):
        return Span.model_validate(data)
    return TableSource.model_validate(data)


_Given = Annotated[
    TableSource | Span | None, PlainValidator(_table_or_span), LooksLike(TableSource, Span)
]


class Scales(Model):
    severity: _Given = None
    occurrence: _Given = None
    detection: _Given = None


@dataclass(frozen=True)
class Level:
    name: str  # as the worksheet writes it
    value: float
    meaning: str = ""
    rate: float | None = None  # the highest of this level


@dataclass(frozen=True)
class Scale:
    levels: list[Level]  # from best to worst
    is_own: bool = False  # the package gives it
    states_direction: bool = False  # and says in so many words which end is the worst

    @cached_property
    def _numbered(self) -> dict[float, float]:
        numbers = ((number_in(level.name), level.value) for level in self.levels)
        return {plain(number): value for number, value in numbers if number is not None}

    @property
    def is_literal(self) -> bool:
        """Whether each level is the number that it counts as."""
        return all(number_in(level.name) == level.value for level in self.levels)

    @property
    def span(self) -> str:
        """Its ends, as in `1 to 10`."""
        return f"{self.levels[0].name} to {self.levels[-1].name}"

    def of_number(self, number: float) -> float | None:
        """What the level with this number counts as, if there is one."""
        return self._numbered.get(plain(number))

    def of_words(self, text: str) -> float | None:
        """By a level's name, as in `B` or `B - Remote`, or by its meaning."""
        if not self.is_own:
            return None
        whole = key(text)
        start = re.split(r"\s*[-–:=(.)]", whole)[0]
        for values in (
            {level.value for level in self.levels if key(level.name) == whole},
            {level.value for level in self.levels if key(level.name) == start},
            {level.value for level in self.levels if level.meaning and key(level.meaning) == whole},
        ):
            if len(values) == 1:
                return values.pop()
        return None

    def of_rate(self, rate: float) -> float | None:
        """The lowest level whose rate is not exceeded."""
        if not any(level.rate for level in self.levels):
            return None
        for level in self.levels:
            if level.rate and rate <= level.rate * (1 + 1e-12):
                return level.value
        return self.levels[-1].value


def enter_scale(rating: str, given: TableSource | Span | None, sheet: Sheet) -> Scale:
    """Enters the scale that the package gives, or else the standard one."""
    name = f"scales.{rating}"
    title = _TITLES[rating]
    if isinstance(given, Span):
        scale = Scale(_span_levels(given), is_own=True, states_direction=True)
        _enter_levels(name, title, scale, tr("From the best to the worst."), given.at(), sheet)
        return scale
    if given:
        return _table_scale(name, title, given, sheet)
    return _standard_scale(name, title, rating, sheet)


def _standard_scale(name: str, title: str, rating: str, sheet: Sheet) -> Scale:
    """From 1 to 10, after Kim and Han 2023, tables 3 to 6."""
    rates = standard_scales.RATES
    columns = {
        "severity": [Column("meaning", tr("Meaning"), standard_scales.SEVERITY)],
        "occurrence": [
            Column("meaning", tr("Meaning"), standard_scales.OCCURRENCE),
            Column("rate", tr("Highest rate"), rates, "FPMH", is_as_written=True),
        ],
        "detection": [
            Column("mechanical", tr("How a mechanical fault is found"), standard_scales.MECHANICAL),
            Column(
                "electronic", tr("How an electronic fault is found"), standard_scales.ELECTRONIC
            ),
        ],
    }[rating]
    method = tr("After Kim and Han 2023.")
    levels = [Level(str(number), number) for number in range(1, 11)]
    if rating == "occurrence":
        method = tr("After Kim and Han 2023, whose 0.003 for level 3 is corrected to 0.063.")
        levels = [replace(level, rate=rate) for level, rate in zip(levels, rates, strict=True)]
    columns = [Column("level", tr("Level"), [level.value for level in levels]), *columns]
    sheet.table(name, title, columns, method=method, inputs=[], source=Source(sheet.source.file))
    return Scale(levels)


def enter_class_scale(sheet: Sheet) -> Scale:
    """Severity classes stand in for ratings, with class I as the worst."""
    scale = Scale([Level(name, value) for value, name in enumerate(reversed(CLASSES), 1)])
    method = tr("Assumed, from the best to the worst.")
    at = Source(sheet.source.file)
    _enter_levels("scales.severity", _TITLES["severity"], scale, method, at, sheet)
    return scale


def _enter_levels(name: str, title: str, scale: Scale, how: str, at: Source, sheet: Sheet) -> None:
    values = [level.value for level in scale.levels]
    columns = [
        Column("level", tr("Level"), [level.name for level in scale.levels]),
        Column("counts_as", tr("Counts as"), values, is_as_written=True),
    ]
    sheet.table(name, title, columns, method=how, inputs=[], source=at)


def _span_levels(span: Span) -> list[Level]:
    """Letters count 1, 2, 3 from the best. Numbers that fall toward the worst are mirrored."""
    best = number_in(span.best)
    worst = number_in(span.worst)
    if best is None or worst is None:
        span.forbid(span.model_fields_set & {"step"}, "a scale of letters")
        return [Level(name, value) for value, name in enumerate(_letters(span), 1)]
    step = number_in(span.step or "1") or 0
    steps = 0.0
    if step > 0:
        steps = abs(worst - best) / step
    is_even = math.isclose(steps, round(steps))
    if min(best, worst) < 0 or not is_even or not 1 <= round(steps) < _MOST_LEVELS:
        message = (
            f"there is no scale from {span.best} to {span.worst} in steps of {span.step or 1}; "
            f"give two different ends of 0 or more, and a 'step' that makes at most "
            f"{_MOST_LEVELS} levels"
        )
        raise refusal(span.at(), message)
    values = [plain(min(best, worst) + count * step) for count in range(round(steps) + 1)]
    names = sorted(values, reverse=best > worst)
    return [Level(str(name), value) for name, value in zip(names, values, strict=True)]


def _letters(span: Span) -> list[str]:
    best = span.best.upper()
    worst = span.worst.upper()
    for series in (list(_NUMERALS), list(string.ascii_uppercase)):
        if best in series and worst in series and best != worst:
            if series.index(best) > series.index(worst):
                series.reverse()
            return series[series.index(best) : series.index(worst) + 1]
    message = (
        f"there is no scale from {span.best} to {span.worst}; give two numbers, letters or Roman "
        "numerals, or a table with 'level', 'meaning' and 'counts_as'"
    )
    raise refusal(span.at(), message)


def _table_scale(name: str, title: str, table: TableSource, sheet: Sheet) -> Scale:
    records = sheet.read(table, _ROLES, screen=False)
    columns = _read_columns(records, table)
    levels = [_level(columns, row) for row in range(len(records))]
    levels.sort(key=lambda level: level.value)
    if len({key(level.name) for level in levels} - {""}) < len(levels):
        raise refusal(table.at(), "a level stands twice in this scale, or is blank; give each once")
    if "rate" in columns:
        for low, high in pairwise(level.rate for level in levels):
            if not low or (high and high <= low):
                message = "the rates must rise with the level; only the last may be blank"
                raise refusal(table.at(), message)
    sheet.keep(name, title, records, columns.values())
    return Scale(levels, is_own=True, states_direction="counts_as" in columns or "rate" in columns)


def _read_columns(records: Records, table: TableSource) -> dict[str, Column]:
    is_numbered = all(map(looks_numeric, records.cells("level")))
    if is_numbered:
        columns = {"level": records.numbers("level", "", at_least=0)}
    else:
        columns = {"level": records.texts("level")}
    columns["meaning"] = records.texts("meaning")
    if "rate" in records:
        columns["rate"] = records.numbers("rate", "FPMH", at_least=0, blanks=True)
    if "counts_as" in records:
        columns["counts_as"] = records.numbers("counts_as", "", at_least=0)
    elif not is_numbered:
        message = "a level that is no number needs 'counts_as'; give the worst the highest number"
        raise refusal(table.at(), message)
    return columns


def _level(columns: dict[str, Column], row: int) -> Level:
    cells = {role: column.cells[row] for role, column in columns.items()}
    name = cells["level"]
    if isinstance(name, float):
        name = plain(name)
    value = plain(float(cells.get("counts_as", name) or 0))
    rate = float(cells.get("rate") or 0)
    return Level(str(name), value, str(cells["meaning"]), rate or None)
