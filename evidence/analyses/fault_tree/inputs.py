"""What a package says about a fault tree: its gates and its events."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field, PlainValidator

from evidence.engine.fields import Analysis, Number, Word
from evidence.ledger.source import refusal
from evidence.ledger.words import tr
from evidence.reading.model import Located, LooksLike, Model, OneOrMore, Words, one_of
from evidence.reading.yaml_file import Data, Items, Keyed, Written


def _inputs(data: Any) -> list[Written | Keyed]:
    """One input may stand without brackets."""
    parts = data if isinstance(data, Items) else [data]
    inputs = [part for part in parts if part and isinstance(part, Written | Keyed)]
    if not inputs or len(inputs) < len(parts):
        raise ValueError("expected the names of gates or events, as in [motor, power]")
    return inputs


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
        """The inputs, by each kind of gate that is written. A valid gate has one kind."""
        forms = {
            "and": self.and_,
            "or": self.or_,
            "not": self.not_,
            "xor": self.xor,
            "atleast": self.of,
        }
        return {kind: inputs for kind, inputs in forms.items() if inputs}

    def check(self) -> None:
        """Refuses a gate of several kinds, or with the wrong inputs for its kind."""
        if (self.atleast is None) != (self.of is None) or len(self.forms) != 1:
            message = (
                "give one of and, or, not and xor with its inputs, or {atleast: 2, of: [a, b, c]}"
            )
            raise refusal(self.at(), message)
        ((kind, inputs),) = self.forms.items()
        wanted = {"not": 1, "xor": 2}.get(kind)
        if wanted and len(inputs) != wanted:
            raise refusal(self.at(kind), f"'{kind}' takes {wanted} input(s); add a gate between")
        if self.atleast is not None and not 1 <= self.atleast <= len(inputs):
            raise refusal(self.at("atleast"), f"atleast: give a number from 1 to {len(inputs)}")
        names = [name for name in inputs if isinstance(name, Written)]
        if kind in ("atleast", "xor") and len(set(names)) < len(names):
            raise refusal(self.at(kind), f"an input stands twice in this '{kind}'; name each once")


def flattened(data: Data) -> Data:
    """`{atleast: {min: 2, of: [...]}}` and `{atleast: [2, a, b, c]}` are read too."""
    if not isinstance(data, Keyed) or "of" in data:
        return data
    inner = data.get("atleast")
    if isinstance(inner, Items) and len(inner) > 1:
        count, *rest = inner
        inputs: Data = Items(rest)
        if len(rest) == 1 and isinstance(rest[0], Items):  # [2, [a, b, c]]
            inputs = rest[0]
        inner = Keyed.of(inner.source, min=count, of=inputs)
    if not isinstance(inner, Keyed) or len(inner) != 2 or "of" not in inner:
        return data
    least = inner.get("min") or inner.get("k")
    return Keyed.of(data.source, **(data | {"atleast": least, "of": inner["of"]}))


EXPOSURE = Number(tr("Exposure time"), "τ", "h", above=0)
FLIGHT_TIME = Number(tr("Flight time"), "t", "h", above=0)
FACTOR = Number(tr("Factor"), at_least=0, at_most=1, unsafe="higher")
MOST_MEMBERS = 8  # of a group in which each set of members has an event of its own
_MODELS = {
    "beta-factor": "beta", "multiple Greek letters": "mgl", "alpha-factor": "alpha",
    "phi-factor": "phi",
}  # fmt: skip


class Event(Model):
    probability: Annotated[
        str | None, Number(tr("Probability"), "q", at_least=0, at_most=1, unsafe="higher")
    ] = None
    rate: Annotated[
        str | None, Number(tr("Failure rate"), "λ", "1/h", at_least=0, unsafe="higher")
    ] = None
    exposure: Annotated[str | None, EXPOSURE] = None
    state: bool | None = None  # of a house event, which is set and does not fail
    tree: Located | None = None  # the name of another tree, which stands in its place
    label: Words | None = None
    source: Words | None = None

    @property
    def is_quantified(self) -> bool:
        """An event with no figure still has its place in the cut sets."""
        return any(figure is not None for figure in (self.probability, self.rate, self.state))

    def check(self) -> None:
        """An event has at most one figure, and an exposure only with a rate."""
        if self.tree:
            self.forbid(self.model_fields_set - {"tree", "label"}, "a joined tree")
        if self.is_quantified:
            self.require_one("probability", "rate", "state")
        if self.exposure:
            self.require(["rate"], "an exposure")


class CommonCause(Model):
    """Like events, of which several can fail from one cause."""

    members: list[Located]
    model: Annotated[str, one_of("beta", "mgl", "alpha", "phi", also=_MODELS), Word(tr("Model"))]
    factors: Annotated[list[Annotated[str, FACTOR]], OneOrMore]
    label: Words | None = None
    source: Words | None = None

    def check(self) -> None:
        """Each model has its number of factors."""
        count = len(self.members)
        if count < 2 or len(set(self.members)) < count:
            raise refusal(self.at("members"), "members: give two or more events, each once")
        if count > MOST_MEMBERS and self.model != "beta":
            message = f"'{self.model}' takes up to {MOST_MEMBERS} members; use 'beta' for more"
            raise refusal(self.at("members"), message)
        wanted, meaning = {
            "beta": (1, "the share that fails all members"),
            "mgl": (count - 1, "β, γ and so on"),
        }.get(self.model, (count, "the first for one member alone"))
        if len(self.factors) != wanted:
            message = f"factors: '{self.model}' with {count} members takes {wanted}; give {meaning}"
            raise refusal(self.at("factors"), message)


class FaultTree(Analysis):
    top: Located | None = None
    flight_time: Annotated[str | None, FLIGHT_TIME] = None
    service_life: Annotated[str | None, Number(tr("Service life"), "t_L", "h", above=0)] = None
    objective: Annotated[
        str | None, Number(tr("Objective"), "Q_max", "1/h", above=0, at_most=1, unsafe="lower")
    ] = None
    file: Annotated[list[Located], OneOrMore] = Field(default_factory=list)
    gates: dict[str, Annotated[GivenGate, BeforeValidator(flattened)]] = Field(default_factory=dict)
    events: dict[str, Event] = Field(default_factory=dict)
    common_causes: dict[str, CommonCause] = Field(default_factory=dict)

    def check(self) -> None:
        """The gates come from the package, from a file, or from both."""
        if not (self.file or self.gates):
            raise refusal(self.at(), "give 'gates' and 'events', or the 'file' of an Open-PSA tree")
