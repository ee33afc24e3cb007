"""What every part has, and the sheet on which its model is worked out."""

from dataclasses import dataclass, field
from typing import Annotated

from pydantic import Field

from evidence.engine.fields import Number
from evidence.engine.sheet import Sheet
from evidence.ledger.digits import with_unit
from evidence.ledger.quantity import parse_quantity
from evidence.ledger.source import Problems, suggestion
from evidence.ledger.words import joined, tr
from evidence.reading.model import Located, Model


def rate(label: str, symbol: str) -> Number:
    """Marks a field that holds a failure rate."""
    return Number(label, symbol, "FPMH", at_least=0, unsafe="higher")


class Part(Model):
    """The fields that every model takes."""

    model: str = "given"
    label: str | None = None
    subsystem: str | None = None
    source: str | None = None
    quantity: Annotated[str, Number(tr("Count"), "N", at_least=0, whole=True)] = "1"
    override: dict[str, Located] = Field(default_factory=dict)

    def work_out(self, steps: "Steps") -> None:
        """Enters `rate`, for one part and per operating hour."""
        raise NotImplementedError


@dataclass
class Steps:
    """Each constant and factor is entered here, unless the package overrides it."""

    sheet: Sheet
    part: Part
    citation: str = ""
    names: list[str] = field(default_factory=list)

    def _is_overridden(self, name: str, label: str, symbol: str, unit: str) -> bool:
        self.names.append(name)
        if written := self.part.override.get(name):
            mark = Number(tr("{label}, overridden", label=label), symbol, unit, at_least=0)
            self.sheet.enter(name, written, mark, written.source)
        return bool(written)

    def constant(
        self, name: str, value: object, label: str, *chosen_by: str, symbol: str = ""
    ) -> None:
        """A figure of the handbook. `chosen_by` names the inputs that it was looked up by."""
        if not self._is_overridden(name, label, symbol or name, parse_quantity(str(value)).unit):
            self.sheet.constant(
                name,
                str(value),
                label,
                symbol or name,
                chosen_by=chosen_by,
                citation=self.citation,
                second_hand=True,
            )

    def factor(
        self, name: str, expression: str, label: str, symbol: str = "", unit: str = ""
    ) -> None:
        """A formula of the handbook."""
        if not self._is_overridden(name, label, symbol or name, unit):
            self.sheet.derive(
                name,
                expression,
                label,
                symbol or name,
                unit,
                citation=self.citation,
                second_hand=True,
            )

    def total(self, expression: str) -> None:
        """Enters the rate of one part, which cannot be overridden."""
        self.sheet.derive("rate", expression, tr("Failure rate"), "λ", "FPMH")

    def add_up(
        self, terms: list[str], expected: tuple[str, ...], optional: tuple[str, ...] = ()
    ) -> None:
        """The rate as a sum, with those of the `expected` and `optional` terms that are given."""
        given = [name for name in (*expected, *optional) if getattr(self.part, name)]
        self.total(" + ".join([*terms, *given]))
        if omitted := [f"‘{name}’" for name in expected if name not in given]:
            message = tr(
                "No rate is given for {terms}, so the sum is too low. Give each, or 0 FPMH if the "
                "part has none.",
                terms=joined(omitted),
            )
            self.finding("terms-omitted", message)

    def within(self, name: str, low: float, high: float, factor: str) -> None:
        """Blocks if the input is outside the range that the handbook gives for `factor`.

        `low` and `high` are in the unit of the input.
        """
        if factor in self.part.override or not self.sheet.known(name):
            return
        if low <= self.sheet[name] <= high:
            return
        value = self.sheet.value(name)

        def shown(number: float) -> str:
            if value.percent:
                return with_unit(100 * number, "%")
            return with_unit(number, value.unit)

        message = tr(
            "{label} is {value}, and the formula is given from {low} to {high}.",
            label=value.label,
            value=shown(self.sheet[name]),
            low=shown(low),
            high=shown(high),
        )
        self.sheet.finding("outside-range", "rate", message, self.part.at(name))

    def finding(self, code: str, message: str, *, harmless: bool = False) -> None:
        """A finding about the part's rate."""
        self.sheet.finding(code, "rate", message, self.part.at(), harmless=harmless)

    def refuse_unused_overrides(self) -> None:
        """An override that names no step would otherwise be passed over."""
        problems = Problems()
        for name in self.part.override.keys() - self.names:
            hint = suggestion(name, self.names)
            problems.add(self.part.override[name].source, f"override: there is no '{name}'; {hint}")
        problems.refuse_if_any()
