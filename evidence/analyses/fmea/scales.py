"""What each rating means: after Kim and Han 2023, tables 3 to 6, or as the package says."""

from dataclasses import dataclass
from itertools import pairwise

from evidence.analyses.sheet import Sheet
from evidence.ledger.entries import Column
from evidence.ledger.source import Source, refusal
from evidence.ledger.words import tr
from evidence.reading.headers import Role
from evidence.reading.model import Model
from evidence.reading.table_source import TableSource

# From level 1 upward.
_SEVERITY = (
    tr("No effect"),
    tr("A flaw of finish or noise that only a keen user notices"),
    tr("A flaw of finish or noise that an ordinary user notices"),
    tr("A flaw of finish or noise that most users notice"),
    tr("It works; a lost convenience bothers some users"),
    tr("It works; a lost convenience hinders its users"),
    tr("It works, with less performance"),
    tr("Its main function is lost"),
    tr("Safety, the environment or the law is affected, with warning"),
    tr("Safety, the environment or the law is affected, without warning"),
)
# The highest rate of each level, in FPMH. The paper prints 0.003 for level 3, below level 2; its
# scale is the two-sided normal tail per thousand in steps of half a sigma, which gives 0.063.
_RATES = (0.00058, 0.0068, 0.063, 0.46, 2.7, 12.4, 46.0, 134.0, 316.0, None)
_OCCURRENCE = (
    tr("Unlikely"), *[tr("Rare")] * 2, *[tr("Occasional")] * 3, *[tr("Repeated")] * 2,
    *[tr("Almost certain")] * 2,
)  # fmt: skip
_MECHANICAL = (
    tr("By eye, in place"),
    tr("By dye or microscope, in place"),
    tr("By eye, taken apart"),
    tr("By dye or microscope, taken apart"),
    tr("By eddy current, taken apart"),
    tr("By thermal image, taken apart"),
    tr("By magnetic particles, taken apart"),
    tr("By ultrasound, taken apart"),
    tr("Only by destroying the part"),
    tr("Not at all"),
)
_ELECTRONIC = (
    tr("By eye"),
    tr("With a multimeter"),
    tr("By microscope"),
    tr("By X-ray"),
    tr("By another test that leaves it whole"),
    tr("Cut open, by eye"),
    tr("Cut open, by microscope"),
    tr("Cut open, by X-ray"),
    tr("Cut open, by electron microscope"),
    tr("Not at all"),
)
_ROLES = (
    Role("level", tr("Level"), ("rating", "rank", "등급"), required=True, numeric=True),
    Role("meaning", tr("Meaning"), ("description", "criterion", "기준", "설명"), required=True),
    Role("rate", tr("Highest rate"), ("failure rate", "max rate", "고장률"), numeric=True),
)
_TITLES = {
    "severity": tr("Scale of severity"),
    "occurrence": tr("Scale of occurrence"),
    "detection": tr("Scale of detection"),
}


class Scales(Model):
    severity: TableSource | None = None
    occurrence: TableSource | None = None
    detection: TableSource | None = None


@dataclass(frozen=True)
class Scale:
    levels: list[int]
    rates: list[float | None]  # the highest of each level, if the scale has them

    def level_of(self, rate: float) -> int | None:
        """The lowest level whose rate is not exceeded."""
        if not any(self.rates):
            return None
        pairs = zip(self.levels, self.rates, strict=True)
        return next(
            (n for n, most in pairs if most and rate <= most * (1 + 1e-12)), self.levels[-1]
        )


def enter_scale(rating: str, own: TableSource | None, sheet: Sheet) -> Scale:
    name, title = f"scales.{rating}", _TITLES[rating]
    if own:
        return _own_scale(name, title, own, sheet)
    columns = {
        "severity": [Column("meaning", tr("Meaning"), _SEVERITY)],
        "occurrence": [
            Column("meaning", tr("Meaning"), _OCCURRENCE),
            Column("rate", tr("Highest rate"), _RATES, "FPMH", is_as_written=True),
        ],
        "detection": [
            Column("mechanical", tr("How a mechanical fault is found"), _MECHANICAL),
            Column("electronic", tr("How an electronic fault is found"), _ELECTRONIC),
        ],
    }[rating]
    method = tr("After Kim and Han 2023.")
    if rating == "occurrence":
        method = tr("After Kim and Han 2023, whose 0.003 for level 3 is corrected to 0.063.")
    levels = list(range(1, 11))
    columns = [Column("level", tr("Level"), levels), *columns]
    sheet.table(name, title, columns, method=method, inputs=[], source=Source(sheet.source.file))
    return Scale(levels, list(_RATES) if rating == "occurrence" else [])


def _own_scale(name: str, title: str, own: TableSource, sheet: Sheet) -> Scale:
    records = sheet.read(own, _ROLES)
    columns = [records.numbers("level", "", at_least=1, whole=True), records.texts("meaning")]
    levels = [int(level or 0) for level in columns[0].cells]
    if len(set(levels)) < len(levels):
        raise refusal(own.at(), "a level stands twice in this scale; give each once")
    rates: list[float | None] = []
    if "rate" in records:
        columns.append(records.numbers("rate", "FPMH", at_least=0, blanks=True))
        by_level = dict(zip(levels, columns[-1].cells, strict=True))
        rates = [float(by_level[level] or 0) or None for level in sorted(levels)]
        if any(not low or (high and high <= low) for low, high in pairwise(rates)):
            raise refusal(
                own.at(), "the rates must rise with the level; only the last may be blank"
            )
    sheet.keep(name, title, records, columns)
    return Scale(sorted(levels), rates)
