"""Works out the numeric expressions of an Open-PSA file, with their parameters."""

from collections.abc import Iterator
from contextlib import contextmanager

from evidence.ledger.source import refusal
from evidence.reading.exchange.open_psa.files import Files
from evidence.reading.exchange.open_psa.names import Names
from evidence.reading.exchange.open_psa.units import (
    RATE,
    UNITS,
    Amount,
    UnitsInDoubtError,
    product,
    quotient,
    total,
)
from evidence.reading.markup import Element, tag

DEEPEST = 50  # expressions and parameters within each other
_NOTES = ("label", "attributes")


def parts_of(element: Element) -> list[Element]:
    """Its children, without the labels and attributes."""
    return [part for part in element if tag(part) not in _NOTES]


def only_part(element: Element, files: Files) -> Element:
    """The one expression or formula that a definition holds."""
    parts = parts_of(element)
    if len(parts) != 1:
        message = f"<{tag(element)}> must hold one expression; give it one"
        raise refusal(files.at(element), message)
    return parts[0]


class Expressions:
    """The numbers of one model. Each parameter is worked out once."""

    def __init__(self, parameters: Names, files: Files) -> None:
        self._parameters = parameters
        self._files = files
        self._amounts: dict[Element, Amount] = {}
        self._rates: set[Element] = set()  # the parameters that are rates and nothing more

    def amount(self, element: Element, depth: int = 0) -> Amount:
        """The value of an expression. One that is not understood is refused."""
        kind = tag(element)
        at = self._files.at(element)
        if depth > DEEPEST:
            raise refusal(at, "this is circular, or nested too deeply; give a <float>")
        if kind == "parameter":
            return self._parameter(element, depth)
        if kind == "bool" and element.get("value") in ("true", "false"):
            return Amount.bare(float(element.get("value") == "true"))
        try:
            if kind in ("float", "int"):
                return Amount.bare(float(element.get("value", "")))
            if kind in ("add", "sub", "mul", "div"):
                first, *others = [self.amount(part, depth + 1) for part in parts_of(element)]
                if kind == "mul":
                    return product(first, others)
                if kind == "div":
                    return quotient(first, others)
                return total([first, *others], subtract=kind == "sub")
        except (ValueError, ZeroDivisionError):
            raise refusal(at, f"this <{kind}> gives no number; correct it") from None
        laws = "<exponential>, <GLM>, <Weibull> or <periodic-test>"
        message = f"<{kind}> is not read here; give a <float>. A whole event may be an {laws}"
        raise refusal(at, message)

    def meant_by(self, element: Element) -> Element:
        """The expression itself, or the one that a chain of parameters stands for."""
        for _ in range(DEEPEST):
            if tag(element) != "parameter":
                break
            definition = self._parameters.find(element)
            if definition is None:
                break
            element = only_part(definition, self._files)
        return element

    def is_a_rate(self, element: Element) -> bool:
        """Whether it is a rate, with no factor that may be a time. `amount` is called first."""
        if tag(element) == "parameter":
            return self._parameters.find(element) in self._rates
        if tag(element) in ("add", "sub"):
            return any(self.is_a_rate(part) for part in parts_of(element))
        return False

    @contextmanager
    def refusing_doubtful_units(self, element: Element) -> Iterator[None]:
        """Turns a doubt about units into a refusal at this element."""
        try:
            yield
        except UnitsInDoubtError:
            message = (
                "it cannot be told whether this converts its own units of time; "
                "give its parameters in hours and hours-1"
            )
            raise refusal(self._files.at(element), message) from None

    def _parameter(self, reference: Element, depth: int) -> Amount:
        name = reference.get("name", "")
        definition = self._parameters.find(reference)
        if definition is None:
            raise refusal(
                self._files.at(reference), f"the parameter '{name}' is not defined; define it"
            )
        if definition not in self._amounts:
            self._amounts[definition] = self._define(name, definition, depth)
        return self._amounts[definition]

    def _define(self, name: str, definition: Element, depth: int) -> Amount:
        unit = definition.get("unit", "")
        uses_others = definition.find(".//{*}parameter") is not None
        if unit in UNITS and UNITS[unit].size != 1 and uses_others:
            message = f"'{name}' is in {unit} and made of others; give it in hours"
            raise refusal(self._files.at(definition), message)
        expression = only_part(definition, self._files)
        amount = self.amount(expression, depth + 1)
        if self.is_a_rate(expression) or (unit in UNITS and UNITS[unit].power == RATE):
            self._rates.add(definition)
        if unit not in UNITS:
            return amount
        with self.refusing_doubtful_units(definition):
            return Amount.of(amount.settled(UNITS[unit].power), unit)
