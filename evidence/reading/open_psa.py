"""A fault tree in the Open-PSA Model Exchange Format, as the keys that a package would write.

Whatever could change the result and is not understood is refused, never passed over.
"""

import math
from functools import reduce
from operator import sub, truediv

from evidence.ledger.source import Problems, Source, refusal
from evidence.reading.markup import Element, line, parse_xml, tag
from evidence.reading.text import tidy
from evidence.reading.yaml_file import Data, Items, Keyed, Written

_NOTES = ("label", "attributes")
_NAMES = ("gate", "basic-event", "house-event", "event")
_UNREAD = ("define-CCF-group", "define-substitution", "define-alignment", "include")
_HOURS = {"years": 8760, "years-1": 1 / 8760, "fit": 1e-9}  # in hours, or per hour
_DEEPEST = 50  # expressions and parameters within each other


def read_open_psa(content: bytes, file: str) -> tuple[Keyed, Keyed]:
    """The gates and the events."""
    return _Reader(parse_xml(content, file), file).read()


def _parts(element: Element) -> list[Element]:
    return [part for part in element if tag(part) not in _NOTES]


class _Reader:
    def __init__(self, root: Element, file: str) -> None:
        self.root, self.file = root, file
        self.parameters: dict[str, Element] = {}
        self.numbers: dict[str, float] = {}

    def at(self, element: Element) -> Source:
        return Source(self.file, line(element))

    def text(self, text: object, element: Element) -> Written:
        return Written(tidy(str(text)), self.at(element))

    def read(self) -> tuple[Keyed, Keyed]:
        if tag(self.root) != "opsa-mef":
            raise refusal(self.at(self.root), "this is not Open-PSA; it starts with <opsa-mef>")
        problems, gates, events = Problems(), Keyed(Source(self.file)), Keyed(Source(self.file))
        for element in self.root.iter("{*}define-parameter"):
            if self.parameters.setdefault(element.get("name", ""), element) is not element:
                problems.add(self.at(element), "this parameter is defined twice; keep one")
        for element in self.root.iter():
            kind, name = tag(element), tidy(element.get("name", ""))
            if kind in _UNREAD:
                problems.add(self.at(element), f"<{kind}> is not read; write it out as gates")
            elif kind in ("define-gate", "define-basic-event", "define-house-event"):
                into = gates if kind == "define-gate" else events
                if name in gates or name in events:
                    problems.add(self.at(element), f"'{name}' is defined twice; rename one")
                with problems.gather():
                    entry = (
                        self.formula(self.one(element)) if into is gates else self.event(element)
                    )
                    entry.source = self.at(element)
                    if label := tidy(element.findtext("{*}label") or ""):
                        entry["label"] = self.text(" ".join(label.split()), element)
                    into[name], into.places[name] = entry, self.at(element)
        problems.refuse_if_any()
        return gates, events

    def one(self, element: Element) -> Element:
        if len(parts := _parts(element)) != 1:
            raise refusal(
                self.at(element), f"<{tag(element)}> must hold one expression; give it one"
            )
        return parts[0]

    def gate(self, kind: str, inputs: list[Data], element: Element, least: object = None) -> Keyed:
        items, at = Items(inputs), self.at(element)
        items.source = at
        if least is None:
            return Keyed.of(at, **{kind: items})
        return Keyed.of(at, atleast=self.text(least, element), of=items)

    def formula(self, element: Element, depth: int = 0) -> Keyed:
        kind = tag(element)
        if depth > _DEEPEST // 2:
            raise refusal(self.at(element), "this is nested too deeply; define a gate for it")
        if kind in _NAMES:
            return self.gate("or", [self.text(element.get("name", ""), element)], element)
        inputs: list[Data] = [
            self.text(part.get("name", ""), part)
            if tag(part) in _NAMES
            else self.formula(part, depth + 1)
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
        at, parts = self.at(element), _parts(element)
        if tag(element) == "define-house-event":
            return Keyed.of(
                at, state=self.text(parts[0].get("value") if parts else "false", element)
            )
        if not parts:
            return Keyed(at)  # the package may give it
        own = self.one(element)
        if tag(own) != "exponential" or len(arguments := _parts(own)) != 2:
            return Keyed.of(at, probability=self.text(repr(self.number(own)), own))
        entry = Keyed.of(at, rate=self.text(f"{self.number(arguments[0])!r} 1/h", arguments[0]))
        if tag(arguments[1]) != "system-mission-time":
            entry["exposure"] = self.text(f"{self.number(arguments[1])!r} h", arguments[1])
        return entry

    def number(self, element: Element, depth: int = 0) -> float:
        kind, name = tag(element), element.get("name", "")
        if depth > _DEEPEST:
            raise refusal(
                self.at(element), "this is circular, or nested too deeply; give a <float>"
            )
        if kind == "parameter":
            if name not in self.parameters:
                raise refusal(self.at(element), f"the parameter '{name}' is not defined; define it")
            if name not in self.numbers:
                own = self.parameters[name]
                scale = _HOURS.get(own.get("unit", ""), 1)
                if scale != 1 and own.find(".//{*}parameter") is not None:
                    message = (
                        f"'{name}' is in {own.get('unit')} and made of others; give it in hours"
                    )
                    raise refusal(self.at(own), message)
                self.numbers[name] = self.number(self.one(own), depth + 1) * scale
            return self.numbers[name]
        try:
            if kind in ("float", "int"):
                return float(element.get("value", ""))
            if kind in ("add", "sub", "mul", "div"):
                first, *others = [self.number(part, depth + 1) for part in _parts(element)]
                if kind in ("add", "mul"):
                    return first + sum(others) if kind == "add" else first * math.prod(others)
                return float(reduce(sub if kind == "sub" else truediv, others, first))
        except (ValueError, ZeroDivisionError):
            raise refusal(self.at(element), f"this <{kind}> gives no number; correct it") from None
        message = f"<{kind}> is not read here; give a <float>, or an <exponential> of rate and time"
        raise refusal(self.at(element), message)
