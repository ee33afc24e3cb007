"""What a package says about a fault tree: its gates and its events."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field, PlainValidator

from evidence.engine.fields import Analysis, Number
from evidence.ledger.source import refusal
from evidence.ledger.words import tr
from evidence.reading.model import Located, LooksLike, Model, Words
from evidence.reading.yaml_file import Data, Items, Keyed, Written


def _inputs(data: Any) -> list[Written | Keyed]:
    parts = data if isinstance(data, Items) else [data]
    if not (named := [p for p in parts if p and isinstance(p, Written | Keyed)]) or named != parts:
        raise ValueError("expected the names of gates or events, as in [motor, power]")
    return named


_Inputs = Annotated[
    list[Any] | None, PlainValidator(_inputs), LooksLike(list[Any], str, dict[str, Any])
]


class GivenGate(Model):
    """An input is a name, or a gate written in its place."""

    and_: _Inputs = Field(None, alias="and")
    or_: _Inputs = Field(None, alias="or")
    not_: _Inputs = Field(None, alias="not")
    xor: _Inputs = None
    atleast: int | None = None
    of: _Inputs = None
    label: Words | None = None

    @property
    def forms(self) -> dict[str, list[Written | Keyed]]:
        forms = {
            "and": self.and_,
            "or": self.or_,
            "not": self.not_,
            "xor": self.xor,
            "atleast": self.of,
        }
        return {kind: inputs for kind, inputs in forms.items() if inputs}

    def check(self) -> None:
        if (self.atleast is None) != (self.of is None) or len(self.forms) != 1:
            message = (
                "give one of and, or, not and xor with its inputs, or {atleast: 2, of: [a, b, c]}"
            )
            raise refusal(self.at(), message)
        ((kind, inputs),) = self.forms.items()
        if len(inputs) != (wanted := {"not": 1, "xor": 2}.get(kind, len(inputs))):
            raise refusal(self.at(kind), f"'{kind}' takes {wanted} input(s); add a gate between")
        if self.atleast is not None and not 1 <= self.atleast <= len(inputs):
            raise refusal(self.at("atleast"), f"atleast: give a number from 1 to {len(inputs)}")
        names = [name for name in inputs if isinstance(name, Written)]
        if kind in ("atleast", "xor") and len(set(names)) < len(names):
            raise refusal(self.at(kind), f"an input stands twice in this '{kind}'; name each once")


def flattened(data: Data) -> Data:
    """`{atleast: {min: 2, of: [...]}}` and `{atleast: [2, a, b, c]}` are read too."""
    inner = data.get("atleast") if isinstance(data, Keyed) else None
    if not isinstance(data, Keyed) or "of" in data or not isinstance(inner, Keyed | Items):
        return data
    if isinstance(inner, Items) and len(inner) > 1:
        rest = inner[1] if len(inner) == 2 and isinstance(inner[1], Items) else Items(inner[1:])
        inner = Keyed.of(inner.source, min=inner[0], of=rest)
    if not isinstance(inner, Keyed) or len(inner) != 2 or "of" not in inner:
        return data
    least = inner.get("min") or inner.get("k")
    return Keyed.of(data.source, **(data | {"atleast": least, "of": inner["of"]}))


class Event(Model):
    probability: Annotated[
        str | None, Number(tr("Probability"), "q", at_least=0, at_most=1, unsafe="higher")
    ] = None
    rate: Annotated[
        str | None, Number(tr("Failure rate"), "λ", "1/h", at_least=0, unsafe="higher")
    ] = None
    exposure: Annotated[str | None, Number(tr("Exposure time"), "τ", "h", above=0)] = None
    state: bool | None = None  # of a house event, which is set and does not fail
    label: Words | None = None
    source: Words | None = None

    @property
    def is_quantified(self) -> bool:
        """An event with no figure still has its place in the cut sets."""
        return any(own is not None for own in (self.probability, self.rate, self.state))

    def check(self) -> None:
        if self.is_quantified:
            self.require_one("probability", "rate", "state")
        if self.exposure:
            self.require(["rate"], "an exposure")


class FaultTree(Analysis):
    top: Located | None = None
    flight_time: Annotated[str | None, Number(tr("Flight time"), "t", "h", above=0)] = None
    file: Located | None = None
    gates: dict[str, Annotated[GivenGate, BeforeValidator(flattened)]] = Field(default_factory=dict)
    events: dict[str, Event] = Field(default_factory=dict)

    def check(self) -> None:
        if not (self.file or self.gates):
            raise refusal(self.at(), "give 'gates' and 'events', or the 'file' of an Open-PSA tree")
