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
    is_span = isinstance(data, Keyed) and not data.keys().isdisjoint(Span.keys())
    return Span.model_validate(data) if is_span else TableSource.model_validate(data)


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

    def of_number(self, number: float) -> float | None:
        return self._numbered.get(plain(number))

    def of_words(self, text: str) -> float | None:
        """By a level's name, as in `B` or `B - Remote`, or by its meaning."""
        if not self.is_own:
            return None
        for words in (key(text), re.split(r"\s*[-–:=(.)]", key(text))[0]):
            found = {own.value for own in self.levels if words == key(own.name)}
            if len(found) == 1:
                return found.pop()
        found = {own.value for own in self.levels if own.meaning and key(own.meaning) == key(text)}
        return found.pop() if len(found) == 1 else None

    def of_rate(self, rate: float) -> float | None:
        """The lowest level whose rate is not exceeded."""
        if not any(level.rate for level in self.levels):
            return None
        fitting = (own for own in self.levels if own.rate and rate <= own.rate * (1 + 1e-12))
        return next(fitting, self.levels[-1]).value


def enter_scale(rating: str, own: TableSource | Span | None, sheet: Sheet) -> Scale:
    name = f"scales.{rating}"
    title = _TITLES[rating]
    if isinstance(own, Span):
        scale = Scale(_span_levels(own), is_own=True, states_direction=True)
        _enter_levels(name, title, scale, tr("From the best to the worst."), own.at(), sheet)
        return scale
    if own:
        return _own_scale(name, title, own, sheet)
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
    steps = abs(worst - best) / step if step > 0 else 0
    is_even = math.isclose(steps, round(steps))
    if min(best, worst) < 0 or not is_even or not 1 <= round(steps) < _MOST_LEVELS:
        message = (
            f"there is no scale from {span.best} to {span.worst} in steps of {span.step or 1}; "
            f"give two different ends of 0 or more, and a 'step' that makes at most "
            f"{_MOST_LEVELS} levels"
        )
        raise refusal(span.at(), message)
    values = [plain(min(best, worst) + count * step) for count in range(round(steps) + 1)]
    names = values if best < worst else values[::-1]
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


def _own_scale(name: str, title: str, own: TableSource, sheet: Sheet) -> Scale:
    records = sheet.read(own, _ROLES, screen=False)
    is_numbered = all(map(looks_numeric, records.cells("level")))
    written = records.numbers("level", "", at_least=0) if is_numbered else records.texts("level")
    columns = {"level": written, "meaning": records.texts("meaning")}
    if "rate" in records:
        columns["rate"] = records.numbers("rate", "FPMH", at_least=0, blanks=True)
    if "counts_as" in records:
        columns["counts_as"] = records.numbers("counts_as", "", at_least=0)
    elif not is_numbered:
        message = "a level that is no number needs 'counts_as'; give the worst the highest number"
        raise refusal(own.at(), message)
    levels = []
    for index, cell in enumerate(written.cells):
        value = plain(float(columns.get("counts_as", written).cells[index] or 0))
        rate = float(columns["rate"].cells[index] or 0) if "rate" in columns else 0
        level = str(plain(float(cell or 0)) if is_numbered else cell)
        levels.append(Level(level, value, str(columns["meaning"].cells[index]), rate or None))
    levels.sort(key=lambda level: level.value)
    if len({key(level.name) for level in levels} - {""}) < len(levels):
        raise refusal(own.at(), "a level stands twice in this scale, or is blank; give each once")
    rates = [level.rate for level in levels] if "rate" in columns else []
    if any(not low or (high and high <= low) for low, high in pairwise(rates)):
        raise refusal(own.at(), "the rates must rise with the level; only the last may be blank")
    sheet.keep(name, title, records, columns.values())
    return Scale(levels, is_own=True, states_direction="counts_as" in columns or bool(rates))
