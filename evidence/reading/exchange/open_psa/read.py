"""A fault tree in the Open-PSA Model Exchange Format, as the keys that a package would write.

Whatever could change the result and is not understood is refused, never passed over.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from evidence.ledger.source import Problems, Source, refusal
from evidence.reading.exchange.open_psa.names import Names
from evidence.reading.exchange.open_psa.units import (
    PLAIN,
    RATE,
    UNITS,
    Amount,
    UnitsInDoubtError,
    product,
    quotient,
    rate_and_time,
    total,
)
from evidence.reading.markup import Element, line, parse_xml, tag
from evidence.reading.text import tidy
from evidence.reading.yaml_file import Data, Items, Keyed, Written

_NOTES = ("label", "attributes")
_NAMES = ("gate", "basic-event", "house-event", "event")
_UNREAD = ("define-CCF-group", "define-substitution", "define-alignment", "include")
_DEFINITIONS = ("define-gate", "define-basic-event", "define-house-event")
_DEEPEST = 50  # expressions and parameters within each other


def read_open_psa(content: bytes, file: str) -> tuple[Keyed, Keyed]:
    """The gates and the events."""
    return _Reader(parse_xml(content, file), file).read()


def _parts(element: Element) -> list[Element]:
    return [part for part in element if tag(part) not in _NOTES]


class _Reader:
    def __init__(self, root: Element, file: str) -> None:
        self.root = root
        self.file = file
        self.problems = Problems()
        self.parameters = Names(root.iter("{*}define-parameter"), file, self.problems)
        self.defined = [element for element in root.iter() if tag(element) in _DEFINITIONS]
        self.names = Names(self.defined, file, self.problems)
        self.amounts: dict[Element, Amount] = {}

    def at(self, element: Element) -> Source:
        return Source(self.file, line(element))

    def text(self, text: object, element: Element) -> Written:
        return Written(tidy(str(text)), self.at(element))

    def read(self) -> tuple[Keyed, Keyed]:
        if tag(self.root) != "opsa-mef":
            raise refusal(self.at(self.root), "this is not Open-PSA; it starts with <opsa-mef>")
        gates = Keyed(Source(self.file))
        events = Keyed(Source(self.file))
        for element in self.root.iter():
            if (kind := tag(element)) in _UNREAD:
                self.problems.add(self.at(element), f"<{kind}> is not read; write it out as gates")
        for element in self.defined:
            with self.problems.gather():
                if tag(element) == "define-gate":
                    into = gates
                    entry = self.formula(self.one(element))
                else:
                    into = events
                    entry = self.event(element)
                entry.source = self.at(element)
                if label := tidy(element.findtext("{*}label") or ""):
                    entry["label"] = self.text(" ".join(label.split()), element)
                name = self.names.title(element)
                if name in gates or name in events:
                    raise refusal(self.at(element), f"'{name}' is defined twice; rename one")
                into[name] = entry
                into.places[name] = self.at(element)
        self.problems.refuse_if_any()
        return gates, events

    def reference(self, element: Element) -> Written:
        """The name of the gate or event that is meant. The package may give one the file lacks."""
        definition = self.names.find(element)
        if definition is None:
            return self.text(element.get("name", ""), element)
        return self.text(self.names.title(definition), element)

    def one(self, element: Element) -> Element:
        if len(parts := _parts(element)) != 1:
            raise refusal(
                self.at(element), f"<{tag(element)}> must hold one expression; give it one"
            )
        return parts[0]

    def gate(self, kind: str, inputs: list[Data], element: Element, least: object = None) -> Keyed:
        items = Items(inputs)
        at = self.at(element)
        items.source = at
        if least is None:
            return Keyed.of(at, **{kind: items})
        return Keyed.of(at, atleast=self.text(least, element), of=items)

    def formula(self, element: Element, depth: int = 0) -> Keyed:
        kind = tag(element)
        if depth > _DEEPEST // 2:
            raise refusal(self.at(element), "this is nested too deeply; define a gate for it")
        if kind in _NAMES:
            return self.gate("or", [self.reference(element)], element)
        inputs: list[Data] = [
            self.reference(part) if tag(part) in _NAMES else self.formula(part, depth + 1)
            for part in _parts(element)
        ]
        if kind in ("and", "or", "not") or (kind == "xor" and len(inputs) <= 2):
            return self.gate(kind, inputs, element)
        if kind == "atleast":
            return self.gate(kind, inputs, element, element.get("min", ""))
        if kind in ("nand", "nor") or (kind == "iff" and len(inputs) == 2):
            opposite = {"nand": "and", "nor": "or", "iff": "xor"}[kind]
            return self.gate("not", [self.gate(opposite, inputs, element)], element)
        if kind == "imply" and len(inputs) == 2:
            return self.gate("or", [self.gate("not", inputs[:1], element), inputs[1]], element)
        message = f"<{kind}> is not read here; write it with and, or, atleast, not, and xor of two"
        raise refusal(self.at(element), message)

    def event(self, element: Element) -> Keyed:
        at = self.at(element)
        parts = _parts(element)
        if tag(element) == "define-house-event":
            return Keyed.of(
                at, state=self.text(parts[0].get("value") if parts else "false", element)
            )
        if not parts:
            return Keyed(at)  # the package may give it
        own = self.one(element)
        with self.settling(own):
            if tag(own) != "exponential" or len(arguments := _parts(own)) != 2:
                probability = self.amount(own).settled(PLAIN)
                return Keyed.of(at, probability=self.text(repr(probability), own))
            if tag(arguments[1]) == "system-mission-time":
                rate = self.amount(arguments[0]).settled(RATE)
                return Keyed.of(at, rate=self.text(f"{rate!r} 1/h", arguments[0]))
            rate, time = rate_and_time(self.amount(arguments[0]), self.amount(arguments[1]))
        return Keyed.of(
            at,
            rate=self.text(f"{rate!r} 1/h", arguments[0]),
            exposure=self.text(f"{time!r} h", arguments[1]),
        )

    @contextmanager
    def settling(self, element: Element) -> Iterator[None]:
        try:
            yield
        except UnitsInDoubtError:
            message = (
                "it cannot be told whether this converts its own units of time; "
                "give its parameters in hours and hours-1"
            )
            raise refusal(self.at(element), message) from None

    def parameter(self, reference: Element, depth: int) -> Amount:
        name = reference.get("name", "")
        own = self.parameters.find(reference)
        if own is None:
            raise refusal(self.at(reference), f"the parameter '{name}' is not defined; define it")
        if own not in self.amounts:
            unit = own.get("unit", "")
            if unit in UNITS and UNITS[unit][0] != 1 and own.find(".//{*}parameter") is not None:
                message = f"'{name}' is in {unit} and made of others; give it in hours"
                raise refusal(self.at(own), message)
            amount = self.amount(self.one(own), depth + 1)
            if unit in UNITS:
                with self.settling(own):
                    amount = Amount.of(amount.settled(UNITS[unit][1]), unit)
            self.amounts[own] = amount
        return self.amounts[own]

    def amount(self, element: Element, depth: int = 0) -> Amount:
        kind = tag(element)
        if depth > _DEEPEST:
            raise refusal(
                self.at(element), "this is circular, or nested too deeply; give a <float>"
            )
        if kind == "parameter":
            return self.parameter(element, depth)
        try:
            if kind in ("float", "int"):
                return Amount.bare(float(element.get("value", "")))
            if kind in ("add", "sub", "mul", "div"):
                first, *others = [self.amount(part, depth + 1) for part in _parts(element)]
                if kind == "mul":
                    return product(first, others)
                if kind == "div":
                    return quotient(first, others)
                return total([first, *others], subtract=kind == "sub")
        except (ValueError, ZeroDivisionError):
            raise refusal(self.at(element), f"this <{kind}> gives no number; correct it") from None
        message = f"<{kind}> is not read here; give a <float>, or an <exponential> of rate and time"
        raise refusal(self.at(element), message)
