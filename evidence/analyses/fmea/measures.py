"""What the modes are ranked by: an RPN, or severity times likelihood."""

from collections.abc import Iterable
from dataclasses import dataclass

from evidence.analyses.fmea.modes import Mode
from evidence.analyses.fmea.ratings import is_product, product, stated_number
from evidence.analyses.fmea.roles import RATINGS
from evidence.analyses.fmea.scales import Scale
from evidence.ledger.words import tr
from evidence.reading.tables.records import Records


@dataclass(frozen=True)
class Measure:
    """A product of ratings, with the words for it."""

    name: str
    ratings: tuple[str, ...]
    symbol: str
    order: str
    of_highest: str
    highest: str
    total: str
    none_rated: str
    listed_anyway: str


RPN = Measure(
    "rpn",
    RATINGS,
    "RPN",
    order=tr("By RPN, then severity, then occurrence, then the order of the sheet."),
    of_highest=tr("Of the mode with the highest RPN."),
    highest=tr("Highest RPN"),
    total=tr("Sum of all RPN"),
    none_rated=tr("No mode has all three ratings."),
    listed_anyway=tr("Listed whatever their RPN."),
)
RISK = Measure(
    "risk",
    ("severity", "occurrence"),
    "R",
    order=tr("By risk, then severity, then the order of the sheet."),
    of_highest=tr("Of the mode with the highest risk."),
    highest=tr("Highest risk"),
    total=tr("Sum of all risks"),
    none_rated=tr("No mode has both ratings."),
    listed_anyway=tr("Listed whatever their risk."),
)


@dataclass(frozen=True)
class Rated:
    """A mode with the ratings that are used. A rating that it lacks is None."""

    mode: Mode
    ratings: tuple[float | None, ...]  # those of the measure, in its order
    after: tuple[float | None, ...]  # the same where no action is rated

    def stage(self, is_after: bool) -> tuple[float | None, ...]:
        """The ratings after action, or the first ones."""
        return self.after if is_after else self.ratings

    @property
    def score(self) -> float | None:
        """The RPN or the risk, before action."""
        return product(self.ratings)

    @property
    def order(self) -> tuple[float, ...]:
        """The key that sorts the worst mode first, and the unrated ones last."""
        severity, occurrence = (rating or 0 for rating in self.ratings[:2])
        return self.score is None, -(self.score or 0), -severity, -occurrence


def rated(mode: Mode, measure: Measure, occurrence: Scale) -> Rated:
    """A blank occurrence follows from the rate, and a blank second rating keeps the first."""
    numbers = dict(mode.numbers)
    level = level_of_rate(mode, occurrence)
    if level is not None and not mode.text("occurrence"):
        numbers["occurrence"] = level
    first = tuple(numbers.get(name) for name in measure.ratings)
    after = tuple(numbers.get(f"after_{name}", numbers.get(name)) for name in measure.ratings)
    return Rated(mode, first, after)


def mode_rate(mode: Mode) -> float | None:
    """The item's rate, times the share of this mode, times the number of such items."""
    rate = mode.numbers.get("failure_rate")
    if rate is None:
        return None
    return rate * mode.numbers.get("mode_ratio", 1) * mode.numbers.get("quantity", 1)


def level_of_rate(mode: Mode, occurrence: Scale) -> float | None:
    """The occurrence that follows from the mode's rate, if it has one."""
    rate = mode_rate(mode)
    if rate is None:
        return None
    return occurrence.of_rate(rate)


def choose_measure(sheets: Iterable[Records], scales: dict[str, Scale]) -> Measure:
    """The risk has two factors only where nothing tells of a third."""
    if scales["detection"].is_own:
        return RPN
    occurrence = scales["occurrence"]
    has_rates = occurrence.is_own and any(level.rate for level in occurrence.levels)
    for records in sheets:
        has_severity = "severity" in records or "severity_class" in records
        has_likelihood = "occurrence" in records or (has_rates and "failure_rate" in records)
        if not (has_severity and has_likelihood) or _tells_of_detection(records):
            return RPN
    return RISK


def _tells_of_detection(records: Records) -> bool:
    if "detection" in records or "after_detection" in records:
        return True
    has_rpn = "rpn" in records and any(map(stated_number, records.cells("rpn")))
    return has_rpn and not is_borne_out(records, "rpn", RISK.ratings)


def is_borne_out(records: Records, stated: str, ratings: Iterable[str]) -> bool:
    """Whether the sheet's own figure is the product of these columns."""
    factors = list(ratings)
    if not all(role in records for role in [stated, *factors]):
        return False
    return is_product(records.cells(stated), [records.cells(role) for role in factors])
