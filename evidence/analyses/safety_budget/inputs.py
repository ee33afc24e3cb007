"""What a package writes for `safety_budget`."""

from typing import Annotated, Any

from pydantic import BeforeValidator, PlainValidator

from evidence.engine.fields import Analysis, Number, Word
from evidence.ledger.entries import AWAITS
from evidence.ledger.words import tr
from evidence.methods.safety import SEVERITIES
from evidence.reading.model import Located, LooksLike, Model, Words, located, one_of
from evidence.reading.tables.source import TableSource

NO_EFFECT = "no safety effect"

SPELLINGS = {
    "cat": "catastrophic", "haz": "hazardous", "maj": "major", "no effect": NO_EFFECT,
    "severe major": "hazardous", "파국적": "catastrophic",
}  # fmt: skip

_LIMIT = Number(tr("Limit in the package"), "P_pkg", "1/h", above=0, at_most=1, unsafe="lower")


def _as_one_text(data: object) -> object:
    if isinstance(data, list):
        return ", ".join(map(located, data)) or located(data)
    return located(data)


class Condition(Model):
    name: Words | None = None
    id: Words | None = None
    severity: Annotated[str, one_of(*SEVERITIES, NO_EFFECT, also=SPELLINGS), Word(tr("Severity"))]
    probability: Annotated[
        str | None, Number(tr("Probability"), "P", None, at_least=0, unsafe="higher")
    ] = None
    limit: Annotated[str | None, _LIMIT] = None
    source: Words | None = None
    function: Words | None = None
    phase: Words | None = None
    effect: Words | None = None
    mitigation: Words | None = None
    assurance: Words | None = None
    shown_by: Annotated[
        str | None,
        BeforeValidator(_as_one_text),
        LooksLike(str, list[str]),
        Word(tr("Shown by"), tags=(AWAITS,)),
    ] = None


class Limits(Model):
    minor: Annotated[str | None, _LIMIT] = None
    major: Annotated[str | None, _LIMIT] = None
    hazardous: Annotated[str | None, _LIMIT] = None
    catastrophic: Annotated[str | None, _LIMIT] = None
    cumulative: Annotated[str | None, _LIMIT] = None


class SafetyBudget(Analysis):
    target: Located
    conditions: Annotated[
        Any, PlainValidator(lambda data: data), LooksLike(TableSource, dict[str, Condition])
    ]
    limits: Limits | None = None
    flight_time: Annotated[str | None, Number(tr("Flight time"), "t", "h", above=0)] = None
