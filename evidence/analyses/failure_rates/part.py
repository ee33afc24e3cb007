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
    return Number(label, symbol, "FPMH", at_least=0, unsafe="higher")


class Part(Model):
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
        """The range that the handbook gives the formula of `factor` for, in the value's unit."""
        if factor in self.part.override:
            return
        if self.sheet.known(name) and not low <= self.sheet[name] <= high:
            value = self.sheet.value(name)
            scale, unit = (100, "%") if value.percent else (1, value.unit)
            message = tr(
                "{label} is {value}, and the formula is given from {low} to {high}.",
                label=value.label,
                value=with_unit(scale * self.sheet[name], unit),
                low=with_unit(scale * low, unit),
                high=with_unit(scale * high, unit),
            )
            self.sheet.finding("outside-range", "rate", message, self.part.at(name))

    def finding(self, code: str, message: str, *, harmless: bool = False) -> None:
        self.sheet.finding(code, "rate", message, self.part.at(), harmless=harmless)

    def refuse_unused_overrides(self) -> None:
        problems = Problems()
        for name in self.part.override.keys() - self.names:
            hint = suggestion(name, self.names)
            problems.add(self.part.override[name].source, f"override: there is no '{name}'; {hint}")
        problems.refuse_if_any()
