"""What a package writes for `calculation`, and what a method's file holds."""

from typing import Annotated, Any

from pydantic import AfterValidator, Field, PlainValidator

from evidence.engine.fields import Analysis
from evidence.engine.parameters import Parameter, Unit
from evidence.ledger.source import refusal
from evidence.reading.model import Located, LooksLike, Model, OneOrMore, Words, one_of
from evidence.reading.tables.source import TableSource
from evidence.reading.yaml_file import Data, Items, Keyed, Written

MOST_STEPS = 500


def _two_ends(ends: list[Written]) -> list[Written]:
    if len(ends) != 2:
        raise ValueError("give the lowest and the highest, as in [0.5 in, 1.5 in] or [0 kN, any]")
    return ends


Range = Annotated[list[Located], AfterValidator(_two_ends)]


class Step(Parameter):
    """One line of the calculation sheet."""

    heading: Words | None = None
    text: Located | None = None
    valid: Range | None = None
    margin: bool = False
    part: Words | None = None
    case: Words | None = None
    mode: Words | None = None

    def check(self) -> None:
        """Only a margin belongs to a part, a load case and a mode of failure."""
        super().check()
        if not self.margin:
            for_margins = self.model_fields_set & {"part", "case", "mode"}
            self.forbid(for_margins, "a step without 'margin: true'")


class Rows(TableSource):
    """A table of cases. This is its form for the schema: `name` may be several columns."""

    columns: dict[str, Annotated[list[Located], OneOrMore]] = Field(default_factory=dict)  # type: ignore[assignment]


Steps = Annotated[dict[str, Step], Field(max_length=MOST_STEPS)]


class Calculation(Analysis):
    """The steps of a method come first, and then the calculation's own."""

    steps: Steps = Field(default_factory=dict)
    rows: Annotated[Any, PlainValidator(lambda data: data), LooksLike(TableSource, Rows)] = None
    lookups: dict[str, TableSource] = Field(default_factory=dict)
    method: Located | None = None
    given: dict[str, Parameter] = Field(default_factory=dict)
    part: Words | None = None
    case: Words | None = None

    def check(self) -> None:
        """It has something to work out."""
        if self.method is None and not self.steps and self.rows is None:
            raise refusal(self.at(), "there is nothing to work out; give 'steps' or a 'method'")
        if self.method is None and self.given:
            raise refusal(self.at("given"), "'given' is for a 'method'; move these to 'steps'")


class MethodInput(Model):
    """What a method needs. With no `unit` it is a plain number."""

    unit: Unit = ""
    type: Annotated[str, one_of("number", "text")] = "number"
    symbol: Words | None = None
    label: Words | None = None
    valid: Range | None = None

    @classmethod
    def expand(cls, data: Written | Items) -> Data:
        """`load: kN` is short for `load: {unit: kN}`."""
        return Keyed.of(data.source, unit=data)

    def check(self) -> None:
        """Text has no unit and no range."""
        if self.type == "text":
            self.forbid(self.model_fields_set & {"unit", "valid"}, "an input of text")


class Example(Model):
    """A worked example whose results are known."""

    given: dict[str, Parameter]
    stated: Annotated[dict[str, Located], Field(min_length=1)]
    tolerance: Located | None = None
    source: Words | None = None


class Method(Model):
    """The file of a method."""

    title: Words
    source: Words | None = None
    text: Located | None = None
    inputs: dict[str, MethodInput]
    lookups: dict[str, TableSource] = Field(default_factory=dict)
    steps: Annotated[Steps, Field(min_length=1)]
    examples: Annotated[list[Example], Field(max_length=50)] = Field(default_factory=list)
