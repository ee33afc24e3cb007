"""What an analysis says about each of its inputs: its name in words, symbol, unit and range."""

import operator
from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar, Literal

from pydantic_core import CoreSchema, core_schema

from evidence.ledger import units
from evidence.ledger.digits import with_unit
from evidence.ledger.quantity import parse_quantity
from evidence.ledger.words import tr
from evidence.reading.model import Model, located


class Analysis(Model):
    """The keys that every kind of analysis takes."""

    kind: str
    title: str | None = None
    purpose: str | None = None

    def means_of_tests(self) -> list[str]:
        """The means of compliance of the tests whose results it reads, if it reads any."""
        return []


@dataclass(frozen=True)
class Word:
    """Marks a field of text, or of true or false, that goes into the ledger."""

    label: str
    tags: tuple[str, ...] = ()


@dataclass(frozen=True)
class Number:
    """Marks a field that holds a quantity or an `=expression`, and goes into the ledger."""

    takes_pair: ClassVar[bool] = False  # a list of two, for two gears

    label: str
    symbol: str = ""
    unit: str | None = ""  # None keeps the unit that is written
    _: KW_ONLY
    above: float | None = None
    at_least: float | None = None
    below: float | None = None
    at_most: float | None = None
    usual: tuple[float, float] | None = None  # outside this range, a value looks like a slip
    whole: bool = False
    percent: bool = False
    hint: str = ""  # said after a wrong unit
    unsafe: Literal["higher", "lower", ""] = ""  # the way in which a true value would be worse
    is_free: bool = False  # the package chose its name, as for a parameter; it may be of any type

    def __get_pydantic_core_schema__(self, _type: Any, _handler: Any) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(self._validate)

    def _validate(self, data: object) -> str:
        """A quantity is checked as the file is read, an expression once its inputs are known."""
        text = located(data)
        if not text.startswith("="):
            self.read(text)
        return text

    def read(self, text: str) -> float:
        """A quantity in this field's unit. Raises `ValueError` if it does not suit the field."""
        quantity = parse_quantity(text)
        self.check(value := quantity.to(self.unit_for(quantity.unit)))
        return value

    def unit_for(self, given: str) -> str:
        """The unit in which a value given in `given` is kept."""
        if self.unit is None:
            return given
        try:
            units.conversion(given, self.unit)
        except units.UnitError as error:
            raise units.UnitError(self._wrong_unit(given, str(error))) from error
        return self.unit

    def _wrong_unit(self, given: str, error: str) -> str:
        """What is wrong, what would be right, and the field's own hint."""
        if "lbf" in error and self.unit != "kg":
            wrong = error  # it tells a pound of force from one of mass
        elif given:
            wrong = f"it is {units.describe(given)}"
        else:
            wrong = "it has no unit"
        wanted = f"give {units.describe(self.unit or '')}"
        if self.unit:
            wanted += " or the like"
        return "; ".join(filter(None, [wrong, wanted, self.hint]))

    @property
    def _limits(self) -> list[tuple[str, float, Any]]:
        ranges = (
            ("above", self.above, operator.gt),
            ("at least", self.at_least, operator.ge),
            ("below", self.below, operator.lt),
            ("at most", self.at_most, operator.le),
        )
        return [(words, limit, holds) for words, limit, holds in ranges if limit is not None]

    @property
    def allowed(self) -> str:
        """The range in words, such as "above 0 and at most 1"."""
        return " and ".join(f"{words} {self._shown(limit)}" for words, limit, _ in self._limits)

    def check(self, value: float) -> None:
        """Raises `ValueError` if the value is out of range."""
        if not all(holds(value, limit) for _, limit, holds in self._limits):
            message = f"{self._shown(value)} is out of range; it must be {self.allowed}"
            if self.percent and value > 1:
                message += "; for a percentage write the % sign"
            raise ValueError(message)
        if self.whole and value != int(value):
            raise ValueError(f"{self._shown(value)} is not a whole number; give one")

    def oddity(self, value: float) -> str:
        """What to say of a value that is allowed, and far from what is usual."""
        if self.usual is None or self.usual[0] <= value <= self.usual[1]:
            return ""
        return tr(
            "{label} is {value}, where {low} to {high} is usual.",
            label=self.label,
            value=self._shown(value),
            low=self._shown(self.usual[0]),
            high=self._shown(self.usual[1]),
        )

    def _shown(self, value: float) -> str:
        if self.percent:
            return with_unit(value * 100, "%", 6)
        return with_unit(value, self.unit or "", 6)
